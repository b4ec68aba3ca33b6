"""Makes the rules for one logos pattern, from its callback and the switch that it leads to."""

from collections.abc import Iterator

from lexls.automata import regex as rx
from lexls.dialects.languages import Language, Languages
from lexls.dialects.lowering.messages import UNEXPECTED, message_from_names
from lexls.dialects.lowering.reports import is_error_token
from lexls.dialects.lowering.values import Symbol
from lexls.dialects.rust.conditions import ALWAYS, both
from lexls.dialects.rust.crate import Crate
from lexls.dialects.rust.endings import Ending, EndingReader, moves_on, usual_ending
from lexls.dialects.rust.enums import Leaf, TokenEnum, Variant
from lexls.dialects.rust.ledger import Ledger, flag_readings
from lexls.dialects.rust.modes import Modes
from lexls.dialects.rust.switches import Switches
from lexls.dialects.rust.tails import Fence, Tail, fence_of
from lexls.dialects.rust.tree import Node, arguments, last_name, qualifier, receiver, walk
from lexls.dialects.rust.verdicts import SKIP, TOKEN, Cases, Verdict, VerdictReader
from lexls.dialects.syntax.lexer_file import native_name
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import Rule, State
from lexls.spec.native import override_lines

IS_LOST = act.Variable("is_lost")  # set once a callback has taken text of unknown length
_LOSES = act.Assign(IS_LOST.name, act.Constant(True))
_SKIPPED = Variant("", "", is_error=False)
_MOST_OPENERS = 16


class LeafReader:
    def __init__(
        self, crate: Crate, switches: Switches, modes: Modes, languages: Languages, ledger: Ledger
    ) -> None:
        self.states = {
            name: State(enum in list(modes.states)[1:], enum.location)
            for enum, name in modes.states.items()
        }
        self.tail_rules: list[Rule] = []
        self._crate, self._switches, self._modes = crate, switches, modes
        self._languages, self._ledger = languages, ledger

    def rules(self, enum: TokenEnum, leaf: Leaf, pattern: rx.Regex) -> Iterator[Rule]:
        """`pattern` is the leaf's, without its assertions. Raises TooComplexError."""
        self._enum, self._leaf, self._lexemes = enum, leaf, self._languages.of(pattern)
        for own, actions in self._readings(pattern):
            yield Rule(own, actions, leaf.location, (self._modes.states[enum],))

    def _readings(self, pattern: rx.Regex) -> Iterator[tuple[rx.Regex, tuple[act.Action, ...]]]:
        callback, variant = self._leaf.callback, self._leaf.variant
        move = self._modes.moves.get(self._leaf)
        cases: Cases = [(ALWAYS, Verdict("error") if variant and variant.is_error else TOKEN)]
        if callback and (given := self._hinted(callback)) is not None:
            is_skip = any(isinstance(a, act.Emit) and a.role == "whitespace" for a in given)
            yield pattern, (*self._actions(SKIP if is_skip else TOKEN, self._lexemes), *given)
            return
        if callback:
            code = self._crate.reached(callback, self._enum.node)
            outside, moves = self._outside_function(callback), moves_on(code)
            reader = VerdictReader(
                self._crate, self._ledger, self._enum, variant or _SKIPPED, moves
            )
            cases = reader.read(callback)
            if outside:
                self._guess_helper(outside)
            if not move and (moves or (outside and usual_ending(self._lexemes.example))):
                yield from self._finished_by_hand(pattern, code, cases[-1][1], reader.failure)
                return
            self._note_doubts(reader)
        left = self._lexemes
        for test, verdict in cases:
            if taken := left if test == ALWAYS else self._lexemes & test:
                words = taken.words(_MOST_OPENERS) if test != ALWAYS else None
                own = rx.choice(*map(rx.literal, words)) if words else both(pattern, test)
                yield own, (*self._actions(verdict, taken), *filter(None, [move]))

    def _actions(self, verdict: Verdict, lexemes: Language) -> tuple[act.Action, ...]:
        name = self._name(verdict)
        if verdict.kind == "error":
            return (act.Report("error", verdict.detail or UNEXPECTED),)
        if not name:
            return ()
        if self._leaf.callback or not is_error_token(name, lexemes):
            return (act.Emit(None, name),)
        place = self._leaf.location
        plain = Reading("it is no error", override_lines.replace(place, act.Emit("text", name)))
        message = f"only its name tells that {name} is an error"
        self._ledger.note("named-error", name, place, message, "it is reported", plain)
        wording = message_from_names([Symbol(name)])
        report = act.Report("error", wording if " " in (wording or "") and wording else UNEXPECTED)
        return act.Emit(None, name), report

    def _name(self, verdict: Verdict) -> str | None:
        variant = self._leaf.variant
        return (verdict.detail or variant.name) if variant and verdict.kind == "token" else None

    def _hinted(self, callback: Node) -> tuple[act.Action, ...] | None:
        calls = (n for n in walk(callback) if n == callback or n.type == "call_expression")
        given = (self._ledger.helper(last_name(call)) for call in calls)
        return next((actions for actions in given if actions is not None), None)

    def _outside_function(self, callback: Node) -> str | None:
        """One that is handed the lexer, and whose code is not at hand."""
        lexer = [last_name(node) for node in walk(callback) if node.type == "identifier"][:1]
        calls = [
            node
            for node in walk(callback)
            if node.type == "call_expression" and not receiver(node)
            if any(last_name(a) in lexer and a.type == "identifier" for a in arguments(node))
        ]
        for call in calls if callback.type == "closure_expression" else [callback]:
            name = last_name(call)
            if name and name != "skip" and not self._crate.function(call, self._enum.node):
                return name
        return None

    def _guess_helper(self, name: str) -> None:
        skips = Reading("it skips the text", override_lines.helper(name, act.Emit("whitespace")))
        message, taken = f"the code of `{name}` was not found", Reading("the token is made")
        places = (self._leaf.location,)
        self._ledger.guesses.append(Guess("unknown-helper", name, places, message, taken, (skips,)))

    def _note_doubts(self, reader: VerdictReader) -> None:
        place, flags = self._leaf.location, reader.flags[:1]
        cause = flags[0] if flags else self._name(TOKEN) or place.text
        message = f"what the callback tests{f' of `{cause}`' * len(flags)} cannot be known"
        readings = [each for flag in flags for each in flag_readings(flag)]
        if reader.is_in_doubt:
            self._ledger.note(
                "unknown-condition", cause, place, message, "a way is guessed", *readings
            )
        elif reader.failure:
            taken = "no error is reported"
            self._ledger.note("unchecked-error", cause, place, message, taken, *readings)

    def _finished_by_hand(
        self, pattern: rx.Regex, code: list[Node], verdict: Verdict, failure: Verdict | None
    ) -> Iterator[tuple[rx.Regex, tuple[act.Action, ...]]]:
        named = (self._switches.enum_named(qualifier(node), node) for node in code)
        inner = {enum for enum in named if enum and enum is not self._enum}
        examples = [self._modes.example(leaf) for enum in inner for leaf in enum.leaves]
        reader = EndingReader(self._crate, code, examples)
        name = self._name(verdict if verdict.kind != "error" else TOKEN)
        if reader.measures_opener() and (fence := fence_of(pattern, self._languages)):
            yield fence.opener, self._tail(fence.ending, name, None, fence)
            return
        words = self._lexemes.words(_MOST_OPENERS)
        endings: dict[Ending | None, list[str]] = {}
        for opener in words or [self._lexemes.example]:
            endings.setdefault(reader.read(opener), []).append(opener)
        for ending, openers in endings.items():
            own = rx.choice(*map(rx.literal, openers)) if len(endings) > 1 else pattern
            if ending:
                yield own, self._tail(ending, name, failure)
            else:
                message = "how much more text the callback takes cannot be known"
                taken = Reading("it takes none, and no later error is reported")
                place = self._leaf.location
                guess = Guess("unknown-length", name or place.text, (place,), message, taken)
                self._ledger.guesses.append(guess)
                yield own, (*([act.Emit(None, name)] if name else []), _LOSES)

    def _tail(
        self, ending: Ending, name: str | None, failure: Verdict | None, fence: Fence | None = None
    ) -> tuple[act.Action, ...]:
        place, variant = self._leaf.location, self._leaf.variant
        report = None
        if not ending.is_read:
            closer = "the end of the line" if ending.closer == "\n" else f"`{ending.closer}`"
            message = "where the callback ends this token was read only in part"
            taken = f"it runs to {closer}" + " with as many marks" * bool(fence)
            self._ledger.note("unknown-length", name or place.text, place, message, taken)
        elif failure and ending.closer != "\n":
            report = act.Report("error", failure.detail or "'{opener}' is never closed", "opener")
        stem = variant.name if variant and not variant.is_error else "Skipped"
        state = self._declare(stem)
        tail = Tail(ending, place, name, report, fence)
        rules = tail.rules(state, self._declare(f"{stem}Nested") if ending.nests else state)
        self.tail_rules += rules
        return tail.opening(state)

    def _declare(self, stem: str) -> str:
        name = native_name(stem, self.states)
        self.states[name] = State(exclusive=True, location=self._leaf.location)
        return name
