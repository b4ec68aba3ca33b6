"""Runs every kind of test on one example."""

import os
from dataclasses import dataclass, field

from lexls import limits, textfiles
from lexls.api import Lexer
from lexls.errors import Problem, Source
from lexls.machine.tables import Tables
from lexls.scanner.scan import Scanned
from lexls.workbench.testing import golden
from lexls.workbench.testing.assertions import Example
from lexls.workbench.testing.claims import failed_assertions
from lexls.workbench.testing.differences import difference
from lexls.workbench.testing.edits import failing_edits


@dataclass
class Result:
    failures: list[tuple[Problem, list[str]]] = field(default_factory=list)  # each with a diff
    checks: list[str] = field(default_factory=list)  # what was done, in words
    new_golden: str | None = None  # with `update`: what the golden file should become

    def fail(self, problem: Problem) -> None:
        self.failures.append((problem, []))


@dataclass
class Runner:
    tables: Tables
    update: bool
    edits: int
    seed: int
    reads_assertions: bool = True
    rules_used: set[tuple[str | None, int | None]] = field(default_factory=set)  # path, line

    def run(self, source: Source, stored: Source | None) -> Result:
        """`stored` is the example's golden file."""
        source = Source(source.path, textfiles.normalise(source.text))
        example, result = Example(source, self.reads_assertions), Result()
        scanned = Scanned(self.tables, example.text)
        tokens, diagnostics = list(scanned.tokens()), scanned.diagnostics()
        self._note_rules(scanned)

        states = {self.tables.strings[mode.name] for mode in self.tables.modes}
        failed = [*example.problems, *failed_assertions(example, tokens, diagnostics, states)]
        for problem in sorted(failed, key=_offset)[: limits.DIAGNOSTICS_PER_FILE]:
            result.fail(problem)
        if count := len(example.assertions):
            result.checks.append(f"{count:,} assertion{'s' * (count > 1)}")

        placed = golden.entries_of(example.text, tokens, diagnostics, self.tables)
        if stored or self.update:
            self._compare(example, placed, stored, result)
        elif not count and not example.problems:  # then all it can say is that it has no errors
            errors = [found for found in diagnostics if found.severity == "error"]
            hint = "if the error is meant, assert it, or record it with --update"
            for found in errors[:3]:
                result.fail(Problem(example.at(found.start, found.end), found.message, hint))
            result.checks.append("no lexical errors")
        self._edit(example, result)
        return result

    def _compare(
        self, example: Example, placed: list[golden.Placed], stored: Source | None, result: Result
    ) -> None:
        try:
            expected = golden.read_golden(stored) if stored else None
        except golden.GoldenError as error:
            if error.is_newer or not self.update:
                result.fail(error.problem)
                return
            expected = None
        if not self.update and stored and expected is not None:
            found = difference(example, expected, placed, os.path.basename(stored.path))
            result.failures += [found] if found else []
        elif expected != [each.entry for each in placed] and not result.failures:
            result.new_golden = golden.write_golden(example.text, placed)
        result.checks.append("golden tokens" + " written" * (result.new_golden is not None))

    def _edit(self, example: Example, result: Result) -> None:
        if edits := failing_edits(Lexer(self.tables), example.text, self.edits, self.seed):
            steps = ", then ".join(map(str, edits))
            message = f"re-lexing differs from a fresh scan after replacing {steps}"
            hint = f"this is a fault in lexls, not in the grammar; --seed {self.seed} repeats it"
            result.fail(Problem(example.at(0, 0), message, hint))
        if self.edits:
            result.checks.append(f"{self.edits:,} edit{'s' * (self.edits > 1)}")

    def _note_rules(self, scanned: Scanned) -> None:
        kinds = scanned.store.kinds
        numbers = {number for segment in scanned.store.segments for number in segment.kinds}
        self.rules_used |= {(kinds[number].path, kinds[number].rule) for number in numbers}


def _offset(problem: Problem) -> int:
    return problem.location.start
