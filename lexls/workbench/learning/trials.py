"""Compiles a spec with some amendments and scans the samples, within a fixed amount of work.

Work is counted, so that each run gives the same spec. The clock only stops a run that is far
slower than its count says.
"""

from __future__ import annotations

import re
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property

from lexls import limits
from lexls.automata.regex import Chars
from lexls.compiler.loader import Loader
from lexls.compiler.pipeline import compile_spec
from lexls.compiler.sources import Sources
from lexls.errors import Source, SpecError
from lexls.machine.tables import Tables
from lexls.native import compiled
from lexls.scanner.tokens import Token
from lexls.spec.model import INITIAL, Rule, Spec
from lexls.workbench.learning.amendments import Amendment, amended
from lexls.workbench.learning.samples import Sample
from lexls.workbench.learning.scans import SampleScan, family, is_code

# In units of about a microsecond.
WORK_PER_CHARACTER = 0.08 if compiled else 2.0
_WORK_PER_SCAN = 300
_WORK_PER_CELL = 0.5
_WORK_PER_RULE = 200
_WORK_PER_EFFORT = 0.14
_READ_MARGIN = 1.5
_HINT = re.compile(r"^%(?:const|helper|severity|entry)", re.MULTILINE)
_CHARACTERS_LOOKED_AT = 300_000


class Bench:
    def __init__(self, path: str, spec_text: str, sources: Sources) -> None:
        self._path, self._spec_text, self._loader = path, spec_text, Loader(sources)
        self._spent, self._started = 0.0, time.process_time()
        self._read_work = self._read_seconds = 0.0  # of the costliest read so far
        self.is_exhausted = False

    @property
    def work_left(self) -> float:
        if time.process_time() - self._started > limits.LEARNING_SECONDS:
            return 0
        return limits.LEARNING_WORK - self._spent - self._loader.work * _WORK_PER_EFFORT

    def affords(self, amendments: Sequence[Amendment], floor: float) -> bool:
        """Whether `floor` will be left after a trial. Hints make the lexer be read again."""
        is_costly = any(_HINT.search(amendment.header) for amendment in amendments)
        seconds = time.process_time() - self._started + _READ_MARGIN * self._read_seconds
        fits = self.work_left - is_costly * self._read_work > floor
        if not fits or (is_costly and seconds > limits.LEARNING_SECONDS):
            self.is_exhausted = True
            return False
        return True

    def spend(self, work: float) -> None:
        self._spent += work

    def trial(self, amendments: Sequence[Amendment], samples: Sequence[Sample]) -> Trial:
        """Raises SpecError."""
        source = Source(self._path, amended(self._spec_text, amendments))
        work, started = self._loader.work, time.process_time()
        spec = self._loader.read(source)
        self._read_work = max(self._read_work, (self._loader.work - work) * _WORK_PER_EFFORT)
        self._read_seconds = max(self._read_seconds, time.process_time() - started)
        tables = compile_spec(spec)
        self.spend(_WORK_PER_RULE * len(spec.rules) + _WORK_PER_CELL * tables.count("moves"))
        return Trial(self, tuple(amendments), source, spec, tables, samples)


class Trial:
    def __init__(
        self,
        bench: Bench,
        amendments: tuple[Amendment, ...],
        source: Source,
        spec: Spec,
        tables: Tables,
        samples: Sequence[Sample],
    ) -> None:
        self.bench, self.amendments, self.source = bench, amendments, source
        self.spec, self.tables, self.samples = spec, tables, samples
        self._echo_lines = {rule.location.line for rule in spec.rules if _is_echo(rule)}

    def on(self, samples: Sequence[Sample]) -> Trial:
        return Trial(self.bench, self.amendments, self.source, self.spec, self.tables, samples)

    def plus(self, *amendments: Amendment) -> Trial | None:
        """None if they do not compile, or there is too little work left."""
        if not self.bench.affords(amendments, 0):
            return None
        try:
            return self.bench.trial((*self.amendments, *amendments), self.samples)
        except SpecError:
            return None

    def scan(self, sample: Sample) -> SampleScan:
        self.bench.spend(_WORK_PER_SCAN + WORK_PER_CHARACTER * len(sample.text))
        return SampleScan(self.tables, self._echo_lines, sample)

    @cached_property
    def scans(self) -> list[SampleScan]:
        return list(map(self.scan, self.samples))

    @cached_property
    def trouble(self) -> float:
        return sum(scan.trouble for scan in self.scans)

    @cached_property
    def states(self) -> set[str]:
        return {state for scan in self.scans for state in scan.states}

    @cached_property
    def lines(self) -> set[int]:
        """Those of the rules that matched."""
        return {line for scan in self.scans for line in scan.lines}

    @cached_property
    def variety(self) -> int:
        """Kinds of token, summed over samples. A string that runs away takes many with it."""
        return sum(scan.variety for scan in self.scans)

    @cached_property
    def keywords(self) -> set[str]:
        return {t.text for tokens in self.tokens for t in tokens if t.role == "keyword"}

    @cached_property
    def tokens(self) -> list[list[Token]]:
        """Those of the start of each of the first samples."""
        lists, room = [], _CHARACTERS_LOOKED_AT
        share = max(room // len(self.scans), room // 50)
        for scan in self.scans:
            if room > 0:
                lists.append(list(scan.tokens(0, min(share, len(scan.sample.text)))))
                room -= min(share, len(scan.sample.text))
        self.bench.spend(sum(map(len, lists)))
        return lists

    @cached_property
    def code_states(self) -> list[str]:
        """Those in which the samples' commonest rule for names applies."""
        names = (t for tokens in self.tokens for t in tokens if is_code(t) and t.text[0].isalpha())
        counts = Counter((family(t.role) == "variable", t.rule, t.state) for t in names)
        if not counts:
            return [INITIAL]
        _, line, state = max(counts, key=lambda key: (key[0], counts[key]))
        states = (s for rule in self.rules_at(line, state) for s in self.spec.states_of(rule))
        free = {t.state for tokens in self.tokens for t in tokens if t.text.strip()}
        free -= {t.state for tokens in self.tokens for t in tokens if is_code(t)}
        return [each for each in dict.fromkeys([state, *states]) if each not in free]

    @cached_property
    def imported_rules(self) -> list[Rule]:
        return [rule for rule in self.spec.rules if rule.location.source is not self.source]

    def new_state(self, name: str) -> str:
        """`name`, or one like it if that is taken."""
        while name in self.spec.states:
            name += "_"
        return name

    def rules_at(self, line: int | None, state: str) -> list[Rule]:
        """The imported rules that a token with this `rule` and `state` may be from."""
        if state not in self.spec.states:  # it is of an embedded grammar
            return []
        return [rule for rule in self._by_line.get(line, ()) if self.spec.applies(rule, state)]

    @cached_property
    def _by_line(self) -> dict[int | None, list[Rule]]:
        rules = defaultdict[int | None, list[Rule]](list)
        for rule in self.imported_rules:
            rules[rule.location.line].append(rule)
        return rules


def _is_echo(rule: Rule) -> bool:
    """Whether it stands for flex's default rule, which has no place but the start of the rules."""
    return isinstance(rule.pattern, Chars) and rule.location.text == "%%"
