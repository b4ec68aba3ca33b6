"""A mistake gets a clear error at its place, and a grammar that asks too much gets one soon."""

import pytest

import lexls
from tests.support import run_lexls

HEAD = "lexer grammar G;\n"
REFUSED_BY_BOTH = [
    ("A : 'a' ;", "1:1: error: expected `grammar NAME;`"),
    (HEAD + "A : 'a'\nB : 'b' ;", "2:7: error: a `;` is missing"),
    (HEAD + "A : 'a ;", "2:5: error: this `'` is not closed"),
    (HEAD + "A : [a ;", "2:5: error: this `[` is not closed"),
    (HEAD + "A : ('a' ;", "2:5: error: this `(` is never closed"),
    (HEAD + "A : 'a' { f( ;", "2:9: error: this `{` is never closed"),
    (HEAD + "A : '' ;", "a literal cannot be empty"),
    (HEAD + "A : [] ;", "a set cannot be empty"),
    (HEAD + "A : [z-a] ;", "the range z-a runs backwards"),
    (HEAD + "A : 'ab'..'c' ;", "only a single character"),
    (HEAD + "A : '\\q' ;", "2:6: error: ANTLR does not take the escape \\q"),
    (HEAD + "A : '\\u12' ;", "write \\u00E9"),
    (HEAD + "A : [a-\\p{L}] ;", "is no end of a range"),
    (HEAD + "A : [\\p{Nonsense}] ;", "unknown Unicode property"),
    (HEAD + "A : ~B ; B : 'b' ;", "`~` takes only single characters"),
    (HEAD + "A : DIGT ; fragment DIGIT : [0-9] ;", "did you mean `DIGIT`?"),
    (HEAD + "A : 'a' ; A : 'b' ;", "A is already defined on line 2"),
    (HEAD + "A : B? A 'a' | 'c' ; B : 'b' ;", "A uses itself before it reads anything"),
    (HEAD + "A : 'a' | 'b' -> skip ;", "a command must end the rule's only alternative"),
    (HEAD + "A : 'a' -> skp ;", "did you mean `skip`?"),
    (HEAD + "A : 'a' -> pushMode ;", "pushMode takes an argument"),
    (HEAD + "A : 'a' -> skip(B) ;", "skip takes no argument"),
    (HEAD + "A : 'a' -> pushMode(M) ;", "declare it: mode M;"),
    (HEAD + "A : 'a' -> type(XY) ;", "declare it: tokens { XY }"),
    (HEAD + "A : 'a' -> channel(XY) ;", "declare it: channels { XY }"),
    (HEAD + "a : 'a' ;", "a lexer grammar cannot have the rule a"),
    (HEAD + "import Absent; A : 'a' ;", "cannot find Absent.g4"),
    ("grammar G; a : A ; A : a ;", "cannot use the parser rule a"),
    ("grammar G; a : A ; mode M; A : 'a' ;", "only a `lexer grammar` can have modes"),
]
CHAIN = "".join(f"fragment F{n} : F{n + 1} F{n + 1} ;\n" for n in range(300))
TOO_MUCH = [
    ("parser grammar G; a : A ;", "this parser grammar defines no tokens"),
    (HEAD + "A : 'a' ; /* open", "this comment is never closed"),
    (HEAD + "A : " + "(" * 500 + "'a'" + ")" * 500 + ";", "groups may nest at most 50 deep"),
    (HEAD + "A : " + "~" * 5000 + "'a' ;", "groups may nest at most 50 deep"),
    (HEAD + "A : F0 ;\n" + CHAIN + "fragment F300 : 'a' ;", "nests more than 100 deep"),
    (HEAD + "A : F0 ;\n" + CHAIN + "fragment F300 : 'a'+? ;", "2:1: error: this rule needs"),
    (HEAD + "A : [ab]* 'a' " + "[ab] " * 30 + ";", "2:1: error: this rule needs"),
]


@pytest.mark.parametrize(
    ("text", "message"), REFUSED_BY_BOTH + TOO_MUCH, ids=lambda text: text.removeprefix(HEAD)[:30]
)
def test_it_is_refused(imported, text, message):
    with pytest.raises(lexls.SpecError) as caught:
        imported("G.g4", text)
    assert message in str(caught.value)


def test_a_mistake_in_an_import_is_shown_there(tmp_path):
    (tmp_path / "G.g4").write_text(HEAD + "import Part;")
    (tmp_path / "Part.g4").write_text("lexer grammar Part;\nA : [z-a] ;")
    result = run_lexls("lint", "G.g4", cwd=tmp_path)
    assert "Part.g4:2:6: error: the range z-a runs backwards" in result.stdout + result.stderr
