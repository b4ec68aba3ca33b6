"""Each guess is listed with an override, and that override settles it."""

import pytest

import lexls
from tests.support import run_lexls


def test_an_unmapped_role_is_listed_and_can_be_set(flex):
    rules = "[0-9]+ return T_1;\n[a-z][a-z =+]* return T_2;"
    assert flex(rules).remarks == [("guessed-role", 4, "%role token T_2 = variable")]
    assert flex(rules, "%role token T_2 = label").runs("1a b") == [
        ("1", "number"),
        ("a b", "label"),
    ]


def test_a_flag_can_be_fixed(flex):
    rules = "async { if (options.modern) return ASYNC; return IDENT; }"
    assert flex(rules).remarks == [("unknown-condition", 3, "%const modern = true")]
    settled = flex(rules, "%const modern = true")
    assert (flex(rules).names("async"), settled.names("async")) == (["IDENT"], ["ASYNC"])
    assert not settled.remarks


def test_a_flag_also_settles_conditional_compilation(flex):
    rules = "a {\n#ifdef WIDE\nreturn T_WIDE;\n#else\nreturn T_NARROW;\n#endif\n}"
    assert flex(rules).names("a") == ["T_NARROW"]
    assert flex(rules, "%const WIDE = true").names("a") == ["T_WIDE"]


def test_an_outside_helper_can_be_described(flex):
    rules = '"<" driver.open();\n<S>[a-z]+ return read_word();'
    assert [name for name, *_ in flex(rules, header="%x S").remarks] == [
        "state-entered-outside",
        "unknown-keywords",
    ]
    overrides = "%helper driver.open -> begin S", "%helper read_word -> label as WORD"
    settled = flex(rules, *overrides, header="%x S")
    assert (settled.runs("<a")[1], settled.names("<a")) == (("a", "label"), ["WORD"])
    assert not settled.remarks


def test_keywords_from_outside_can_be_listed(flex):
    rules = "[a-z]+ { int k = find(yytext); if (k >= 0) return codes[k]; return IDENT; }"
    assert ("unknown-keywords", 3, "%words keyword = if else") in flex(rules).remarks
    settled = flex(rules, "%caseless", "%words keyword = select")
    assert settled.runs("SELECT a") == [("SELECT", "keyword"), ("a", "variable")]


def test_a_rule_can_be_replaced(flex):
    rules = "[a-z]+ { yyless(measure()); return T_1; }"
    assert flex(rules).remarks == [
        ("unknown-length", 3, "%replace rule 3 -> variable as T_1, back 1")
    ]
    assert flex(rules, "%replace rule 3 -> label as L, keep 1").names("ab") == ["L", "L"]


def test_a_state_can_be_given_a_role(flex):
    rules = '"/*" BEGIN S;\n<S>"*/" BEGIN 0;\n<S>. ;'
    assert flex(rules, "%role state S = macro", header="%x S").runs("/*a*/")[1] == ("a*/", "macro")


def test_the_entry_rule_can_be_named(imported):
    text = "rule first = parse 'a' { A } and second = parse 'a' { B }"
    assert imported("lexer.mll", text).names("a") == ["A"]
    assert imported("lexer.mll", text, "%entry second").names("a") == ["B"]
    with pytest.raises(lexls.SpecError, match="there is no rule `secnd`"):
        imported("lexer.mll", text, "%entry secnd")


def test_a_hint_that_nothing_uses_is_pointed_out(flex):
    assert [name for name, *_ in flex("a ;", "%const typo = 1").remarks] == ["unused-hint"]


@pytest.mark.parametrize(
    ("name", "text", "remark"),
    [
        ("a.l", "D [0-9]\n%%\na ;", "unused-definition"),
        ("a.mll", "let d = 'd' rule t = parse 'a' { A }", "unused-definition"),
        ("a.l", "%%\n[A-z]+ ;", "suspicious-range"),
        ("a.flex", "%%\n%%\n[\\u1F600-\\u1F64F] { }", "suspicious-escape"),
        ("a.l", "%%\n“if” ;", "look-alike"),
        ("a.l", "%%\na { return ) 1; }", "unread-action"),
        ("a.l", '%%\na { if (f(yytext) > 9) yyerror("big"); }', "unchecked-error"),
    ],
)
def test_likely_slips_are_remarked_on(imported, name, text, remark):
    assert {name for name, *_ in imported(name, text).remarks} == {remark}


def test_lint_prints_a_guess_with_its_line_and_override(flex):
    result = run_lexls("lint", flex("a { if (modern) return T_1; return T_2; }").path)
    assert result.returncode == 1
    assert "lexer.l:3:1" in result.stdout
    assert "%const modern = true" in result.stdout
