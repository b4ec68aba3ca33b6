"""Makes patterns that were written for CR or CRLF work where every line break is one `\\n`."""

from dataclasses import replace

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, NEWLINE, CharSet
from lexls.dialects.drafts import Draft
from lexls.dialects.languages import Languages, too_complex_at
from lexls.dialects.lowering.outcomes import outcomes
from lexls.spec.patterns import DOT, NoneOf

_RETURN = CharSet.of("\r")
_WITHOUT_RETURN = rx.Repeat(rx.Chars(ANY - _RETURN), 0, None)


def to_end_of_line(pattern: rx.Regex) -> rx.Regex:
    """`[^\\r]*` means the rest of the line."""
    if isinstance(pattern, rx.Repeat) and pattern.body == NoneOf(_RETURN):
        return replace(pattern, body=DOT)
    return pattern.map(to_end_of_line)


def replace_carriage_returns(drafts: list[Draft], languages: Languages) -> list[Draft]:
    """A rule that needs a CR gets `\\n` in its place, or goes if the file has one for `\\n` too."""
    result = []
    for draft in drafts:
        with too_complex_at(draft.clause.location):
            changed = _without_carriage_returns(draft, drafts, languages)
        result += [changed] if changed else []
    return result


def _without_carriage_returns(
    draft: Draft, drafts: list[Draft], languages: Languages
) -> Draft | None:
    has_capture = any(isinstance(node, rx.Capture) for node in draft.clause.pattern.walk())
    if has_capture or ord("\r") not in draft.lexemes.characters:
        return draft
    pattern = _with_newlines(draft.lexemes.pattern)
    if pattern == draft.lexemes.pattern:
        return draft
    lexemes = languages.of(pattern)
    has_other_texts = bool(draft.lexemes & _WITHOUT_RETURN)
    gained = lexemes - draft.lexemes.pattern
    if gained and not _is_error(draft) and not _has_rival(draft, gained.example, drafts):
        return replace(draft, clause=replace(draft.clause, pattern=pattern), lexemes=lexemes)
    return draft if has_other_texts else None


def _has_rival(draft: Draft, text: str, drafts: list[Draft]) -> bool:
    """Whether another rule sees to a bare `\\n` in `text`, in earnest and not as a last resort."""
    states = set(draft.clause.states)
    rivals = (d for d in drafts if d is not draft and states.intersection(d.clause.states))
    return any(text in rival.lexemes and not _is_error(rival) for rival in rivals)


def _is_error(draft: Draft) -> bool:
    return all(outcome.report for outcome in outcomes(draft.decision))


def _with_newlines(pattern: rx.Regex) -> rx.Regex:
    if not isinstance(pattern, rx.Concat):
        return pattern.map(_with_newlines)
    parts = [_with_newlines(part) for part in pattern.parts]
    pairs = zip(parts, [*parts[1:], rx.EMPTY], strict=False)
    crlf = (rx.Chars(_RETURN), rx.Chars(NEWLINE))
    return rx.Concat(tuple(part for part, following in pairs if (part, following) != crlf))
