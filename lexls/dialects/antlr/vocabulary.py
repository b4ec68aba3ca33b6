"""What the names in commands and in code stand for: modes, tokens and channels."""

from functools import cached_property

from lexls.dialects.antlr.grammar import DEFAULT_MODE, EOF, Grammar
from lexls.dialects.syntax.lexer_file import native_name
from lexls.errors import spec_error
from lexls.fixes import suggest
from lexls.spec.model import INITIAL
from lexls.spec.native.expressions import RESERVED

DEFAULT_CHANNEL = "DEFAULT_TOKEN_CHANNEL"
HIDDEN = "HIDDEN"
SKIP, MORE = "SKIP", "MORE"  # token types, as in ANTLR


class Vocabulary:
    def __init__(self, grammar: Grammar, entry: str | None) -> None:
        """Scanning starts in the mode `entry`, if there is one."""
        first = DEFAULT_MODE if entry in (None, INITIAL) else entry
        if first not in grammar.modes:
            hint = suggest(str(entry), grammar.modes, f"its modes are {', '.join(grammar.modes)}")
            message = f"%entry names {entry}, which is not a mode of this grammar"
            raise spec_error(grammar.location, message, hint)
        self._grammar = grammar
        self.states: dict[str, str] = {}  # by mode, in the order of ANTLR's numbers
        taken = {INITIAL, *RESERVED}
        for mode in grammar.modes:
            self.states[mode] = INITIAL if mode == first else native_name(mode, taken)
            taken.add(self.states[mode])
        self.channels = [DEFAULT_CHANNEL, HIDDEN, *grammar.channels]

    @cached_property
    def tokens(self) -> dict[str, None]:
        """In the order of ANTLR's numbers, from 1."""
        rules = (
            rule.name
            for rule in self._grammar.lexer_rules.values()
            if not rule.is_fragment
            and not any(command.name.text in ("type", "more") for command in rule.commands)
        )
        declared = self._grammar.tokens if self._grammar.kind == "lexer" else []
        return dict.fromkeys([*declared, *rules, *self._grammar.tokens])

    def is_token(self, name: str) -> bool:
        return name in self.tokens or name in self._grammar.lexer_rules or name in (SKIP, MORE, EOF)
