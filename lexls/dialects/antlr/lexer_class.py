"""What the names in a grammar's code mean: ANTLR's `Lexer` class, and what the grammar adds."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from lexls.dialects.antlr.host_code import HostCode, field_name
from lexls.dialects.antlr.interpreter import Interpreter, UnreadableError, Way
from lexls.dialects.antlr.values import Column, Symbol, Token, Unknown, Value, as_number, calculate
from lexls.dialects.antlr.vocabulary import DEFAULT_CHANNEL, HIDDEN, MORE, SKIP, Vocabulary
from lexls.dialects.host import code
from lexls.dialects.host.spelling import essence
from lexls.spec import actions as act
from lexls.spec.model import Hints

_NESTING = act.Current("nesting")
IS_NESTED = act.Binary(">", _NESTING, act.Constant(0))
_CHANNELS = {"HIDDEN_CHANNEL": HIDDEN, "Hidden": HIDDEN, "DEFAULT_CHANNEL": DEFAULT_CHANNEL}
_SETTERS = {"settype": "_type", "setchannel": "_channel", "mode": "_mode", "setmode": "_mode"}
_GETTERS = {"gettype": "_type", "getchannel": "_channel"}


@dataclass
class Setting:
    """What all the pieces of a grammar's code share."""

    host: HostCode
    vocabulary: Vocabulary
    hints: Hints
    variables: dict[str, str] = field(default_factory=dict)  # the spec's name for a field
    live: set[str] = field(default_factory=set)  # the fields that decide something
    lost: set[str] = field(default_factory=set)  # those that get values which are not known
    hints_used: set[str] = field(default_factory=set)

    def condition(self, written: str) -> bool | None:
        """What `%const` says of it."""
        self.hints_used.add(essence(written))
        return self.hints.conditions.get(essence(written))

    def initial(self, name: str) -> int | None:
        declaration = self.host.program.variables.get(name)
        match declaration and (declaration.value or code.Literal(0)):
            case code.Literal(int(value)):
                return value
        return None


class LexerClass(Interpreter):
    """By itself it guesses nothing, and knows nothing of the text."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting.vocabulary.states)
        self.setting = setting
        self.text: Value = Unknown()
        self.column: Value = Unknown()

    def assume(self, doubt: Unknown) -> bool:
        raise UnreadableError

    def call_outside(self, way: Way, name: str) -> Way:
        """A method of the lexer whose code is not at hand."""
        return way.giving(Unknown(name))

    def call_own(self, way: Way, name: str, arguments: Sequence[Value]) -> list[Way]:
        methods = self.setting.host.program.functions[name]
        fitting = (method for method in methods if len(method.parameters) == len(arguments))
        return [
            end.giving(_known_by(name, end.value))
            for end in self.enter(next(fitting, methods[0]), way, arguments)
        ]

    def read(self, way: Way, name: str) -> Value:
        setting, vocabulary = self.setting, self.setting.vocabulary
        own: dict[str, Value] = {
            "_type": Symbol(way.effect.type),
            "_channel": Symbol(way.effect.channel),
            "_mode": act.Current("state"),
            "_tokenStartCharPositionInLine": Column(0),
            **way.fields,
        }
        if name in setting.hints.constants:
            return self._constant(name)
        if name in own:
            return own[name]
        if name in setting.variables:
            return act.Variable(setting.variables[name])
        if name in vocabulary.states or name in vocabulary.channels or vocabulary.is_token(name):
            return Symbol(name)
        if name in _CHANNELS:
            return Symbol(_CHANNELS[name])
        if (initial := setting.initial(name)) is None or name in setting.lost:
            return Unknown(name)
        is_constant = setting.host.program.variables[name].is_constant
        return initial if is_constant else Unknown(name, usual=bool(initial))

    def write(self, way: Way, name: str, value: Value) -> Way:
        setting, effect = self.setting, way.effect
        if name in ("_type", "Type", "_channel", "Channel"):
            if not isinstance(value, Symbol):
                raise UnreadableError
            if name in ("_type", "Type"):
                effect = effect._replace(type=value.name)
            else:
                effect = effect._replace(channel=value.name)
        elif name == "_mode":
            effect = effect.then(act.Begin(self._state(value)))
        elif name in setting.variables:
            if not (number := as_number(value)):
                setting.lost.add(name)
            elif name in setting.live:
                effect = effect.then(act.Assign(setting.variables[name], number))
        return way._replace(effect=effect)

    def call(self, way: Way, callee: code.Node, arguments: Sequence[Value]) -> list[Way]:
        name, hints = code.name_of(callee) or "", self.setting.hints
        if name in hints.helpers:
            self.setting.hints_used.add(name)
            given = dict(zip(hints.parameters.get(name, ()), arguments, strict=False))
            way = self._hinted(way, hints.helpers[name], given)
        if name in hints.constants or name in hints.helpers:
            return [way.giving(self._constant(name) if name in hints.constants else Unknown(name))]
        if isinstance(callee, code.Member) and type(callee.base) is not code.Node:  # as `super` is
            if field_name(callee.base) == "_modeStack":
                is_empty = act.Binary("==", _NESTING, act.Constant(0))
                answers: dict[str, Value] = {"size": _NESTING, "isEmpty": is_empty}
                return [way.giving(answers.get(name, Unknown()))]
            receivers = self.run(callee.base, way)
            return [each.giving(self._method(each.value, name, arguments)) for each in receivers]
        if isinstance(callee, code.Name) and name in self.setting.host.program.functions:
            return self.call_own(way, name, arguments)
        return [self._inherited(way, name, arguments)]

    def _inherited(self, way: Way, name: str, arguments: Sequence[Value]) -> Way:
        effect = way.effect
        match name.lower(), arguments:
            case "skip" | "more" as command, []:
                return way._replace(
                    effect=effect._replace(type=SKIP if command == "skip" else MORE)
                )
            case "pushmode", [mode]:
                return way._replace(effect=effect.then(act.Push(self._state(mode))))
            case "popmode", []:  # the code that keeps the stack from being empty may be unread
                return way._replace(effect=effect.then(act.If(IS_NESTED, (act.Pop(),))))
            case setter, [value] if setter in _SETTERS:
                return self.write(way, _SETTERS[setter], value)
            case getter, [] if getter in _GETTERS:
                return way.giving(self.read(way, _GETTERS[getter]))
            case "gettext", []:
                return way.giving(self.text)
            case "getcharpositioninline", []:
                return way.giving(self.column)
            case "settext" | "setline" | "setcharpositioninline", [_]:
                return way
        return self.call_outside(way, name)

    def _method(self, receiver: Value, name: str, arguments: Sequence[Value]) -> Value:
        match receiver, name, arguments:
            case Token(token), "getType", []:
                return Symbol(token)
            case Token(), "getChannel", []:
                return Symbol(DEFAULT_CHANNEL)
            case act.Text() as text, "length", []:
                return act.Length(text)
            case _, "consume" | "seek", _:
                raise UnreadableError
            case _, "equals", [other]:
                return calculate("==", receiver, other, {})
        return Unknown()

    def _hinted(self, way: Way, actions: Sequence[act.Action], given: dict[str, Value]) -> Way:
        """`given` has the value of each parameter of the `%helper`."""

        def filled(expression: act.Expression) -> act.Expression:
            if isinstance(expression, act.Variable | act.StateName) and expression.name in given:
                return as_number(given[expression.name]) or self._state(given[expression.name])
            return expression

        effect = way.effect
        for action in act.map_expressions(actions, filled):
            if isinstance(action, act.Emit) and (action.name or action.role == "whitespace"):
                argument = given.get(action.name or "")
                token = argument.name if isinstance(argument, Symbol) else action.name
                effect, action = effect._replace(type=token or SKIP), act.Emit(action.role)
            if isinstance(action, act.More):
                effect = effect._replace(type=MORE)
            elif action != act.Emit(None):
                effect = effect.then(action)
        return way._replace(effect=effect)

    def _constant(self, name: str) -> Value:
        self.setting.hints_used.add(name)
        value = self.setting.hints.constants[name]
        return Symbol(value) if isinstance(value, str) else value

    def _state(self, mode: Value) -> act.StateName:
        states = self.setting.vocabulary.states
        if isinstance(mode, Symbol) and mode.name in states:
            return act.StateName(states[mode.name])
        if isinstance(mode, int) and 0 <= mode < len(states):
            return act.StateName(list(states.values())[mode])
        raise UnreadableError


def _known_by(method: str, result: Value) -> Value:
    """`%const` names the method that the grammar calls, and not what that looks at."""
    if not isinstance(result, Unknown):
        return result
    return Unknown(method, None if result.usual is None else result.usual != result.is_negated)
