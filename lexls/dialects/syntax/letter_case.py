"""Where a tool's idea of ignoring case is not the spec's, a pattern says so for that part alone."""

from lexls.automata import regex as rx
from lexls.automata.charset import ASCII, CharSet
from lexls.automata.unicode import fold_case
from lexls.spec.patterns import Caseless, Difference, NoneOf

# Unicode maps these across the edge of ASCII, where a spec's own folding stops.
_MIXED_CASES = [CharSet.of(group) for group in ("Kk\u212a", "Ss\u017f", "Ii\u0130\u0131")]


def heeding_case(pattern: rx.Regex) -> rx.Regex:
    """`pattern` as it stands, also in a caseless spec. The definitions that it uses are free."""
    if isinstance(pattern, rx.Chars | NoneOf) and fold_case(pattern.set) != pattern.set:
        return Caseless(pattern, enabled=False)
    return pattern if isinstance(pattern, Caseless) else pattern.map(heeding_case)


def heeding_case_outside_ascii(pattern: rx.Regex) -> rx.Regex:
    """flex sees only bytes there, which have no case."""
    if not isinstance(pattern, rx.Chars | NoneOf):
        return pattern.map(heeding_case_outside_ascii)
    inside, outside = pattern.set & ASCII, pattern.set - ASCII
    if fold_case(outside) == outside:
        return pattern
    exact = Caseless(rx.Chars(outside), enabled=False)
    if isinstance(pattern, NoneOf):
        return Difference((NoneOf(inside), exact))
    return rx.choice(rx.Chars(inside), exact) if inside else exact


def fold_ascii(characters: CharSet) -> CharSet:
    return characters | fold_case(characters & ASCII)


def fold_unicode(characters: CharSet) -> CharSet:
    for group in _MIXED_CASES:
        characters |= group if group & characters else CharSet()
    return fold_case(characters)


def in_any_unicode_case(code_point: int) -> rx.Chars:
    """What a caseless spec must say to match all that Unicode maps to a character."""
    members = CharSet.from_ranges([(code_point, code_point)])
    group = next((group for group in _MIXED_CASES if code_point in group), members)
    return rx.Chars(members | group - ASCII if code_point in ASCII else group)
