"""Finds the faults in a spec that compiles. But for a reader's guesses, each is certain.

An embedded grammar is not looked into: it is a spec of its own, to be linted as one.
"""

from collections.abc import Iterator
from itertools import islice

from lexls import limits
from lexls.automata.budget import TooComplexError
from lexls.machine.tables import Tables
from lexls.spec.model import Remark, Spec
from lexls.workbench.lint import keywords, rules, unused
from lexls.workbench.lint.allowances import Allowances
from lexls.workbench.lint.finding import Finding, note
from lexls.workbench.lint.guesses import open_guesses
from lexls.workbench.lint.stakes import widest_first
from lexls.workbench.lint.states import StateGraph
from lexls.workbench.lint.subject import Subject, home_of

__all__ = ["Finding", "findings", "lint"]


def lint(spec: Spec, tables: Tables | None = None) -> list[Remark]:
    """Warnings and notes, in the order of the text.

    Guesses stand apart, the widest first: warnings before all else, and notes after it. `tables`,
    if at hand, saves a compile. Raises SpecError if the spec's patterns cannot be expanded.
    """
    return [Remark(finding.name, finding.problem) for finding in findings(spec, tables)]


def findings(spec: Spec, tables: Tables | None = None) -> list[Finding]:
    """What `lint` gives, with the examples as data."""
    allowances, home = Allowances(), home_of(spec)
    checked = _checks(spec, tables, allowances)
    wanted = (each for each in checked if not allowances.allow(each.name, each.problem.location))
    found = list(islice(wanted, limits.DIAGNOSTICS_PER_FILE + 1))
    if len(found) > limits.DIAGNOSTICS_PER_FILE:
        message = f"only the first {limits.DIAGNOSTICS_PER_FILE} findings are given"
        found[-1] = Finding("incomplete", note(home.at(0, 0), message))

    def in_text(finding: Finding) -> tuple[bool, str, int]:
        source, start, _ = finding.problem.location
        return source is not home, source.path, start

    found = sorted(dict.fromkeys(found), key=in_text)
    guesses = widest_first(spec, [each for each in found if each.guess])
    doubtful = [each for each in guesses if each.problem.severity == "warning"]
    likely = [each for each in guesses if each.problem.severity == "note"]
    return [*doubtful, *(each for each in found if not each.guess), *likely]


def _checks(spec: Spec, tables: Tables | None, allowances: Allowances) -> Iterator[Finding]:
    """The gravest come first, in case there are too many to give."""
    try:
        subject = Subject(spec, tables)
        graph = StateGraph(subject)
        yield from rules.idle_rules(subject, graph.shared)
        yield from rules.endless_rules(subject)
        yield from graph.unreachable()
        yield from graph.inescapable()
        yield from keywords.lost_keywords(subject, graph.reached)
        yield from keywords.idle_words(subject)
    except TooComplexError as error:
        graph = None
        message = f"rules and states were not fully checked: that needs {error}"
        yield Finding("incomplete", note(home_of(spec).at(0, 0), message))
    yield from (Finding(remark.name, remark.problem) for remark in spec.remarks)
    yield from open_guesses(spec, graph.reached if graph else (), allowances)
    yield from unused.unused_names(spec)
    yield from graph.uncovered() if graph else ()
