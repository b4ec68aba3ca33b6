"""Makes the rules for one logos pattern, from its callback and the switch that it leads to."""

from collections.abc import Iterator

from lexls.automata import regex as rx
from lexls.dialects.host.parser import text_of
from lexls.dialects.languages import Languages
from lexls.dialects.lowering.messages import UNEXPECTED, message_from_names
from lexls.dialects.lowering.reports import is_error_token
from lexls.dialects.lowering.values import Symbol
from lexls.dialects.rust.conditions import ALWAYS, both
from lexls.dialects.rust.crate import Crate
from lexls.dialects.rust.endings import EndingReader, moves_on, usual_ending
from lexls.dialects.rust.enums import Leaf, TokenEnum, Variant
from lexls.dialects.rust.fences import carrying_marks, comparing_marks, fence_of
from lexls.dialects.rust.handwork import MOST_WORDS, Handwork, Piece
from lexls.dialects.rust.ledger import Ledger, both_ways
from lexls.dialects.rust.modes import Modes
from lexls.dialects.rust.switches import Switches
from lexls.dialects.rust.tree import Node, arguments, field, last_name, qualifier, receiver, walk
from lexls.dialects.rust.verdicts import SKIP, TOKEN, Cases, Verdict, VerdictReader
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import INITIAL, Rule, State
from lexls.spec.native import override_lines

_SKIPPED = Variant("", "", is_error=False)


class LeafReader:
    def __init__(
        self, crate: Crate, switches: Switches, modes: Modes, languages: Languages, ledger: Ledger
    ) -> None:
        states = {name: State(name != INITIAL, e.location) for e, name in modes.states.items()}
        self.handwork = Handwork(states, languages, ledger)
        self._crate, self._switches, self._modes = crate, switches, modes
        self._languages, self._ledger = languages, ledger
        self._bumped = switches.bumps()

    def rules(self, enum: TokenEnum, leaf: Leaf, pattern: rx.Regex) -> Iterator[Rule]:
        """`pattern` is the leaf's, without its assertions. Raises TooComplexError."""
        self._enum, self._leaf, self._lexemes = enum, leaf, self._languages.of(pattern)
        self._note_lazy_repeat()
        for own, actions in self._pieces(pattern):
            yield self._with_marks(Rule(own, actions, leaf.location, (self._modes.states[enum],)))

    def _pieces(self, pattern: rx.Regex) -> Iterator[Piece]:
        leaf, variant = self._leaf, self._leaf.variant
        if leaf.callback:
            return self._by_callback(pattern, leaf.callback)
        is_finished_outside = leaf in self._bumped and leaf not in self._modes.moves
        if is_finished_outside and (ending := usual_ending(self._lexemes.example)):
            code = self._code(self._crate.reached(self._bumped[leaf], self._enum.node))
            ending = ending._replace(escapes=ending.escapes or code.knows_escapes(ending.closer))
            is_tripled = code.knows_tripled(ending.closer)
            return self.handwork.by_wrapper(leaf, pattern, ending, is_tripled, self._name(TOKEN))
        is_error = variant and variant.is_error
        return self._by_cases(pattern, [(ALWAYS, Verdict("error") if is_error else TOKEN)])

    def _by_callback(self, pattern: rx.Regex, callback: Node) -> Iterator[Piece]:
        if (given := self._hinted(callback)) is not None:
            is_skip = any(isinstance(a, act.Emit) and a.role == "whitespace" for a in given)
            return iter([(pattern, (*self._actions(SKIP if is_skip else TOKEN), *given))])
        leaf, enum = self._leaf, self._enum
        code = self._crate.reached(callback, enum.node)
        moves = moves_on(code)
        reader = VerdictReader(self._crate, self._ledger, enum, leaf.variant or _SKIPPED, moves)
        cases = reader.read(callback)
        if outside := self._outside_function(callback):
            self._guess_helper(outside)
            moves |= self._may_be_an_opener()
        if moves and leaf not in self._modes.moves:
            name = self._name(TOKEN if cases[-1][1].kind == "error" else cases[-1][1])
            return self.handwork.by_callback(leaf, pattern, self._code(code), name, reader.failure)
        self._note_doubts(reader)
        return self._by_cases(pattern, cases)

    def _by_cases(self, pattern: rx.Regex, cases: Cases) -> Iterator[Piece]:
        move = self._modes.moves.get(self._leaf)
        for test, verdict in cases:
            if lexemes := self._lexemes if test == ALWAYS else self._lexemes & test:
                words = lexemes.words(MOST_WORDS) if test != ALWAYS else None
                own = rx.choice(*map(rx.literal, words)) if words else both(pattern, test)
                yield own, (*self._actions(verdict), *filter(None, [move]))
                if test != ALWAYS and not self._lexemes - test:
                    return

    def _with_marks(self, rule: Rule) -> Rule:
        """Where an enum's opener has marks, a test of a later token is taken to count them."""
        move, entry = self._modes.moves.get(self._leaf), self._modes.entered.get(self._enum)
        if not (move and (fence := fence_of(rule.pattern, self._languages))):
            return rule
        if self._leaf not in self._modes.conditional:
            return carrying_marks(rule, fence) if isinstance(move, act.Push) else rule
        is_fenced = entry and fence_of(entry.leaf.pattern, self._languages)
        return comparing_marks(rule, fence) if is_fenced else rule

    def _code(self, code: list[Node]) -> EndingReader:
        named = (self._switches.enum_named(qualifier(node), node) for node in code)
        inner = {enum for enum in named if enum and enum is not self._enum}
        examples = [self._modes.example(leaf) for enum in inner for leaf in enum.leaves]
        return EndingReader(self._crate, code, examples)

    def _actions(self, verdict: Verdict) -> tuple[act.Action, ...]:
        if verdict.kind == "error":
            return (act.Report("error", verdict.detail or UNEXPECTED),)
        if not (name := self._name(verdict)):
            return ()
        is_suspect = not self._leaf.callback and is_error_token(name, self._lexemes)
        if not (severity := self._ledger.severity(name, self._leaf.location, is_suspect)):
            return (act.Emit(None, name),)
        wording = message_from_names([Symbol(name)]) or ""
        wording = wording.removeprefix("error ") if " " in wording else UNEXPECTED
        return act.Emit(None, name), act.Report(severity, wording)

    def _name(self, verdict: Verdict) -> str | None:
        variant = self._leaf.variant
        return (verdict.detail or variant.name) if variant and verdict.kind == "token" else None

    def _hinted(self, callback: Node) -> tuple[act.Action, ...] | None:
        calls = (n for n in walk(callback) if n == callback or n.type == "call_expression")
        given = (self._ledger.helper(last_name(call)) for call in calls)
        return next((actions for actions in given if actions is not None), None)

    def _outside_function(self, callback: Node) -> str | None:
        """One that is handed the lexer, and whose code is not at hand."""
        calls = [callback]
        if parameters := field(callback, "parameters"):
            lexer = [text_of(node) for node in walk(parameters) if node.type == "identifier"]
            calls = [n for n in walk(callback) if any(text_of(a) in lexer for a in arguments(n))]
        for call in calls:
            is_named = last_name(call) not in ("", "skip") and not receiver(call)
            if is_named and not self._crate.function(call, self._enum.node):
                return last_name(call)
        return None

    def _may_be_an_opener(self) -> bool:
        """A fixed mark has no value to work out, so a function of its own is there to read on."""
        example = self._lexemes.example
        is_mark = self._lexemes.words(MOST_WORDS) and not example[-1:].isalnum() and example.strip()
        is_fence = fence_of(self._lexemes.pattern, self._languages)
        return bool(is_mark or (is_fence and usual_ending(example)))

    def _note_lazy_repeat(self) -> None:
        """Only if the token has a closer, and runs past the first."""
        lexemes, place = self._lexemes, self._leaf.lazy_repeat
        if place and lexemes.example * 2 in lexemes and lexemes.example + "q" not in lexemes:
            message = "logos takes the longest match, also where a repeat is lazy"
            hint = 'leave what ends the token out of the repeat, as in [^"]*'
            self._ledger.remark("lazy-repeat", place, message, hint)

    def _guess_helper(self, name: str) -> None:
        skips = Reading("it skips the text", override_lines.helper(name, act.Emit("whitespace")))
        message, taken = f"the code of `{name}` was not found", Reading("the token is made")
        places = (self._leaf.location,)
        self._ledger.guesses.append(Guess("unknown-helper", name, places, message, taken, (skips,)))

    def _note_doubts(self, reader: VerdictReader) -> None:
        place, flag = self._leaf.location, next(iter(reader.subjects), None)
        subject = f"`{flag}`" if flag else "a condition in the callback"
        cause, message = flag or self._name(TOKEN) or place.text, f"{subject} cannot be known"
        readings = both_ways(flag) if flag else []
        if reader.is_in_doubt:
            taken = "a branch is guessed"
            self._ledger.note("unknown-condition", cause, place, message, taken, *readings)
        elif reader.failure:
            taken = "no error is reported"
            self._ledger.note("unchecked-error", cause, place, message, taken, *readings)
