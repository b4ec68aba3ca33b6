"""What comparing a grammar with an independent judge comes to."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from lexls.textfiles import decode, normalise


@dataclass
class Verdict:
    unit: str
    inputs: int = 0
    compared: int = 0
    explained: Counter = field(default_factory=Counter)
    unexplained: list = field(default_factory=list)

    def differ(self, reason, where):
        """A difference, which is a fault unless it has a reason."""
        if reason:
            self.explained[reason] += 1
        else:
            self.unexplained.append(where)

    def __str__(self):
        lines = [f"{self.inputs:,} inputs, {self.compared:,} {self.unit}"]
        lines += [f"{count:8,}  {reason}" for reason, count in self.explained.most_common()]
        lines += [f"{len(self.unexplained):8,}  unexplained"]
        return "\n".join(lines + [f"          {where}" for where in self.unexplained[:20]])


def read(path):
    return normalise(decode(Path(path).read_bytes()).text)


def place(path, text, offset):
    line = text.count("\n", 0, offset) + 1
    return f"{path}:{line}: {text[offset : offset + 40]!r}"


def errors(lexer, path, text):
    found = lexer.scan(text).diagnostics
    return [f"{place(path, text, d.start)}: {d.message}" for d in found if d.severity == "error"]
