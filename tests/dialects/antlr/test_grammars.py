"""Grammars of several files, line breaks, recursion, roles and overrides."""

from random import Random

import pytest

import lexls
from lexls.spec.native.writer import write_spec
from tests.support import edit_randomly, run_lexls

LEXER = """lexer grammar Sea;
FUNC : 'func' ; STRUCT : 'struct' ; NEW : 'new' ; LET : 'let' ;
NAME : [a-zA-Z]+ ; BLANK : ' ' -> skip ; UNEXPECTED : . ;
"""
PARSER = """parser grammar Reef;
options { tokenVocab = Sea; }
functionDecl : 'func' name ; structDecl : STRUCT NAME ;
expression : NEW typeName | LET name | NAME ;
name : NAME ; typeName : name ;
"""
NESTED = "NOTE : '/*' (NOTE | .)*? '*/' -> channel(HIDDEN) ; NAME : [a-z]+ ;"


@pytest.mark.parametrize("name", ["Sea.g4", "Reef.g4"])
def test_either_file_of_a_pair_is_the_spec_and_the_parser_tells_roles(tmp_path, imported, name):
    (tmp_path / "Sea.g4").write_text(LEXER)
    (tmp_path / "Reef.g4").write_text(PARSER)
    grammar = imported(name, (tmp_path / name).read_text())
    assert [
        run for run in grammar.runs("func f struct S new T let x y") if run[1] != "keyword"
    ] == [
        *(("f", "function.definition"), ("S", "type.definition"), ("T", "type")),
        *(("x", "variable"), ("y", "variable")),
    ]
    assert grammar.messages("x ?") == ["error: unexpected '?'"]
    assert grammar.spec.guesses == ()


def test_a_keyword_that_the_parser_uses_in_two_ways_tells_nothing(imported):
    text = "grammar G; typeDecl : 'type' ID ; query : 'type' ID ; ID : [a-z]+ ; W : ' ' -> skip ;"
    assert imported("G.g4", text).runs("type x") == [("type", "keyword"), ("x", "variable")]


def test_without_a_parser_an_error_token_is_a_guess(imported):
    assert [guess.name for guess in imported("Sea.g4", LEXER).spec.guesses] == ["guessed-error"]
    quiet = imported("Sea.g4", LEXER, "%severity UNEXPECTED = none")
    assert (quiet.messages("?"), quiet.names("?"), quiet.spec.guesses) == ([], ["UNEXPECTED"], ())


def test_a_broken_parser_beside_a_lexer_is_passed_over(tmp_path, imported):
    (tmp_path / "Reef.g4").write_text(PARSER + "oops")
    assert imported("Sea.g4", LEXER).runs("func f")[1] == ("f", "variable")


def test_a_parser_may_take_the_tokens_of_a_combined_grammar(tmp_path, imported):
    (tmp_path / "Both.g4").write_text("grammar Both; a : '+' B ; B : 'b' ;")
    parser = "parser grammar P; options { tokenVocab = BothLexer; } a : B ;"
    assert imported("P.g4", parser).names("+b") == ["'+'", "B"]


def test_imports_are_found_in_the_project_and_followed_when_they_change(tmp_path):
    for folder in (".git", "lib", "src"):
        (tmp_path / folder).mkdir()
    (tmp_path / "src" / "G.g4").write_text("lexer grammar G; import Part; A : 'a' -> mode(M) ;")
    for name in ("B", "C"):
        part = f"lexer grammar Part; import G; A : 'x' ; mode M; {name} : 'b' ;"
        (tmp_path / "lib" / "Part.g4").write_text(part)
        assert [token.name for token in lexls.load(tmp_path / "src/G.g4").scan("ab")] == ["A", name]


def test_a_grammar_is_told_by_its_text():
    lexer = lexls.compile("/* %% */ // rule x = parse\ngrammar G; a : 'x' ;")
    assert [token.name for token in lexer.scan("x")] == ["'x'"]


@pytest.mark.parametrize(
    "rules",
    [
        r"END : '\r\n' ; LINE : ~'\r'+ ;",
        r"END : CR LF ; LINE : ~[\r]+ ; fragment CR : '\r' ; fragment LF : [\n] ;",
        r"END : '\r' ; LINE : ~[\r]+ ;",
    ],
)
@pytest.mark.parametrize("line_break", ["\r\n", "\n", "\r"])
def test_a_grammar_for_crlf_or_cr_takes_any_line_break(imported, rules, line_break):
    grammar = imported("G.g4", f"lexer grammar G; {rules}")
    assert grammar.names(f"a{line_break}b") == ["LINE", "END", "LINE"]


def test_a_grammar_with_a_rule_for_lf_keeps_it(imported):
    grammar = imported("G.g4", r"lexer grammar G; CRLF : '\r\n' ; LF : '\n' ;")
    assert grammar.names("\n") == ["LF"]


def test_nesting_has_no_limit_and_makes_one_token(antlr):
    grammar, note = antlr(NESTED, "%role token NOTE = string"), "/* a\n" * 500 + "*/" * 500
    assert [(t.text, t.role, t.name) for t in grammar.lexer.scan(note + "x")] == [
        *((note, "string", "NOTE"), ("x", "variable", "NAME"))
    ]
    assert [name for name, *_ in grammar.remarks] == ["recursive-rule"]


def test_nesting_that_is_never_closed_is_no_error(antlr):
    grammar = antlr(NESTED)
    assert grammar.runs("/* a /* b */ c") == [("/* a /* b */ c", "comment")]
    assert grammar.messages("/* a /* b */ c") == ["warning: this NOTE is never closed"]


@pytest.mark.usefixtures("tiny_blocks")
def test_nesting_stays_right_under_edits(antlr):
    edit_randomly(antlr(NESTED).lexer, "/* a /* b */ */ c", ["/*", "*/", "a", "\n"], Random(0), 200)


def test_a_very_ambiguous_rule_is_read_by_its_first_ways(antlr):
    strings = " | ".join(f"'{q}' ('\\\\' . | ~'{q}')* '{q}'" for q in '"`')
    grammar = antlr(f"CODE : '{{' (CODE | {strings} | '/*' .*? '*/' | '#' ~'\\n'* | .)*? '}}' ;")
    assert grammar.names('{ "}" { /* } */ { `{` } } # }\n } {}') == ["CODE", "CODE"]
    assert "ambiguous-rule" in [name for name, *_ in grammar.remarks]


def test_a_class_that_is_written_as_a_thousand_alternatives(antlr):
    letters = " | ".join(f"'\\u{code:04X}'" for code in range(0x4E00, 0x5600, 2))
    grammar = antlr(f"A : '<' (A | L+ '.')*? '>' ; fragment L : {letters} ;")
    assert grammar.names("<\u4e00.<<\u4e02\u4e04.>>>") == ["A"]
    assert "ambiguous-rule" not in [name for name, *_ in grammar.remarks]


def test_a_file_of_fragments_loads_and_has_no_findings(imported):
    assert imported("G.g4", "lexer grammar G; fragment A : 'a' ;").remarks == []


def test_simple_rules_stay_readable(antlr):
    rules = "options { caseInsensitive = true; } IF : 'if' ; C : '/*' .*? '*/' ; N : D+ ;"
    written = " ".join(write_spec(antlr(rules + "fragment D : [0-9] ;").spec).split())
    long = write_spec(antlr("S : '[' L ']' ; fragment L : '=' L '=' | '[' .*? ']' ;").spec)
    assert '\n"[==[" ~"]==]"  ' in long
    for line in (
        '(?i: "if") -> keyword as IF',
        '"/*" ~"*/" -> comment as C',
        "{D}+ -> number as N",
    ):
        assert line in written


@pytest.mark.parametrize(
    ("rule", "text", "role"),
    [
        ("X : '!' ~'\\n'* -> channel(HIDDEN) ;", "! a b", "comment"),
        ("channels { COMMENTS } X : '@' [a-z]+ -> channel(COMMENTS) ;", "@a", "comment"),
        ("Directive : '#' ~'\\n'* -> channel(HIDDEN) ;", "#if a", "macro"),
        ("LocalIdent : '%' ([a-z]+ | '\"' ~'\"'* '\"') ;", "%a", "variable"),
        ("Identifier : [a-z]+ | '`' ~'`'+ '`' ;", "`a`", "variable"),
        ("Fraction : [.,] [0-9]+ ;", ",5", "number"),
        ("STRING : [a-z]+ ;", "a", "variable"),
        ("NUMCONST : [0-9]+ | '$' [0-9A-F]+ ;", "$F", "number"),
        ("COMMENT : 'comment' ;", "comment", "keyword"),
        ("O : '\"' -> more, mode(S) ; mode S; T : '\"' ; P : . -> more ;", '"a b"', "string"),
    ],
)
def test_roles(antlr, rule, text, role):
    assert antlr(rule).runs(text) == [(text, role)]


def test_overrides(antlr):
    grammar = antlr(
        "A : 'a' ; mode M; NAME : [a-z]+ ; DOT : '.' -> mode(DEFAULT_MODE) ;\nBANG : '!' ;",
        "%entry M",
        "%words builtin in NAME = len",
        "%role token DOT = label",
        "%replace rule BANG -> tag as LOUD",
    )
    assert grammar.runs("len!a.") == [
        ("len", "builtin"),
        ("!", "tag"),
        ("a", "variable"),
        (".", "label"),
    ]
    assert grammar.names("!a.a") == ["LOUD", "NAME", "DOT", "A"]
    with pytest.raises(lexls.SpecError, match="%entry names N, which is not a mode"):
        antlr("A : 'a' ;", "%entry N")


def test_lint(tmp_path):
    (tmp_path / "G.g4").write_text(
        "lexer grammar G;\nA : [A-z]+ ;\nIF : 'if' ;\nfragment F : 'f' ;"
    )
    output = run_lexls("lint", "G.g4", cwd=tmp_path).stdout
    for line, name in ((2, "suspicious-range"), (3, "shadowed-rule"), (4, "unused-definition")):
        assert any(f"G.g4:{line}:" in each and name in each for each in output.splitlines())


def test_a_grammar_of_2700_rules_fits_the_limits(antlr):
    random = Random(0)
    words = {"".join(random.choices("abcdefghilmnoprstu_", k=12)) for _ in range(2700)}
    rules = "".join(f"K_{word} : 'kw{word}' ;\n" for word in sorted(words))
    grammar = antlr(f"options {{ caseInsensitive = true; }} {rules} NAME : [\\p{{L}}_]+ ;")
    assert grammar.names(f"KW{min(words)} kw") == [f"K_{min(words)}", "NAME"]
