"""Whether one trial is better than another, and has not just gone quiet."""

import re
from collections.abc import Iterator
from itertools import islice

from lexls.workbench.learning.amendments import Burden, Question
from lexls.workbench.learning.samples import Sample, are_enough
from lexls.workbench.learning.scans import SampleScan, is_code
from lexls.workbench.learning.trials import Trial
from lexls.workbench.wording import listed

_MISTAKES = ("\x01", "§", "`", "@", "$", "\\ ", "#", '"a', "'ab", "/* a", "(* a")
_PLACES = 8  # at which each mistake is typed
_LONGEST_LEAD = 3_000
_NOISE = 0.05
_VARIETY_KEPT = 0.85
_VARIETY_KEPT_IF_CLEANER = 0.7  # prose that was taken for code had a variety of its own
_VARIETY_KEPT_BY_A_STATE = 0.95
_FEW_KINDS = 3  # in a sample of a line or two, they are a large share
_VARIETY_GAINED = 1.1
SHARE_TO_SILENCE = 0.6
_BROKEN_PER_MENDED = 0.25
_LINE_END = re.compile(r"\S[ \t]*(?=\n|\Z)")


def gain(old: Trial, new: Trial, question: Question) -> str | None:
    """What is better in `new`, as a clause."""
    if new.trouble < old.trouble - _NOISE:
        return _less_trouble(old, new, question)
    if new.trouble > old.trouble + _NOISE or not new.states >= old.states:
        return None
    if question.burden is Burden.CURE or not differs(old, new):
        return None
    if (entered := new.states - old.states) and _is_well_entered(old, new, entered):
        return f"the samples reach {listed(sorted(entered))}"
    if new.variety > old.variety * _VARIETY_GAINED:
        return "the samples have more kinds of token"
    if question.is_about_words and _only_gains_keywords(old, new):
        return "words that have rules of their own are keywords"
    return None


def _only_gains_keywords(old: Trial, new: Trial) -> bool:
    """Not by calling marks keywords, nor by cutting the text in other places."""
    are_words = all(any(map(str.isalpha, text)) for text in new.keywords - old.keywords)
    is_cut_alike = all(a.size == b.size for a, b in zip(old.scans, new.scans, strict=True))
    return new.keywords > old.keywords and are_words and is_cut_alike


def _is_well_entered(old: Trial, new: Trial, states: set[str]) -> bool:
    """Any way in reaches a state, so that tells only in sound samples that lose nothing by it."""
    sound = [s.sample for s in new.scans if not s.trouble and _has_text_in(s, states)]
    is_stuck = any(scan.last_state in states for scan in new.scans)
    kept = 1 if is_stuck else _VARIETY_KEPT_BY_A_STATE
    return are_enough(sound) and new.variety >= old.variety * kept - _FEW_KINDS


def _has_text_in(scan: SampleScan, states: set[str]) -> bool:
    """Blanks show nothing."""
    tokens = () if states.isdisjoint(scan.states) else scan.tokens()
    return any(token.state in states and token.text.strip() for token in tokens)


def _less_trouble(old: Trial, new: Trial, question: Question) -> str | None:
    pairs = [(a, b) for a, b in zip(old.scans, new.scans, strict=True) if b.trouble < a.trouble]
    is_cure = 2 * sum(b.trouble for _, b in pairs) <= sum(a.trouble for a, _ in pairs)
    if question.burden is Burden.CURE and not is_cure:
        return None
    closed = sum(bool(a.left_open and not b.left_open) for a, b in pairs)
    if closed * 2 >= len(pairs):
        return f"{_samples(closed, 'no longer end')} inside a string or a comment"
    # If only the reports are gone, the samples may be invalid ones that deserved them.
    if all(a.size == b.size for a, b in pairs):
        is_usual = len(pairs) >= SHARE_TO_SILENCE * len(old.scans)
        if not (are_enough([a.sample for a, _ in pairs]) and (is_usual or question.is_about_words)):
            return None
    return f"{_samples(len(pairs), 'have', 'has')} fewer errors"


def differs(old: Trial, new: Trial) -> bool:
    pairs = zip(old.scans, new.scans, strict=True)
    return any(a.roles != b.roles and a.colours != b.colours for a, b in pairs)


def does_harm(old: Trial, new: Trial, question: Question) -> bool:
    scans = zip(old.scans, new.scans, strict=True)
    pairs = [(a, b) for a, b in scans if a.sample not in question.invalid]
    mended = sum(b.trouble < a.trouble for a, b in pairs)
    broken = sum(not a.trouble and bool(b.errors or b.left_open) for a, b in pairs)
    if (
        sum(b.trouble - a.trouble for a, b in pairs) > _NOISE
        or broken > mended * _BROKEN_PER_MENDED
    ):
        return True
    kept = _VARIETY_KEPT_IF_CLEANER if new.trouble < old.trouble / 2 else _VARIETY_KEPT
    if sum(b.variety - a.variety * kept for a, b in pairs) < -_FEW_KINDS:
        return True
    # States that clean samples were in are there for something.
    lost = old.states - new.states if new.states < old.states else set()
    if sum(not a.trouble and not lost.isdisjoint(a.states) for a, _ in pairs) > mended:
        return True
    if question.burden is Burden.CURE and sum(_fades(*pair) for pair in pairs) > mended:
        return True
    mistakes = [each for each in _MISTAKES if each[0] != question.comment_mark]
    return _misses_mistakes(old, new, mistakes)


def _fades(old: SampleScan, new: SampleScan) -> bool:
    """Whether a clean sample loses comments or keywords, as in a state for another language."""
    if old.trouble or old.roles == new.roles:
        return False
    return any(new.colours[role] < old.colours[role] for role in ("comment", "keyword"))


def _misses_mistakes(old: Trial, new: Trial, mistakes: list[str]) -> bool:
    """Types mistakes into the samples. Each kind that was reported must still be, mostly."""
    leads = list(islice(_leads(new), _PLACES))
    for mistake in mistakes:
        texts = [(len(lead), Sample("", f"{lead} {mistake}\n")) for lead in leads]
        missed = [(start, text) for start, text in texts if not _reports(new, start, text)]
        if 2 * sum(_reports(old, *each, alone=True) for each in missed) > len(texts):
            return True
    return False


def _reports(trial: Trial, start: int, text: Sample, alone: bool = False) -> bool:
    """Whether the mistake at `start` is reported; if `alone`, after a token that is none."""
    errors = trial.scan(text).all_diagnostics()
    if alone and any(error.start < start <= error.end for error in errors):
        return False
    # One that starts at the blank before the mistake may run on into it.
    reaching = (e for e in errors if e.start > start or (e.start == start and e.end > start + 1))
    return any(error.start < len(text.text) - 1 for error in reaching)


def _leads(trial: Trial) -> Iterator[str]:
    """Starts of samples, each up to the end of a line of plain code."""
    for scan in trial.scans:
        text = scan.sample.text
        ends = (found.start() for found in _LINE_END.finditer(text, 0, _LONGEST_LEAD))
        tokens = (token for token in map(scan.token_at, ends) if token.role != "macro")
        plain = [token for token in tokens if is_code(token) and token.state in trial.code_states]
        step = max(1, len(plain) * min(len(trial.scans), _PLACES) // _PLACES)
        yield from (text[: token.end] for token in plain[::-step])


def _samples(number: int, plural: str, singular: str = "") -> str:
    return f"{number:,} samples {plural}" if number != 1 else f"1 sample {singular or plural + 's'}"
