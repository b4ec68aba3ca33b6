"""The hard places of each language, with the tokens that they must give."""

import pytest
from lark import Lark, Token
from lark.lexer import Lexer

from tests.grammars.samples import grammar
from tests.support import messages, roles

# A text, and the role of each token. Neighbours with the same role count as one.
COLOURS = [
    (
        "python",
        "def min(a): a.b.max()",
        "keyword function.def ( variable ): variable . property . function.method ()",
    ),
    ("python", "class C: int; int()", "keyword type : type ; builtin ()"),
    ("python", "@a\nb @c", "decorator variable operator variable"),
    ("python", "match x\nmatch = type", "keyword variable operator variable"),
    ("python", "1if(0x1for None)", "number keyword ( number keyword constant )"),
    ("python", "f'{a:=3}{{'", "string { variable : string } string.escape string"),
    ("lua", "[=[ ]]=] a", "string variable"),
    ("lua", "--[==[ ]] ]==] a --[= b\nc", "comment variable comment variable"),
    (
        "lua",
        "if(a) print'' a:type()",
        "keyword ( variable ) builtin string variable : function.method ()",
    ),
    ("lua", "a..b ::c::", "variable operator variable label"),
    ("lua", r""""'\2555" a""", "string string.escape string variable"),
    ("rust", "'a 'a' b'a' 'b", "label string label"),
    ("rust", 'r##""#"### r#fn', "string # variable"),
    (
        "rust",
        "1..2 + 1.a + 1.;",
        "number operator number operator number . variable operator number ;",
    ),
    (
        "rust",
        "/*/**/*/ a /**/ b /***/ /** */",
        "comment variable comment variable comment comment.doc",
    ),
    ("rust", "//// a\n/// b", "comment comment.doc"),
    (
        "rust",
        "a!() a!=B a::C(MAX)",
        "macro operator () variable operator type namespace :: type ( constant )",
    ),
    ("sql", "$a$ $A$ $b$a$ a$b$ $1", "string variable label"),
    ("sql", r"'\' a E'\'' b 'c''d' e", "string variable string variable string variable"),
    ("sql", "a+--b\n*/*/**/*/c", "variable operator comment operator comment variable"),
    (
        "sql",
        'In(x::INT) "in" f()',
        "keyword ( variable operator type ) variable.quoted function ()",
    ),
    (
        "c",
        "#include /**/ <a.h>\na<b>c",
        "macro comment string variable operator variable operator variable",
    ),
    ("c", "if(f(int(a)))", "keyword ( function ( type ( variable )))"),
    ("rust", "self::a(u8::MAX)", "keyword :: function ( type :: constant )"),
    ("c", "#error don't\n// a\\\nb\n1'0e+x", "macro text comment number"),
    (
        "c",
        "/* a */ #include <b.h>\n # /**/ if c",
        "comment macro string macro comment macro variable",
    ),
    (
        "c",
        "#if 0\n#ifdef a\n#endif\ndon't\n#else",
        "macro number macro variable macro variable string macro",
    ),
    ("mylang", "let नाम = 1", "keyword variable operator number"),
    ("sql", "select [owner's name] from t", "keyword variable.quoted keyword variable"),
    (
        "sql",
        "a[b][c] array [d, 'e]']",
        "variable [ variable ][ variable ] variable [ variable , string ]",
    ),
    ("rust", "#! /usr/bin/env run\n#![a]", "comment decorator [ decorator ]"),
    ("python", 't"{d["k"]}" Rt"{a}"', "string { variable [ string ]} string { variable } string"),
    (
        "javascript",
        "if (a) /b/; (a) /2/ 3",
        "keyword.control ( variable ) string.regex ;( variable ) operator number operator number",
    ),
    (
        "shell",
        "a <<B <<'C'\n$d\nB\n$e\nC\nf",
        "function operator label operator label variable string label string label function",
    ),
    (
        "html",
        "<XMP><a></xMp>",
        "< tag > text </ tag >",
    ),
    ("markdown", "- ~~~PY\n  if ?\na\n\n    b", "markup.list ~~~ label \n keyword text markup.raw"),
    ("json", '{"a" : "b"}', "{ property : string }"),
]


@pytest.mark.parametrize(("name", "text", "expected"), COLOURS)
def test_colours(name, text, expected):
    words, previous = [], None
    for lexeme, role in roles(grammar(name), text):
        role = role.removesuffix(".bracket")
        if role != previous:
            words.append("" if role == "punctuation" else role)
        words[-1] += lexeme if role == "punctuation" else ""
        previous = role
    assert " ".join(words) == expected
    assert messages(grammar(name), text) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("if a:\n  b\n\n # c\n  d", "IF NAME : NEWLINE INDENT NAME NEWLINE NAME NEWLINE DEDENT"),
        (
            "a\n b\n  c\nd\n",
            "NAME NEWLINE INDENT NAME NEWLINE INDENT NAME NEWLINE DEDENT DEDENT NAME NEWLINE",
        ),
        ("(\n  a\n) \\\n  b\n", "( NAME ) NAME NEWLINE"),
        ("  \\\n # a\n\n  ", ""),
        ("a(\n  b\nreturn\n", "NAME ( NAME NEWLINE RETURN NEWLINE"),
        (
            'f"{f"a{b}"}"',
            "FSTRING_START { FSTRING_START FSTRING_MIDDLE { NAME } FSTRING_END "
            "} FSTRING_END NEWLINE",
        ),
    ],
)
def test_python_names(text, expected):
    assert " ".join(t.name for t in grammar("python").scan(text) if t.name) == expected


def test_python_names_feed_a_parser():
    class Named(Lexer):
        def __init__(self, _configuration):
            pass

        def lex(self, text):
            return (Token(t.name, t.text) for t in grammar("python").scan(text) if t.name)

    parser = Lark(
        """
        start: (line | block)+
        line: NAME NEWLINE
        block: WHILE NAME NEWLINE INDENT start DEDENT
        %declare NAME NEWLINE INDENT DEDENT WHILE
        """,
        parser="lalr",
        lexer=Named,
    )
    tree = parser.parse("while a\n  while b\n    c\n\n  d\ne")
    outer, last = tree.children
    assert [child.data for child in outer.children[4].children] == ["block", "line"]
    assert last.children[0] == "e"


def test_an_unclosed_python_bracket_is_rescanned_only_to_the_next_statement():
    text = "def f():\n    a = 1\n    return a\n" * 5000
    document = grammar("python").open(text)
    assert document.edit(17, 17, "(").rescanned < len(text) / 20
    assert [diagnostic.start for diagnostic in document.diagnostics] == [17]
