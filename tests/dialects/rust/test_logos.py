"""Attributes, priorities and several enums."""

import pytest

import lexls
from tests.dialects.rust.support import FIXTURES, guesses, named

TWO = """
#[derive(Logos)] enum Small { #[token("a")] A }
#[derive(logos::Logos)] enum Token { #[token("a")] One, #[token("b")] Two, #[token("c")] Three }
#[cfg(test)] mod tests { #[derive(Logos)] enum Broken { #[regex("(")] A } }
"""


def test_a_tour(imported):
    lexer = imported("tour.rs", (FIXTURES / "tour.rs").read_text())
    text = 'let größe = 1_0.5; SELECT "a\\"" r#"b"c"# /* /* d */ */ #pass #if // e'
    assert lexer.runs(text) == [
        ("let", "keyword"),
        ("größe", "variable"),
        ("=", "operator"),
        ("1_0.5", "number"),
        (";", "punctuation"),
        ("SELECT", "keyword"),
        ('"a\\""', "string"),
        ('r#"b"c"#', "string"),
        ("/* /* d */ */", "comment"),
        ("#pass", "keyword"),
        ("#if", "macro"),
        ("// e", "comment"),
    ]
    assert " ".join(lexer.names(text)) == (
        "Let Name Equals Number Semicolon Select Text RawText Directive"
    )
    assert lexer.messages(text) == []
    assert lexer.messages("/* /* */") == ["error: unclosed comment"]


@pytest.mark.parametrize(
    ("loser", "winner"),
    [
        ('#[regex("[a-z]+")]', '#[token("ab")]'),
        ('#[regex("a[a-z]*")]', '#[regex("[a-z]{2}")]'),
        ('#[regex("ab|x")]', '#[regex("(ab|xyz)c?")]'),
        ('#[token("ab")]', '#[regex("[a-z]+", priority = 5)]'),
        ('#[token("ab", priority = 1)]', '#[regex("[a-z]+")]'),
        ('#[regex("[a-z]+")]', '#[regex("a[a-z]*")]'),  # a tie today, but not before 0.14
    ],
)
def test_priority_decides_and_not_order(logos, loser, winner):
    assert logos(f"{loser} Loser, {winner} Winner,").names("ab") == ["Winner"]


def test_a_class_counts_for_less_in_a_file_with_an_error_variant(logos):
    variants = '#[regex("[a-z][a-z]")] Pair, #[regex("[a-z]+", priority = 3)] Word,'
    assert logos(variants).names("ab") == ["Pair"]
    assert logos(variants + "#[error] Error,").names("ab") == ["Word"]


def test_case_options_and_subpatterns(logos):
    lexer = logos(
        """#[token("é", ignore(case))] Any, #[regex("ök", ignore(ascii_case))] Ascii,
        #[regex("(?&two)!", ignore(case))] Sub,""",
        options='#[logos(subpattern one = "x|y", subpattern two = "(?&one){2}")]',
    )
    assert lexer.names("É öK ÖK xY!") == ["Any", "Ascii", "Sub"]


def test_the_forms_before_0_11(imported):
    text = """#[derive(Logos)] %s enum Token {
        #[end] End, #[error] Error, #[token = "if"] If, #[regex = "[a-z]+"] Word,
        #[token = "<"] #[callback = "angled"] Angled, #[regex("[0-9]", callback = "digit")] Digit,
    }
    fn digit(lex: &mut Lexer) {}
    fn angled(lex: &mut Lexer) { if let Some(n) = lex.remainder().find('>') { lex.bump(n + 1) } }"""
    lexer = imported("old.rs", text % "")
    assert lexer.names("if\tx <a b> 1") == ["If", "Word", "Angled", "Digit"]
    assert lexer.messages("if\tx") == []
    assert imported("old.rs", text % '#[logos(trivia = "_")]').messages("a_b") == []
    assert imported("old.rs", text % "#[logos(trivia())]").messages("a b") != []


def test_error_variants_report_unless_they_skip(logos):
    lexer = logos('#[error] #[regex("#.*", logos::skip)] #[token("?")] Nothing,')
    assert lexer.messages("? # a") == ["error: unexpected '?'"]


def test_an_error_by_name_is_a_guess_and_a_keyword_is_none(logos):
    variants = '#[regex("\'[a-z]*")] UnterminatedString, #[token("error")] Error,'
    lexer = logos(variants)
    assert lexer.messages("error 'a") == ["error: unterminated string"]
    assert guesses(lexer) == ["guessed-error"]
    settled = logos(variants, lexer.spec.guesses[0].alternatives[0].override)
    assert (settled.messages("'a"), guesses(settled)) == ([], [])


def test_features_are_kept_until_a_constant_says_otherwise(logos):
    variants = """#[cfg(all(feature = "a-b", not(test)))] #[token("x")] X,
        #[cfg_attr(not(feature = "a-b"), token("y"))] Y, #[cfg(test)] #[token("z")] Z,"""
    assert logos(variants).names("x y z") == ["X", "Y"]
    assert guesses(logos(variants)) == ["unknown-condition"]
    assert logos(variants, "%const a_b = true").names("x y") == ["X"]
    assert logos(variants, "%const a_b = false").names("x y") == ["Y"]


def test_slips_are_pointed_out(logos):
    options = '#[logos(subpattern idle = "a")]'
    lexer = logos('#[regex("<.*?>")] Tag,', "%const absent = 1", options=options)
    assert {name for name, _, _ in lexer.remarks} >= {
        "lazy-repeat",
        "unused-definition",
        "unused-hint",
    }
    assert logos('#[regex("//.*?")] #[regex("<[^>]*?>")] Comment,').remarks == []


def test_the_richest_enum_is_the_first_state_unless_another_is_named(imported):
    assert imported("two.rs", TWO).names("a") == ["One"]
    assert imported("two.rs", TWO, "%entry Small").names("a") == ["A"]
    entering = imported("two.rs", TWO, "%replace token Two -> ..., begin Small")
    assert entering.names("aba") == ["One", "Two", "A"]
    with pytest.raises(lexls.SpecError, match="did you mean `Small`"):
        imported("two.rs", TWO, "%entry Smal")


def test_morphs_in_a_wrapper_nest_code_in_strings(imported):
    lexer = imported("modes.rs", (FIXTURES / "modes.rs").read_text())
    text = '{ "a\\n${ {1} "b" } c" } 2'
    assert " ".join(lexer.names(text)) == (
        "LeftBrace Open Text Escape Hole LeftBrace Number RightBrace Open Text Close RightBrace"
        " Text Close RightBrace Number"
    )
    assert lexer.runs('"a\\n" 1') == [
        ('"a', "string"),
        ("\\n", "string.escape"),
        ('"', "string"),
        ("1", "number"),
    ]
    assert (lexer.messages(text), guesses(lexer)) == ([], [])
    assert lexer.messages('"a') == ["error: '\"' is never closed"]


def test_a_callback_may_scan_a_block_with_another_enum(logos):
    code = """#[derive(Logos)] #[logos(skip " ")] enum Sum {
        #[regex("[0-9]+")] Term, #[token("end")] End }
    fn sum(lex: &mut Lexer<Token>) {
        let mut inner = lex.clone().morph::<Sum>();
        while let Some(token) = inner.next() { match token { Ok(Sum::End) => break, _ => {} } }
        *lex = inner.morph();
    }"""
    lexer = logos('#[token("sum", sum)] Sum, #[regex("[a-z]+")] Name,', code=code)
    assert lexer.names("a sum 1 2 end b") == ["Name", "Sum", "Term", "Term", "End", "Name"]
    assert lexer.messages("sum 1") == []  # only a string or a comment is sure to need its end


def test_a_condition_on_leaving_an_enum_is_taken_to_count_marks(logos):
    code = """#[derive(Logos)] enum Raw { #[regex("[^>]+|>")] Text, #[regex(">=+")] End }
    fn step(&mut self) { match self.next() {
        Token::Start => self.inner = self.outer.morph::<Raw>(),
        Raw::End if self.inner.slice().len() == self.size => self.outer = self.inner.morph(),
    } }"""
    lexer = logos('#[regex("=+<")] Start, #[regex("[a-z]+")] Name,', code=code)
    assert named(lexer, "==<a>=b>== c")[-2:] == [("End", ">=="), ("Name", "c")]
    assert guesses(lexer) == ["unknown-state"]


def test_a_lone_quote_shows_a_switch_that_is_made_in_another_file(logos):
    code = """#[derive(Logos)] enum Inside { #[regex("[^']+")] Text, #[token("'")] Close }"""
    lexer = logos("""#[token("'")] Open, #[regex("[a-z]+")] Name,""", code=code)
    assert lexer.names("'?' a") == ["Open", "Text", "Close", "Name"]
    assert (lexer.messages("'?"), guesses(lexer)) == ([], ["unknown-state"])


def test_nothing_is_reported_where_a_switch_cannot_be_followed(logos):
    code = """#[derive(Logos)] enum Other { #[token("?")] Query }
    fn later(lex: Lexer<Token>) { lex.morph::<Other>(); }"""
    lexer = logos('#[regex("[a-z]+")] Name,', code=code)
    assert (lexer.messages("a ?"), "unread-switch" in guesses(lexer)) == ([], True)
    strict = logos(
        '#[regex("[a-z]+")] Name,', "%const unread_switch_mutes_errors = false", code=code
    )
    assert (len(strict.messages("a ?")), "unread-switch" in guesses(strict)) == (1, False)
    for peek in ("Other::lexer(lex.remainder())", "let copy = lex.clone().morph::<Other>()"):
        peeking = code.replace("lex.morph::<Other>()", peek)
        assert len(logos('#[regex("[a-z]+")] Name,', code=peeking).messages("a ?")) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fn main() {}", r"no enum with #\[derive\(Logos\)\]"),
        ('// #[derive(Logos)]\nenum T { #[token("a")] A }', "no enum with"),
        ("#[derive(Logos)] enum T { A }", "has no #.token"),
        ("macro_rules! m { () => { #[derive(Logos)] enum T { $x } } }", "macro builds"),
        ("#[derive(Logos)] enum T { #[token(A)] A }", "expected a string literal"),
        ("#[derive(Logos)] enum T { #[token] A }", "expected a string literal"),
        ('#[derive(Logos)] enum T { #[token("\\d")] A }', "Rust has no escape"),
        ('#[derive(Logos)] enum T { #[token("a", priority = x)] A }', "whole number"),
        ('#[derive(Logos)] enum T { #[token("a", |x|)] A }', "expected a callback"),
        ('#[derive(Logos)] enum T { #[token("a")] A B }', "cannot be parsed"),
        pytest.param('r#"' * 50_000, "too much work", id="unclosed literals"),
    ],
)
def test_a_file_that_is_no_lexer(imported, text, message):
    with pytest.raises(lexls.SpecError, match=message):
        imported("bad.rs", text)
