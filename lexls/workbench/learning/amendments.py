"""The lines that learning adds to a spec, each with its reason."""

from collections.abc import Container, Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from lexls.printing import printable
from lexls.spec.native.pattern_writer import quote
from lexls.workbench.learning.samples import Sample

_WIDTH = 72  # of a list of words, without what stands before it


class Amendment(NamedTuple):
    reason: str  # a sentence, or a clause that the trial's result will end
    header: str = ""  # whole lines for before `%%`
    rules: str = ""  # and for after it
    aside: str = ""  # explains the rules, if the reason is needed for the header


class Burden(Enum):
    """What a trial has to show for an amendment to be kept, beside doing no harm."""

    NONE = auto()  # it follows from the lexer's own rules
    CHANGE = auto()  # of some colour: the samples' text speaks for it already
    RELIEF = auto()  # of some error: the step has shown already that it is a false one
    GAIN = auto()
    CURE = auto()  # of most of the faults that it touches, since it could help by chance


class Question(NamedTuple):
    """Amendments of which at most one is to be kept, the likeliest first."""

    answers: Sequence[Amendment]
    burden: Burden = Burden.GAIN
    is_about_words: bool = False  # it changes only what some fixed texts are
    comment_mark: str = ""  # what was a stray character, and is rightly none after this
    invalid: Container[Sample] = ()  # if an answer is right, these have a mistake that was missed


def amended(spec_text: str, amendments: Sequence[Amendment]) -> str:
    """`spec_text` is a header with no `%%`."""
    header = [_explained(a.reason, a.header) for a in amendments if a.header and not _declares(a)]
    if declarations := "".join(f"{each.header}\n" for each in amendments if _declares(each)):
        header.append(declarations)
    rules = [_explained(each.aside or each.reason, each.rules) for each in amendments if each.rules]
    if rules:
        header.append("%%\n" + "\n".join(rules))
    return "\n".join([spec_text, *header])


def either(texts: Iterable[str]) -> str:
    """A pattern for any of `texts`."""
    lines = [""]
    for option in map(quote, options := [*texts]):
        if len(lines[-1] + option) > _WIDTH:
            lines.append("")
        lines[-1] += f" | {option}" if lines[-1] else option
    pattern = "\n    | ".join(lines)
    return pattern if len(options) == 1 else f"({pattern})"


def in_states(states: Iterable[str], *rules: str) -> str:
    prefix = f"<{','.join(states)}>"
    if len(rules) == 1 and len(prefix + rules[0]) < _WIDTH:
        return f"{prefix} {rules[0]}"
    return "\n".join([prefix + " {", *(f"  {rule}" for rule in rules), "}"])


def _declares(amendment: Amendment) -> bool:
    """Whether its header is only a state for its rules, which needs no reason of its own."""
    return amendment.header.startswith("%xstate") and "\n" not in amendment.header


def _explained(reason: str, lines: str) -> str:
    return f"# {printable(reason)}\n{lines}\n"
