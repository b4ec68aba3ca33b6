"""Writes a diagram as regular expressions again, in the syntax of a spec."""

from lexls.automata.budget import Budget
from lexls.automata.elimination import eliminate
from lexls.spec.native.pattern_writer import write_pattern
from lexls.workbench.automaton.diagram import Diagram


def write_expressions(diagram: Diagram) -> str:
    """One for each item. From a DFA that is the texts it wins; from an NFA, those it matches."""
    budget, lines = Budget(), []
    start = list(diagram.starts.values())[-1]
    for index, item in enumerate(diagram.items):
        finals = [state for state, accepted in enumerate(diagram.accepts) if index in accepted]
        pattern = eliminate(diagram.edges, start, finals, diagram.labels.pattern, budget)
        text = "^ " * item.at_line_start + write_pattern(pattern)
        lines.append(f"{text}    # {item.tag}" if item.tag else text)
    definitions = [f"{name} = {text}" for name, text in diagram.labels.key.items()]
    return "".join(f"{line}\n" for line in (*definitions, *[""] * bool(definitions), *lines))
