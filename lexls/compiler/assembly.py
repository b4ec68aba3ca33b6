"""Puts the minimal automaton and the programs together as `Tables`."""

import os
from array import array
from collections.abc import Hashable, Iterable
from itertools import accumulate, chain
from typing import cast

from lexls import limits
from lexls.automata.dfa import Dfa
from lexls.compiler.clauses import Clauses, Label, too_complex_at
from lexls.compiler.flatten import Flat
from lexls.compiler.layout import Layout
from lexls.machine.instructions import Instruction, Op
from lexls.machine.python.state import Arena
from lexls.machine.tables import SECTIONS, Clause, Mode, RuleSite, Settings, Tables
from lexls.profile import ALIAS, GLOB, STYLE, Fact, inherited
from lexls.spec.model import INITIAL, Spec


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
    modes = []
    for index, mode in enumerate(flat.modes):
        start, line_start = (rows[state] for state in dfa.starts[2 * index : 2 * index + 2])
        markers = map(string, mode.scope.spec.indent_names)
        modes.append(Mode(string(mode.name), start, line_start, mode.embeds or 0, *markers))
    parts = max((division.part_count for division in clauses.divisions), default=1)
    sections: dict[str, Iterable[int]] = {
        "settings": Settings(string(spec.name), layout.width, parts, limits.STACK_DEPTH),
        "facts": map(string, chain(*_facts(spec, flat))),
        "sources": (string(os.path.basename(path)) for path in paths.records),
        "rules": chain(*rules),
        "reports": chain(*clauses.pools.reports),
        "variables": chain(*flat.variables),
        "modes": chain(*modes),
        "clauses": chain(*chains.records),
        "code": chain(*(i for program in programs for i in program.code), Instruction(Op.STOP)),
        "ranges": chain(*layout.ranges()),
        "moves": layout.moves,
    }
    words = array("i")
    for name in SECTIONS:
        section = array("i", sections[name])
        words += array("i", [len(section)]) + section
    strings = tuple(clauses.pools.strings.records)
    return Tables(words, strings, tuple(map(os.path.abspath, paths.records)))


def _facts(spec: Spec, flat: Flat) -> tuple[Fact, ...]:
    """The spec's own, and the styles of the grammars that it embeds."""
    names = [*(Fact(ALIAS, a) for a in spec.aliases), *(Fact(GLOB, g) for g in spec.files)]
    embedded = {id(mode.scope): mode.scope.spec for mode in flat.modes}.values()
    styles = (fact for inner in embedded for fact in inner.facts if fact.topic == STYLE)
    return inherited([*names, *spec.facts], styles)
