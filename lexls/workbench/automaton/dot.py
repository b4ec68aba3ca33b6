"""Writes a diagram in Graphviz's DOT language, and has `dot` draw it."""

import shutil
import subprocess
from collections import Counter
from collections.abc import Iterator

from lexls.automata.elimination import Edge
from lexls.workbench.automaton.diagram import Diagram, Run
from lexls.workbench.automaton.fallbacks import find_fallbacks
from lexls.workbench.automaton.table import verdict
from lexls.workbench.wording import one_line

MOST_DRAWN = 300
_SECONDS = 60
_MOST_EXPLAINED = 16  # states whose meaning the key gives
_KEY_WIDTH = 110
_FILLS = ("#dbeafe", "#dcfce7", "#fef3c7", "#fce7f3", "#ede9fe", "#cffafe", "#ffedd5", "#e5e7eb")
_INKS = ("#000000", "#1d4ed8", "#15803d", "#a21caf")
_FAN = 2
_FALLBACK = "else like N: on a character with no edge here, the state moves as N does"
_TAKEN = 'color="#c2410c", penwidth=2'


class DrawingError(Exception):
    pass


def write_dot(diagram: Diagram, summary: str, run: Run | None = None) -> str:
    models, implied = find_fallbacks(diagram)
    # The edges come before the key, since they name the sets that it lists.
    body = [*_states(diagram, run, models), *_edges(diagram, run, implied)]
    notes = [summary, *[_FALLBACK] * bool(models), *([verdict(diagram, run)] if run else [])]
    lines = [one_line(line, _KEY_WIDTH) for line in _key(diagram, notes)]
    key = "".join(_escaped(line) + r"\l" for line in ["", *lines])
    header = [
        f'graph [rankdir=LR, pad=0.3, labeljust=l, fontname=monospace, fontsize=11, label="{key}"]',
        "node [shape=circle, width=0.4, height=0.4, margin=0.02, fontname=Helvetica, fontsize=12]",
        "edge [arrowsize=0.7, fontname=monospace, fontsize=12]",
    ]
    return "digraph automaton {\n" + "".join(f"  {line};\n" for line in header + body) + "}\n"


def draw(dot: str, states: int, form: str) -> bytes:
    """`form` is an output format of Graphviz, such as `svg`."""
    if states > MOST_DRAWN:
        message = f"a picture may have at most {MOST_DRAWN} states, and this has {states:,}"
        raise DrawingError(f"{message}; choose rules with --rule, or use --format dot")
    if (program := shutil.which("dot")) is None:
        raise DrawingError(f"{form} needs `dot`, from Graphviz; install it, or use --format dot")
    try:
        result = subprocess.run(
            [program, f"-T{form}"], input=dot.encode(), capture_output=True, timeout=_SECONDS
        )
    except subprocess.TimeoutExpired:
        message = f"`dot` did not finish in {_SECONDS} s; choose rules with --rule"
        raise DrawingError(message) from None
    if result.returncode:
        raise DrawingError(f"`dot` failed: {one_line(result.stderr.decode(errors='replace'), 200)}")
    return result.stdout


def _states(diagram: Diagram, run: Run | None, models: dict[int, int]) -> Iterator[str]:
    visited = set().union(*run.steps) if run else set()
    for index, (caption, state) in enumerate(diagram.starts.items()):
        yield f'start{index} [shape=plaintext, width=0, label="{caption} "]'
        yield f"start{index} -> {state}"
    for state, (name, accepted) in enumerate(zip(diagram.names, diagram.accepts, strict=True)):
        tags = [diagram.tag((item,)) for item in accepted if diagram.items[item].tag]
        tags += [f"else like {diagram.names[models[state]]}"] if state in models else []
        label = r"\n".join(map(_escaped, [name, *tags]))
        looks = [f'label="{label}"']
        if accepted:
            fill = _FILLS[accepted[0] % len(_FILLS)]
            looks.append(f'peripheries=2, style="rounded,filled", fillcolor="{fill}"')
        elif tags:
            looks.append("style=rounded")
        looks += ['shape=box, margin="0.1,0.05"'] * bool(tags) + [_TAKEN] * (state in visited)
        yield f"{state} [{', '.join(looks)}]"


def _edges(diagram: Diagram, run: Run | None, implied: set[Edge]) -> Iterator[str]:
    taken = diagram.edges_of(run) if run else set()
    edges = [edge for edge in diagram.edges if edge in taken or edge not in implied]
    fans = Counter(source for source, _, _ in edges)
    for index, edge in enumerate(edges):
        source, mask, target = edge
        looks = [f'label=" {_escaped(diagram.labels.label(mask))} "']
        if not mask:
            looks.append('style=dashed, color="#6b7280", fontcolor="#6b7280"')
        elif fans[source] > _FAN and not run:  # so that each label is plainly one edge's
            ink = _INKS[index % len(_INKS)]
            looks.append(f'color="{ink}", fontcolor="{ink}"')
        looks += [_TAKEN] * (edge in taken)
        yield f"{source} -> {target} [{', '.join(looks)}]"


def _key(diagram: Diagram, notes: list[str]) -> Iterator[str]:
    yield from (diagram.title, *notes)
    tagged = [item for item in diagram.items if item.tag]
    width = max((len(item.tag) for item in tagged), default=0)
    rules = [f"{item.tag:<{width}}  {item.written}" for item in tagged]
    meanings = []
    if diagram.heading and len(diagram.names) <= _MOST_EXPLAINED and not tagged[3:]:
        named = enumerate(diagram.names)
        meanings = [f"{diagram.heading}:", *(f"{name} = {diagram.meaning(s)}" for s, name in named)]
    sets = [f"{name} = {text}" for name, text in diagram.labels.key.items()]
    for section in (rules, meanings, sets):
        yield from ["", *section] if section else ()


def _escaped(text: str) -> str:
    """Graphviz reads backslash escapes and HTML entities even in a quoted label."""
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
