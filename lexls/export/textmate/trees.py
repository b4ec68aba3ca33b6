"""A spec's own pattern, made fit for a backtracking engine and written in Oniguruma's syntax."""

from collections.abc import Callable, Container, Iterable, Iterator
from itertools import groupby

from lexls.automata import regex as rx
from lexls.automata.backtracking import Lazy
from lexls.automata.charset import ANY, CharSet
from lexls.automata.elimination import eliminate
from lexls.automata.languages import Languages
from lexls.export.textmate.classes import NEVER, character_class


def items(pattern: rx.Regex) -> list[rx.Regex]:
    """The pattern as a sequence."""
    if isinstance(pattern, rx.Concat):
        return [item for part in pattern.parts for item in items(part)]
    return [pattern]


def captures_in(pattern: rx.Regex, names: Container[str | None]) -> list[str]:
    """In the order of their opening brackets."""
    return [n.name for n in pattern.walk() if isinstance(n, rx.Capture) and n.name in names]


def segments(pattern: rx.Regex, names: Container[str | None]) -> list[rx.Regex]:
    """The items that each take all they can, up to the last capture; then the rest."""
    parts = pattern.parts if isinstance(pattern, rx.Concat) else (pattern,)
    count = max((n + 1 for n, part in enumerate(parts) if captures_in(part, names)), default=0)
    found: list[rx.Regex] = []
    for is_fixed, run in groupby(parts[:count], lambda part: _is_fixed(part, names)):
        members = list(run)
        found += [rx.concat(*members)] if is_fixed else members
    return found + [rx.concat(*parts[count:])] * (count < len(parts))


def _is_fixed(pattern: rx.Regex, names: Container[str | None]) -> bool:
    return rx.fixed_length(pattern) is not None and not captures_in(pattern, names)


def plain(pattern: rx.Regex, languages: Languages) -> rx.Regex:
    """With only what every engine has. No line holds the end of the text, so that goes too."""
    match pattern:
        case rx.Chars(characters):
            return rx.Chars(characters & ANY) if characters & ANY else rx.NOTHING
        case rx.Intersection(
            (rx.Concat((rx.ANYTHING, closer)), rx.Complement(rx.Concat((same, _))))
        ) if same == pattern.parts[0]:
            return rx.Concat((Lazy(rx.ANYTHING.body), plain(closer, languages)))  # `~closer`
        case rx.Intersection() | rx.Complement():
            dfa, alphabet = languages.of(pattern).dfa, languages.alphabet
            edges = [(s, mask, t) for s, each in enumerate(dfa.edges) for t, mask in each.items()]
            finals = [state for state, label in enumerate(dfa.labels) if label]
            found = eliminate(edges, 0, finals, lambda mask: rx.Chars(alphabet.characters(mask)))
            return plain(found, languages)
    pattern = pattern.map(lambda child: plain(child, languages))
    match pattern:
        case rx.Concat(parts) if rx.NOTHING in parts:
            return rx.NOTHING
        case rx.Choice(options):
            return rx.choice(*(option for option in options if option != rx.NOTHING))
        case rx.Repeat(rx.NOTHING, least):
            return rx.NOTHING if least else rx.EMPTY
    return pattern


def is_lazy(pattern: rx.Regex) -> bool:
    """If so, what it matches depends on what follows it."""
    return any(isinstance(node, Lazy) for node in pattern.walk())


def rewordings(pattern: rx.Regex) -> Iterator[rx.Regex]:
    """The pattern; then with the longer options first, and with no empty match."""
    yield pattern
    if isinstance(pattern, rx.Repeat) and pattern.least == 0:
        pattern = rx.Repeat(pattern.body, 1, pattern.most)
    yield _sorted(pattern, lambda option: -_least(option))
    yield _sorted(pattern, lambda option: -sum(1 for _ in option.walk()))


def _sorted(pattern: rx.Regex, key: Callable[[rx.Regex], int]) -> rx.Regex:
    pattern = pattern.map(lambda child: _sorted(child, key))
    return (
        rx.Choice(tuple(sorted(pattern.parts, key=key)))
        if isinstance(pattern, rx.Choice)
        else pattern
    )


def _least(pattern: rx.Regex) -> int:
    lengths = [_least(child) for child in pattern.children()]
    match pattern:
        case rx.Choice():
            return min(lengths, default=0)
        case rx.Repeat(_, least):
            return least * lengths[0]
    return 1 if isinstance(pattern, rx.Chars) else sum(lengths)


def written(pattern: rx.Regex, captures: Container[str | None] = ()) -> str:
    """Of a plain pattern. It can stand in a sequence, and only `captures` make numbered groups."""

    def atom(node: rx.Regex) -> str:
        is_group = isinstance(node, rx.Capture) and node.name in captures
        return (
            bare(node, captures)
            if is_group or isinstance(node, rx.Chars)
            else f"(?:{bare(node, captures)})"
        )

    match pattern:
        case rx.Chars(characters):
            return character_class(characters)
        case rx.Concat():
            runs = groupby(items(pattern), lambda item: isinstance(item, rx.Chars))
            return "".join(
                words([[item.set for item in run if isinstance(item, rx.Chars)]])
                if is_literal
                else "".join(written(item, captures) for item in run)
                for is_literal, run in runs
            )
        case rx.Choice(options):
            return atom(pattern) if options else NEVER
        case rx.Capture(body, name):
            return f"({bare(body, captures)})" if name in captures else written(body, captures)
        case rx.Repeat(body, least, most):
            counts = f"{least}" if least == most else f"{least},{'' if most is None else most}"
            return atom(body) + rx.REPEAT_SIGNS.get((least, most), f"{{{counts}}}")
        case Lazy(body):
            return atom(body) + "*?"
    raise TypeError(f"{type(pattern).__name__} is not plain")


def bare(pattern: rx.Regex, captures: Container[str | None] = ()) -> str:
    """The same, to stand alone in a group."""
    options = pattern.parts if isinstance(pattern, rx.Choice) and pattern.parts else [pattern]
    return "|".join(written(option, captures) for option in options)


def words(options: list[list[CharSet]]) -> str:
    """Tries each in turn. Where all ignore letter case, it is said once."""
    letters = [each for word in options for each in word if _has_letters(each)]
    if len(letters) > 2 and all(map(_is_one_letter, letters)):
        options = [[_lower(each) for each in word] for word in options]
        return f"(?i:{'|'.join(''.join(map(character_class, word)) for word in options)})"
    return either("".join(map(character_class, word)) for word in options)


def either(options: Iterable[str]) -> str:
    """Tries each in turn, and can stand in a sequence."""
    options = list(options)
    return options[0] if len(options) == 1 else f"(?:{'|'.join(options)})" if options else NEVER


def _has_letters(characters: CharSet) -> bool:
    spans = characters.ranges()
    return any((a <= 90 and b >= 65) or (a <= 122 and b >= 97) or b > 127 for a, b in spans)


def _is_one_letter(characters: CharSet) -> bool:
    letter = chr(characters.bounds[0])
    return "A" <= letter <= "Z" and characters == CharSet.of(letter + letter.lower())


def _lower(characters: CharSet) -> CharSet:
    return CharSet(characters.bounds[2:]) if _has_letters(characters) else characters
