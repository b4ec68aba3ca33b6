"""The LR table of the grammar, as C. It depends only on the tokens, so it needs no generator."""

from collections.abc import Iterator, Sequence

from lexls.export.c.spelling import array, literal
from lexls.export.listing import wrapped
from lexls.export.treesitter import grammar
from lexls.export.treesitter.grammar import LEVELS, MOST_ITEMS, ROOT, start_of
from lexls.export.treesitter.nodes import Node

_END = "end"
_REPETITION = f"{ROOT}_repeat1"


class ParseTable:
    """A state is a rule, and how many children follow its first."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        self._visible = {ROOT, *grammar.GROUPS, *(node.type for node in nodes)}
        self._tokens = grammar.tokens(nodes)
        self._terminals = [_END, *grammar.externals(nodes)]
        self._symbols = [*self._terminals, *LEVELS, ROOT, _REPETITION]
        # Tree-sitter recovers from errors in state 0, and starts in state 1.
        states = [("ERROR", 0), *((_REPETITION, count) for count in range(3)), (ROOT, 1)]
        states += ((rule, count) for rule in LEVELS for count in range(MOST_ITEMS + 1))
        self._states = {state: number for number, state in enumerate(states)}
        self._actions = ["HEAD(0)"]
        self._lists: dict[tuple[str, ...], int] = {}

    def as_c(self) -> Iterator[str]:
        rows = [self._row(*state) for state in self._states]
        tokens, symbols = len(self._terminals), len(self._symbols)
        yield f"enum {{ TOKEN_COUNT = {tokens}, SYMBOL_COUNT = {symbols} }};"
        yield f"enum {{ STATE_COUNT = {len(rows)}, LONGEST_PRODUCTION = {MOST_ITEMS + 1} }};"
        yield from array("char *const symbol_names", map(literal, self._symbols))
        yield from array("TSSymbolMetadata symbol_metadata", map(self._metadata, self._symbols))
        yield from array("uint16_t symbols", range(symbols))
        yield from array("uint16_t states", range(len(rows)))
        yield "/* One mode serves all states, so that a token can be reused in any."
        yield " * It has the second row of `valid_tokens`; the first is for no external scanner. */"
        yield from array("TSLexMode lex_modes", ["{0, 1}"] * len(rows))
        yield from array("bool valid_tokens", sorted([0, 1] * (tokens - 1)))
        yield from array("TSParseActionEntry parse_actions", self._actions)
        yield "/* For a token, where its actions are; for a rule, the next state. */"
        yield "static const uint16_t parse_table[] = {"
        for (rule, count), row in zip(self._states, rows, strict=True):
            yield f"    /* {self._states[rule, count]}: {rule}, {count} */"
            cells = (f"{row.get(symbol, 0)}," for symbol in self._symbols)
            yield from (f"    {line}" for line in wrapped(cells, 96))
        yield "};"

    def _metadata(self, symbol: str) -> str:
        """Tree-sitter balances the nodes that are neither visible nor named."""
        return f"{{{symbol in self._visible:d}, {symbol != _REPETITION:d}, 0}}"

    def _row(self, rule: str, count: int) -> dict[str, int]:
        if rule == "ERROR":
            return dict.fromkeys(self._terminals, self._list("RECOVER()"))
        if rule == ROOT:
            return {_END: self._list("ACCEPT()")}
        if rule == _REPETITION:
            return self._repetition_row(count)
        row = dict.fromkeys(self._terminals, self._list(self._reduce(rule, 1 + count)))
        if count == MOST_ITEMS:
            return row
        return row | self._items(LEVELS[: LEVELS.index(rule)], self._states[rule, count + 1])

    def _repetition_row(self, count: int) -> dict[str, int]:
        """A repetition is one item, or two repetitions. `count` of them have been read."""
        after = self._states[_REPETITION, min(count + 1, 2)]
        reduce = self._reduce(_REPETITION if count == 2 else ROOT, count)
        row = self._items(LEVELS, after, reduce if count == 2 else None)
        row |= {_END: self._list(reduce), _REPETITION: after}
        return row if count else row | {ROOT: self._states[ROOT, 1]}

    def _items(self, rules: Sequence[str], after: int, reduce: str | None = None) -> dict[str, int]:
        """The cells that read an item: the last of these nested rules, or with none a token.

        Beside a reduction the shift is never taken, but an old node is taken apart by it.
        """
        entered = [*(self._states[rule, 0] for rule in rules), after]
        shifts = dict.fromkeys(self._tokens, entered[0])
        shifts |= zip(map(start_of, rules), entered, strict=False)
        row = dict(zip(rules, entered[1:], strict=True))
        for token, state in shifts.items():
            actions = [reduce, f"SHIFT_REPEAT({state})"] if reduce else [f"SHIFT({state})"]
            row[token] = self._list(*actions)
        return row

    def _reduce(self, rule: str, children: int) -> str:
        return f"REDUCE({self._symbols.index(rule)}, {children})"

    def _list(self, *actions: str) -> int:
        if actions not in self._lists:
            self._lists[actions] = len(self._actions)
            self._actions += [f"HEAD({len(actions)})", *actions]
        return self._lists[actions]
