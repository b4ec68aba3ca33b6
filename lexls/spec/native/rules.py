"""Parses the rules after `%%`."""

import re
from dataclasses import dataclass

from lexls import limits
from lexls.errors import Fix, Hint, Location, SpecError, spec_error
from lexls.fixes import change, declare, delete, insert
from lexls.spec.model import EVERY_STATE, Extent, Rule
from lexls.spec.native.actions import ActionParser
from lexls.spec.native.cursor import DEFINITION_NAME, NAME, QUOTED, STATE, Cursor
from lexls.spec.native.patterns import END_OF_FILE, PatternParser
from lexls.spec.sharing import Use

_BLOCK = re.compile(rf"\{{(?! *{DEFINITION_NAME.pattern} *\}})")
_BEFORE_COMMENT = re.compile(rf"(?:{QUOTED}|[^#])*")
_USE = re.compile(r"%use\b", re.IGNORECASE)
_WHEN = re.compile(r"%when\b", re.IGNORECASE)
_DEFINITION = re.compile(rf"{DEFINITION_NAME.pattern}[ \t]*=|%(?!use\b)[a-z]", re.IGNORECASE)


@dataclass
class Block:
    states: tuple[str, ...]
    opener: Location


class RuleParser:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._actions = ActionParser(cursor)
        self.rules: list[Rule | Use] = []
        self.open_blocks: list[Block] = []

    def item(self) -> None:
        """One rule, or the start or end of a block."""
        cursor, first = self._cursor, self._cursor.at
        if self.open_blocks and cursor.take("}"):
            self.open_blocks.pop()
            return
        if cursor.sees("%%"):
            fix = delete(
                "Delete it and all that follows", cursor.source.at(first, len(cursor.text))
            )
            alone = delete("Delete this `%%`", cursor.source.at(first, first + 2))
            hint = Hint("no code follows the rules; delete this", alone, fix)
            raise cursor.error("a spec has only one %%", hint)
        if cursor.sees(_DEFINITION):
            line = cursor.source.at(first, cursor.source.line_span(cursor.since(first).line)[1])
            edits = declare(line.text, cursor.source).edits + delete("", line).edits
            hint = Hint("move this line there", Fix("Move it before `%%`", edits))
            raise cursor.error("directives and definitions go before %%", hint)
        prefix = self._prefix()
        enclosing = self.open_blocks[-1].states if self.open_blocks else ()
        states = tuple(dict.fromkeys(enclosing + prefix))
        start = cursor.at
        if prefix and cursor.match(_BLOCK):
            self.open_blocks.append(Block(states, cursor.since(start)))
        elif cursor.match(_USE):
            if not states:
                raise cursor.error("%use needs a state to add rules to", "write <A> %use B", start)
            self.rules += [Use(states, name.text, name) for name in self._state_names()]
        else:
            self.rules.append(rule := self._rule(states))
            block = self.open_blocks[-1].opener if self.open_blocks else None
            cursor.extents[rule.location] = Extent(cursor.since(first), block)
        if len(self.rules) > limits.RULES:
            cursor.at, self.open_blocks = len(cursor.text), []  # there is no use in reading on
            location = self.rules.pop().location
            raise spec_error(location, f"a spec may have at most {limits.RULES:,} rules")

    def _prefix(self) -> tuple[str, ...]:
        cursor = self._cursor
        if cursor.sees(END_OF_FILE) or not cursor.take("<"):
            return ()
        if cursor.take_symbol("*"):
            states: tuple[str, ...] = (EVERY_STATE,)
        else:
            states = tuple(name.text for name in self._state_names())
        cursor.expect(">")
        cursor.skip_space()
        return states

    def _state_names(self) -> list[Location]:
        cursor = self._cursor
        bracket = cursor.source.at(cursor.end_of_last_item() - 1)
        fixes = [change(bracket, '"<"')] * (bracket.text == "<")
        hint = Hint('to match the character `<`, put it in quotes: "<"', *fixes)
        names = [cursor.word("a state's name", NAME, hint)]
        while cursor.take_symbol(","):
            names.append(cursor.word("a state's name"))
        return [cursor.mention(name, STATE) for name in names]

    def _rule(self, states: tuple[str, ...]) -> Rule:
        cursor, start = self._cursor, self._cursor.at
        parser = PatternParser(cursor)
        pattern, context, at_line_start = parser.anchored()
        location = cursor.since(start)
        self._notice_joined_lines(location)
        cursor.skip_space()
        guard = self._actions.values.expression() if cursor.match(_WHEN) else None
        cursor.skip_space()
        if not cursor.take("->"):
            raise cursor.unexpected("`->`") if guard else self._no_arrow(parser, location)
        actions = self._actions.actions()
        return Rule(pattern, actions, location, states, context, at_line_start, guard)

    def _no_arrow(self, parser: PatternParser, pattern: Location) -> SpecError:
        cursor = self._cursor
        cursor.at = pattern.end
        if cursor.at_line_end():
            hint = Hint("add -> and a role", insert(cursor.source, pattern.end, " -> text"))
            return cursor.error("this rule has no action", hint, pattern.end)
        return parser.stray("`->` or more of the pattern")

    def _notice_joined_lines(self, pattern: Location) -> None:
        """A rule that lost its `->` silently becomes the start of the next one."""
        first, *rest = pattern.text.split("\n")
        if not rest or first.rstrip().endswith(("|", "(", "/", "&&", "--")):
            return
        second = rest[0].lstrip()
        if second[:1] not in "|)/&-#" and len(rest[0]) - len(second) < pattern.column:
            hint = "give the first line an action, or indent the second to show that it goes on"
            source, code = pattern.source, _BEFORE_COMMENT.match(first)
            assert code
            indent = " " * (pattern.column + 1 - len(rest[0]) + len(second))
            fixes = (
                insert(source, pattern.start + len(code[0].rstrip()), " -> text"),
                insert(source, pattern.start + len(first) + 1, indent, "Indent the second line"),
            )
            message = "these two lines are one pattern"
            self._cursor.remark("joined-rules", pattern.start, message, Hint(hint, *fixes))
