import json
import re
import subprocess

import pytest

import lexls
from lexls import registry
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from lexls.workbench.lint import findings, lint
from lexls.workbench.trace import Tracer
from tests.support import ROOT, require_tool, run_lexls

IDENT = "[a-z]+ -> variable"
CALL = '[a-z]+ / " "* "(" -> function'


def parsed(*lines, header=""):
    """The first rule is on line 3, if the header has one line."""
    return read_spec(Sources().from_text("\n".join([header, "%%", *lines])), Sources())


def loaded(path):
    sources = Sources()
    return read_spec(sources.main(str(path)), sources)


def faults(spec):
    """Each as its name, line, example input and rival's line."""
    return [
        (
            name,
            problem.location.line,
            example and (example.lead or "") + example.text,
            rival and rival.line,
        )
        for name, problem, example, rival, *_ in findings(spec)
        if problem.severity != "note"
    ]


def notes(spec):
    return [(f.name, f.example) for f in findings(spec) if f.problem.severity == "note"]


FAULTY = {
    "keyword after the identifier": ("", [IDENT, '"if" -> keyword'], ("shadowed-rule", 4, "if", 3)),
    "two rules share its text": (
        "",
        ["a -> text", "b -> text", "[ab] -> string"],
        ("shadowed-rule", 5, "a", 3),
    ),
    "a longer match always follows": (
        "",
        ["a -> text", "a / ([^] | <<EOF>>) -> string"],
        ("shadowed-rule", 3, "a", 4),
    ),
    "letter case": ("%caseless", ["a -> text", "A -> string"], ("shadowed-rule", 4, "a", 3)),
    "^ after no ^": ("", ["a -> text", "^ a -> string"], ("shadowed-rule", 4, "a", 3)),
    "a guard that always holds": (
        "",
        ["[a-z]+ %when text is (i .) -> text", '"if" -> keyword'],
        ("shadowed-rule", 4, "if", 3),
    ),
    "a capture changes nothing": (
        "",
        ["(?<x> a) b -> text, x: string", '"ab" -> number'],
        ("shadowed-rule", 4, "ab", 3),
    ),
    "in a state": (
        "%xstate S",
        ['"<<" -> push S', "<S> [a-z] -> pop", "<S> x -> text"],
        ("shadowed-rule", 5, "<<x", 4),
    ),
    "behind a variable": (
        "%xstate S\n%var n = 0",
        ["a -> set n = 1", "b %when n == 1 -> push S", "<S> . -> pop", "<S> x -> text"],
        ("shadowed-rule", 7, "abx", 6),
    ),
    "lent only to where it loses": (
        "%xstate LIB",
        [IDENT, "<INITIAL> %use LIB", "<LIB> x -> string"],
        ("shadowed-rule", 5, "x", 3),
    ),
    "second <<EOF>>": ("", ["<<EOF>> -> text", "<<EOF>> -> text"], ("shadowed-rule", 4, "", 3)),
    "keyword before a call": ("", ['"if" -> keyword', CALL], ("lost-keyword", 3, "if(", 4)),
    "too little context": (
        "",
        ['"if" / "("? -> keyword', CALL],
        ("lost-keyword", 3, "if (", 4),
    ),
    "word list": ("%words keyword = while if", [CALL, IDENT], ("lost-keyword", 3, "if(", 3)),
    "one word left out": (
        "%words keyword = while if\n%words keyword in function = if",
        [CALL, IDENT],
        ("lost-keyword", 4, "while(", 4),
    ),
    "many keywords, one finding": (
        "",
        [*(f'"{word}" -> keyword' for word in ("for", "do", "end", "then")), CALL],
        ("lost-keyword", 7, "do(", 7),
    ),
    "empty literal": ("", ['"" -> text'], ("empty-rule", 3, "", None)),
    "empty head": ("", ['a{0} / ";" -> text'], ("empty-rule", 3, "", None)),
    "empty intersection": ("", ["a && b -> text"], ("impossible-rule", 3, None, None)),
    "carriage return": ("", [r"\r -> skip"], ("impossible-rule", 3, None, None)),
    "past the end": ("", ["<<EOF>> a -> text"], ("impossible-rule", 3, None, None)),
    "false guard": ("", ["a %when text is (b) -> text"], ("impossible-rule", 3, None, None)),
    "no progress": ("", ["a -> keep 0"], ("endless-rule", 3, "a", None)),
    "never entered": (
        "%xstate S",
        ["a -> text", "<S> a -> pop"],
        ("unreachable-state", 1, None, None),
    ),
    "no pop": ("%xstate S", ["a -> push S", "<S> . -> text"], ("inescapable-state", 1, "a", None)),
    "pop after begin": (
        "%xstate S",
        ["a -> begin S", "<S> . -> pop"],
        ("inescapable-state", 1, "a", None),
    ),
    "left only at the end": (
        "%xstate S",
        ["a -> push S", "<S> <<EOF>> -> pop"],
        ("inescapable-state", 1, "a", None),
    ),
    "only its guests leave": (
        "%xstate S",
        ["a -> push S", "b -> pop", "<S> c -> push INITIAL"],
        ("inescapable-state", 1, "a", None),
    ),
    "definition": ("d = a", ["a -> text"], ("unused-definition", 1, None, None)),
    "variable": ("%var n = 0", ["a -> set n = 1"], ("unused-variable", 1, None, None)),
    "range": ("", ["[A-z] -> text"], ("suspicious-range", 3, None, None)),
    "word that is no token": ("%words keyword = if\n  a-b", [IDENT], ("idle-word", 2, "a-b", None)),
    "word taken earlier": (
        "%words keyword = nil",
        ['"nil" -> constant', IDENT],
        ("idle-word", 1, "nil", None),
    ),
}

SOUND = {
    "keyword first": ("", ['"if" -> keyword', IDENT]),
    "behind an open guard": ("%var n = 0", ["a %when n > 0 -> text", "a -> set n = 1"]),
    "behind a guard on a capture": ("", ['(?<x> a+) b %when x == "a" -> text', "a+ b -> string"]),
    "behind ^": ("", ["^ a -> text", "a -> string"]),
    "behind $": ("", ["a $ -> text", "a -> string"]),
    "wins only at the end": ("", ["a [^] -> text", "a -> string"]),
    "wins by context": ("", [IDENT, '"if" / "(" -> keyword']),
    "wins in another state": ("%state S", ["<INITIAL> a -> push S", "a -> pop"]),
    "may be empty": ("", ["a* -> text"]),
    "keyword has the context": ("", ['"if" / (" "* "(")? -> keyword', CALL]),
    "list for both": ("%words keyword = if\n%words keyword in function = if", [CALL, IDENT]),
    "taken by name": ("", ['"default" / ":" -> label', '"default" -> keyword']),
    "soft keyword": ("", ['"match" / " " [a-z] -> keyword', CALL, IDENT]),
    "word list on a capture": (
        "%words keyword = if",
        ['"def " (?<x> [a-z]+) -> text, x: variable', "[a-z]+ -> text"],
    ),
    "quoted words": ("%words keyword = \"'a\" '' a", ["\\'? a -> variable"]),
    "lent state": ("%xstate LIB", ["<INITIAL> %use LIB", "<LIB> a -> text"]),
    "lent closer": ("%xstate S LIB", ["a -> push S", "<S> %use LIB", "<LIB> a -> pop"]),
    "entered by a variable": ("%xstate S\n%var next = S", ["a -> push next", "<S> a -> pop"]),
    "left by a variable": (
        "%xstate S\n%var saved = INITIAL",
        ["a -> set saved = state, begin S", "<S> a -> begin saved"],
    ),
    "begun above a push": ("%xstate S T", ["a -> push S", "<S> a -> begin T", "<T> a -> pop"]),
    "left by its guest": ("%xstate S T", ["a -> push S", "<S> a -> push T", "<T> a -> pop, pop"]),
    "after a prologue": (
        "%xstate CODE",
        ['"#!" .* -> comment', "[^] -> keep 0, begin CODE", "<CODE> . -> text"],
    ),
    "definition in a guard": ("d = a\ne = {d}", ["[a-z] %when text is {e} -> text"]),
    "embedded": ('%embed DATA "json"', ['"<" -> push DATA', '<DATA> ">" -> pop']),
    "allowed here": ("", [IDENT, '"if" -> keyword  # lint: allow shadowed-rule']),
    "allowed above": ("# Lint: allow idle-word, unused-definition\nd = a", [IDENT]),
}


@pytest.mark.parametrize(("header", "lines", "expected"), FAULTY.values(), ids=FAULTY)
def test_a_fault_is_found_with_a_shortest_example(header, lines, expected):
    assert faults(parsed(*lines, header=header)) == [expected]


@pytest.mark.parametrize(("header", "lines"), SOUND.values(), ids=SOUND)
def test_what_only_looks_like_a_fault_is_not_reported(header, lines):
    assert faults(parsed(*lines, header=header)) == []


def test_an_allowance_is_for_one_name_on_one_line():
    spec = parsed(
        "a -> text", "a -> text # lint: allow shadowed-rule", "a -> text # lint: allow empty-rule"
    )
    assert faults(spec) == [("shadowed-rule", 5, "a", 3)]


def test_the_hints_for_lost_keywords_mend_them():
    (literal,) = lint(parsed('"if" -> keyword', CALL, "[^] -> text"))
    context = re.search(r"/ \(.*\)\?", literal.problem.hint)[0]
    assert lint(parsed(f'"if" {context} -> keyword', CALL, "[^] -> text")) == []
    rules = [CALL, IDENT, "[^] -> text"]
    (listed,) = lint(parsed(*rules, header="%words keyword = if"))
    directive = re.search(r"%words .*= ", listed.problem.hint)[0]
    assert lint(parsed(*rules, header=f"{directive}if")) == []


def test_uncovered_input_is_a_note_with_a_whole_input():
    spec = parsed(
        '[^"] -> text', '\\" -> push S', "<S> [^\\\\] | \\\\ [^] -> pop", header="%xstate S"
    )
    assert notes(spec) == [("uncovered-input", ("\\", "S", '"'))]


def test_input_that_cannot_come_up_in_a_state_is_not_noted():
    spec = parsed('"." / [a-z] -> push S', "[^] -> text", "<S> [a-z]+ -> pop", header="%xstate S")
    assert findings(spec) == []


def test_an_import_may_be_overridden_and_partly_unused(tmp_path):
    base = 'spare = x\n%xstate S\n%%\n"if" -> keyword\n"/*" -> push S\n<S> "*/" -> pop\n[^] -> text'
    (tmp_path / "base.lexls").write_text(base)
    (tmp_path / "own.lexls").write_text(
        f'%import "base.lexls"\n%drop rule 5\nmine = y\n%%\n{IDENT}'
    )
    spec = loaded(tmp_path / "own.lexls")
    assert faults(spec) == [("unused-definition", 3, None, None)]
    assert [name for name, _ in notes(spec)] == ["overridden-rule"]


def test_an_embedded_grammars_faults_are_its_own(tmp_path):
    (tmp_path / "inner.lexls").write_text("spare = x\n%%\na -> text\na -> text")
    outer = '%embed E "inner.lexls"\n%%\na -> push E\n[^] -> text\n<E> a -> pop'
    (tmp_path / "outer.lexls").write_text(outer)
    assert findings(loaded(tmp_path / "outer.lexls")) == []


FLEX = r"""%x OUTER
%%
[a-z]+      { if (is_type(yytext)) return TYPE; else return ID; }
"if"        { return IF; }
"="|"=="    { return EQ; }
"=="        { return SAME; }
"<"/"="     { return LESS; }
"<"         { REJECT; }
"<"         { return ANGLE; }
\n          ;
\r\n        ;
\r          ;
<OUTER>x    { BEGIN(INITIAL); }
.           ;
%%
"""


def test_a_flex_file_has_the_dead_rules_that_flex_finds(tmp_path):
    (tmp_path / "scan.l").write_text(text := FLEX.replace("{ REJECT; }", "{ return ONE; }"))
    result = subprocess.run(
        [require_tool("flex"), "-t"], input=text, capture_output=True, text=True
    )
    expected = [int(line) for line in re.findall(r":(\d+): warning, rule cannot", result.stderr)]
    found = [
        line for name, line, *_ in faults(loaded(tmp_path / "scan.l")) if name.endswith("-rule")
    ]
    assert found == expected == [4, 6, 9]


def test_guessed_actions_are_listed_with_the_override_that_settles_them(tmp_path):
    (tmp_path / "scan.l").write_text(FLEX)
    remarks = {remark.name: remark.problem for remark in lint(loaded(tmp_path / "scan.l"))}
    guess = remarks["unknown-condition"]
    assert (guess.location.line, guess.hint.split(" =")[0]) == (3, "%const is_type")
    assert "state-entered-outside" in remarks
    for override in ("%const is_type = false", "%replace rule 3 -> variable"):
        entry = "%replace rule 5 -> operator, begin OUTER"
        (tmp_path / "scan.lexls").write_text(f'%import "scan.l"\n{override}\n{entry}')
        left = [fault[:2] for fault in faults(loaded(tmp_path / "scan.lexls"))]
        assert left == [("shadowed-rule", 4), ("shadowed-rule", 6)]


@pytest.mark.parametrize("name", registry.bundled())
def test_bundled_grammars_have_no_findings(name):
    remarks = lint(loaded(registry.bundled_path(name)))
    assert [str(remark.problem) for remark in remarks if remark.name != "uncovered-input"] == []


def test_the_work_of_finding_examples_is_bounded(monkeypatch):
    monkeypatch.setattr("lexls.workbench.lint.prover._SEARCH_WORK", 1000)
    monkeypatch.setattr("lexls.workbench.lint.prover._PROOF_WORK", 1000)
    scans, scan = [], Tracer.scan
    monkeypatch.setattr(Tracer, "scan", lambda self, text: scans.append(text) or scan(self, text))
    states = [f"S{number}" for number in range(60)]
    rules = ['"." -> pop', *(f'"{state};" -> push {state}' for state in states)]
    spec = parsed(*rules, "<S59> x -> pop", "<S59> x -> pop", header="%state " + " ".join(states))
    assert [fault[:2] for fault in faults(spec)] == [("shadowed-rule", 65)]
    assert 100 < len(scans) <= 500  # where each rule in each state would be 3,660


def test_findings_stop_at_a_limit():
    found = lint(parsed(*["a -> text"] * 300))
    assert [remark.name for remark in found] == ["incomplete", *["shadowed-rule"] * 200]


def test_a_spec_too_large_to_analyse_gets_a_note_and_the_other_checks(monkeypatch):
    monkeypatch.setattr("lexls.limits.COMPILE_WORK", 50_000)
    found = lint(parsed("[01]* 1 [01]{24} -> text", header="d = a"))
    assert [remark.name for remark in found] == ["incomplete", "unused-definition"]


def test_the_command_prints_findings_and_sets_its_status(tmp_path):
    (tmp_path / "k.lexls").write_text(f'%%\n{IDENT}\n"if" -> keyword\n')
    result = run_lexls("lint", "k.lexls", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (1, "1 fault, 1 note\n")
    heading = 'k.lexls:3:1: warning: this rule never wins: "if" is taken by line 2 [shadowed-rule]'
    assert f'{heading}\n  "if" -> keyword\n  ^^^^\n' in result.stdout
    assert run_lexls("lint", "k.lexls", "--allow", "shadowed-rule", cwd=tmp_path).returncode == 0

    record = json.loads(run_lexls("lint", "--json", "k.lexls", cwd=tmp_path).stdout)["findings"][1]
    assert (record["name"], record["line"], record["rival"]["line"]) == ("shadowed-rule", 3, 2)
    assert record["example"] == {"text": "if", "state": "INITIAL", "lead": ""}
    assert [token.rule for token in lexls.load(tmp_path / "k.lexls").scan("if")] == [2]


def test_the_command_refuses_a_spec_that_does_not_compile(tmp_path):
    (tmp_path / "k.lexls").write_text("%%\n{missing} -> text\n")
    result = run_lexls("lint", "k.lexls", cwd=tmp_path)
    assert result.returncode == 2
    assert result.stderr.startswith("k.lexls:2:1: error: {missing} is not defined")


def test_control_characters_in_an_example_do_not_reach_the_terminal(tmp_path):
    (tmp_path / "k.lexls").write_text('%%\n[^] -> text\n"\x1b" -> text\n')
    result = run_lexls("lint", "k.lexls", cwd=tmp_path)
    assert r'"\x1B" is taken' in result.stdout
    assert "\x1b" not in result.stdout


def test_the_manual_lists_every_name_that_lint_gives():
    code = "".join(path.read_text() for path in (ROOT / "lexls/workbench/lint").glob("*.py"))
    names = set(re.findall(r'Finding\(\s*"([a-z-]+)"', code))
    manual = (ROOT / "docs/workbench.md").read_text("utf-8")
    assert len(names) > 10
    assert {name for name in names if f"| `{name}` |" not in manual} == set()


@pytest.mark.parametrize(
    ("role", "meant"),
    [
        ("string.escpae", ["string.escape"]),
        ("string.regexp", ["string.regex"]),
        ("comment.dco.line", ["comment.doc"]),
        ("string.escape", []),
        ("string.escape.hex", []),
        ("comment.todo", []),
        ("function.definition", []),
        ("variable.definition.local", []),
        ("string.description", []),
        ("number.hex", []),
    ],
)
def test_a_sub_role_that_is_nearly_a_known_one_is_found(role, meant):
    found = [f.problem for f in findings(parsed(f"[^] -> {role}")) if f.name == "misspelt-role"]
    assert [problem.hint for problem in found] == [f"did you mean `{each}`?" for each in meant]
    assert all(problem.location.text == role for problem in found)
