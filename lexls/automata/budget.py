"""A bound on the work of building automata, which can be exponential in a pattern's size."""

from lexls import limits


class TooComplexError(Exception):
    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.pattern = 0  # the index of the pattern most to blame, set by whoever knows


class Budget:
    """Work is counted in set members visited, which also bounds the memory they take."""

    def __init__(self) -> None:
        self._left = limits.COMPILE_WORK

    def spend(self, work: int) -> None:
        self._left -= work
        if self._left < 0:
            raise TooComplexError("too much work to compile")

    def add_state(self, count: int) -> None:
        """Pay for one more state in an automaton that already has `count`."""
        self.spend(40)
        if count >= limits.AUTOMATON_STATES:
            raise TooComplexError(f"more than {limits.AUTOMATON_STATES:,} automaton states")
