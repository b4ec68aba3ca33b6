"""LALRPOP's built-in lexer."""

import pytest

import lexls
from tests.dialects.rust.support import FIXTURES, guesses

TOUR = (FIXTURES / "tour.lalrpop").read_text()


@pytest.fixture
def lalrpop(imported):
    return lambda text, *overrides: imported("grammar.lalrpop", f"grammar;\n{text}", *overrides)


def test_a_tour(imported):
    lexer = imported("tour.lalrpop", TOUR)
    tokens = lexer.lexer.scan('let é = 1; Select "a", while -- b')
    assert [(t.name, t.role) for t in tokens if t.role != "whitespace"] == [
        ('"let"', "keyword"),
        ("NAME", "variable"),
        ('"="', "operator"),
        ("Number", "number"),
        ('";"', "punctuation"),
        ('"SELECT"', "keyword"),
        ("Text", "string"),
        ('","', "punctuation"),
        ('"while"', "keyword"),
        (None, "comment"),
    ]
    assert len(lexer.spec.rules) == 11  # none from code, comments or attributes
    assert guesses(lexer) == ["unknown-condition"]
    assert imported("tour.lalrpop", TOUR, "%const loops = false").names("while") == ["NAME"]


@pytest.mark.parametrize(
    ("block", "name"),
    [
        ("", '"if"'),
        ('match { r"[a-z]+", _ }', '"if"'),
        ('match { r"[a-z]+" } else { _ }', 'r"[a-z]+"'),
        ('match { r"i." => EARLY } else { _ }', "EARLY"),
    ],
)
def test_an_earlier_block_wins_and_then_a_literal(lalrpop, block, name):
    assert lalrpop(f'{block} A = r"[a-z]+" "if";').names("if") == [name]


def test_blanks_are_skipped_only_if_nothing_else_is(lalrpop):
    assert lalrpop('A = "a" "\\n";').names("a\n\u2003a") == ['"a"', '"a"']
    assert lalrpop('A = "a";').runs("\u2003\u3000") == []
    skipping = lalrpop('match { "_" => { }, _ } A = "a";')
    assert (skipping.messages("a_a"), len(skipping.messages("a a"))) == ([], 1)


def test_conditions_and_unused_macros_have_no_terminals(lalrpop):
    lexer = lalrpop('A = M<"a">; M<T> = { T "b" if T != "c" => () }; Idle<T> = "d" T;')
    assert lexer.names("a b c d") == ['"a"', '"b"']


def test_overrides_name_a_terminal_as_the_grammar_does(lalrpop):
    overrides = [
        "%role token '\"int\"' = type",
        "%words keyword in Id = if",
        "%%",
        '"#" .* -> comment',
    ]
    lexer = lalrpop('A = "int" Id; Id = r"[a-z]+";', *overrides)
    assert [role for _, role in lexer.runs("int if x # a")] == [
        "type",
        "keyword",
        "variable",
        "comment",
    ]


def test_an_external_lexer_is_named(lalrpop, tmp_path):
    text = 'extern { type Location = usize; enum lexer::Token<\'a> { "a" => Token::A } } A = "a";'
    with pytest.raises(lexls.SpecError, match="the Rust file in which `Token` derives Logos"):
        lalrpop(text)
    (tmp_path / "tokens.rs").write_text('#[derive(Logos)] enum Token { #[token("a")] A }')
    with pytest.raises(lexls.SpecError, match=r"give .*tokens\.rs instead"):
        lalrpop(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no terminals"),
        ('A = "a', "never closed"),
        ('A = { "a" ', "never closed"),
        ('A = "a"; /* /* */', "never closed"),
        ('A = "a");', "closes nothing"),
        ("A", "expected `=`"),
        ('"a"', "expected a nonterminal"),
        ("match { 1 }", "no entry"),
        ('match { "a" } A = "b";', "lacks this terminal"),
        ('A = r"a*?";', "no lazy repeats"),
        ('A = r"(?P<n>a)";', "no named groups"),
        ('A = r"a$";', "no anchors"),
    ],
)
def test_a_grammar_that_lalrpop_refuses(lalrpop, text, message):
    with pytest.raises(lexls.SpecError, match=message):
        lalrpop(text)
