"""`Setting`: what all actions of a file share. `Run`: one following of one action."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from lexls.automata.budget import TooComplexError
from lexls.dialects.bounds import (
    LATE_STEPS_PER_FILE,
    STEPS_PER_ACTION,
    STEPS_PER_FILE,
    STEPS_PER_LATE_ACTION,
)
from lexls.dialects.host import code
from lexls.dialects.host.word_tables import WordTable
from lexls.dialects.lowering.assumptions import Doubt
from lexls.dialects.lowering.lexeme import Lexeme
from lexls.dialects.lowering.paths import Leaf, Path, Tree, then
from lexls.dialects.lowering.routes import Routes
from lexls.dialects.lowering.values import Unknown, Value
from lexls.dialects.lowering.variables import Usage, Variables
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.errors import Location
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import Hints
from lexls.spec.native import override_lines as lines


class TooManyStepsError(Exception):
    pass


@dataclass
class Setting:
    file: LexerFile
    program: code.Program
    tables: dict[str, WordTable]
    hints: Hints
    variables: Variables
    token_codes: set[str]
    hints_used: set[str] = field(default_factory=set)
    constants: dict[str, Value] = field(default_factory=dict)  # those evaluated so far
    routes: Routes = field(default_factory=Routes)
    partners: dict[str, str] = field(default_factory=dict)  # the closer for each stored opener
    given_up: set[code.Function] = field(default_factory=set)  # of those from other files
    steps: int = 0
    trial_steps: int = 0  # on examples, which stop when their allowance is spent


@dataclass
class Findings:
    """What is noticed on the way, gathered over all the runs of one rule."""

    place: Location  # of the rule
    usage: Usage = field(default_factory=Usage)
    guesses: dict[Guess, None] = field(default_factory=dict)
    doubts: dict[Doubt, None] = field(default_factory=dict)
    look_ups: set[str] = field(default_factory=set)  # the outside calls that may find keywords
    statements: set[code.Node] = field(default_factory=set)  # whose values are not used
    reads_text: bool = False
    switches_input: bool = False
    # For loops around `input()`: where the code tells characters apart, the variables that its
    # conditions name, and which way it counts them.
    boundaries: set[int] = field(default_factory=set)
    tested: set[str] = field(default_factory=set)
    counted: set[tuple[str, str]] = field(default_factory=set)

    def guess(
        self,
        name: str,
        message: str,
        taken: Reading,
        *alternatives: Reading,
        cause: str = "",
        template: str = "",
        severity: Literal["warning", "note"] = "warning",
        states: Sequence[str] = (),
    ) -> None:
        """With no `cause`, the guess is about this rule alone."""
        cause, places = cause or str(self.place), (self.place,)
        guess = Guess(
            name, cause, places, message, taken, alternatives, template, severity, tuple(states)
        )
        self.guesses[guess] = None

    def rule_reading(self, meaning: str, *actions: act.Action) -> Reading:
        """The reading in which the rule does what it does now, and then `actions`."""
        return Reading(meaning, lines.extend(self.place, *actions))

    def unread(self, message: str) -> None:
        self.guess("unread-action", message, self.rule_reading("the rest is taken to do nothing"))


class Run(ABC):
    def __init__(
        self, setting: Setting, lexeme: Lexeme, states: Sequence[str], findings: Findings
    ) -> None:
        self.setting = setting
        self.file = setting.file
        self.variables = setting.variables
        self.lexeme = lexeme
        self.states = states
        self.findings = findings
        self.usage = findings.usage
        self.guess = findings.guess
        self.feed: Sequence[int] = ()  # what `input()` is to give
        self.open_functions: list[code.Function] = []
        self.open_borrowed = 0  # how many of them are from other files
        self.open_loops = 0
        self.is_shallow = False  # a second try, which looks into no helper and no loop
        self.is_testing = False  # inside a condition, where `invalid(x)` is only a question
        self.wants_option = False  # inside a `match` on `Some` and `None`
        self._steps = 0

    @abstractmethod
    def evaluate(self, node: code.Node, path: Path) -> Tree: ...

    def step(self, count: int = 1) -> None:
        self._steps += count
        self.setting.steps += count
        late = self.setting.steps - STEPS_PER_FILE
        # With code from other files, it is better to fail, and be read again without that.
        if late > (0 if self.setting.program.borrowed else LATE_STEPS_PER_FILE):
            raise TooComplexError("too much work to follow its action, with those before it")
        if self._steps > (STEPS_PER_LATE_ACTION if late > 0 else STEPS_PER_ACTION):
            raise TooManyStepsError

    def evaluate_all(
        self,
        nodes: Sequence[code.Node],
        path: Path,
        rest: Callable[[Path, list[Value]], Tree],
        values: Sequence[Value] = (),
    ) -> Tree:
        found = list(values)
        for index, node in enumerate(nodes):
            tree = self.evaluate(node, path)
            if not isinstance(tree, Leaf) or tree.signal:
                later = nodes[index + 1 :]
                return then(tree, lambda p, v: self.evaluate_all(later, p, rest, [*found, v]))  # noqa: B023
            path = tree.path
            found.append(tree.value)
        return rest(path, found)

    def plain_value(self, node: code.Node, path: Path) -> Value:
        """The value of code that is taken to do nothing, such as an initialiser."""
        tree = self.evaluate(node, path._replace(locals={}))
        return tree.value if isinstance(tree, Leaf) and not tree.signal else Unknown()

    def guess_move(self, name: str, message: str, taken: str) -> None:
        """Of the state or the position. Rules that come to it in one helper have one cause."""
        functions, innermost = self.setting.program.functions, self.open_functions[-1:]
        cause = next((n for f in innermost for n in functions if f in functions[n]), "")
        message = f"in `{cause}`, {message}" if cause else message
        self.guess(name, message, self.findings.rule_reading(taken), cause=cause)

    def want(self, value: Value) -> None:
        if isinstance(value, Unknown):
            self.usage.wanted |= value.sources
