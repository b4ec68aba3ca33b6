"""Parses what follows `->`."""

import re

from lexls.errors import Hint, Location, spec_error
from lexls.fixes import change, delete, insert, suggest
from lexls.roles import ROLES, known_role
from lexls.spec import actions as act
from lexls.spec.native.cursor import CAPTURE, DOTTED_NAME, NAME, STATE, VARIABLE, Cursor
from lexls.spec.native.expressions import ExpressionParser

MISSPELT_ROLE = "misspelt-role"
_CAPTURE_LABEL = re.compile(rf"({NAME.pattern})[ \t]*:")
_COMMA = re.compile(r"(?:\s|#.*)*+,")
_NEARLY_DEFINITION = re.compile(r"(?!definition$)def\w{5,}")
_MORE_ACTIONS = re.compile(r";[ \t]*\w")
_WORDS = (
    *("begin", "push", "pop", "queue", "dequeue", "embed", "warning", "set", "keep", "back"),
    *("more", "indent", "if", "skip"),
)
_MAIN_ROLES = [role for role in ROLES if "." not in role]
_SLIP_SIMILARITY = 0.65  # `dco` is near enough to `doc`, and `todo` is not
_USUAL_NAMES = {  # what other tools call these
    **dict.fromkeys(["identifier", "ident", "id", "name"], "variable"),
    **dict.fromkeys(["param", "argument", "arg"], "parameter"),
    **dict.fromkeys(["key", "field"], "property"),
    **dict.fromkeys(["int", "integer", "float", "real", "numeric"], "number"),
    **dict.fromkeys(["bool", "boolean", "literal"], "constant.builtin"),
    **dict.fromkeys(["char", "character"], "string.char"),
    **dict.fromkeys(["ignore", "space", "ws", "newline"], "skip"),
    **dict.fromkeys(["delimiter", "separator"], "punctuation"),
    **dict.fromkeys(["paren", "brace"], "punctuation.bracket"),
    **dict.fromkeys(["directive", "preprocessor"], "macro"),
    **dict.fromkeys(["regex", "regexp"], "string.regex"),
    "op": "operator",
    "class": "type",
    **{role.partition(".")[2]: role for role in ROLES if "." in role},
}


class ActionParser:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self.values = ExpressionParser(cursor)

    def actions(self) -> tuple[act.Action, ...]:
        """Actions up to the end of the line. A comma carries them on to the next."""
        cursor = self._cursor
        actions = [self._action()]
        while cursor.match(_COMMA):
            cursor.skip_space()
            actions.append(self._action())
        if not cursor.at_line_end() and not cursor.sees("}"):
            hint = "put commas between actions"
            if cursor.sees(NAME):
                hint = Hint(hint, insert(cursor.source, cursor.end_of_last_item(), ","))
            elif cursor.sees(";"):
                goes_on = cursor.sees(_MORE_ACTIONS)
                semicolon = cursor.source.at(cursor.at)
                hint = Hint(
                    hint, change(semicolon, ",") if goes_on else delete("Delete `;`", semicolon)
                )
            raise cursor.unexpected("a comma or the end of the line", hint)
        return tuple(actions)

    def role(self, is_own: bool = False) -> str:
        word = self._cursor.word("a role", DOTTED_NAME)
        if is_own and not known_role(word.text):
            meant = f"constant.{word.text}"
            hint = f"put it under the role that is most like it, as in {meant}"
            raise spec_error(
                word, "a role of your own is a sub-role", Hint(hint, change(word, meant))
            )
        return self._checked_role(word)

    def _action(self) -> act.Action:
        cursor, start = self._cursor, self._cursor.at
        cursor.skip_blanks()
        if label := cursor.match(_CAPTURE_LABEL):
            cursor.mention(cursor.source.at(*label.span(1)), CAPTURE)
            return self._emit(cursor.word("a role", DOTTED_NAME), label[1])
        if not cursor.sees(DOTTED_NAME):
            fixes = [insert(cursor.source, start, " text")] * cursor.at_line_end()
            hint = Hint("give the token a role, such as `keyword`", *fixes)
            raise cursor.unexpected("an action", hint)
        word = cursor.word("an action", DOTTED_NAME)
        match word.text:
            case "begin":
                return act.Begin(self._state())
            case "push":
                return act.Push(self._state(), self._carried())
            case "queue":
                return act.Queue(self._state(), self._carried())
            case "dequeue":
                return act.Dequeue()
            case "embed":
                return act.Embed(self.values.capture())
            case "pop":
                return act.Pop()
            case "error" if cursor.sees_string():
                return act.Report("error", cursor.string(), self._anchor())
            case "warning":
                return act.Report("warning", cursor.string("a message in quotes"), self._anchor())
            case "set":
                variable = cursor.mention(cursor.word("a variable"), VARIABLE)
                cursor.expect("=")
                return act.Assign(variable.text, self.values.expression())
            case "keep":
                return act.Keep(self.values.expression())
            case "back":
                return act.Back(self.values.expression())
            case "more":
                return act.More()
            case "indent":
                return act.Indent()
            case "if":
                return self._if()
        return self._emit(word, None)

    def _state(self) -> act.Expression:
        state = self.values.name("a state", VARIABLE, STATE)
        return act.StateName(state.name) if isinstance(state, act.Variable) else state

    def _carried(self) -> act.Expression | None:
        return self.values.text() if self._cursor.take_word("with") else None

    def _anchor(self) -> act.Anchor:
        cursor = self._cursor
        if not cursor.take_word("at"):
            return "token"
        if cursor.take_word("pusher"):
            return "pusher"
        if not cursor.take_word("opener"):
            raise cursor.unexpected("`opener` or `pusher`")
        return "opener"

    def _emit(self, word: Location, capture: str | None) -> act.Emit:
        role = None if word.text == "as" else self._checked_role(word)
        named = role is None or self._cursor.take_word("as")
        return act.Emit(role, self._cursor.token_name() if named else None, capture)

    def _checked_role(self, word: Location) -> str:
        role = re.sub(r"^skip\b", "whitespace", word.text)
        if (parent := known_role(role)) is None:
            meant = _USUAL_NAMES.get(role.lower(), role)
            otherwise = "the roles are " + ", ".join(_MAIN_ROLES)
            hint = suggest(meant, [*ROLES, *_WORDS], otherwise, word)
            raise spec_error(word, f"`{word.text}` is not a role or an action", hint)
        if parent != role:
            self._check_sub_role(word, parent, role.removeprefix(parent + "."))
        return role

    def _check_sub_role(self, word: Location, parent: str, below: str) -> None:
        """Any sub-role is allowed, but one that nearly has a colour of its own is a slip."""
        part, dot, rest = below.partition(".")
        parts = [role.removeprefix(parent + ".") for role in ROLES if role.startswith(parent + ".")]
        if _NEARLY_DEFINITION.fullmatch(part):
            parts.append("definition")
        slip = word._replace(end=word.end - len(dot + rest))
        if hint := suggest(part, parts, "", slip, parent + ".", _SLIP_SIMILARITY):
            message = f"`{word.text}` is coloured as plain `{parent}`"
            self._cursor.remark(MISSPELT_ROLE, word.start, message, hint)

    def _if(self) -> act.If:
        cursor = self._cursor
        with cursor.nested():
            condition, then = self.values.expression(), self._block()
            if not cursor.take_word("else"):
                return act.If(condition, then)
            return act.If(
                condition, then, (self._if(),) if cursor.take_word("if") else self._block()
            )

    def _block(self) -> tuple[act.Action, ...]:
        cursor = self._cursor
        cursor.expect("{", "write `if condition { actions }`")
        actions: tuple[act.Action, ...] = ()
        cursor.skip_space()
        while not cursor.take("}"):
            actions += self.actions()
            cursor.skip_space()
        return actions
