"""Writes a diagram as a transition table, or as a list of moves where that would be too wide."""

from collections.abc import Iterator

from lexls.workbench.automaton.diagram import Diagram, Run
from lexls.workbench.wording import columns, one_line, quoted

_MOST_COLUMNS = 12
_WIDEST = 100


def write_table(diagram: Diagram, summary: str, run: Run | None = None) -> str:
    masks = _classes(diagram)
    body = _grid(diagram, masks) if len(masks) <= _MOST_COLUMNS else _list(diagram)
    rules = columns([item.tag, item.written] for item in diagram.items if item.tag)
    steps = [*_steps(diagram, run), verdict(diagram, run)] if run else []
    sets = [one_line(f"{name} = {text}", 4 * _WIDEST) for name, text in diagram.labels.key.items()]
    sections = [[diagram.title, summary], body, rules, sets, steps]
    return "\n\n".join("\n".join(section) for section in sections if section) + "\n"


def verdict(diagram: Diagram, run: Run) -> str:
    """What the automaton makes of the whole text, and what a scanner would take from it."""
    accepted = [sorted({i for state in step for i in diagram.accepts[state]}) for step in run.steps]
    length = max((length for length, items in enumerate(accepted) if items), default=None)
    if length is None:
        return f"{quoted(run.text)} is rejected"
    tag = diagram.tag(tuple(accepted[length][:1]))
    named = f" as {tag}" if tag else ""
    if length == len(run.text):
        return f"{quoted(run.text)} is accepted{named}"
    return (
        f"{quoted(run.text)} is rejected; the longest match is {quoted(run.text[:length])}{named}"
    )


def _classes(diagram: Diagram) -> list[int]:
    """The sets of symbols that no edge tells apart, up to one more than a grid can hold."""
    classes: list[int] = []
    for mask in dict.fromkeys(mask for _, mask, _ in diagram.edges):
        pieces = [piece for known in classes for piece in (known & mask, known & ~mask)]
        classes = [piece for piece in (*pieces, mask & ~sum(classes)) if piece]
        if len(classes) > _MOST_COLUMNS:
            break
    return sorted(classes, key=lambda mask: mask & -mask)


def _grid(diagram: Diagram, masks: list[int]) -> list[str]:
    moves = diagram.moves
    masks = masks + [0] * any(moves.epsilons)
    has_tags = any(item.tag for item in diagram.items)
    headings = ["accepts"] * has_tags + [diagram.heading]
    rows = [["", "state", *map(diagram.labels.label, masks), *headings]]
    for state, name in enumerate(diagram.names):
        targets = (
            [t for edge, t in moves.edges[state] if edge & mask] if mask else moves.epsilons[state]
            for mask in masks
        )
        row = [_marks(diagram, state), name, *(_named(diagram, each) for each in targets)]
        row += [diagram.tag(diagram.accepts[state])] * has_tags
        rows.append([*row, _meaning(diagram, state)])
    return [*columns(rows), "", _legend(diagram)]


def _list(diagram: Diagram) -> list[str]:
    rows = []
    for state, name in enumerate(diagram.names):
        edges = [*diagram.moves.edges[state], *((0, t) for t in diagram.moves.epsilons[state])]
        moves = [[diagram.labels.label(mask), f"-> {diagram.names[t]}"] for mask, t in edges]
        first, *rest = moves or [["", ""]]
        start = [_marks(diagram, state), name, diagram.tag(diagram.accepts[state])]
        rows += [[*start, *first, _meaning(diagram, state)], *(["", "", "", *m] for m in rest)]
    headings = ["", "state", "accepts", "on", "to", diagram.heading]
    return [*columns([headings, *rows]), "", _legend(diagram)]


def _marks(diagram: Diagram, state: int) -> str:
    signs = (
        ">" if caption == "start" else "^" for caption, s in diagram.starts.items() if s == state
    )
    return "".join(signs) + "*" * bool(diagram.accepts[state])


def _legend(diagram: Diagram) -> str:
    signs = [f"{'>' if caption == 'start' else '^'} {caption}" for caption in diagram.starts]
    signs += ["* accepts"] + ["? if its guard holds"] * any(i.is_guarded for i in diagram.items)
    return "   ".join(signs)


def _meaning(diagram: Diagram, state: int) -> str:
    return one_line(diagram.meaning(state), _WIDEST) if diagram.heading else ""


def _named(diagram: Diagram, states: list[int]) -> str:
    return ",".join(diagram.names[state] for state in sorted(set(states))) or "-"


def _steps(diagram: Diagram, run: Run) -> Iterator[str]:
    reads = ["", *map(quoted, run.text)]
    states = [*(_named(diagram, list(step)) for step in run.steps), "no move"]
    yield from columns([["read", "then in"], *map(list, zip(reads, states, strict=False))])
