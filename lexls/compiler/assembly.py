"""Puts the minimal automaton and the programs together as `Tables`."""

import os
from array import array
from collections.abc import Hashable, Iterable, Iterator
from itertools import accumulate, chain
from typing import cast

from lexls import limits
from lexls.automata.dfa import Dfa
from lexls.compiler.clauses import Clauses, Label, too_complex_at
from lexls.compiler.flatten import Flat
from lexls.compiler.layout import Layout
from lexls.compiler.watches import watches
from lexls.machine.instructions import Instruction, Op
from lexls.machine.python.state import Arena
from lexls.machine.tables import SECTIONS, Clause, Mode, RuleSite, Settings, Tables, Watch
from lexls.profile import ALIAS, GLOB, STYLE, Fact, inherited
from lexls.spec.model import INITIAL, Spec

_CASED_PLANES = 0x20000


def assemble(spec: Spec, flat: Flat, dfa: Dfa, clauses: Clauses, layout: Layout) -> Tables:
    string, programs = clauses.pools.string, clauses.programs.records
    starts = list(accumulate((len(program.code) for program in programs), initial=0))
    home = spec.states[INITIAL].location
    paths = Arena(home.source.path)
    sites = [rule.rule.location for rule in flat.rules]
    rules = [RuleSite(0, 0), *(RuleSite(paths.number(at.source.path), at.line) for at in sites)]
    chains = Arena(Clause(0, starts[-1], False, 0))  # clause 0 is none, and runs the last STOP

    def first_clause(label: Hashable) -> int:
        clause = 0
        for index in reversed(cast(Label | None, label) or ()):
            rule, _, is_guarded = programs[index]
            clause = chains.number(Clause(rule + 1, starts[index], is_guarded, clause))
        return clause

    with too_complex_at(sites[0] if sites else home):
        rows = layout.add(dfa, first_clause)
    modes, watched = [], list[Watch]()
    for scope in flat.scopes:
        first_watch = len(watched)
        watched += watches(scope, clauses.pools)
        shared = (
            *map(string, scope.spec.indent_names),
            scope.is_quiet,
            first_watch,
            len(watched) - first_watch,
        )
        for index in scope.modes.values():
            mode = flat.modes[index]
            start, line_start = (rows[state] for state in dfa.starts[2 * index : 2 * index + 2])
            modes.append(Mode(string(mode.name), start, line_start, mode.variable, *shared))
    code = [*(i for program in programs for i in program.code), Instruction(Op.STOP)]
    parts = max((division.part_count for division in clauses.divisions), default=1)
    sections: dict[str, Iterable[int]] = {
        "settings": Settings(string(spec.name), layout.width, parts, limits.STACK_DEPTH),
        "facts": map(string, chain(*_facts(spec, flat))),
        "sources": (string(os.path.basename(path)) for path in paths.records),
        "rules": chain(*rules),
        "reports": chain(*clauses.pools.reports),
        "variables": chain(*flat.variables),
        "modes": chain(*modes),
        "watches": chain(*watched),
        "clauses": chain(*chains.records),
        "code": chain(*code),
        "cases": chain(*_cases()) if any(i.op == Op.LOWER for i in code) else (),
        "ranges": chain(*layout.ranges()),
        "moves": layout.moves,
    }
    words = array("i")
    for name in SECTIONS:
        section = array("i", sections[name])
        words += array("i", [len(section)]) + section
    return Tables(words, clauses.pools.strings, tuple(map(os.path.abspath, paths.records)))


def _facts(spec: Spec, flat: Flat) -> tuple[Fact, ...]:
    """The spec's own, and the styles of the grammars that it embeds."""
    names = [*(Fact(ALIAS, a) for a in spec.aliases), *(Fact(GLOB, g) for g in spec.files)]
    styles = (fact for scope in flat.scopes for fact in scope.spec.facts if fact.topic == STYLE)
    return inherited([*names, *spec.facts], styles)


def _cases() -> Iterator[tuple[int, int]]:
    """Each character whose lower case is one other character."""
    pairs = ((code, chr(code).lower()) for code in range(_CASED_PLANES))
    return ((code, ord(lower)) for code, lower in pairs if len(lower) == 1 and lower != chr(code))
