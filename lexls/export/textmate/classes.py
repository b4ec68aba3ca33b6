"""Writes a set of characters so that Oniguruma, PCRE2 and JavaScript read it alike.

Spelt out, a set such as `\\p{L}` takes kilobytes, so a large one is put together from properties.
For that work a set is an integer with a bit for each code point.
"""

import re
import string
from collections.abc import Iterator
from functools import cache

from lexls.automata.charset import ANY, ASCII, MAX_CODE_POINT, CharSet
from lexls.automata.unicode import property_set

ANY_CHARACTER = r"[\s\S]"
NEVER = "(?!)"
_NAMED = {"\n": r"\n", "\t": r"\t", "\f": r"\f", "\r": r"\r"}
_SURROGATES = CharSet.from_ranges([(0xD800, 0xDFFF)])  # in no text, and PCRE refuses to name them
_LETTERS = CharSet.of(string.ascii_letters)
_FEW_RANGES = 16
# Wider ones come first. The engines disagree on the names or the meaning of scripts.
_PROPERTIES = """L M N P S Z Lo Ll Lu Lm Lt Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Zs Cf
    ID_Continue XID_Continue Alphabetic ID_Start XID_Start Lowercase Uppercase""".split()  # noqa: SIM905


@cache
def character_class(characters: CharSet) -> str:
    """Something that a quantifier can follow."""
    inside, outside = (characters & ANY) - _SURROGATES, ~characters - _SURROGATES
    if not inside or not outside:
        return ANY_CHARACTER if inside else NEVER
    if len(inside) == 1:
        return _character(inside.bounds[0], r"\^$.|?*+()[]{}")
    is_negated = MAX_CODE_POINT in inside
    listed = outside if is_negated else inside
    if len((listed - ASCII).bounds) <= 2 * _FEW_RANGES:
        return f"[{'^' * is_negated}{_ranges(listed)}]"
    if (lacking := _LETTERS - inside) and len(lacking) < len(_LETTERS & inside):
        return f"(?:(?!{character_class(lacking)}){character_class(inside | lacking)})"
    return _by_properties(_bits(inside), _bits(outside))


def _by_properties(inside: int, outside: int) -> str:
    options = [_class(_cover(inside)), f"[^{_cover(outside)}]"]
    for wider in _widenings(inside, outside):
        excess = _class(_cover(wider & outside, harmless=outside & ~wider))
        options.append(f"(?:(?!{excess}){_class(_cover(wider))})")
    for wider in _widenings(outside, inside):
        missed = _class(_cover(wider & inside))
        options.append(f"(?:[^{_cover(wider)}]|{missed})")
    return min(options, key=len)


def _widenings(wanted: int, unwanted: int) -> Iterator[int]:
    """Sets that have more than is wanted, and may be shorter to write."""
    nearly_fitting = wanted
    for members in _properties().values():
        if members & unwanted and _count_bounds(wanted & ~members) <= 2 * _FEW_RANGES:
            yield wanted | members
        if members & unwanted and not members & unwanted & ~_bits(ASCII):
            nearly_fitting |= members
    if nearly_fitting != wanted:
        yield nearly_fitting


def _class(items: str) -> str:
    return items if re.fullmatch(r"\\p\{\w+\}|\w", items) else f"[{items}]"


def _cover(wanted: int, harmless: int = 0) -> str:
    """The items of a class that has all of `wanted`, and nothing else but what is `harmless`."""
    allowed = wanted | harmless
    fitting = {name: each for name, each in _properties().items() if each & allowed == each}
    items = ""
    while fitting and wanted:
        name = min(fitting, key=lambda name: _count_bounds(wanted & ~fitting[name]))
        rest = wanted & ~fitting.pop(name)
        if _count_bounds(rest) >= _count_bounds(wanted):
            break
        items, wanted = items + rf"\p{{{name}}}", rest
    return items + _ranges(_set_of(wanted))


@cache
def _properties() -> dict[str, int]:
    return {name: _bits(property_set(name) or CharSet()) for name in _PROPERTIES}


def _bits(characters: CharSet) -> int:
    spans = zip((0, *characters.bounds), characters.bounds, strict=False)
    digits = "".join("01"[index % 2] * (end - start) for index, (start, end) in enumerate(spans))
    return int("0" + digits[::-1], 2)


def _set_of(bits: int) -> CharSet:
    flips = f"{bits ^ bits << 1:b}"[::-1]
    return CharSet(tuple(found.start() for found in re.finditer("1", flips)))


def _count_bounds(bits: int) -> int:
    return (bits ^ bits << 1).bit_count()


def _ranges(characters: CharSet) -> str:
    def spelt(code_point: int) -> str:
        return _character(code_point, r"\^[]-&")

    return "".join(
        spelt(first) + "-" * (last > first + 1) + spelt(last) * (last > first)
        for first, last in characters.ranges()
    )


def _character(code_point: int, special: str) -> str:
    character = chr(code_point)
    if " " <= character <= "~":
        return "\\" + character if character in special else character
    return _NAMED.get(character) or rf"\x{{{code_point:X}}}"
