import re
import sys
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import pytest

from lexls import registry
from lexls.automata.alphabet import Alphabet
from lexls.automata.hopcroft import minimise
from lexls.automata.subset import determinise
from lexls.automata.thompson import thompson
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from lexls.workbench.automaton.dot import draw, write_dot
from lexls.workbench.automaton.expressions import write_expressions
from lexls.workbench.automaton.fallbacks import find_fallbacks
from lexls.workbench.automaton.items import from_patterns, from_spec
from lexls.workbench.automaton.stages import CONSTRUCTIONS, Stages
from lexls.workbench.automaton.table import write_table
from tests import generators
from tests.support import require_tool, run_lexls

TEXTBOOK = "(a|b)*abb"
VIEWS = [(via, stage) for via in CONSTRUCTIONS for stage in ("nfa", "dfa", "minimal")]
VIEWS.remove(("brzozowski", "nfa"))


def spec_of(text):
    return read_spec(Sources().from_text(text), Sources())


def svg_texts(selection, stage="minimal"):
    require_tool("dot")
    diagram = Stages(selection, "thompson").diagram(stage)
    root = ElementTree.fromstring(draw(write_dot(diagram, ""), len(diagram.names), "svg"))
    assert {element.tag.split("}")[1] for element in root.iter()} <= {
        *("svg", "g", "title", "polygon", "path", "ellipse", "text")
    }
    texts = (element.text for element in root.iter("{http://www.w3.org/2000/svg}text"))
    return [text.replace("\xa0", " ").strip() for text in texts]


def test_the_subset_construction_of_the_textbook_pattern():
    result = run_lexls("automaton", "-e", TEXTBOOK, "--stage", "dfa", "--input", "abba")
    assert (
        result.stdout
        == """\
DFA for (a|b)*abb
States by Thompson's construction: NFA 11, DFA 5, minimal DFA 4

   state  a  b  NFA states
>  A      B  C  {0, 1, 2, 4, 7}
   B      B  D  {1, 2, 3, 4, 6, 7, 8}
   C      B  C  {1, 2, 4, 5, 6, 7}
   D      B  E  {1, 2, 4, 5, 6, 7, 9}
*  E      B  C  {1, 2, 4, 5, 6, 7, 10}

> start   * accepts

read  then in
      A
"a"   B
"b"   D
"b"   E
"a"   B
"abba" is rejected; the longest match is "abb"
"""
    )


def test_counts_compare_the_constructions():
    rows = run_lexls("automaton", "-e", TEXTBOOK, "--format", "counts").stdout.splitlines()
    assert [row.split() for row in rows[1:]] == [
        ["Thompson", "11", "5", "4"],
        ["Glushkov", "6", "5", "4"],
        ["Brzozowski", "-", "4", "4"],
    ]


def test_states_say_what_they_stand_for():
    merged = Stages(from_patterns([TEXTBOOK]), "thompson").diagram("minimal")
    assert [merged.meaning(state) for state in range(4)] == ["{A, C}", "{B}", "{D}", "{E}"]
    derived = Stages(from_patterns(["if", "[a-z]+"]), "brzozowski").diagram("dfa")
    (state,) = derived.run("i").steps[-1]
    assert derived.meaning(state) == '#1 "f";  #2 [a-z]*'


def test_every_view_gives_a_text_to_the_same_pattern_and_can_be_written():
    for seed in range(50):
        random = Random(seed)
        texts = [random.choice(["", "", "^"]) + generators.pattern(random) for _ in range(3)]
        diagrams = [Stages(from_patterns(texts), via).diagram(stage) for via, stage in VIEWS]
        for _ in range(12):
            text = "".join(random.choices("abc\né", k=random.randint(0, 4)))
            runs = [(diagram, diagram.run(text).steps[len(text) :]) for diagram in diagrams]
            accepted = [[i for s in steps for q in s for i in d.accepts[q]] for d, steps in runs]
            assert len({min(items, default=None) for items in accepted}) == 1, (texts, text)
        for diagram in diagrams:
            assert write_table(diagram, "", diagram.run("ab")).startswith(diagram.title)
            assert write_dot(diagram, "", diagram.run("ab")).count(" -> ") > 0


def test_the_expression_written_is_a_pattern_for_the_same_language():
    wide = r"[\p{L}_] \w* -- (if | else)"
    texts = [TEXTBOOK, wide, '"/*" ~"*/"', *(generators.pattern(Random(n)) for n in range(80))]
    for index, text in enumerate(texts):
        via, stage = VIEWS[index % len(VIEWS)]
        *definitions, written = write_expressions(
            Stages(from_patterns([text]), via).diagram(stage)
        ).splitlines()
        spec = spec_of("\n".join([*definitions, "%%", "a -> text"]))
        patterns = [item.pattern for item in from_patterns([text, written], spec).items]
        alphabet = Alphabet(patterns)
        one, other = (minimise(determinise(thompson([p], alphabet))) for p in patterns)
        assert one == other, (text, written)


def test_from_a_dfa_each_rule_gets_the_texts_that_it_wins():
    result = run_lexls("automaton", "-e", "a", "-e", "a+", "--format", "regex")
    assert result.stdout == '"a"    # #1\n"a" "a"+    # #2\n'


@pytest.mark.parametrize("name", registry.bundled())
def test_the_constructions_agree_on_each_state_of_a_bundled_grammar(name):
    sources = Sources()
    spec = read_spec(sources.main(registry.bundled_path(name)), sources)
    for state in list(spec.states)[:3]:
        selection = from_spec(spec, state, ())
        first, *others = (Stages(selection, via).diagram("minimal") for via in CONSTRUCTIONS)
        assert all((d.edges, d.accepts) == (first.edges, first.accepts) for d in others), state


def test_guards_and_line_starts_are_marked():
    spec = spec_of("%var n = 0\n%%\na %when n > 0 -> number\na -> string as S\n^ b -> macro")
    table = write_table(Stages(from_spec(spec, None, ()), "thompson").diagram("minimal"), "")
    assert "number:3?, S:4" in table
    assert "> start   ^ line start   * accepts   ? if its guard holds" in table


def test_a_picture_leaves_out_only_the_edges_that_it_implies():
    selection = from_patterns(["while | return | if", "[a-z]+", '[a-z]+ "("'])
    diagram = Stages(selection, "thompson").diagram("minimal")
    models, implied = find_fallbacks(diagram)
    assert len(implied) > len(diagram.edges) // 2

    def move(edges, state, symbol):
        return next((t for s, mask, t in edges if s == state and mask >> symbol & 1), None)

    drawn = set(diagram.edges) - implied
    for state in range(len(diagram.names)):
        for symbol in range(len(diagram.alphabet)):
            target = move(drawn, state, symbol)
            target = move(drawn, models.get(state), symbol) if target is None else target
            assert target == move(diagram.edges, state, symbol)


def test_a_picture_shows_states_edges_and_counts(tmp_path):
    require_tool("dot")
    result = run_lexls("automaton", "-e", "ab|c", "-o", "é b.svg", cwd=tmp_path)
    assert result.stderr == "States by Thompson's construction: NFA 7, DFA 4, minimal DFA 3\n"
    texts = re.findall(r">\s*([^<>\s][^<>]*?)\s*</text>", (tmp_path / "é b.svg").read_text("utf-8"))
    assert {"start", "0", "1", "2", "a", "b", "c", "Minimal DFA for ab|c"} <= set(texts)


def test_text_from_a_spec_stays_text_in_a_picture():
    written = r'"\"]; x [URL=\"y\"] <script> &amp; \\N\\l" | \\'
    name = r"<b>&lt;\\G\"\x1B"
    spec = spec_of(f'%%\n{written} -> text as "{name}"')
    texts = svg_texts(from_spec(spec, None, ()))
    tag = r'<b>&lt;\G"\x1b:2'
    assert {tag, f"{tag}  {written}", '"&"', '"<"', r'"\\"', "'\"'"} <= set(texts)


def test_a_large_class_is_spelt_by_its_property_or_named_in_the_key():
    texts = svg_texts(from_patterns(["i", r"\p{L}", r"[\u{2190}\u{2200}\u{2300}\u{2400}]"]))
    assert {r'[\p{L}] -- "i"', "{c1}", r"c1 = [\u{2190}\u{2200}\u{2300}\u{2400}]"} <= set(texts)


def test_output_works_in_a_terminal_that_is_not_utf_8():
    env = {"PYTHONUTF8": "0", "PYTHONIOENCODING": "ascii"}
    assert run_lexls("automaton", "-e", "a*", "--stage", "nfa", env=env).returncode == 0
    assert (
        "ε"
        in run_lexls("automaton", "-e", "a*", "--stage", "nfa", "--format", "dot", env=env).stdout
    )


def test_no_file_is_overwritten_without_force(tmp_path):
    (path := tmp_path / "a.dot").write_text("mine")
    assert run_lexls("automaton", "-e", "a", "-o", path).returncode == 2
    assert path.read_text() == "mine"
    assert run_lexls("automaton", "-e", "a", "-o", path, "--force").returncode == 0
    assert path.read_text().startswith("digraph")


def test_without_dot_a_picture_is_refused_with_the_way_out(tmp_path):
    env = {"PATH": str(Path(sys.executable).parent / "nowhere")}
    result = run_lexls("automaton", "-e", "a", "--format", "svg", env=env)
    assert result.returncode == 2
    assert "svg needs `dot`, from Graphviz; install it, or use --format dot" in result.stderr


def test_the_nfa_of_a_pattern_is_shown_even_if_its_dfa_is_too_large(monkeypatch):
    monkeypatch.setattr("lexls.limits.AUTOMATON_STATES", 500)
    stages = Stages(from_patterns(["[01]* 1 [01]{24}"]), "glushkov")
    assert stages.summary().endswith("NFA 27, DFA too many, minimal DFA too many")
    assert len(stages.diagram("nfa").names) == 27


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give a SPEC, or a pattern with -e"),
        (["(a|b)*"], "for a pattern, write -e"),
        (["-e", "(a"], "<pattern>:1:1: error: this `(` is never closed"),
        (["-e", "a#b"], "`#` starts a comment"),
        (["-e", "a-b"], "to match this character, put it in quotes"),
        (["-e", ""], "expected a pattern"),
        (["-e", "a", "--via", "brzozowski", "--stage", "nfa"], "derivatives make no NFA"),
        (["-e", "a{400}", "--format", "svg"], "at most 300 states"),
        (["json", "--state", "initial"], "it has no state initial; did you mean `INITIAL`?"),
        (["json", "--rule", "1"], "no rule of state INITIAL starts on line 1"),
    ],
)
def test_what_cannot_be_shown_is_refused(arguments, message):
    result = run_lexls("automaton", *arguments)
    assert result.returncode == 2
    assert message in result.stderr
