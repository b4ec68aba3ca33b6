"""Puts the minimal automaton and the clauses together as `Tables`."""

from collections.abc import Hashable
from functools import partial
from typing import cast

from lexls.automata.dfa import Dfa
from lexls.compiler.clauses import too_complex_at
from lexls.compiler.flatten import Flat
from lexls.compiler.layout import Layout
from lexls.scanner.state import Interner
from lexls.scanner.tables import Clause, Kind, Mode, Tables
from lexls.spec.model import Spec

Label = tuple[int, ...]


def assemble(spec: Spec, flat: Flat, dfa: Dfa, clauses: list[Clause], layout: Layout) -> Tables:
    found = {cast(Label, label) for label in dfa.labels if label}
    certain = sorted(label for label in found if clauses[label[-1]].guard is None)
    labels: list[Label] = [(), *certain, *sorted(found.difference(certain))]
    numbers: dict[Hashable, int] = {label or None: index for index, label in enumerate(labels)}
    kinds = Interner([Kind("text", None, "")])

    def plain_kind(state: str, label: Hashable) -> int:
        kind = _plain_kind(clauses[cast(Label, label)[0]], state) if label else None
        return kinds.number(kind) if kind else 0

    modes = []
    for index, mode in enumerate(flat.modes):
        starts = dfa.starts[2 * index : 2 * index + 2]
        blamed = flat.rules[mode.rules[0]].rule if mode.rules else mode.state
        with too_complex_at(blamed.location):
            start = layout.mode(dfa, starts, numbers, partial(plain_kind, mode.name))
        modes.append(Mode(mode.name, start, mode.embeds, *mode.scope.spec.indent_names))
    pages, classes = layout.class_map()
    return Tables(
        name=spec.name,
        aliases=spec.aliases,
        files=spec.files,
        modes=tuple(modes),
        variables=tuple(flat.variables),
        clauses=tuple(clauses),
        labels=tuple(labels),
        first_guarded=1 + len(certain),
        kinds=tuple(kinds.values),
        width=layout.width,
        pages=pages,
        classes=classes,
        moves=layout.moves,
        emits=layout.emits,
    )


def _plain_kind(clause: Clause, state: str) -> Kind | None:
    """The kind of a clause that always matches and does nothing but give a role and a name."""
    if clause.guard is not None or clause.head:
        return None
    role, name = "text", None
    for action in clause.program:
        if action[0] != "emit" or action[3] is not None:
            return None
        role, name = action[1] or role, action[2] or name
    return Kind(role, name, state, clause.line, clause.path)
