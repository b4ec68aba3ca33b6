import re
from random import Random

import pytest

import lexls
from lexls import registry
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from lexls.errors import Source
from lexls.workbench.explain import explain
from lexls.workbench.explain.report import Narrator
from tests import generators
from tests.support import run_lexls


def spec_of(source):
    sources = Sources()
    is_name = source in registry.bundled()
    return read_spec(sources.main(source) if is_name else sources.from_text(source), sources)


def report(spec, marked):
    """The report for the place of the `‸` in a text, with single spaces and no line numbers."""
    text, offset = marked.replace("‸", ""), marked.index("‸")
    sections = Narrator(explain(spec_of(spec), Source("t", text), offset)).sections()
    lines = [line for heading, body in sections for line in (heading, *body)]
    return [re.sub(" +", " ", line).strip() for line in lines]


def test_a_whole_report(tmp_path):
    spec = """%xstate STRING
%%
"if" / " "* "("?  -> keyword
[a-z]+ / " "* "(" -> function
[a-z]+            -> variable
"i:"              -> label
\\"                -> string, push STRING
<STRING> "{"      -> push INITIAL
"""
    (tmp_path / "k.lexls").write_text(spec)
    (tmp_path / "a b:c.k").write_text('"{if (')
    result = run_lexls("explain", "k.lexls", "a b:c.k:1:4", cwd=tmp_path)
    assert result.returncode == 0
    assert (
        result.stdout
        == """\
a b:c.k:1:3: "if" is keyword
  "{if (
    ^^

State stack, innermost last
  INITIAL
  STRING   entered at 1:1
  INITIAL  entered at 1:2

Rules tried at 1:3
  *  line 3  "if" / " "* "("?   matches "if ("
     line 4  [a-z]+ / " "* "("  matches "if ("
     line 5  [a-z]+             matches "if"
     line 6  "i:"               reads "i", then fails at "f"
  1 other rule cannot start with "i"

Why
  Line 3 ties with line 4 for the longest match, and comes first.
  Its trailing context " (" counts as length, but is scanned again.

Then
  -> keyword
"""
    )


LONG = """%xstate L
%%
"[" (?<level> "="*) "[" -> string, push L with level
<L> "]" (?<level> "="*) "]" %when level == delimiter -> string, pop
<L> [^] -> string"""

CASES = {
    "longest": (
        "%%\na -> text\nab -> number",
        "‸ab",
        ["Line 3 has the longest match: 2 characters against 1."],
    ),
    "rollback": (
        '%%\n[0-9]+ ("." [0-9]+)? -> number',
        "‸1.x",
        ['* line 2 [0-9]+ ("." [0-9]+)? matches "1", reads on to 1:3, fails at "x" and rolls back'],
    ),
    "guard": (
        LONG,
        "[=[ ‸]]=]",
        [
            'L entered at 1:1 with the delimiter "="',
            'The guard of line 4, `level == delimiter`, fails on "]]"; the delimiter is "=".',
            "Line 5 is the only other rule that matches.",
        ],
    ),
    "closer": (LONG, "[=[ ]]‸=]", ['t:1:6: "]=]" is string', "the stack becomes INITIAL"]),
    "guard on a shorter text": (
        "%%\na+ %when len(text) < 3 -> text",
        "‸aaaa",
        ['* line 2 a+ matches "aaaa", but its guard fails; it holds for "aa"'],
    ),
    "line start": (
        "%%\n^ a -> macro\n. -> text",
        "b‸a",
        ["line 2 ^ a is only for the start of a line"],
    ),
    "after a mark": ("%%\n^ a -> macro", "\ufeff‸a", ['* line 2 ^ a matches "a"']),
    "unmatched": (
        "%%\nab -> text",
        "a‸@",
        ['t:1:1: "a@" is error', 'line 2 ab reads "a", then fails at "@"'],
    ),
    "word list": (
        "%words keyword = if do\n%words type = int bool\n%%\n[a-z]+ -> variable",
        "‸do",
        ["-> variable", "the text is in the word list: if do", "-> keyword"],
    ),
    "variables": (
        "%var n = 0\n%var on = false\n%%\na -> set n = n + 1, if n > 1 { number } else { string }",
        "a‸a",
        ["variables: n = 1, on = false", "`n > 1` is true", "-> number"],
    ),
    "queue and last token": (
        '%%\na -> keyword, queue INITIAL with "x"\nb -> if after(keyword) { number }',
        "a‸b",
        ['queued: INITIAL with the delimiter "x"', "holds: after(keyword)", "-> number"],
    ),
    "given back": (
        "%xstate S\n%%\n. -> keep 0, begin S\n<S> a -> number",
        "‸a",
        ["S entered at 1:1", "in INITIAL, line 3: . -> keep 0, begin S"],
    ),
    "more": (
        "%%\na -> more\nb -> string",
        "a‸ab",
        ['t:1:1: "aab" is string', "Rules tried at 1:2", "-> more"],
    ),
    "capture": (
        '%%\n"def " (?<x> [a-z]+) -> keyword, x: function',
        "def ‸f",
        ['t:1:5: "f" is function', "Rules tried at 1:1"],
    ),
    "indentation": (
        '%%\n\\n " "* -> skip, indent\na -> text',
        "a\n  ‸a",
        ["tokens of no length that come first: INDENT", "indentation: 2"],
    ),
    "the end": (
        "%xstate S\n%%\na -> push S",
        "a‸",
        [
            "t:1:2: the end of the text",
            "error at 1:1: 'a' is never closed: the text ends in state S",
        ],
    ),
    "empty text": ("%%\na -> text", "‸", ["t:1:1: the end of the text", "No rule matches."]),
    "CRLF": (
        "%%\na \\n b -> text\na -> text",
        "‸a\r\nb",
        ["Line 2 has the longest match: 3 characters against 1."],
    ),
    "embedded": (
        '%embed E "json"\n%%\n"<" -> push E\n<E> ">" -> pop',
        '<‸"a>"',
        ["E entered at 1:1", "json.INITIAL entered at 1:2"],
    ),
    "deep": (
        "%%\na -> push INITIAL",
        "a" * 5000 + "‸a",
        ["(4,989 more)", "INITIAL entered at 1:5000"],
    ),
    "begin, then push": (
        "%xstate S T\n%%\na -> text\nb -> begin S, push T\n<T> a -> text",
        "ab‸a",
        ["S entered at 1:2", "T entered at 1:2"],
    ),
}


@pytest.mark.parametrize(("spec", "text", "expected"), CASES.values(), ids=CASES)
def test_a_report_says(spec, text, expected):
    lines = report(spec, text)
    assert [line for line in expected if line not in lines] == [], "\n".join(lines)


def test_an_embedded_grammars_text_ends_with_its_region():
    lines = report(CASES["embedded"][0], '<‸"a>"')
    assert any("then fails at the end of the region" in line for line in lines)


@pytest.mark.usefixtures("tiny_blocks")
def test_the_winner_is_the_rule_of_the_token_in_random_specs():
    for seed in range(120):
        random = Random(seed)
        source = generators.full_spec(random) if seed % 2 else generators.spec(random)
        spec, text = spec_of(source), generators.text(random)
        tokens = list(lexls.compile(source).scan(text))
        for offset in {random.randint(0, len(text)), random.randint(0, len(text)), len(text)}:
            explanation = explain(spec, Source("t", text), offset)
            assert Narrator(explanation).sections()
            token = next((t for t in tokens if t.start <= offset < t.end), None)
            if token and not seed % 2 and not (offset == 0 and text[0] == "\ufeff"):
                winner = explanation.race.winner
                assert (winner and winner.rule.location.line) == token.rule, (source, text, offset)
                assert explanation.situation.frames[-1].state == token.state
                assert explanation.race.match.start == token.start


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ("-:3:1", "there is no line 3: the text ends at 2:1"),
        ("-:1:4", "there is no column 4: line 1 has 2 characters"),
        ("-:0:1", "lines and columns start at 1"),
        ("-:1", "give the place as FILE:LINE:COLUMN"),
        ("absent:1:1", "absent: error: cannot read it"),
    ],
)
def test_a_place_that_is_not_there_is_refused(place, message):
    result = run_lexls("explain", "json", place, stdin="ab\n")
    assert result.returncode == 2
    assert message in result.stderr


def test_control_characters_do_not_reach_the_terminal():
    result = run_lexls("explain", "json", "-:1:2", stdin='"\x1b[2J"')
    assert r'"\"\x1B[2J\"" is string' in result.stdout
    assert "\x1b" not in result.stdout
