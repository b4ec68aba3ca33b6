"""What a spec can say beyond lex: each feature in a fresh scan, and under random edits."""

from random import Random

import pytest

import lexls
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from tests.support import edit_randomly, messages, roles, rules

pytestmark = pytest.mark.usefixtures("runtime")
LONG = """%xstate L
%%
"[" (?<level> "="*) "["                                 -> string, push L with level
<L> "]" (?<level> "="*) "]" %when level == delimiter    -> string, pop
<L> [^]                                                 -> string
[a-z=\\]]                                               -> variable
"""
HEREDOC = r"""%xstate DOC
%%
"<<" (?<tag> [A-Z]+) \n                 -> string, push DOC with tag
<DOC> ^ [A-Z]+ $ %when text == delimiter -> label, pop
<DOC> .+ | \n                           -> string
[^]                                     -> text
"""
INDENTED = r"""%xstate LINE
%indent IN OUT
%%
" "* \n | " "+          -> skip
[ \t]* [^ \t\n]         -> skip, back 1, indent, begin LINE
<LINE> [a-z]+           -> variable as W
<LINE> \n | <<EOF>>     -> skip as NL, begin INITIAL
"""
CAPTURES = """%%
"def" (?<gap> " "+) (?<name> [a-z]+) ("." (?<part> [a-z]+))? -> keyword as DEF, gap: skip,
                                                                name: function, part: property
(?<first> x*) (?<second> x+)    -> first: number, second: string
[^]                             -> text
"""
COUNTER = """%var depth = 0
%var saved = INITIAL
%state A
%xstate C
%%
a           -> text, begin A
"("         -> comment, set saved = state, set depth = 1, begin C
<C> "("     -> comment, set depth = depth + 1
<C> ")"     -> comment, set depth = depth - 1, if depth == 0 { begin saved }
<A> b       -> keyword
<*> [^]     -> text
"""
GATHERED = """%xstate S
%%
\\"         -> more, begin S
<S> [^"]    -> more
<S> \\"     -> string as STRING, begin INITIAL
[a-z]       -> variable
"""
FENCED = """%embed CODE "mylang"
%%
^ "```" \\n         -> punctuation, push CODE
<CODE> ^ "```" $    -> punctuation, pop
.+ | \\n            -> text
"""
CASES = {
    "long brackets": (LONG, "[=[ ]]=]a", "ssssv"),
    "heredoc": (HEREDOC, "<<A\nAB\n A\nA\nx", "sssssltt"),
    "captures": (CAPTURES, "def  f.g", "kfkp"),
    "greedy captures": (CAPTURES, "xxx", "ns"),
    "counter": (COUNTER, "a(()b)b", "tccctck"),
    "more": (GATHERED, 'a"b c"d', "vsv"),
    "indentation": (INDENTED, "a\n  b\n\tc\nd", "vvvv"),
    "embedding": (FENCED, "let\n```\nlet /* a\n```\nlet", "ttpkccptt"),
}


@pytest.mark.parametrize("name", CASES)
def test_roles_in_a_scan_and_under_edits(name, tiny_blocks):
    spec, text, initials = CASES[name]
    lexer = lexls.compile(spec)
    assert "".join(role[0] for _, role in roles(lexer, text)) == initials
    fragments = [text[start : start + size] for start in range(len(text)) for size in (1, 2, 4)]
    edit_randomly(lexer, text * 3, [*fragments, "\r\n"], Random(name), 60)


def test_text_from_more_is_part_of_the_next_token():
    assert roles(lexls.compile(GATHERED), '"b c"') == [('"b c"', "string")]


def test_each_part_takes_all_it_can_from_the_left():
    assert roles(lexls.compile(CAPTURES), "xxx") == [("xx", "number"), ("x", "string")]


def test_indentation_gives_a_parser_its_tokens():
    lexer = lexls.compile(INDENTED)
    names = [token.name for token in lexer.scan("a\n  b\n\n    c\nd\n e") if token.name]
    assert " ".join(names) == "W NL IN W NL IN W NL OUT OUT W NL IN W NL OUT"
    assert messages(lexer, "a\n    b\n  c\n  d\n") == [
        ("c", "this indentation matches no enclosing block")
    ]


def test_the_outer_closer_wins_and_the_inner_grammar_sees_its_text_end():
    lexer, text = lexls.compile(FENCED), "```\n/* a\n```\n"
    assert messages(lexer, text) == [("/*", "unterminated comment")]
    assert [t.state for t in lexer.scan(text)][1:4] == ["mylang.INITIAL", "mylang.COMMENT", "CODE"]


def test_word_lists_retag_whole_tokens_of_their_targets():
    lexer = rules(
        '[a-z]+ / "(" -> function',
        "[a-z]+ -> variable",
        "[ (] -> skip",
        header='%words keyword as "{TEXT}" in variable, function = if\n'
        "%words builtin in function = f",
    )
    found = [(t.role, t.name) for t in lexer.scan("if iff if( f f(") if t.role != "whitespace"]
    assert found == [
        *[("keyword", "IF"), ("variable", None), ("keyword", "IF")],
        *[("variable", None), ("builtin", None)],
    ]


def test_shared_rules_have_the_priority_of_their_place():
    lexer = rules(
        *["x -> text, begin A", "<B> [ab] -> number", "<A> a -> string"],
        *["<A> %use B", "<A> [bc] -> keyword"],
        header="%xstate A B",
    )
    assert [role for _, role in roles(lexer, "xabc")[1:]] == ["string", "number", "keyword"]


@pytest.mark.parametrize(
    ("override", "text", "expected"),
    [
        ("%role token NUMBER = constant", "1", [("1", "constant")]),
        (
            "%role state COMMENT = string",
            "/*a*/",
            [("/*", "comment"), ("a", "string"), ("*/", "string")],
        ),
        ("%replace token IDENT -> label", "a", [("a", "label")]),
        ("%drop role number.hex", "0x1", [("0", "number"), ("x1", "variable")]),
        ("digit = [0-7]", "78", [("7", "number"), ("8", "error")]),
        ("%words type = int", "int", [("int", "type")]),
        ("%%\n{ident} -> label", "let a", [("let", "keyword"), ("a", "label")]),
        ('%%\n"let" -> macro', "let", [("let", "macro")]),
    ],
)
def test_an_import_can_be_overridden(override, text, expected):
    assert roles(lexls.compile(f'%import "mylang"\n{override}'), text) == expected


def test_an_override_settles_the_guesses_on_its_rule(tmp_path):
    (tmp_path / "a.l").write_text("%%\n[a-z]+ { if (is_type(yytext)) return A; else return B; }\n")

    def guesses(override):
        (tmp_path / "a.lexls").write_text(f'%import "a.l"\n{override}')
        sources = Sources()
        return read_spec(sources.main(str(tmp_path / "a.lexls")), sources).guesses

    assert guesses("")
    assert not guesses("%replace rule 2 -> variable")
