"""What is guessed is recorded, with overrides that select each other reading and settle it."""

import json
import os
from pathlib import Path
from random import Random

import pytest

import lexls
from lexls.spec.native.writer import write_spec
from lexls.workbench.lint import findings
from tests.dialects.offers import broken_offers
from tests.support import run_lexls

FIXTURES = sorted((Path(__file__).parent / "fixtures").glob("*.*l*"))


def jflex(rules, header="%xstate TEXT"):
    return "lexer.flex", f"%%\n%extends Base\n{header}\n%%\n{rules}\n[ \\n] {{ }}\n"


def guess_of(lexer, name):
    (guess,) = (each for each in lexer.spec.guesses if each.name == name)
    return guess


def overrides(guess):
    return [each.override for each in guess.alternatives]


@pytest.mark.parametrize(
    ("test", "offered", "as_now"),
    [
        ("strict", "%const strict = true", "%const strict = false"),
        ("!env->lax", "%const lax = false", "%const lax = true"),
        ("marks == SLASHES", "%const marks = SLASHES", '%const "marks == SLASHES" = false'),
        ("year >= 2018", "%const year = 2018", "%const year = 2017"),
        ("has(ASYNC)", '%const "has(ASYNC)" = true', '%const "has(ASYNC)" = false'),
        ("low < high", '%const "low < high" = true', '%const "low < high" = false'),
        ("one && two", "%const one = true\n%const two = true", "%const one = false"),
        ("one || two", "%const one = true", "%const one = false\n%const two = false"),
        ('is("a\\"\\n")', '%const "is(\\"a\\\\\\"\\\\n\\")" = true', None),
    ],
)
def test_a_condition_is_answered_by_a_flag_or_by_its_text(flex, test, offered, as_now):
    rules = f"async {{ if ({test}) return ASYNC; return IDENT; }}"
    guess = guess_of(flex(rules), "unknown-condition")
    offered = offered if as_now else overrides(guess)[0]
    assert overrides(guess) == [offered]
    assert guess.taken.override == (as_now or guess.taken.override)
    for override, name in ((offered, "ASYNC"), (guess.taken.override, "IDENT")):
        settled = flex(rules, override)
        assert (settled.names("async"), settled.remarks) == ([name], [])


def test_a_condition_may_be_spelt_as_in_the_file(flex):
    rules = "a { if (p->low < Limits::high) return T_1; return IDENT; }"
    assert flex(rules, '%const "(p->low<Limits::high)" = true').names("a") == ["T_1"]


def test_a_call_is_not_the_name_that_its_letters_spell(flex):
    lexer = flex("a { if (f(x) < y) return T_1; return IDENT; }", '%const "fx < y" = true')
    assert (lexer.names("a"), lexer.remarks[-1][0]) == (["IDENT"], "unused-hint")


def test_an_answer_leaves_the_tests_of_the_text(flex):
    rules = "[ab] { if (modern && yytext[0] == 'a') return T_1; return IDENT; }"
    (override,) = overrides(guess_of(flex(rules), "unknown-condition"))
    assert flex(rules, override).names("ab") == ["T_1", "IDENT"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "a.l",
            "%%\na switch (mode) { case ONE: return A; case TWO: return B; default: return C; }",
        ),
        ("a.l", "%%\na { int k = f(); if (k == 1) return A; if (k == 2) return B; return C; }"),
        ("a.mll", "rule t = parse 'a' { match Options.mode with One -> A | Two -> B | _ -> C }"),
        ("a.mll", "rule t = parse 'a' { match f () with Some 1 -> A | None -> B | _ -> C }"),
    ],
)
def test_each_case_can_be_selected(imported, name, text):
    assert reachable_names(imported, name, text) == {"A", "B", "C"}


def reachable_names(imported, name, text):
    lexer = imported(name, text)
    names = set(lexer.names("a"))
    for override in [each for guess in lexer.spec.guesses for each in overrides(guess)]:
        names.update(imported(name, text, override).names("a"))
    return names


@pytest.mark.parametrize("seed", range(int(os.environ.get("LEXLS_SEEDS", 12))))
def test_every_branch_of_any_action_can_be_selected(imported, seed):
    random, names, numbers = Random(seed), [], iter(range(1000))

    def test(depth):
        n = next(numbers)
        if depth and random.random() < 0.4:
            return f"({test(depth - 1)} {random.choice(['&&', '||'])} {test(depth - 1)})"
        forms = [f"f{n}", f"!f{n}", f"f{n} == MODE", f"f{n} > 2", f"f{n} < g{n}", f"g{n}(1)"]
        return random.choice(forms)

    def code(depth):
        if not depth or (names and random.random() < 0.2):
            names.append(f"T_{len(names)}")
            return f"return {names[-1]};"
        return f"if ({test(1)}) {{ {code(depth - 1)} }} else {{ {code(depth - 1)} }}"

    assert reachable_names(imported, "a.l", f"%%\na {{ {code(3)} }}") == set(names)


def test_a_guess_does_not_strand_a_state(imported):
    rules = """
        "//" { if (marks == Marks.SLASHES) { yypushback(2); yybegin(REMARK); } else return SLASH; }
        <REMARK> "//" .* { yybegin(YYINITIAL); return COMMENT; }"""
    lexer = imported(*jflex(rules, "%xstate REMARK"))
    assert lexer.runs("// a b") == [("// a b", "comment")]
    assert guess_of(lexer, "unknown-condition").taken.override == "%const marks = SLASHES"
    assert imported(*jflex(rules, "%xstate REMARK"), "%const marks = Marks.HASH").names("//") == [
        "SLASH"
    ]


def test_a_guess_does_not_enter_a_state_that_would_make_errors(flex):
    rules = '"#" { if (at_margin()) BEGIN S; else return HASH; }\n[a-z] return ID;\n<S>[0-9] ;'
    lexer = flex(f'{rules}\n<S>. yyerror("bad directive");', header="%x S")
    assert lexer.messages("a#b") == []
    assert [name for name, *_ in lexer.remarks] == ["unknown-condition"]


@pytest.mark.parametrize("other_way", ["", '<BODY>"." BEGIN END;'])
def test_a_guess_heads_for_the_way_out(flex, other_way):
    rules = f"""
"<<" BEGIN BODY;
<BODY>";" {{ if (is_closer(yytext)) BEGIN END; else BEGIN REST; }}
<REST>\\n BEGIN BODY;
<END>\\n BEGIN 0;
{other_way}
<BODY,REST>[a-z] ;
[a-z] return IDENT;"""
    assert flex(rules, header="%x BODY REST END").names("<<a;\nb") == ["IDENT"]


def test_a_guess_does_not_stall(flex):
    rules = '\\" { if (needs_comma()) yyless(0); else BEGIN S; }\n"\'" BEGIN S;\n<S>[^"]+ ;'
    lexer = flex(rules + '\n<S>\\" { BEGIN 0; return STRING; }', header="%x S")
    assert lexer.runs('"a b"') == [('"a b"', "string")]


QUOTED = r"""
    [a-z]+ { return WORD; }
    \" { moveToMode(1, TEXT); return QUOTE; }
    <TEXT> [^\"]+ { return STRING_TEXT; }
    <TEXT> \" { leaveMode(); return QUOTE; }"""


def test_the_hints_lead_through_helpers_that_are_not_at_hand(imported):
    pasted = []
    while hints := [hint for *_, hint in imported(*jflex(QUOTED), *pasted).remarks]:
        pasted.append(hints[0])
    assert pasted == [
        "%helper moveToMode(_, target) -> begin target",
        "%helper leaveMode -> begin INITIAL",
    ]
    assert imported(*jflex(QUOTED), *pasted).runs('"a b" c') == [
        ('"a b"', "string"),
        ("c", "variable"),
    ]


def test_a_call_that_may_be_the_only_way_out_is_a_warning(imported):
    entered = imported(*jflex(QUOTED), "%helper moveToMode(_, s) -> push s")
    guess = guess_of(entered, "unread-call")
    assert (guess.severity, overrides(guess)[0]) == ("warning", "%helper leaveMode -> pop")


@pytest.mark.parametrize(
    ("call", "helper", "names"),
    [
        ("give(2); return T_1;", "give(n) -> back n", ["T_1", "T_2", "T_2"]),
        ("give(yytext); return T_1;", "give(t) -> keep len(t) - 1", ["T_1", "T_2"]),
        ("emit(0, T_3);", "emit(_, kind) -> keyword as kind", ["T_3"]),
        ("emit(yytext);", 'emit(t) -> if t is "abc" { as T_4 }', ["T_4"]),
        ('emit("x");', 'emit(t) -> if t == "x" { as T_5 } else { as T_6 }', ["T_5"]),
        ("emit(1);", "emit(n, missing) -> if n > 0 { as T_7 }", ["T_7"]),
        ("push_state(S); return T_1;", "push_state -> none", ["T_1"]),
    ],
)
def test_a_helper_can_use_its_arguments(flex, call, helper, names):
    lexer = flex(f"abc {{ {call} }}\n[bc] return T_2;", f"%helper {helper}", header="%x S")
    assert lexer.names("abc") == names
    assert lexls.compile(write_spec(lexer.spec)).scan("abc").diagnostics == []


@pytest.mark.parametrize(
    ("action", "name"),
    [
        ("return BAD_TOKEN;", "BAD_TOKEN"),
        ("complain(yytext);", "complain"),
        ('log_it("illegal mark");', "log_it"),
        ('std::cerr << "illegal mark";', "cerr"),
    ],
)
def test_an_error_that_is_told_by_its_wording_can_be_denied(flex, action, name):
    guess = guess_of(lexer := flex(f"[@$] {action}"), "guessed-error")
    assert overrides(guess) == [f"%severity {name} = none"]
    (message,) = lexer.messages("@")
    kept, denied = (flex(f"[@$] {action}", r.override) for r in (guess.taken, *guess.alternatives))
    assert (kept.messages("@"), denied.messages("@")) == ([message], [])
    assert "guessed-error" not in [name for name, *_ in denied.remarks]


def test_a_mark_that_is_only_called_invalid_is_no_error(flex):
    lexer = flex('"<?>" return INVALID;\n"*/" return UNMATCHED_CLOSER;')
    assert (lexer.messages("<?>"), len(lexer.messages("*/"))) == ([], 1)


@pytest.mark.parametrize(
    ("rules", "line"),
    [
        ('"=>" BEGIN S;\n<S>\\n BEGIN 0;\n<S>. ;', "%role state S = macro"),
        ('"=>".* ;\n"\'" BEGIN S;\n<S>"\'" BEGIN 0;', "%role rule 3 = macro"),
    ],
)
def test_the_role_of_skipped_text_is_a_guess(flex, rules, line):
    assert line in overrides(guess_of(flex(rules, header="%x S"), "guessed-role"))
    settled = flex(rules, line, header="%x S")
    assert (settled.runs("=> a b")[-1][1], settled.remarks) == ("macro", [])


def test_any_call_or_token_can_be_made_a_report(flex):
    rules = 'a croak("no way");\nb return T_1;'
    lexer = flex(rules, "%severity croak = error", "%severity T_1 = warning")
    assert [each.partition(":")[0] for each in lexer.messages("ab")] == ["error", "warning"]
    assert lexer.messages("a") == ["error: no way"]


def test_a_state_that_nothing_enters_is_offered_its_likely_opener(flex):
    rules = '"/" return SLASH;\n"=" return EQ;\n<RE>[^/]+ return REGEX;\n<RE>"/" BEGIN 0;'
    ((_, _, hint),) = flex(rules, header="%x RE").remarks
    assert hint == "%replace rule 3 -> operator as SLASH, begin RE"
    assert flex(rules, hint, header="%x RE").names("/a/") == ["SLASH", "REGEX"]
    for override in (hint, "%drop state RE"):
        assert flex(rules, override, header="%x RE").remarks == []


def test_rules_that_share_a_doubtful_helper_are_one_guess(flex):
    rules, code = (
        "aa { cut(); return T_1; }\nbb { cut(); return T_2; }",
        "void cut() { yyless(f()); }",
    )
    guess = guess_of(flex(rules + "\n[ab] return T_3;", code=code), "unknown-length")
    assert overrides(guess)[0] == "%replace rule 3 4 -> ..., back 1"
    settled = flex(rules + "\n[ab] return T_3;", overrides(guess)[0], code=code)
    assert (settled.names("aabb"), settled.remarks) == (["T_1", "T_3", "T_2", "T_3"], [])
    half = flex(rules, "%replace rule 3 -> ...", code=code)
    assert overrides(guess_of(half, "unknown-length"))[0] == "%replace rule 4 -> ..., back 1"


def test_a_later_amount_replaces_the_guessed_one(flex):
    rules = '"#".* { yyless(f()); return T_1; }\n. return T_2;'
    assert flex(rules).names("#a") == ["T_1", "T_2"]
    all_but_one, _, whole = overrides(guess_of(flex(rules), "unknown-length"))
    assert flex(rules, all_but_one).names("#abc") == ["T_1", "T_2"]
    assert flex(rules, whole).names("#abc") == ["T_1"]


def test_extending_a_rule_keeps_its_guard_and_its_other_guesses(flex):
    rules = "[ab] { if (yytext[0] == 'b') REJECT; return strict ? T_1 : IDENT; }\nb return T_2;"
    lexer = flex(rules, "%replace rule 3 -> ..., label")
    assert (lexer.names("ab"), lexer.runs("a")) == (["IDENT", "T_2"], [("a", "label")])
    assert [name for name, *_ in lexer.remarks] == ["unknown-condition"]


@pytest.mark.parametrize("line", [4, 5, 6])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.l", "\n%%\nb |\na {\n  return A;\n}\nc return C;"),
        ("a.flex", "%%\n%%\nb { return A; }\na\n{ return A;\n}\nc { return C; }"),
        ("a.mll", "\nrule t = parse\n| 'b' { A }\n| 'a'\n {\n A }\n| 'c' { C }"),
    ],
)
def test_a_rule_is_named_by_any_of_its_lines(imported, name, text, line):
    assert imported(name, text, f"%replace rule {line} -> as Z").names("bac") == ["A", "Z", "C"]
    with pytest.raises(lexls.SpecError, match="no imported rule fits rule 1"):
        imported(name, text, "%drop rule 1")


def test_a_hint_tells_apart_rules_with_one_line_number(imported, tmp_path):
    (tmp_path / "other one.l").write_text("%%\ncc { yyless(f()); return C; }")
    text = "%%\naa { return A; }"
    lexer = imported("a.l", text, '%import "other one.l"')
    assert overrides(guess_of(lexer, "unknown-length"))[0].startswith(
        '%replace rule "other one.l:2" '
    )
    mll = "rule t = parse 'a' { A } | 'b' { B }"
    assert imported("a.mll", mll, "%replace rule 1:28 -> as Z").names("ab") == ["A", "Z"]


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("%helper f(a, a) -> pop", "already in use"),
        ("%helper f(state) -> pop", "already in use"),
        ("%helper f(a b) -> pop", "expected `,`"),
        ("%helper f(a", "expected `,`"),
        ('%const "a > b" = 1', "`true` or `false`"),
        ("%const a = ?", "or a name"),
        ("%severity f = fatal", "`error`, `warning` or `none`"),
        ("%severity f", "expected `=`"),
        ("%replace rule 3 -> ... pop", "the end of the line"),
    ],
)
def test_a_bad_override_is_refused(flex, line, complaint):
    with pytest.raises(lexls.SpecError, match=complaint):
        flex("a ;", line)


@pytest.mark.parametrize("path", FIXTURES, ids=lambda path: path.name)
def test_every_override_that_is_offered_applies(path):
    assert broken_offers(path)[1] == []


MANY = """
old { if (legacy) yyless(1); return OLD; }
use { if (legacy) yyless(1); return USE; }
"<" { if (has_tags) BEGIN TAG; return LESS; }
"<!" BEGIN TAG;
[a-z]+ return IDENT;
<TAG>[^>]+ return STRING;
<TAG>">" BEGIN 0;"""


def lint_records(*arguments):
    return json.loads(run_lexls("lint", "--json", *arguments).stdout)["findings"]


def test_lint_gives_one_finding_for_a_cause_and_the_widest_first(flex):
    wide, narrow = lint_records(flex(MANY, header="%x TAG").path)
    assert (wide["hint"], narrow["hint"]) == ("%const has_tags = true", "%const legacy = true")
    assert (narrow["line"], [each["line"] for each in narrow["related"]]) == (4, [5])
    assert narrow["taken"]["override"] == "%const legacy = false"


@pytest.mark.parametrize("overrides", [(), ("%files *.x",)])
def test_samples_rank_the_guesses_by_what_they_recolour(flex, tmp_path, overrides):
    (tmp_path / "a.x").write_text("old use old < a\n")
    path = flex(MANY, *overrides, header="%x TAG").path
    found = lint_records(path, "--sample", tmp_path / "a.x")
    assert [each["hint"] for each in found] == ["%const legacy = true", "%const has_tags = true"]
    assert found[0]["recolours"] == len("ld" + "se" + "ld")
    assert run_lexls("lint", path, "--sample", tmp_path / "missing").returncode == 2


def test_an_allowance_takes_one_place_from_a_guess(flex):
    lexer = flex(MANY.replace("OLD;", "OLD; /* lint: allow unknown-condition */"), header="%x TAG")
    places = [(each.problem.location.line, each.related) for each in findings(lexer.spec)]
    assert places == [(6, ()), (5, ())]
