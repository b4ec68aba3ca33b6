"""The guesses that a grammar's code leaves, each with the overrides that would settle it."""

from lexls.dialects.antlr.grammar import Grammar, Production
from lexls.dialects.antlr.vocabulary import Vocabulary
from lexls.errors import Location
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.native import override_lines as lines
from lexls.spec.native.pattern_writer import quote

_MOST_ALTERNATIVES = 6


class Doubts:
    def __init__(self, grammar: Grammar, vocabulary: Vocabulary) -> None:
        self.guesses: list[Guess] = []
        self._assumed: dict[str, bool] = {}
        commands = (c for rule in grammar.lexer_rules.values() for c in rule.commands)
        entered = {c.argument.text for c in commands if c.argument and "ode" in c.name.text}
        states = list(vocabulary.states.items())
        self._unentered = [state for mode, state in states[1:] if mode not in entered]
        self._has_modes = len(states) > 1

    def condition(
        self, rule: Production, cause: str, preferred: bool, is_name: bool = True
    ) -> bool:
        """Its value, which is the same wherever it is tested."""
        value = self._assumed.setdefault(cause, preferred)
        name = cause if is_name and lines.can_name(cause) else quote(cause)
        taken, other = (
            Reading(f"it is taken to be {str(each).lower()}", lines.const(name, each))
            for each in (value, not value)
        )
        message = f"`{cause[:60]}` cannot be known"
        self._add(Guess("unknown-condition", cause, (rule.location,), message, taken, (other,)))
        return value

    def helper(self, rule: Production, name: str) -> None:
        moves: list[tuple[str, act.Action]] = [
            (f"it enters {state}", act.Push(act.StateName(state)))
            for state in self._unentered[:_MOST_ALTERNATIVES]
        ]
        moves += [("it leaves the mode", act.Pop())] * self._has_modes
        moves += [("it skips the token", act.Emit("whitespace"))]
        readings = tuple(Reading(meaning, lines.helper(name, move)) for meaning, move in moves)
        taken = Reading("it is taken to change nothing", lines.helper(name))
        message = f"the code of `{name}` is not at hand"
        self._add(Guess("unknown-helper", name, (rule.location,), message, taken, readings))

    def unread(self, rule: Production, message: str, taken: str) -> None:
        place, reading = rule.location, Reading(taken, lines.extend(rule.location))
        template = lines.replace(place, act.Emit("text", rule.name))
        self._add(Guess("unread-action", rule.name, (place,), message, reading, (), template))

    def superclass(self, name: Location, message: str) -> None:
        taken = Reading("the tokens are taken to be those that the rules make")
        self._add(Guess("unread-superclass", name.text, (name,), message, taken, severity="note"))

    def _add(self, guess: Guess) -> None:
        self.guesses.append(guess)
