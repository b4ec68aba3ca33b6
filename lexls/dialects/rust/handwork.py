"""Gives a state to each token that code finishes by hand, and records what was guessed of it."""

from collections.abc import Iterator
from dataclasses import replace

from lexls.automata import regex as rx
from lexls.dialects.languages import Languages
from lexls.dialects.rust.endings import Ending, EndingReader
from lexls.dialects.rust.enums import Leaf
from lexls.dialects.rust.fences import Fence, fence_of
from lexls.dialects.rust.ledger import Ledger
from lexls.dialects.rust.tails import Tail
from lexls.dialects.rust.tree import last_name
from lexls.dialects.rust.verdicts import Verdict
from lexls.dialects.syntax.lexer_file import native_name
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import Rule, Spec, State
from lexls.spec.native import override_lines
from lexls.spec.patterns import END_OF_TEXT

IS_LOST = act.Variable("is_lost")
GETS_LOST = act.Assign(IS_LOST.name, act.Constant(True))  # text of unknown length was taken
UNCLOSED = "'{opener}' is never closed"
MOST_WORDS = 16  # that a pattern is taken apart into

Piece = tuple[rx.Regex, tuple[act.Action, ...]]  # of a leaf: some of its texts, and their actions


class Handwork:
    def __init__(self, states: dict[str, State], languages: Languages, ledger: Ledger) -> None:
        self.states = states
        self.rules: list[Rule] = []
        self._languages, self._ledger = languages, ledger

    def by_callback(
        self,
        leaf: Leaf,
        pattern: rx.Regex,
        code: EndingReader,
        name: str | None,
        failure: Verdict | None,
    ) -> Iterator[Piece]:
        if code.measures_opener() and (fence := fence_of(pattern, self._languages)):
            yield fence.pattern, self._tail(leaf, fence.ending, name, None, fence)
            return
        lexemes = self._languages.of(pattern)
        endings: dict[Ending | None, list[str]] = {}
        for opener in lexemes.words(MOST_WORDS) or [lexemes.example]:
            endings.setdefault(code.read(opener), []).append(opener)
        for ending, openers in endings.items():
            own = rx.choice(*map(rx.literal, openers)) if len(endings) > 1 else pattern
            yield own, self._tail(leaf, ending, name, failure) if ending else self._lost(leaf, name)

    def by_wrapper(
        self, leaf: Leaf, pattern: rx.Regex, ending: Ending, is_tripled: bool, name: str | None
    ) -> Iterator[Piece]:
        """For a quote or comment mark, on which the code around the lexer reads on."""
        if is_tripled:
            longer = rx.concat(pattern, rx.literal(ending.closer * 2))
            yield longer, self._tail(leaf, ending._replace(closer=ending.closer * 3), name, None)
        yield pattern, self._tail(leaf, ending, name, None)

    def _tail(
        self,
        leaf: Leaf,
        ending: Ending,
        name: str | None,
        failure: Verdict | None,
        fence: Fence | None = None,
    ) -> tuple[act.Action, ...]:
        place, report = leaf.location, None
        if not ending.is_read:
            closer = "the end of the line" if ending.closer == "\n" else f"`{ending.closer}`"
            message = "the code that finishes this token was read only in part"
            taken = f"it runs to {closer}" + " with as many marks" * bool(fence)
            kept, others = Reading(taken, override_lines.extend(place)), (_alone(leaf, name),)
            cause = f"{name or place.text} {closer}"
            guess = Guess("unknown-ending", cause, (place,), message, kept, others, "", "note")
            self._ledger.guesses.append(guess)
        elif failure and ending.closer != "\n":
            report = act.Report("error", failure.detail or UNCLOSED, "opener")
        stem = leaf.variant.name if leaf.variant and name else "Skipped"
        state = self._declare(stem, leaf)
        nested = self._declare(f"{state}Nested", leaf) if ending.nests else state
        tail = Tail(ending, place, name, report, fence)
        self.rules += tail.rules(state, nested)
        return tail.opening(state)

    def _lost(self, leaf: Leaf, name: str | None) -> tuple[act.Action, ...]:
        message = "how much more text the callback takes cannot be known"
        taken = Reading("it takes none, and no later error is reported")
        alone = _alone(leaf, name)
        cause, places = name or leaf.location.text, (leaf.location,)
        self._ledger.guesses.append(
            Guess("unknown-ending", cause, places, message, taken, (alone,))
        )
        return (act.Emit(None, name), GETS_LOST) if name else (GETS_LOST,)

    def _declare(self, stem: str, leaf: Leaf) -> str:
        name = native_name(stem, self.states)
        self.states[name] = State(exclusive=True, location=leaf.location)
        return name


def with_unclosed_tokens_coloured(spec: Spec) -> Spec:
    """Or else the rest of the text would have the role `error` while a string is being typed."""
    rules = list(spec.rules)
    roles: dict[tuple[str, ...], str | None] = {}  # of the closer, which is a state's first rule
    for index, rule in enumerate(rules):
        match rule.actions:
            case [act.Emit("error", str(name)), *rest] if rule.pattern == END_OF_TEXT:
                rules[index] = replace(
                    rule, actions=(act.Emit(roles.get(rule.states), name), *rest)
                )
            case [act.Emit(role), *_]:
                roles.setdefault(rule.states, role)
    return replace(spec, rules=tuple(rules))


def _alone(leaf: Leaf, name: str | None) -> Reading:
    function = last_name(leaf.callback)
    if name and override_lines.can_name(function):
        return Reading("it takes no more text", override_lines.helper(function))
    emit = act.Emit("text" if name else "comment", name)
    return Reading("it takes no more text", override_lines.replace(leaf.location, emit))
