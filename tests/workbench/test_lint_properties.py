"""What lint says of random specs, held against what the scanner does with them."""

import os
from collections import Counter
from itertools import product
from random import Random

import pytest

from lexls.compiler.loader import read_spec
from lexls.compiler.pipeline import compile_spec
from lexls.compiler.sources import Sources
from lexls.machine.records import State
from lexls.scanner.scan import Scanned
from lexls.workbench.lint import findings
from lexls.workbench.lint.subject import Subject
from lexls.workbench.trace import Tracer
from tests import generators
from tests.judge.scanner import Judge

SEEDS = range(int(os.environ.get("LEXLS_SEEDS", "120")))
NEVER_WINS = {"shadowed-rule", "empty-rule", "impossible-rule"}
SHORT_TEXTS = ["".join(p) for n in range(4) for p in product("abc\né😀z", repeat=n)]
EXTRAS = [
    "<A> %use B",
    "<INITIAL> %use B",
    '(?<x> a+) b %when x == "a" -> keyword, x: string',
    '"ab" | "b" -> keyword',
    "[ab]+ / c -> function",
    "[ab]+ -> variable",
]


def random_spec(seed, rich):
    random = Random(seed)
    header, body = generators.spec(random, rich).split("%%\n")
    lines = body.split("\n")
    for extra in random.sample(EXTRAS if rich else EXTRAS[3:], random.randint(0, 3)):
        lines.insert(random.randint(0, len(lines)), extra)
    if EXTRAS[-1] in lines:
        header += "%words keyword = a ba\n"
    source = "\n".join([header + "%%", *lines])
    spec = read_spec(Sources().from_text(source), Sources())
    return source, spec, compile_spec(spec), random


def first_match(tracer, mode, text, variables, at_line_start=True):
    """The match at the start of `text`, had the scanner somehow come into this state."""
    text = ("\n" if at_line_start else "z") + text
    states = tracer.scanner.states
    state = states.number(State(mode, variables=states.variables.number(variables)))
    return tracer.trace(text, 1, state, len(text))[0][0]


@pytest.mark.parametrize("rich", [False, True], ids=["states", "variables-and-guards"])
def test_no_text_refutes_a_finding(rich):
    checked = Counter()
    for seed in SEEDS:
        source, spec, tables, random = random_spec(seed, rich)
        found, tracer = findings(spec, tables), Tracer(tables)
        checked.update(finding.name for finding in found)
        idle = {f.problem.location.line for f in found if f.name in NEVER_WINS}
        unreached, closed = (
            {f.problem.location.text for f in found if f.name == name}
            for name in ("unreachable-state", "inescapable-state")
        )
        longer = [generators.text(random, 8) for _ in range(20)]
        for text in [*random.sample(SHORT_TEXTS, 40), *longer]:
            matches = tracer.scan(text)[0]
            states = [tracer.scanner.states[match.state] for match in matches]
            names = [match.mode for match in matches]
            context = f"{source}\n{text!r}"
            assert not idle & {m.rule[1] for m in matches if m.rule}, context
            assert not unreached & set(names), context
            for index, name in enumerate(names):
                later = zip(matches[index:], states[index:], names[index:], strict=True)
                depth = states[index].depth
                left = [n for m, s, n in later if s.depth <= depth and m.start < len(text)]
                assert name not in closed or set(left) <= {name}, context
        if idle and "%use" not in source:
            for mode, text in product(range(3), random.sample(SHORT_TEXTS, 30)):
                variables = (random.randint(0, 2), random.randint(0, 2))
                match = first_match(tracer, mode, text, variables, random.random() < 0.5)
                assert match.rule is None or match.rule[1] not in idle, f"{source}\n{text!r}"
    assert {"shadowed-rule", "unreachable-state", "inescapable-state"} <= checked.keys()


@pytest.mark.parametrize("rich", [False, True], ids=["states", "variables-and-guards"])
def test_every_example_shows_what_it_is_said_to(rich):
    proved = Counter()
    for seed in SEEDS:
        source, spec, tables, _ = random_spec(seed, rich)
        for name, problem, example, rival, *_ in findings(spec, tables):
            if example is None or example.lead is None:
                continue
            text, start = example.lead + example.text, len(example.lead)
            expected = Judge(spec, text)
            here = [token for token in expected.tokens if token[0] == start < token[1]]
            context = f"{source}\n{problem}"
            if name == "uncovered-input":
                assert here[0][3:] == ("error", None, example.state, None), context
            elif name == "lost-keyword":
                _, end, _, role, _, _, line = here[0]
                assert (line, role != "keyword") == (rival.line, True), context
                alone = Judge(spec, text[:end]).tokens
                assert (start, end, "keyword") in [(*token[:2], token[3]) for token in alone], (
                    context
                )
            elif name == "endless-rule":
                messages = [found.message for found in Scanned(tables, text).diagnostics()]
                assert any("goes in circles" in message for message in messages), context
            elif name == "shadowed-rule" and example.text and not rich:
                assert here[0][5:] == (example.state, rival.line), context
            else:
                continue
            proved[name] += 1
    assert proved["uncovered-input"] > 50
    assert proved["lost-keyword"] > 2
    assert proved["endless-rule" if rich else "shadowed-rule"] > 0


def test_without_guards_every_rule_that_never_wins_is_found_and_examples_are_shortest():
    for seed in SEEDS[::3]:
        source, spec, tables, _ = random_spec(seed, rich=False)
        tracer, found = Tracer(tables), findings(spec, tables)
        idle = {f.problem.location.line for f in found if f.name in NEVER_WINS}
        live = {rule.location.line for rule in spec.rules} - idle
        assert live == set(winning_lines(spec, tables, tracer)), source
        for finding in found:
            if finding.name == "uncovered-input":
                mode = list(spec.states).index(finding.example.state)
                shorter = (t for t in SHORT_TEXTS if 0 < len(t) < len(finding.example.text))
                if finding.example.lead == "":
                    assert all(first_match(tracer, mode, t, (0, 0)).rule for t in shorter), source


def winning_lines(spec, tables, tracer):
    """The rules that do win the text on which lint holds that they can."""
    standings = Subject(spec, tables).standings
    for rule, arrival in standings.wins.items():
        state, text = standings.winning_text(arrival)
        for at_line_start in (True, False):
            match = first_match(tracer, list(spec.states).index(state), text, (0, 0), at_line_start)
            if match.is_of(spec.rules[rule].location):
                yield spec.rules[rule].location.line
