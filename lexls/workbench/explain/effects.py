"""Follows a rule's actions for one match, to tell which branches were taken."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.thompson import thompson
from lexls.compiler.flatten import FlatRule
from lexls.compiler.programs import Translator
from lexls.scanner.interpreter import Effect
from lexls.scanner.machine import Machine
from lexls.spec import actions as act
from lexls.workbench.trace import Match


class Branch(NamedTuple):
    condition: act.Expression
    holds: bool


def actions_taken(rule: FlatRule, match: Match, machine: Machine) -> list[act.Action | Branch]:
    """In order, with a `Branch` for each condition that was asked."""
    lexeme = match.lexeme
    assert lexeme, "a rule has won"
    known = {t: _matches(pattern, lexeme.text(t.text.capture)) for t, pattern in rule.tests.items()}
    translator = Translator(rule, known, lambda _: 0)
    effect = Effect(machine.states, match.state, lexeme)

    def follow(actions: Iterable[act.Action]) -> Iterator[act.Action | Branch]:
        for action in actions:
            if isinstance(action, act.If):
                holds = bool(effect.value(translator.value(action.condition)))
                yield Branch(action.condition, holds)
                yield from follow(action.then if holds else action.otherwise)
            else:
                effect.run(translator.program([action]))
                yield action

    return list(follow(rule.rule.actions))


def _matches(pattern: rx.Regex, text: str) -> bool:
    alphabet = Alphabet([pattern])
    nfa = thompson([pattern], alphabet)
    states = nfa.closure(nfa.entries)
    for character in text:
        if not (states := nfa.step(states, alphabet.symbol(ord(character)))):
            break
    return bool(nfa.accepted(states))
