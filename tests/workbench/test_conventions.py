"""Comment marks, brackets and quotes: as stated, or worked out from the rules."""

import re

import pytest

from lexls.compiler.pipeline import compile_spec
from lexls.compiler.snapshot import take_snapshot
from lexls.workbench.conventions import Conventions, conventions_of, language_configuration

WORDS = "<*> [ \\n]+ -> skip\n[a-z]+ -> variable\n[0-9]+ -> number\n"


def conventions_at(path):
    spec = take_snapshot(str(path)).spec
    return conventions_of(spec, compile_spec(spec))


@pytest.fixture
def found(tmp_path):
    def find(rules, header=""):
        (tmp_path / "k.lexls").write_text(f"{header}\n%%\n{rules}\n{WORDS}")
        return conventions_at(tmp_path / "k.lexls")

    return find


def pairs(text):
    return tuple(zip(text[::2], text[1::2], strict=True))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("mylang", Conventions("//", ("/*", "*/"), pairs("()[]{}"), ('"',))),
        ("c", Conventions("//", ("/*", "*/"), pairs("()[]{}"), ('"', "'"))),
        ("lua", Conventions("--", ("--[[", "]]"), pairs("()[]{}"), ('"', "'"))),
        ("python", Conventions("#", None, pairs("()[]{}"), ('"', "'"), ":")),
        ("json", Conventions(None, None, pairs("[]{}"), ('"',))),  # it only rejects comments
    ],
)
def test_the_bundled_grammars(name, expected):
    assert conventions_at(name) == expected


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ('"{" [^}]* "}" -> comment\n[()] -> text', Conventions(None, ("{", "}"), pairs("()"))),
        ('";" .* \\n -> skip\n[(){}] -> punctuation', Conventions(";", None, pairs("(){}"))),
        ('"##" .* -> comment\n"#" [^#\\n]* -> comment.doc', Conventions("##")),
        ('(?i: rem) (" " .*)? -> comment', Conventions("REM")),
        ('"(*" ([^*] | "*"+ [^*)])* "*"+ ")" -> comment', Conventions(None, ("(*", "*)"))),
        ('"/*" !([^]* "*/" [^]*) "*/"? -> comment', Conventions(None, ("/*", "*/"))),
        ('"#" .* -> skip\n"//" .* -> skip', Conventions("//")),
        ('^ "*" .* -> comment\n"*" -> operator', Conventions()),  # editors put it after the indent
    ],
)
def test_marks_are_found_in_the_rules(found, rules, expected):
    assert found(rules) == expected


@pytest.mark.parametrize("enter", ["push", "begin"])
def test_marks_that_are_matched_only_in_another_state(found, enter):
    rules = f"""
        "<%" -> keyword, {enter} CODE
        <CODE> [a-z0-9]+ -> variable
        <CODE> [()\\[\\]] -> punctuation
        <CODE> "#" .* -> comment
        <CODE> "'" -> string, push STRING
        <STRING> "'" -> string, pop
        <STRING> [^']+ -> string
    """
    assert found(rules, "%xstate CODE STRING") == Conventions("#", None, pairs("()[]"), ("'",))


def test_what_only_a_string_a_comment_or_an_unreachable_state_takes_is_no_mark(found):
    rules = """
        "<" -> string, push STRING
        <STRING> ">" -> string, pop
        <STRING> [^>] -> string
        "%" -> more, begin NOTE
        <NOTE> . -> more
        <NOTE> \\n -> comment, begin INITIAL
        <NEVER> [a-z()] -> punctuation
    """
    assert found(rules, "%xstate STRING NOTE NEVER") == Conventions("%")


def test_an_embedded_grammar_lends_no_marks(found):
    rules = '"<" -> keyword, push C\n<C> ">" -> keyword, pop'
    assert found(rules, '%embed C "c"') == Conventions()


def test_stated_marks_replace_those_of_their_kind(found):
    rules = '"#" .* | "/*" ~"*/" -> comment\n[()] -> punctuation\n\\" [^"]* \\" -> string'
    assert found(rules) == Conventions("#", ("/*", "*/"), pairs("()"), ('"',))
    assert found(rules, '%comment "##"\n%quotes none') == Conventions("##", None, pairs("()"))
    stated = found(rules, '%comment none\n%brackets "do" "end" "<" ">"')
    assert stated == Conventions(None, None, (("do", "end"), ("<", ">")), ('"',))


def test_a_word_is_a_bracket_that_is_not_closed_while_it_is_typed():
    conventions = Conventions(brackets=(("do", "end"), ("(", ")")), quotes=("'",))
    configuration = language_configuration(conventions)
    assert configuration["brackets"] == [["do", "end"], ["(", ")"]]
    assert [pair["open"] for pair in configuration["autoClosingPairs"]] == ["(", "'"]


@pytest.mark.parametrize(
    ("line", "indents"), [("if a:", True), ("else: ", True), ("a: b", False), ("  (* so:", False)]
)
def test_a_block_opener_indents_unless_it_ends_a_comment(line, indents):
    (rule,) = language_configuration(Conventions("(*", block_opener=":"))["onEnterRules"]
    assert bool(re.search(rule["beforeText"], line)) == indents
