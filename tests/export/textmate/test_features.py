"""Each feature of the spec language, in vscode-textmate: exact, or else with its note."""

from random import Random

import pytest

from lexls.export.textmate import VERBATIM, notes
from tests.export.textmate import engines
from tests.export.textmate.exports import exported

CODE = r"""
[ \n]+ -> skip
[a-z]+ -> variable
[0-9]+ -> number
[-()*/.] -> punctuation
"""
# A spec and a text. Random texts are made of that one's pieces too.
EXACT = {
    "the longest match wins, whatever the order": (
        r"""%%
        "--" .* -> comment
        "--" [>|]+ .* -> operator
        [a-z] [a-z']* -> variable
        \' [^'\n] \' -> string
        r? \" [^"\n]* \" -> string
        [ \n'()] -> text""",
        "a' ( 'b' 'c (\n--> x\n-- > x\nfor\"(\" r\")\"",
    ),
    "a pattern whose first match is not its longest": (
        "%%\n(a | ab) (c | bcd)? -> keyword\n(x | xy)* z? -> string\n[a-z] -> number",
        "abcd ab abc xyxz xyx",
    ),
    "word lists": (
        f'%words keyword in variable, function = if in int\n%%\n[a-z]+ / "(" -> function{CODE}',
        "if in int inter if( f( i",
    ),
    "captures": (
        f"""%%
        "def" (?<gap> " "+) (?<f> [a-z]+) (?<r> [a-z0-9]*)
            -> keyword, gap: skip, f: function, r: type{CODE}""",
        "def f1 define def  gh",
    ),
    "one token over many lines": (
        r"""%%
        "/*" ~"*/" | "/*" !([^]* "*/" [^]*) <<EOF>> -> comment
        \" ([^"\\] | \\ [^])* \"? -> string"""
        + CODE,
        'a /* (\n\n** / *\n**/ ( "x\\\n\\" (\n" ) /**/ b',
    ),
    "nesting by a counter": (
        r"""%xstate C
        %var depth = 0
        %%
        "(*" -> comment, set depth = 1, begin C
        <C> "(*" -> comment, set depth = depth + 1
        <C> "*)" -> comment, set depth = depth - 1, if depth == 0 { begin INITIAL }
        <C> [^] -> comment"""
        + CODE,
        "a (* b (* c\n*) ( *) d " + "(* " * 20 + "*) " * 20 + "e",
    ),
    "a carried delimiter, beside a backslash and a digit": (
        r"""%xstate S
        %%
        "<" (?<tag> [A-Z]*) "<" -> string, push S with tag
        <S> ">" (?<tag> [A-Z]*) ">" %when tag == delimiter -> string, pop
        <S> "\\1" -> string, pop
        <S> [^] -> string"""
        + CODE,
        "a <AB< ( >A>\n>> >AB> b << ( \\1 c",
    ),
    "folded and literal delimiters": (
        r"""%xstate S
        %%
        "<" (?<tag> [A-Za-z]+) ">" -> tag, push S with lower(tag)
        "{" -> string, push S with "end"
        <S> "</" (?<tag> [A-Za-z]+) ">" %when lower(tag) == delimiter -> tag, pop
        <S> [^] -> string"""
        + CODE,
        "<Ab> x </a> </aB> y { </ab> </END> z",
    ),
    "a fence at least as long": (
        r"""%xstate S
        %%
        "~"+ -> label, push S with text
        <S> "~"+ %when len(text) >= len(delimiter) -> label, pop
        <S> [^] -> string"""
        + CODE,
        "~~~ a ~~ b ~~~~ c ~ d ~ e",
    ),
    "the same quote opens and closes an inner state": (
        r"""%xstate TAG VALUE
        %%
        "<" -> punctuation, begin TAG
        [^<] -> keyword
        <TAG> \" -> string, begin VALUE
        <TAG> ">" -> punctuation, begin INITIAL
        <TAG> [a-z =] -> variable
        <VALUE> \" -> string, begin TAG
        <VALUE> [^"] -> string""",
        '" <a b="(>" c="" > " x',
    ),
    "states that hand over to each other": (
        r"""%xstate S BAD
        %%
        \" -> string, begin S
        <S> "!" -> comment, begin BAD
        <S> \" -> string, begin INITIAL
        <S> [^] -> string
        <BAD> ";" -> comment, begin INITIAL
        <BAD> [^] -> comment"""
        + CODE,
        'a "b""" c "d ! " e\n ; f "g" h',
    ),
    "states that the same text takes round": (
        """%state A B
        %%
        <INITIAL> x -> string, begin A
        <A> x -> comment, begin B
        <B> x -> number, begin INITIAL
        [ \\n] -> skip""",
        "x x x x\nx x x",
    ),
    "a saved state": (
        r"""%xstate S C
        %var saved = INITIAL
        %%
        <INITIAL,S> "{" -> comment, set saved = state, begin C
        <C> "}" -> comment, begin saved
        <C> [^] -> comment
        \" -> string, begin S
        <S> \" -> string, begin INITIAL
        <S> [^] -> string"""
        + CODE,
        'a { " } " b { " } c " d',
    ),
    "context, line starts and text given back": (
        r"""%xstate BLOCK
        %%
        ^ "*" .* -> comment
        "-" / [0-9] -> string
        [A-Z]+ ":" -> label, back 1
        "|" -> string, begin BLOCK
        <BLOCK> \n / [^ ] -> skip, begin INITIAL
        <BLOCK> ";" -> keep 0, begin INITIAL
        <BLOCK> [^] -> string
        ";" -> punctuation"""
        + CODE,
        "* a\nb * -1 - AB: | c\n (\nd |; e |f;",
    ),
    "letters and quotes beyond ASCII, in any case": (
        """%caseless
        %%
        "rem" (" " .*)? -> comment
        "«" [^»\\n]* "»" -> string
        \\p{L}+ -> variable""",
        "éREM ( «😀 (» Rem (\nremé",
    ),
    "states tell a regex from a division": (
        r"""%state OPERAND
        %%
        <INITIAL> "/" [^/\n]+ "/" -> string.regex, begin OPERAND
        [a-z]+ | [0-9]+ | ")" -> variable, begin OPERAND
        [-(*/.=] -> operator, begin INITIAL
        [ \n]+ -> skip""",
        "a.size / 2 / n\nb = /x/ / 2 ( /y/ )",
    ),
    "the last token tells a regex from a division": (
        r"""%%
        "#" .* -> comment
        "/" [^/\n]+ "/" %when not after(variable, number, string) -> string.regex"""
        + CODE,
        "a.size / 2 / n\nb # c\n / 2 / ( /y/ / 3 /",
    ),
    "a chosen grammar, and one that embeds itself": (
        r"""%embed FENCE "inner.lexls" self else markup.raw
        %%
        ^ "~" (?<name> [a-z]*) \n -> label, push FENCE, embed name
        <FENCE> ^ "!" -> label, pop"""
        + CODE,
        "~inner\n1 < a\n!\nb 1\n~x\nc 2\n!\n~other\nd\n!\ne",
    ),
    "a style of the spec's own": (
        """%style string.date = constant, textmate "constant.other.date"
        %%
        [0-9]+ "-" [0-9]+ -> string.date"""
        + CODE,
        "12-3 4",
    ),
}
INNER = '%xstate S\n%%\n"<" -> string, push S\n<S> [^] -> string\n[0-9] -> keyword'


@pytest.mark.parametrize("name", EXACT)
def test_it_is_exact_and_has_no_note(name):
    spec, text = EXACT[name]
    export, random = exported(spec, inner=INNER), Random(name)
    pieces = [*text.split(" "), *text, " ", "\n"]
    texts = ["".join(random.choices(pieces, k=random.randint(1, 25))) for _ in range(100)]
    assert export.grammar.notes == ()
    assert export.differences([text, *texts]) == []
    assert export.differences([text], engine="shiki") == []


@pytest.mark.parametrize(
    ("header", "rule", "note", "text"),
    [
        ("", r'\" [^"]* \" -> string', notes.NEVER_CLOSED, '"a\nb'),
        ("", r'[a-z]+ / [ \n]* ":" -> label', notes.ONE_LINE, "a\n:"),
        ("", '[a-z]+ / "<" ~">" -> label', notes.ONE_LINE, "a<\n>"),
        ("", '"@" -> string, more', notes.MORE_UNSURE, "@1 @a"),
        (
            "",
            '"@" -> string, if nesting > 20 { comment }, push INITIAL',
            notes.limited("nesting"),
            "@" * 30,
        ),
        (
            "%var n = 0",
            '"@" -> string, set n = n + 1, if n > 50 { comment }',
            notes.ignored("n"),
            "@" * 60,
        ),
        ("", '"@"+ -> string, if len(text) > 50 { comment }', notes.LENGTH, "@" * 60),
        ("", "[0-9]+ -> string, if int(text) > 5 { comment }", notes.NUMBER, "7"),
        ("", '"@" ([ab]* a [ab]{9} && .+) "@" -> string', notes.INTRICATE, "@" + "a" * 10 + "@"),
    ],
)
def test_what_it_cannot_say_is_a_note_on_that_rule(header, rule, note, text):
    export = exported(f"{header}\n%%\n{rule}{CODE}")
    assert [each.partition("x.lexls:")[2] for each in export.grammar.notes] == [f"3: note: {note}"]
    assert export.differences([text]) != []
    assert export.differences(["a 1 (b)"]) == []


def test_a_here_document_and_a_note_for_a_second_on_its_line():
    export = exported(
        r"""%xstate HERE
        %%
        "<<" (?<end> [A-Z]+) -> label, queue HERE with end
        \n -> skip, dequeue
        " " | [a-z]+ -> variable
        <HERE> ^ [A-Z]+ $ %when text == delimiter -> label, pop
        <HERE> .+ | \n -> string"""
    )
    assert export.differences(["x <<END a\nb\nENDS\n END\nEND\nc <<A\nA\nd"]) == []
    assert export.grammar.notes == (f"x.lexls:3: note: {notes.QUEUE}",)


def test_a_string_that_might_go_on_after_a_line_break_is_still_closed():
    export = exported(
        r"""%xstate S AFTER
        %%
        \' -> string, begin S
        <S> [^']+ -> string
        <S> \' -> string, begin AFTER
        <AFTER> [ \n]* \n " "* \' -> string, begin S
        <AFTER> [ \n]+ | . -> keep 0, begin INITIAL"""
        + CODE
    )
    assert export.differences(["'a'\n 'b'\n\n c 'd' 1"]) == []


def scopes_of(spec, text):
    (result,) = engines.tokenized(exported(spec).grammar.content, [text])
    return [" ".join(scopes) for length, scopes in result["tokens"] for _ in range(length)]


def test_an_escape_is_also_a_string():
    scope = "string.quoted.x constant.character.escape.x"
    assert scopes_of("%%\n\\\\ . -> string.escape", "\\n\n")[0] == scope


def test_brackets_in_any_other_free_text_are_set_aside():
    spec = '%%\n"#" .* -> skip\n"<" [^>\\n]* ">" -> label\n. -> punctuation'
    assert [VERBATIM in each for each in scopes_of(spec, "(<(>#(\n")[:6]] == [False, *[True] * 5]


def test_a_grammar_has_the_spec_s_own_patterns_and_says_where_they_are():
    spec = """name = [a-z] [a-z0-9]*
        %words keyword = if in int
        %%
        {name} -> variable
        "=" | "==" -> operator"""
    rules = exported(spec).grammar.content["repository"]["INITIAL"]["patterns"]
    assert {rule["name"]: (rule["comment"], rule["match"]) for rule in rules[:-1]} == {
        "keyword.control.x": ("x.lexls:4 {name}", "(?:if|int|in)(?![0-9a-z])"),
        "variable.other.x": ("x.lexls:4 {name}", "[a-z][0-9a-z]*"),
        "keyword.operator.x": ('x.lexls:5 "=" | "=="', "(?:==|=)"),
    }
