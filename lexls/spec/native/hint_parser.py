"""Parses the directives that guide the reader of another dialect."""

import re
from collections.abc import Callable
from dataclasses import replace

from lexls.errors import spec_error
from lexls.spec import actions as act
from lexls.spec.model import Hints, Severity
from lexls.spec.native.actions import ActionParser
from lexls.spec.native.cursor import INTEGER, Cursor
from lexls.spec.native.expressions import RESERVED

HOST_NAME = re.compile(r"[\w.:$']+")
SEVERITIES: dict[str, Severity | None] = {"error": "error", "warning": "warning", "none": None}
_CONSTANT_NAME = re.compile(r"[^\W\d]\w*(?:(?:\.|::)\w+)*")
_NATIVE_ONLY = (act.Queue, act.Dequeue, act.Embed, act.After, act.Integer, act.Lower, act.Quoted)


def read_constant(cursor: Cursor) -> bool | int | None:
    for word, truth in (("true", True), ("false", False)):
        if cursor.take_word(word):
            return truth
    number = cursor.match(INTEGER)
    return int(number[0]) if number else None


class HintParser:
    def __init__(self, cursor: Cursor) -> None:
        self.hints = Hints()
        self._cursor = cursor
        self.directives: dict[str, Callable[[], None]] = {
            "helper": self._helper,
            "const": lambda: self._condition() if cursor.sees_string() else self._constant(),
            "severity": self._severity,
            "entry": self._entry,
        }

    def _helper(self) -> None:
        cursor, hints = self._cursor, self.hints
        name = cursor.word("the helper's name", HOST_NAME)
        parameters = self._parameters() if cursor.take_symbol("(") else ()
        cursor.expect("->")
        earlier = len(cursor.mentions)
        actions = () if cursor.take_word("none") else ActionParser(cursor).actions()
        # A parameter hides a state or a variable of its name, so renaming that must leave it.
        mentions = cursor.mentions[earlier:]
        cursor.mentions[earlier:] = [m for m in mentions if m.location.text not in parameters]
        parts = (*act.walk(actions), *act.expressions(actions))
        if any(isinstance(part, _NATIVE_ONLY) for part in parts):
            message = "a helper cannot use the queue, `embed`, `after`, `int` or a made delimiter"
            raise spec_error(name, message, "give the whole rule's actions with %replace")
        self.hints = replace(
            hints,
            helpers={**hints.helpers, name.text: actions},
            parameters={**hints.parameters, name.text: parameters},
        )

    def _parameters(self) -> tuple[str, ...]:
        cursor, names = self._cursor, list[str]()
        while not cursor.take_symbol(")"):
            if names:
                cursor.expect(",", "write %helper name(first, second) -> ...")
            name = cursor.word("a name for the argument")
            if name.text in RESERVED or (name.text in names and name.text != "_"):
                raise spec_error(name, f"`{name.text}` is already in use", "choose another name")
            names.append(name.text)
        return tuple(names)

    def _constant(self) -> None:
        cursor = self._cursor
        name = cursor.word("a name, or a condition in quotes", HOST_NAME).text
        cursor.expect("=")
        value: bool | int | str | None = read_constant(cursor)
        if value is None:
            value = cursor.word("a number, `true`, `false` or a name", _CONSTANT_NAME).text
        self.hints = replace(self.hints, constants={**self.hints.constants, name: value})

    def _condition(self) -> None:
        cursor = self._cursor
        condition = cursor.string()
        cursor.expect("=")
        holds = cursor.take_word("true")
        if not (holds or cursor.take_word("false")):
            raise cursor.unexpected("`true` or `false`")
        self.hints = replace(self.hints, conditions={**self.hints.conditions, condition: holds})

    def _severity(self) -> None:
        cursor = self._cursor
        names = [cursor.word("the name of a function or a token", HOST_NAME).text]
        while not cursor.take_symbol("="):
            names.append(cursor.word("`=`", HOST_NAME, "write %severity NAME = none").text)
        level = next((word for word in SEVERITIES if cursor.take_word(word)), None)
        if level is None:
            raise cursor.unexpected("`error`, `warning` or `none`")
        given = dict.fromkeys(names, SEVERITIES[level])
        self.hints = replace(self.hints, severities={**self.hints.severities, **given})

    def _entry(self) -> None:
        entry = self._cursor.word("the entry rule's name", HOST_NAME).text
        self.hints = replace(self.hints, entry=entry)
