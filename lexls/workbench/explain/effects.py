"""Follows a rule's actions for one match, to tell which branches were taken."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.thompson import thompson
from lexls.compiler.flatten import FlatRule
from lexls.compiler.parts import Code, capture_parts
from lexls.compiler.programs import Translator
from lexls.machine.instructions import Instruction, Op
from lexls.machine.python.interpreter import Effect
from lexls.machine.python.scanner import Scanner
from lexls.spec import actions as act
from lexls.workbench.trace import Match


class Branch(NamedTuple):
    condition: act.Expression
    holds: bool


def actions_taken(rule: FlatRule, match: Match, scanner: Scanner) -> list[act.Action | Branch]:
    """In order, with a `Branch` for each condition that was asked."""
    traced, parts = match.effect, capture_parts(rule)
    assert traced, "a rule has won"
    effect = Effect(scanner.states[match.state], traced.start, traced.end, traced.limit)
    effect.parts = traced.parts

    def passes(test: act.Matches) -> bool:
        start, end = effect.characters(parts[test.text.capture])
        return _matches(rule.tests[test], scanner.text.characters[start:end])

    translator = Translator.for_inspection(rule, {test: passes(test) for test in rule.tests})

    def run(code: Code) -> bool:
        return scanner.interpreter.run([*code, Instruction(Op.STOP)], 0, effect)

    def follow(actions: Iterable[act.Action]) -> Iterator[act.Action | Branch]:
        for action in actions:
            if isinstance(action, act.If):
                holds = run([*translator.value(action.condition), Instruction(Op.GUARD)])
                yield Branch(action.condition, holds)
                yield from follow(action.then if holds else action.otherwise)
            else:
                run(translator.program([action]))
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
