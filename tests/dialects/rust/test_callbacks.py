"""What logos callbacks give, and the tokens that they finish by hand."""

import pytest

from tests.dialects.rust.support import guesses, named

WORD = '#[regex("[a-z]+")] Word,'


def verdicts(lexer, text):
    return ["error" if lexer.messages(w) else [*lexer.names(w), "skip"][0] for w in text.split()]


@pytest.mark.parametrize(
    ("callback", "expected"),
    [
        ("logos::skip", "skip skip skip"),
        ("|_| Skip", "skip skip skip"),
        ("callback = |_| Ok(logos::Skip), priority = 3", "skip skip skip"),
        ("|_| false", "error error error"),
        ("|l| l.slice().len() < 3", "It It error"),
        ("|l| !l.slice().starts_with(\"a\") || l.slice().ends_with('b')", "error It It"),
        ("|l| if l.slice().contains('b') { Filter::Skip } else { Filter::Emit(()) }", "It skip It"),
        ('|l| match l.slice() { "a" | "x" => Token::Other, _ => Token::It }', "Other It It"),
        ('|l| match &*l.slice().to_lowercase() { "xyz" => None, _ => Some(()) }', "It It error"),
        ('|l| { let s = l.slice(); if s == "ab" { return Err(E) } Ok(()) }', "It error It"),
        ("|l| judge(l.slice())", "skip It It"),
        ('|l| match l.slice() { "a" => Skip, _ => unreachable!() }', "skip skip skip"),
    ],
)
def test_a_result_that_hangs_on_the_lexeme(logos, callback, expected):
    code = (
        'fn judge(s: &str) -> Filter<()> { if s != "a" { Filter::Emit(()) } else { Filter::Skip } }'
    )
    lexer = logos(f'#[regex("[a-zA-Z]+", {callback})] It, Other,', code=code)
    assert verdicts(lexer, "a ab XYZ") == expected.split()
    assert guesses(lexer) == []


def test_false_and_none_may_be_values(logos):
    lexer = logos('#[token("a", |_| false)] A(bool), #[token("b", |_| None)] B(Option<u8>),')
    assert verdicts(lexer, "a b") == ["A", "B"]


def test_a_message_comes_from_a_string_or_a_name(logos):
    lexer = logos(
        """#[token("a", |_| Err("not here".into()))] #[token("b", |_| Err(Fault::StrayTab))] A,"""
    )
    assert lexer.messages("a b") == ["error: not here", "error: stray tab"]


@pytest.mark.parametrize(
    "callback",
    [
        "|l| l.slice().parse::<u8>().ok()",
        "|l| if odd(l.slice()) { Err(E) } else { Ok(1) }",
        "|l| { if good(l.slice()) { return Ok(1) } Err(E) }",
        "|l| { for c in l.slice().chars() { if c == 'a' { return Some(1) } } None }",
        '|l| if odd() { if l.slice() == "a" { None } else { Some(1) } } else { None }',
        "|l| { let Some(n) = value(l.slice()) else { return None }; Some(n) }",
    ],
)
def test_what_is_not_known_makes_no_error(logos, callback):
    lexer = logos(f'#[regex("[a-z]+", {callback})] It(u8),')
    assert (verdicts(lexer, "a b"), guesses(lexer)) == (["It", "It"], ["unchecked-error"])


@pytest.mark.parametrize("condition", ["l.extras.is_terse", "l.extras.depth > 0"])
def test_each_alternative_of_a_condition_settles_it(logos, condition):
    callback = f"|l| if {condition} {{ Filter::Skip }} else {{ Filter::Emit(()) }}"
    variants = f'#[token("a", {callback})] It,'
    (guess,) = logos(variants).spec.guesses
    lexers = [logos(variants, reading.override) for reading in guess.alternatives]
    assert [verdicts(lexer, "a") for lexer in lexers] == [["skip"], ["It"]]
    assert lexers[-1].remarks == []


def test_a_function_is_found_in_its_module_or_described_by_a_helper(logos, tmp_path):
    variants = '#[regex("[a-z]+", quiet)] It,'
    code = "use crate::helpers::{other, quiet};"
    assert guesses(logos(variants, code=code)) == ["unknown-helper"]
    assert verdicts(logos(variants, "%helper quiet -> skip", code=code), "a") == ["skip"]
    (tmp_path / "helpers.rs").write_text("pub fn quiet(_: &mut Lexer<Token>) -> Skip { Skip }")
    lexer = logos(variants, code=code)
    assert (verdicts(lexer, "a"), guesses(lexer)) == (["skip"], [])


FIND = "let n = lex.remainder().find({})?; lex.bump(n{}); Some(())"
ESCAPED = r"""let mut chars = lex.remainder().char_indices();
    while let Some((n, c)) = chars.next() { match c {
        '\\' => { chars.next(); } '\n' => return None,
        '"' => { lex.bump(n + 1); return Some(()) } _ => {}
    } } None"""
PAIRS = """let mut depth = 1;
    for (n, pair) in lex.remainder().as_bytes().windows(2).enumerate() { match (pair[0], pair[1]) {
        (b'(', b'*') => depth += 1,
        (b'*', b')') => { depth -= 1; if depth == 0 { lex.bump(n + 2); return Some(()) } }
        _ => {}
    } } None"""


@pytest.mark.parametrize(
    ("opener", "body", "token", "rest"),
    [
        ('"/*"', FIND.format('"*/"', " + 2"), "/* /* \n? */", " b"),
        ('"<!--"', FIND.format("END", " + END.len()"), "<!-- -- > -->", "b"),
        ('"@"', FIND.format("' '", ""), "@?!", " b"),
        ('"\\""', ESCAPED, '"a\\"?\\\\"', "b"),
        ('"(*"', PAIRS, "(* (* ? *) * *)", "b"),
    ],
)
def test_an_ending_that_is_read(logos, opener, body, token, rest):
    code = f'const END: &str = "-->"; fn on(lex: &mut Lexer<Token>) -> Option<()> {{ {body} }}'
    lexer = logos(f"#[token({opener}, on)] It, {WORD}", code=code)
    assert named(lexer, token + rest) == [("It", token), ("Word", "b")]
    assert (lexer.messages(token + rest), guesses(lexer)) == ([], [])
    (unclosed,) = lexer.lexer.scan("a " + token[:-1]).diagnostics
    assert (unclosed.start, "is never closed" in unclosed.message) == (2, True)


def test_a_string_that_stops_at_a_line_break_spoils_no_later_line(logos):
    code = f"fn on(lex: &mut Lexer<Token>) -> Option<()> {{ {ESCAPED} }}"
    lexer = logos(f'#[token("\\"", on)] It, {WORD}', code=code)
    assert named(lexer, '"a\nb') == [("It", '"a'), ("Word", "b")]
    assert len(lexer.messages('"a\nb')) == 1
    assert lexer.runs('"a') == [('"a', "string")]


def test_a_comment_runs_to_the_end_of_its_line_but_only_from_its_own_opener(logos):
    rest = "lex.remainder()"
    callback = f"|lex| lex.bump({rest}.find('\\n').unwrap_or({rest}.len()))"
    lexer = logos(f'#[token("#", {callback})] Comment, #[token("#[")] Attribute, {WORD}')
    text = "#[a # b\n#"
    assert named(lexer, text) == [
        ("Attribute", "#["),
        ("Word", "a"),
        ("Comment", "# b"),
        ("Comment", "#"),
    ]
    assert (lexer.messages(text), lexer.runs("# b")) == ([], [("# b", "comment")])


@pytest.mark.parametrize(
    ("opener", "token"),
    [
        ('r#"b?r#*""#', 'br##"a"#?"##'),
        ('r#"r#*""#', 'r"\\"'),
        (r'r"--\[=*\["', "--[=[ ]] ]==] ]=]"),
    ],
)
def test_a_closer_has_as_many_marks_as_its_opener(logos, opener, token):
    callback = "|lex| { let n = end(lex.slice().len(), lex.remainder())?; lex.bump(n); Some(()) }"
    lexer = logos(f"#[regex({opener}, {callback})] It, {WORD}")
    assert named(lexer, token + " b") == [("It", token), ("Word", "b")]
    assert (lexer.messages(token[:-1]), guesses(lexer)) == ([], ["unknown-ending"])


def test_an_inner_enum_that_only_finishes_a_comment(logos):
    code = """fn comment(lex: &mut Lexer<Token>) -> Skip {
        #[derive(Logos)] enum Mark { #[token("{-")] Open, #[token("-}")] Close }
        let (mut inner, mut depth) = (Mark::lexer(lex.remainder()), 1);
        while depth > 0 { match inner.next() {
            Some(Ok(Mark::Open)) => depth += 1, Some(Ok(Mark::Close)) | None => depth -= 1, _ => {}
        } }
        lex.bump(inner.span().end);
        Skip
    }"""
    lexer = logos(f'#[token("{{-", comment)] {WORD}', code=code)
    assert lexer.runs("{- {- -} ? -} a") == [("{- {- -} ? -}", "comment"), ("a", "variable")]
    assert lexer.names("{- a -} a") == ["Word"]


def test_a_wrapper_may_finish_a_quote(logos):
    code = """fn next(&mut self) { match self.lexer.next() { Token::Quote => self.string(), } }
    impl Scanner { fn string(&mut self) {
        let is_long = self.lexer.remainder().starts_with("''");
        self.lexer.bump(length(is_long));
    } }"""
    lexer = logos(f"""#[token("'")] Quote, {WORD}""", code=code)
    assert [text for _, text in named(lexer, "'?' '''a'?''' b")] == ["'?'", "'''a'?'''", "b"]
    assert set(guesses(lexer)) == {"unknown-ending"}


def test_an_outside_function_on_a_quote_is_taken_to_finish_it(logos):
    lexer = logos(f'#[token("\\"", strings::finish)] Text, {WORD}')
    assert lexer.runs('"a\\"?" b') == [('"a\\"?"', "string"), ("b", "variable")]
    assert (lexer.messages('"a'), set(guesses(lexer))) == ([], {"unknown-helper", "unknown-ending"})


def test_errors_end_where_text_of_unknown_length_is_taken(logos):
    variants = f'#[regex("<<[A-Z]+", |lex| lex.bump(heredoc(lex.remainder())))] Here, {WORD}'
    lexer = logos(variants)
    assert (len(lexer.messages("? <<A ?")), guesses(lexer)) == (1, ["unknown-ending"])
    settled = logos(variants, lexer.spec.guesses[0].alternatives[0].override)
    assert (len(settled.messages("? <<A ?")), guesses(settled)) == (2, [])


def test_a_mark_that_is_only_sometimes_an_opener_stays_a_mark(logos):
    callback = """|lex| {
        if lex.span().start == 0 { lex.bump(lex.remainder().find('\\n')?); return Token::Shebang }
        Token::Hash
    }"""
    lexer = logos(f'#[token("#", {callback})] Shebang, Hash, {WORD}')
    assert (lexer.names("a #b"), guesses(lexer)) == (["Word", "Hash", "Word"], ["unknown-ending"])
