"""Gives guesses the other readings that can only be seen from the whole spec."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice

from lexls.dialects import words
from lexls.errors import Location
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import INITIAL, Rule, Spec
from lexls.spec.native import override_lines as lines
from lexls.spec.patterns import END_OF_TEXT
from lexls.spec.selection import emits_of

_CALLS = ("unread-call", "unknown-token")
_MOST_GUESSES = 200  # each takes a look at all the rules
_MOST_READINGS = 12
_RULES_OF_A_MAIN_STATE = 16
_ONE, _WHOLE = act.Constant(1), act.Length(act.Text())


def with_readings(spec: Spec) -> Spec:
    if not spec.guesses:
        return spec
    whole = _WholeSpec(spec)
    first, rest = spec.guesses[:_MOST_GUESSES], spec.guesses[_MOST_GUESSES:]
    return replace(spec, guesses=(*map(whole.complete, first), *rest))


class _WholeSpec:
    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self._rules_at: dict[Location, list[Rule]] = {}
        self._rules_in: dict[str, list[Rule]] = {state: [] for state in spec.states}
        for rule in spec.rules:
            self._rules_at.setdefault(rule.location, []).append(rule)
            for state in self._rules_in.keys() & spec.states_of(rule):
                self._rules_in[state].append(rule)
        self._pushed = _named(move for move in _moves(spec.rules) if isinstance(move, act.Push))
        self._entered = {INITIAL} | _named(_moves(spec.rules))

    def complete(self, guess: Guess) -> Guess:
        rules = [rule for place in guess.places for rule in self._rules_at.get(place, ())]
        if guess.name in _CALLS and lines.can_name(guess.cause):
            return self._call(guess, rules)
        if guess.name in ("unknown-keywords", "listed-keywords"):
            return _with_word_list(guess, rules)
        if guess.name == "state-entered-outside":
            return self._unentered(guess)
        if guess.name == "unknown-length":
            return _with(guess, _lengths(rules))
        return _with(guess, self._targets(rules)) if guess.name == "unknown-state" else guess

    def _call(self, guess: Guess, rules: list[Rule]) -> Guess:
        """In a state that nothing leaves, a call that was not read is likely the way out."""
        name = guess.cause
        states = {state for rule in rules for state in self._spec.states_of(rule)} - {INITIAL}
        traps = sorted(states & self._traps)
        pops = Reading(f"`{name}` pops a state", lines.helper(name, act.Pop()))
        begun = [INITIAL] * bool(states) + [s for s in self._unreached() if _are_akin(s, name)]
        begins = (
            Reading(f"`{name}` begins {s}", lines.helper(name, act.Begin(act.StateName(s))))
            for s in begun
        )
        moves = [pops, *begins] if states & self._pushed else [*begins, pops]
        if traps:
            message = f"{guess.message}, and nothing else leaves {traps[0]}"
            urgent = replace(guess, message=message, severity="warning", states=tuple(traps))
            return _with(replace(urgent, alternatives=()), [*moves, *guess.alternatives])
        back = Reading(f"`{name}` gives a character back", lines.helper(name, act.Back(_ONE)))
        return guess if guess.alternatives else _with(guess, [*moves, back])

    def _targets(self, rules: list[Rule]) -> Iterator[Reading]:
        if self._pushed:
            yield _extending(rules, "the rule goes back to the state before", act.Pop())
        for state in dict.fromkeys([*self._unreached(), *self._spec.states]):
            yield _extending(rules, f"the rule begins {state}", act.Begin(act.StateName(state)))

    def _unentered(self, guess: Guess) -> Guess:
        spec, place = self._spec, guess.places[0]
        state = next((name for name, s in spec.states.items() if s.location == place), None)
        if state is None or not self._rules_in[state]:
            return guess
        own = [rule for rule in self._rules_in[state] if not spec.applies(rule, INITIAL)]
        entering = act.Push if act.Pop() in _moves(own) else act.Begin
        move, rules = entering(act.StateName(state)), self._possible_openers
        closers = {rule.location.text for rule in own if _moves([rule])}
        readings = [
            _extending([rule], f"the text that ends {state} also begins it", move)
            for rule in rules
            if rule.location.text in closers and not _is_blank(rule)
        ]
        if len(own) >= _RULES_OF_A_MAIN_STATE and lines.can_name(place.text):
            readings.append(Reading(f"scanning starts in {state}", lines.entry(place.text)))
        taken = guess.taken._replace(override=lines.drop_state(state))
        guess = _with(replace(guess, taken=taken, states=(state,)), readings)
        if guess.alternatives or not rules:
            return guess
        return replace(guess, template=lines.extend(_likely_opener(state, own, rules), move))

    @cached_property
    def _possible_openers(self) -> list[Rule]:
        states = (state for state in self._spec.states if state in self._entered)
        rules = (rule for state in states for rule in self._rules_in[state] if _is_written(rule))
        return list({rule.location: rule for rule in rules}.values())

    @cached_property
    def _traps(self) -> set[str]:
        left = {
            s for rule in self._spec.rules if _moves([rule]) for s in self._spec.states_of(rule)
        }
        return self._entered - left

    def _unreached(self) -> list[str]:
        return [state for state in self._spec.states if state not in self._entered]


def _likely_opener(state: str, own: list[Rule], rules: list[Rule]) -> Location:
    """One whose token is named like the state, or else the one nearest above the state's rules."""
    start = min((rule.location.start for rule in own if _is_written(rule)), default=0)

    def unlikeliness(rule: Rule) -> tuple[bool, bool, int]:
        is_named_so = any(_are_akin(state, emit.name) for emit in emits_of(rule))
        return not is_named_so, rule.location.start > start, abs(start - rule.location.start)

    return min(rules, key=unlikeliness).location


def _lengths(rules: list[Rule]) -> Iterator[Reading]:
    rules = [rule for rule in rules if not rule.captures_used()]  # those cannot give text back
    gives_back = any(rule.gives_back() for rule in rules)  # and `back` would add to that
    all_but_one = act.Keep(act.Binary("-", _WHOLE, _ONE)) if gives_back else act.Back(_ONE)
    yield _extending(rules, "the rule gives one character back", all_but_one)
    yield _extending(rules, "the rule keeps one character", act.Keep(_ONE))
    if all(_moves([rule]) for rule in rules):
        yield _extending(rules, "the rule gives all its text back", act.Keep(act.Constant(0)))
    if gives_back:
        yield _extending(rules, "the rule gives nothing back", act.Keep(_WHOLE))


def _with_word_list(guess: Guess, rules: list[Rule]) -> Guess:
    """`%words` looks only at variables, unless it is told otherwise."""
    roles = [emit.role for rule in rules for emit in emits_of(rule) if emit.role]
    target = f" in {roles[-1]}" if roles and "variable" not in roles else ""
    return replace(guess, template=f"%words keyword{target} = if else") if roles else guess


def _with(guess: Guess, readings: Iterable[Reading]) -> Guess:
    by_override = {each.override: each for each in (*guess.alternatives, *readings)}
    others = (each for line, each in by_override.items() if line not in ("", guess.taken.override))
    return replace(guess, alternatives=tuple(islice(others, _MOST_READINGS)))


def _extending(rules: list[Rule], meaning: str, action: act.Action) -> Reading:
    places = list(dict.fromkeys(rule.location for rule in rules))
    return Reading(meaning, lines.extend_all(places, action) if places else "")


def _moves(rules: Iterable[Rule]) -> list[act.Action]:
    actions = (action for rule in rules for action in act.walk(rule.actions))
    return [action for action in actions if isinstance(action, act.Begin | act.Push | act.Pop)]


def _named(moves: Iterable[act.Action]) -> set[str]:
    return {each.name for each in act.expressions(moves) if isinstance(each, act.StateName)}


def _are_akin(state: str, name: str | None) -> bool:
    shared = {*words.words_in(state)} & {*words.words_in(name or "")}
    return any(len(word) > 2 and not words.mentions(word, words.STATE) for word in shared)


def _is_written(rule: Rule) -> bool:
    """Not one that a reader adds, for the end of the text or for what no rule matches."""
    return rule.pattern != END_OF_TEXT and not rule.location.text.startswith("%%")


def _is_blank(rule: Rule) -> bool:
    return any(emit.role == "whitespace" for emit in emits_of(rule))
