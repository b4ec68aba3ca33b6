"""Parses what follows `->`."""

import re

from lexls.errors import Location, spec_error
from lexls.roles import ROLES, known_role
from lexls.spec import actions as act
from lexls.spec.native.cursor import DOTTED_NAME, NAME, Cursor, suggest
from lexls.spec.native.expressions import ExpressionParser

MISSPELT_ROLE = "misspelt-role"
_CAPTURE_LABEL = re.compile(rf"({NAME.pattern})[ \t]*:")
_COMMA = re.compile(r"(?:\s|#.*)*+,")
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
    """Collects the names it meets in `mentions`, to be checked when all are declared."""

    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self.mentions: list[Location] = []
        self.values = ExpressionParser(cursor, self.mentions)

    def actions(self) -> tuple[act.Action, ...]:
        """Actions up to the end of the line. A comma carries them on to the next."""
        cursor = self._cursor
        actions = [self._action()]
        while cursor.match(_COMMA):
            cursor.skip_space()
            actions.append(self._action())
        if not cursor.at_line_end() and not cursor.sees("}"):
            raise cursor.unexpected("a comma or the end of the line", "put commas between actions")
        return tuple(actions)

    def role(self, is_own: bool = False) -> str:
        word = self._cursor.word("a role", DOTTED_NAME)
        if is_own and not known_role(word.text):
            hint = f"put it under the role that is most like it, as in constant.{word.text}"
            raise spec_error(word, "a role of your own is a sub-role", hint)
        return self._checked_role(word)

    def _action(self) -> act.Action:
        cursor = self._cursor
        cursor.skip_blanks()
        if label := cursor.match(_CAPTURE_LABEL):
            self.mentions.append(cursor.source.at(*label.span(1)))
            return self._emit(cursor.word("a role", DOTTED_NAME), label[1])
        word = cursor.word("an action", DOTTED_NAME, "give the token a role, such as `keyword`")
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
                self.mentions.append(variable := cursor.word("a variable"))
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
        state = self.values.name("a state")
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
            hint = suggest(meant, [*ROLES, *_WORDS], "the roles are " + ", ".join(_MAIN_ROLES))
            raise spec_error(word, f"`{word.text}` is not a role or an action", hint)
        if parent != role:
            self._check_sub_role(word, parent, role.removeprefix(parent + ".").partition(".")[0])
        return role

    def _check_sub_role(self, word: Location, parent: str, part: str) -> None:
        """Any sub-role is allowed, but one that nearly has a colour of its own is a slip."""
        parts = [role.removeprefix(parent + ".") for role in ROLES if role.startswith(parent + ".")]
        if hint := suggest(part, parts, "", parent + ".", _SLIP_SIMILARITY):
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
