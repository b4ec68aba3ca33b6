"""The commands after a rule's `->`, and `Effect`: what they and the rule's code do."""

from collections.abc import Iterable
from typing import NamedTuple

from lexls.dialects.antlr.grammar import Command
from lexls.dialects.antlr.vocabulary import DEFAULT_CHANNEL, MORE, SKIP, Vocabulary
from lexls.errors import Location, spec_error
from lexls.fixes import suggest
from lexls.spec import actions as act

_WITH_ARGUMENT = ("type", "channel", "mode", "pushMode")
_COMMANDS = ("skip", "more", "popMode", *_WITH_ARGUMENT)


class Assumption(NamedTuple):
    """A test on the way through some code, and how it came out."""

    test: act.Expression
    holds: bool


class Effect(NamedTuple):
    """Of one way through a rule's actions and commands."""

    type: str  # a token's name, `SKIP` or `MORE`
    channel: str = DEFAULT_CHANNEL
    steps: tuple[act.Action | Assumption, ...] = ()

    @property
    def is_hidden(self) -> bool:
        return self.type == SKIP or self.channel != DEFAULT_CHANNEL

    def then(self, *steps: act.Action | Assumption) -> "Effect":
        return self._replace(steps=(*self.steps, *steps))


def obey(effect: Effect, command: Command, vocabulary: Vocabulary) -> Effect:
    name, argument = command.name.text, command.argument
    if name not in _COMMANDS:
        hint = suggest(name, _COMMANDS, f"the commands are {', '.join(_COMMANDS)}", command.name)
        raise spec_error(command.name, f"unknown command {name}", hint)
    if (argument is not None) != (name in _WITH_ARGUMENT):
        raise spec_error(command.name, f"{name} takes {'no' if argument else 'an'} argument")
    if argument is None:
        if name == "popMode":
            return effect.then(act.Pop())
        return effect._replace(type=SKIP if name == "skip" else MORE)
    if name == "type":
        is_known = vocabulary.is_token(argument.text)
        token = argument.text if is_known else _chosen(argument, vocabulary.tokens, "token", 1)
        return effect._replace(type=token)
    if name == "channel":
        is_other = argument.text.isdigit() and int(argument.text) > 0
        channel = argument.text if is_other else _chosen(argument, vocabulary.channels, "channel")
        return effect._replace(channel=channel)
    state = act.StateName(vocabulary.states[_chosen(argument, vocabulary.states, "mode")])
    return effect.then(act.Push(state) if name == "pushMode" else act.Begin(state))


def as_actions(effects: list[Effect]) -> tuple[act.Action, ...]:
    """The ways through a rule, as one program."""
    if all(effect.type == effects[0].type for effect in effects):
        return (*_typing(effects[0].type), *_joined([effect.steps for effect in effects]))
    return _joined([(*effect.steps, *_typing(effect.type)) for effect in effects])


def _typing(token: str) -> tuple[act.Action, ...]:
    if token in (SKIP, MORE):
        return (act.More(),) * (token == MORE)
    # The spec would put the lexeme in place of these, so the brace gets ANTLR's escape.
    name = token.replace("{text}", "\\u007Btext}").replace("{TEXT}", "\\u007BTEXT}")
    return (act.Emit(None, name),)


def _joined(ways: list[tuple[act.Action | Assumption, ...]]) -> tuple[act.Action, ...]:
    """All the ways are alike up to their first assumption."""
    actions: list[act.Action] = []
    for index, step in enumerate(ways[0]):
        if not isinstance(step, Assumption):
            actions.append(step)
            continue
        yes, no = (
            _joined([way[index + 1 :] for way in ways if way[index] == (step.test, holds)])
            for holds in (True, False)
        )
        if yes == no:
            return (*actions, *yes)
        return (*actions, act.If(step.test, yes, no) if yes else act.If(act.Not(step.test), no))
    return tuple(actions)


def _chosen(argument: Location, known: Iterable[str], what: str, first: int = 0) -> str:
    """By its name or its number."""
    names, text = list(known), argument.text
    if text in names:
        return text
    if text.isdigit() and 0 <= int(text) - first < len(names):
        return names[int(text) - first]
    declaration = f"mode {text};" if what == "mode" else f"{what}s {{ {text} }}"
    hint = suggest(text, names[:1000], f"declare it: {declaration}", argument)
    raise spec_error(argument, f"unknown {what} {text}", None if text.isdigit() else hint)
