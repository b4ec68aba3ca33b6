"""Turns an assertion at the end of a pattern, such as `$` or `\\b`, into trailing context."""

from collections.abc import Iterator
from dataclasses import dataclass

from lexls.automata import regex as rx
from lexls.automata.charset import ANY, END, CharSet
from lexls.automata.unicode import shorthand_set
from lexls.dialects.rust.classes import ASCII_WORD
from lexls.errors import Location, spec_error

WHATEVER_FOLLOWS = ANY | END
_MOST_ASSERTIONS = 30


@dataclass(frozen=True)
class Assertion(rx.Regex):
    sign: str
    flags: frozenset[str]
    location: Location


def assertions_in(pattern: rx.Regex) -> list[Assertion]:
    return [node for node in pattern.walk() if isinstance(node, Assertion)]


def with_contexts(pattern: rx.Regex) -> Iterator[tuple[rx.Regex, CharSet]]:
    """Patterns free of assertions, each with what may follow it. Raises SpecError."""
    if not (found := assertions_in(pattern)):
        yield pattern, WHATEVER_FOLLOWS
        return
    if found[_MOST_ASSERTIONS:]:
        message = f"a pattern may have at most {_MOST_ASSERTIONS} assertions"
        raise spec_error(found[-1].location, message)
    match pattern:
        case rx.Choice(options):
            for option in options:
                yield from with_contexts(option)
        case rx.Repeat(body, 0, 1):
            yield from with_contexts(rx.Choice((body, rx.EMPTY)))
        case rx.Concat((*start, Assertion() as last)):
            for text, allowed in with_contexts(rx.concat(*start)):
                yield from ((each, allowed & more) for each, more in _before(last, text))
        case rx.Concat((*start, rx.Choice(options))) if not assertions_in(rx.concat(*start)):
            for option in options:
                yield from with_contexts(rx.Concat((*start, option)))
        case rx.Concat((*start, rx.Concat(parts))):
            yield from with_contexts(rx.Concat((*start, *parts)))
        case rx.Concat((*start, rx.Repeat(body, 0, 1))):
            yield from with_contexts(rx.Concat((*start, rx.Choice((body, rx.EMPTY)))))
        case _:
            hint = "every pattern already starts where the last token ended"
            message = f"`{found[0].sign}` is read only at the end of a pattern"
            raise spec_error(found[0].location, message, hint)


def _before(assertion: Assertion, text: rx.Regex) -> list[tuple[rx.Regex, CharSet]]:
    sign, flags = assertion.sign, assertion.flags
    if sign == "$" and "m" in flags:
        return [(text, END | CharSet.of("\n"))]
    if sign in ("$", r"\z"):
        return [(text, END)]
    if sign == "^" and "m" in flags:
        return [(_ending_in(text, CharSet.of("\n")), WHATEVER_FOLLOWS)]
    if sign in ("^", r"\A"):
        return []
    word = shorthand_set("w") if "u" in flags else ASCII_WORD
    other, nothing = WHATEVER_FOLLOWS - word, CharSet()
    after_word, after_other = {
        r"\b": (other, word),
        r"\B": (word, other),
        r"\<": (nothing, word),
        r"\>": (other, nothing),
        r"\b{start}": (nothing, word),
        r"\b{end}": (other, nothing),
        r"\b{start-half}": (nothing, WHATEVER_FOLLOWS),
        r"\b{end-half}": (other, other),
    }[sign]
    return [(_ending_in(text, word), after_word), (_ending_in(text, ~word), after_other)]


def _ending_in(text: rx.Regex, last: CharSet) -> rx.Regex:
    return rx.Intersection((text, rx.concat(rx.ANYTHING, rx.Chars(last))))
