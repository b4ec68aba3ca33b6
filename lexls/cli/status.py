"""How a command ends. It returns FINE or PROBLEMS, or raises."""

from lexls.printing import printable

FINE, PROBLEMS, COULD_NOT = 0, 1, 2


class CommandError(Exception):
    """The job cannot be done. `subject` is the path or name at fault."""

    def __init__(self, subject: str, message: str) -> None:
        super().__init__(printable(f"{subject}: error: {message}"))
