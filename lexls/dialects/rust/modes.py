"""Makes a state of each enum, and works out which tokens enter and leave it."""

from collections import defaultdict

from lexls.dialects import words
from lexls.dialects.languages import Languages, too_complex_at
from lexls.dialects.rust.assertions import assertions_in
from lexls.dialects.rust.endings import OPENING_BRACKETS, mirror, usual_ending
from lexls.dialects.rust.enums import Leaf, TokenEnum
from lexls.dialects.rust.ledger import Ledger
from lexls.dialects.rust.switches import Switches, Trigger
from lexls.dialects.syntax.lexer_file import native_name
from lexls.errors import Location, spec_error
from lexls.fixes import suggest
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import INITIAL
from lexls.spec.native import override_lines

_MUTES = "unread_switch_mutes_errors"


class Modes:
    def __init__(
        self, enums: list[TokenEnum], switches: Switches, languages: Languages, ledger: Ledger
    ) -> None:
        self.states: dict[TokenEnum, str] = {}  # the main one first
        self.moves: dict[Leaf, act.Action] = {}
        self.entered: dict[TokenEnum, Trigger] = {}
        self.certain: set[TokenEnum] = set()  # strings and comments whose two ends were read
        self.conditional: set[Leaf] = set()  # whose move hangs on a test that was not read
        self.misses_a_switch = False
        self._enums, self._languages, self._ledger = enums, languages, ledger
        self._names: dict[TokenEnum, str] = {}
        for enum in enums:
            self._names[enum] = native_name(enum.name, {INITIAL, *self._names.values()})
        self._morphs: dict[TokenEnum, list[tuple[Trigger, TokenEnum | None]]] = defaultdict(list)
        self._sought: set[TokenEnum | None] = set()  # by any `morph`
        for trigger, target in switches.morphs():
            self._sought.add(target)
            if trigger and target is not trigger.enum:
                self._morphs[trigger.enum].append((trigger, target))
        self._ends = switches.tokens_at("break_expression", "return_expression")
        self._rises, self._falls = switches.tokens_at("+="), switches.tokens_at("-=")
        self._absorbed: set[TokenEnum] = set()  # that only help a callback to finish its token

    def settle(self, entry: str | None) -> None:
        main, *rivals = [self._named(entry)] if entry and entry != INITIAL else self._candidates()
        self.states[main] = INITIAL
        for enum in (reached := [main]):
            for trigger, target in self._morphs[enum]:
                if target and self._follow(trigger, target) and target not in reached:
                    reached.append(target)
        for enum in self._enums:
            if enum not in self.states and enum not in self._absorbed:
                self._enter_by_quotes(main, enum)
        rivals = [enum for enum in rivals if enum in self.states and enum not in self.entered]
        if rivals and entry is None:
            taken, *others = map(self._starting_in, [main, *rivals])
            message, places = "several enums derive Logos", (main.location,)
            guess = Guess("entry-rule", "", places, message, taken, tuple(others), "", "note")
            self._ledger.guesses.append(guess)

    def example(self, leaf: Leaf) -> str:
        with too_complex_at(leaf.location):
            return "" if assertions_in(leaf.pattern) else self._languages.of(leaf.pattern).example

    def _named(self, entry: str) -> TokenEnum:
        by_name = {name: enum for enum, name in self._names.items()}
        if entry not in by_name:
            hint = suggest(entry, by_name, f"the enums are {', '.join(by_name)}")
            raise spec_error(self._enums[0].location, f"there is no enum `{entry}`", hint)
        return by_name[entry]

    def _candidates(self) -> list[TokenEnum]:
        """Those with a fair share of the patterns, the likeliest to be the main one first."""
        inner = {to for found in self._morphs.values() for by, to in found if by.is_callback}
        outer = [enum for enum in self._enums if enum not in inner] or self._enums
        most = max(len(enum.leaves) for enum in outer)
        rich = [enum for enum in outer if 2 * len(enum.leaves) >= most]
        return sorted(rich, key=lambda enum: not words.mentions(enum.name, words.MAIN_RULE))

    def _starting_in(self, enum: TokenEnum) -> Reading:
        name = self._names[enum]
        return Reading(f"scanning starts in `{name}`", override_lines.entry(name))

    def _follow(self, trigger: Trigger, target: TokenEnum) -> bool:
        """Whether the token is taken to enter `target`."""
        text = self.example(trigger.leaf)
        is_simple = not any(self._opens(each.leaf) for each, _ in self._morphs[target])
        if trigger.is_callback and is_simple and usual_ending(text):
            self._absorbed.add(target)
            return False
        if trigger.leaf in self.moves:
            return False
        if target in self.states and self._opens(trigger.leaf):
            self._enter(trigger, target, {})
            self._count_brackets(target, self._opens(trigger.leaf))
            return True
        exits = self._exits(target, trigger.enum)
        is_closer = text[-1:] in mirror(OPENING_BRACKETS[:-1])
        if is_closer or self.states.get(target) == INITIAL:
            return False
        if not exits or (trigger.is_conditional and not usual_ending(text)):
            self._miss(target, trigger.leaf.location)
            return False
        self._enter(trigger, target, exits)
        must_close = (ending := usual_ending(text)) and ending.closer != "\n"
        if must_close and self.conditional.isdisjoint([trigger.leaf, *exits]):
            self.certain.add(target)
        return True

    def _miss(self, target: TokenEnum, place: Location) -> None:
        if self._ledger.constant(_MUTES) is False:
            return
        self.misses_a_switch = True
        message = f"the switch to {target.name} cannot be followed"
        taken = Reading("no error is reported")
        strict = Reading("errors are reported", override_lines.const(_MUTES, False))
        guess = Guess("unread-switch", target.name, (place,), message, taken, (strict,))
        self._ledger.guesses.append(guess)

    def _opens(self, leaf: Leaf) -> str:
        """The bracket that the token ends with, as `${` does."""
        return next((c for c in OPENING_BRACKETS[:-1] if self.example(leaf).endswith(c)), "")

    def _exits(self, inner: TokenEnum, outer: TokenEnum) -> dict[Leaf, Trigger]:
        back = (each for each, to in self._morphs[inner] if to is outer or to is None)
        found = {each.leaf: each for each in back if not self._opens(each.leaf)}
        return self._own(self._ends, inner) | found | self._own(self._falls, inner)

    def _own(self, triggers: dict[Leaf, Trigger], enum: TokenEnum) -> dict[Leaf, Trigger]:
        return {leaf: each for leaf, each in triggers.items() if each.enum is enum}

    def _enter(self, trigger: Trigger, target: TokenEnum, exits: dict[Leaf, Trigger]) -> None:
        push = act.Push(act.StateName(self.states.setdefault(target, self._names[target])))
        self.entered.setdefault(target, trigger)
        self.moves[trigger.leaf] = push
        for each in (trigger, *exits.values()):
            if each.is_conditional and each.leaf not in self._falls:
                self.conditional.add(each.leaf)
                message = "whether this token changes the enum hangs on a condition"
                taken, place = "it is taken to", each.leaf.location
                self._ledger.note("unknown-state", place.text, place, message, taken)
        if exits and self._own(self._falls, target):
            self.moves |= dict.fromkeys(self._own(self._rises, target), push)
        self.moves |= dict.fromkeys(exits, act.Pop())

    def _count_brackets(self, code: TokenEnum, bracket: str) -> None:
        """Code in a string ends at the bracket that closes it."""
        push = act.Push(act.StateName(self.states[code]))
        for leaf in code.leaves:
            if self._opens(leaf) == bracket:
                self.moves.setdefault(leaf, act.If(act.IS_NESTED, (push,)))
            elif self.example(leaf) == mirror(bracket):
                self.moves.setdefault(leaf, act.If(act.IS_NESTED, (act.Pop(),)))

    def _enter_by_quotes(self, main: TokenEnum, enum: TokenEnum) -> None:
        """Where the switch is in another file, a lone quote shows it."""
        texts = {self.example(leaf): leaf for leaf in enum.leaves}
        for leaf in main.leaves:
            ending = usual_ending(self.example(leaf))
            is_free = leaf not in self.moves and not leaf.callback
            if ending and is_free and (closer := texts.get(ending.closer)):
                self._enter(Trigger(main, leaf), enum, {closer: Trigger(enum, closer)})
                message = f"no code is known to enter {enum.name}"
                taken = f"it is taken to scan from this token to `{ending.closer}`"
                self._ledger.note("unknown-state", enum.name, leaf.location, message, taken)
                return
        self.states[enum] = self._names[enum]
        if enum in self._sought:
            self._miss(enum, enum.location)
        message = f"no token is known to enter {enum.name}"
        self._ledger.note(
            "state-entered-outside", enum.name, enum.location, message, "it is unused"
        )
