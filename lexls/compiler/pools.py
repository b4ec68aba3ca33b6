"""The strings and reports that programs point to, each stored once."""

from lexls import limits
from lexls.machine.python.state import Arena
from lexls.machine.tables import AT_PUSHER, AT_TOKEN, FIXED_STRINGS, QUEUE_LENGTH, ReportForm

# In the order that `lexls.machine.tables` gives. Only these can use {state} and {rule}.
_FIXED_REPORTS = (
    ("", AT_TOKEN),
    ("unmatched '{text}'", AT_TOKEN),
    ("nested more than {limit:,} deep", AT_TOKEN),
    ("this indentation matches no enclosing block", AT_TOKEN),
    ("the rule on line {rule} consumes nothing here, and scanning goes in circles", AT_TOKEN),
    ("'{opener}' is never closed: the text ends in state {state}", AT_PUSHER),
    (f"more than {QUEUE_LENGTH} states are queued", AT_TOKEN),
)


class Pools:
    def __init__(self) -> None:
        self._strings = Arena(*((text, "") for text in FIXED_STRINGS))
        self.reports: list[ReportForm] = []
        self._report_numbers: dict[ReportForm, int] = {}
        for message, anchor in _FIXED_REPORTS:
            message = message.replace("{limit:,}", f"{limits.STACK_DEPTH:,}")
            self.reports.append(ReportForm(self.string("error"), self.string(message), anchor))

    @property
    def strings(self) -> tuple[str, ...]:
        return tuple(text for text, _ in self._strings.records)

    def string(self, text: str, filled: str = "") -> int:
        """A name like `{TEXT}` is stored again for each filling that a watch must tell apart."""
        return self._strings.number((text, filled))

    def report(self, severity: str, message: str, anchor: int) -> int:
        """A spec's own report is never a fixed one, even in the same words."""
        form = ReportForm(self.string(severity), self.string(message), anchor)
        if form not in self._report_numbers:
            self._report_numbers[form] = len(self.reports)
            self.reports.append(form)
        return self._report_numbers[form]
