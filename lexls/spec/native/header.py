"""Parses the directives and definitions before `%%`."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from lexls.automata.regex import choice, literal
from lexls.errors import Hint, Location, spec_error
from lexls.fixes import change, insert, suggest
from lexls.profile import Fact
from lexls.spec import actions as act
from lexls.spec.model import INITIAL, Declaration, Definition, Extent, State
from lexls.spec.native import hints
from lexls.spec.native.actions import ActionParser
from lexls.spec.native.cursor import DEFINITION, DEFINITION_NAME, STATE, VARIABLE, Cursor
from lexls.spec.native.expressions import RESERVED
from lexls.spec.native.hint_parser import HintParser, read_constant
from lexls.spec.native.patterns import HEADER_LINE, PatternParser
from lexls.spec.native.profile import ProfileParser
from lexls.spec.native.selectors import read_selector
from lexls.spec.overrides import Drop, Override, Replace, SetRole, Words

T = TypeVar("T")

_LANGUAGE_NAME = re.compile(r"\w[\w+#.-]*")
_BARE_WORD = re.compile(r"[^\s\x00-\x1f\x7f\u2018-\u201e]+")
_BARE_GLOB = re.compile(r"[^\s,{\x00-\x1f\x7f\u2018-\u201e]+")
_GLOB_CHOICES = re.compile(r"\{([^{}\n]{0,100})\}([^\s,{]*)")


class EmbedLine(NamedTuple):
    paths: tuple[tuple[str, Location] | None, ...]  # None is `self`
    otherwise: str | None
    is_quiet: bool


@dataclass
class Header:
    name: str | None = None
    files: list[str] = field(default_factory=list)
    aliases: list[str] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    caseless: bool = False
    indent_names: tuple[str, str] | None = None
    states: dict[str, State] = field(default_factory=dict)
    definitions: dict[str, Definition] = field(default_factory=dict)
    variables: dict[str, Declaration] = field(default_factory=dict)
    imports: list[tuple[str, Location]] = field(default_factory=list)
    embeds: dict[str, EmbedLine] = field(default_factory=dict)
    overrides: list[Override] = field(default_factory=list)


class HeaderParser:
    def __init__(self, cursor: Cursor) -> None:
        self.header = Header()
        self._cursor = cursor
        self._actions = ActionParser(cursor)
        self.hint_parser = HintParser(cursor)
        self.directives: dict[str, Callable[[], None]] = {
            "name": self._name,
            "files": lambda: self.header.files.extend(self._list(self._glob)),
            "aliases": self._aliases,
            "caseless": self._caseless,
            "state": lambda: self._states(exclusive=False),
            "xstate": lambda: self._states(exclusive=True),
            "import": lambda: self.header.imports.append(self._path()),
            "embed": self._embed,
            "var": self._variable,
            "indent": self._indent,
            "words": self._word_list,
            "role": self._role,
            "replace": self._replace,
            "drop": lambda: self.header.overrides.append(Drop(read_selector(self._cursor))),
            **self.hint_parser.directives,
            **ProfileParser(cursor, self.header.facts).directives,
        }

    def item(self) -> None:
        """One directive or definition."""
        cursor, start = self._cursor, self._cursor.at
        if not cursor.sees(HEADER_LINE):
            is_rule = "->" in cursor.text[start : start + 200].partition("\n")[0]
            here = cursor.source.at(start)
            hint = hints.early_rule(here) if is_rule else "define a pattern as name = ..."
            raise cursor.unexpected("a directive or a definition", hint)
        if not cursor.take("%"):
            self._definition()
            return
        word = cursor.word("a directive").text.lower()
        if word not in self.directives:
            known = "the directives are %" + ", %".join(self.directives)
            meant = {"s": "state", "x": "xstate", "include": "import"}.get(word, word)
            hint = suggest(meant, self.directives, known, cursor.since(start), "%")
            raise cursor.error(f"unknown directive %{word}", hint, start, cursor.at)
        self.directives[word]()
        if not cursor.at_line_end():
            raise cursor.unexpected("the end of the line")

    def _definition(self) -> None:
        cursor, definitions = self._cursor, self.header.definitions
        name = cursor.mention(cursor.word("a name", DEFINITION_NAME), DEFINITION, declares=True)
        if name.text in definitions:
            earlier = definitions[name.text].location.line
            raise spec_error(name, f"`{name.text}` is already defined on line {earlier}")
        definitions[name.text] = Definition(literal("?"), name)  # stands in if the rest is wrong
        cursor.expect("=")
        parser = PatternParser(cursor, in_header=True)
        definitions[name.text] = Definition(parser.pattern(), name)
        if not cursor.at_line_end():
            raise parser.stray("the end of the definition")
        cursor.extents[name] = Extent(cursor.since(name.start))

    def _name(self) -> None:
        self.header.name = self._cursor.word("the language's name", _LANGUAGE_NAME).text

    def _glob(self) -> str:
        cursor = self._cursor
        if cursor.sees_string():
            return cursor.string()
        if cursor.sees("{"):
            raise cursor.error("a glob has no choices in braces", "list each one: *.c *.h")
        glob = cursor.word("a glob such as *.my", _BARE_GLOB)
        if found := _GLOB_CHOICES.match(cursor.text, cursor.at):
            globs = " ".join(glob.text + each.strip() + found[2] for each in found[1].split(","))
            hint = Hint("list each one: *.c *.h", change(glob._replace(end=found.end()), globs))
            raise cursor.error("a glob has no choices in braces", hint)
        return glob.text

    def _aliases(self) -> None:
        self.header.aliases += self._list(lambda: self._cursor.word("a name", _LANGUAGE_NAME).text)

    def _caseless(self) -> None:
        self.header.caseless = True

    def _states(self, exclusive: bool) -> None:
        for name in self._list(lambda: self._cursor.word("a state's name")):
            self._declare_state(name, exclusive)

    def _declare_state(self, name: Location, exclusive: bool) -> None:
        if name.text == INITIAL:
            raise spec_error(name, "INITIAL is always there", hints.needless_state(name))
        self.header.states[self._fresh(name)] = State(exclusive, name)
        self._cursor.mention(name, STATE, declares=True)

    def _embed(self) -> None:
        cursor = self._cursor
        name, paths = cursor.word("a state's name"), list[tuple[str, Location] | None]()
        self._declare_state(name, exclusive=True)
        while (is_self := cursor.take_word("self")) or not paths or cursor.sees_string():
            paths.append(None if is_self else self._path("a path in quotes, or `self`"))
            if cursor.take_symbol(","):
                cursor.skip_space()
        otherwise = self._actions.role() if cursor.take_word("else") else None
        otherwise = otherwise or ("text" if paths[1:] else None)
        cursor.take_symbol(",")
        self.header.embeds[name.text] = EmbedLine(
            tuple(paths), otherwise, cursor.take_word("quiet")
        )

    def _variable(self) -> None:
        cursor, start = self._cursor, self._cursor.text.rfind("%", 0, self._cursor.at)
        name = cursor.mention(cursor.word("a variable's name"), VARIABLE, declares=True)
        fix = insert(cursor.source, name.end, " = 0" if cursor.at_line_end() else " =")
        cursor.expect("=", Hint("give it a first value: a number, true, false or a state", fix))
        constant = read_constant(cursor)
        value = (
            act.StateName(cursor.mention(cursor.word("a value"), STATE).text)
            if constant is None
            else act.Constant(constant)
        )
        self.header.variables[self._fresh(name)] = Declaration(value, name)
        cursor.skip_blanks()
        cursor.extents[name] = Extent(cursor.since(start))

    def _fresh(self, name: Location) -> str:
        if name.text in RESERVED:
            raise spec_error(name, f"`{name.text}` is a reserved word", "choose another name")
        if earlier := self.header.states.get(name.text) or self.header.variables.get(name.text):
            message = f"`{name.text}` is already declared on line {earlier.location.line}"
            raise spec_error(name, message)
        return name.text

    def _indent(self) -> None:
        self.header.indent_names = (self._cursor.token_name(), self._cursor.token_name())

    def _word_list(self) -> None:
        cursor = self._cursor
        cursor.skip_blanks()
        start = cursor.at
        role = self._actions.role()
        name = self._cursor.token_name() if cursor.take_word("as") else None
        targets = [self._cursor.token_name()] if cursor.take_word("in") else ["variable"]
        while cursor.take_symbol(","):
            targets.append(self._cursor.token_name())
        location = cursor.source.at(start, start + len(cursor.since(start).text.rstrip()))
        fixes = [insert(cursor.source, location.end, " =")] * (not cursor.at_line_end())
        cursor.expect("=", Hint("write %words ROLE = word word ...", *fixes))
        words: list[str] = []
        while not words or self._goes_on():
            cursor.skip_space()
            words += self._words("a word")
        pattern = choice(*map(literal, words))
        self.header.overrides.append(Words(location, role, name, tuple(targets), pattern))

    def _goes_on(self) -> bool:
        cursor, end = self._cursor, self._cursor.at
        cursor.skip_space()
        goes_on = bool(cursor.peek()) and not cursor.sees(HEADER_LINE)
        cursor.at = end
        return goes_on

    def _role(self) -> None:
        selector = read_selector(self._cursor)
        self._cursor.expect("=", "write %role token NAME = ROLE")
        self.header.overrides.append(SetRole(selector, self._actions.role()))

    def _replace(self) -> None:
        cursor = self._cursor
        selector = read_selector(cursor)
        cursor.expect("->")
        extends = cursor.take_symbol("...")
        if goes_on := extends and cursor.take_symbol(","):
            cursor.skip_space()
        actions = self._actions.actions() if goes_on or not extends else ()
        self.header.overrides.append(Replace(selector, actions, extends))

    def _path(self, what: str = "a path in quotes") -> tuple[str, Location]:
        self._cursor.skip_blanks()
        start = self._cursor.at
        return self._cursor.string(what), self._cursor.since(start)

    def _list(self, read_item: Callable[[], T]) -> list[T]:
        items = [read_item()]
        while self._cursor.take_symbol(",") or not self._cursor.at_line_end():
            items.append(read_item())
        return items

    def _words(self, what: str) -> list[str]:
        cursor = self._cursor
        words: list[str] = []
        while not words or not cursor.at_line_end():
            quoted = cursor.sees_string()
            words.append(cursor.string() if quoted else cursor.word(what, _BARE_WORD).text)
        return words
