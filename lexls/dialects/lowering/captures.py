"""The named and numbered parts of one rule's pattern."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial, reduce

from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.dialects.languages import Languages
from lexls.dialects.lowering.values import Piece, Unknown, Value
from lexls.spec import actions as act
from lexls.spec.model import Definition
from lexls.spec.patterns import Reference

CAPTURE = "delimiting"
_TRIMMED = "trimmed text"
_FEW_WORDS = 100
_BLANKS = CharSet.of(" \t\n\r\f")
_FEW_WORDS = 12


class Captures:
    """Sees the pattern as a sequence of items, in which a part is a run of them."""

    def __init__(
        self, pattern: rx.Regex, definitions: Mapping[str, Definition], languages: Languages
    ) -> None:
        self._definitions = definitions
        self._languages = languages
        self._pattern = pattern
        self._items: list[rx.Regex] = []
        self._runs: dict[str, slice] = {}
        self._optional: dict[str, tuple[int, rx.Regex]] = {}
        self._wanted: slice | None = None
        self._flatten(pattern)

    def _flatten(self, node: rx.Regex) -> None:
        start = len(self._items)
        if isinstance(node, Reference) and node.name in self._definitions:
            body = self._definitions[node.name].pattern
            node = body if isinstance(body, rx.Concat) else node
        match node:
            case rx.Repeat(rx.Capture(body, name), 0, 1):
                self._optional[name] = (start, without_captures(body))
        if not isinstance(node, rx.Concat | rx.Capture):
            self._items.append(without_captures(node))
            return
        for child in node.children():
            self._flatten(child)
        if isinstance(node, rx.Capture):
            self._runs[node.name] = slice(start, len(self._items))

    def bindings(self) -> dict[str, Value]:
        """What each name after `as` stands for: plain offsets, wherever they are fixed."""
        named = (node.name for node in self._pattern.walk() if isinstance(node, rx.Capture))
        found: dict[str, Value] = dict.fromkeys(named, Unknown())
        for name, run in self._runs.items():
            parts = self._items[: run.start], self._items[run], self._items[run.stop :]
            before, inside, after = map(self._width, parts)
            if before is not None and inside == 1:
                found[name] = Piece(before, before + 1, is_character=True)
            elif before is not None and after is not None:
                found[name] = Piece(before, -after or None)
            else:
                found[name] = Piece(capture=name)
        return found

    def optional(self) -> dict[str, rx.Regex]:
        """For each name under a `?`, the part of the whole pattern in which it is present."""
        return {
            name: rx.concat(*self._items[:index], body, *self._items[index + 1 :])
            for name, (index, body) in self._optional.items()
        }

    def trimmed(self) -> Piece:
        """The lexeme without the items at either end that match only blanks."""
        solid = [i for i, item in enumerate(self._items) if self._characters(item) - _BLANKS]
        run = slice(solid[0], solid[-1] + 1) if solid else slice(0, len(self._items))
        self._runs[_TRIMMED] = run
        return Piece() if run == slice(0, len(self._items)) else Piece(capture=_TRIMMED)

    def _characters(self, item: rx.Regex) -> CharSet:
        return self._languages.of(self._languages.expand(item)).characters

    def is_open(self, name: str) -> bool:
        """Whether a capture takes any word, and so may be looked up among many."""
        inside = rx.concat(*self._items[self._runs[name]])
        return self._languages.of(self._languages.expand(inside)).words(_FEW_WORDS) is None

    def around(self, name: str, pattern: rx.Regex) -> rx.Regex:
        """The whole pattern with `pattern` in place of one capture."""
        run = self._runs[name]
        inside = rx.Intersection((rx.concat(*self._items[run]), pattern))
        return rx.concat(*self._items[: run.start], inside, *self._items[run.stop :])

    def text(self, piece: Piece) -> act.Text | None:
        """`piece` as the scanner can get it, if it can. A rule gets at most one capture."""
        run = self._run_of(piece)
        if run == slice(0, len(self._items)):
            return act.Text()
        if run is None or self._wanted not in (None, run):
            return None
        self._wanted = run
        return act.Text(CAPTURE)

    def captured_pattern(self) -> rx.Regex:
        """The pattern with the capture that `text` has given out."""
        run = self._wanted or slice(0, 0)
        capture = rx.Capture(rx.concat(*self._items[run]), CAPTURE)
        return rx.concat(*self._items[: run.start], capture, *self._items[run.stop :])

    def spelt_out(self, test: act.Expression) -> act.Expression:
        """A comparison of that capture as tests on the whole, if it can only be a few words."""
        if not (isinstance(test, act.Binary) and test.left == act.Text(CAPTURE) and self._wanted):
            return test
        before, after = self._items[: self._wanted.start], self._items[self._wanted.stop :]
        inside = self._languages.expand(rx.concat(*self._items[self._wanted]))
        ways: list[act.Expression] = []
        for word in self._languages.of(inside).words(_FEW_WORDS) or ():
            has_word = act.Matches(act.Text(), rx.concat(*before, rx.literal(word), *after))
            ways.append(act.Binary("and", has_word, replace(test, left=act.Quoted(word))))
        return reduce(partial(act.Binary, "or"), ways) if ways else test

    def _run_of(self, piece: Piece) -> slice | None:
        if piece.capture:
            return self._runs[piece.capture] if (piece.start, piece.stop) == (0, None) else None
        start = self._cut(piece.start)
        stop = len(self._items) if piece.stop is None else self._cut(piece.stop)
        return None if start is None or stop is None else slice(start, stop)

    def _cut(self, offset: int) -> int | None:
        """The place between two items that is always at `offset`."""
        items = self._items if offset >= 0 else self._items[::-1]
        width = 0
        for count, item in enumerate([*items, rx.ANYTHING]):
            if width == abs(offset):
                return count if offset >= 0 else len(items) - count
            if (step := self._width([item])) is None:
                break
            width += step
        return None

    def _width(self, items: list[rx.Regex]) -> int | None:
        return self._languages.of(self._languages.expand(rx.concat(*items))).length


def without_captures(node: rx.Regex) -> rx.Regex:
    return (
        without_captures(node.body) if isinstance(node, rx.Capture) else node.map(without_captures)
    )
