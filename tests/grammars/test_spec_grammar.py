"""The grammar for spec files must never object to a spec that the parser accepts."""

import re
from random import Random

import pytest

import lexls
from lexls.errors import Source, SpecError
from lexls.registry import bundled
from lexls.spec.native.parser import parse
from tests.grammars.samples import example_text, grammar, mutations
from tests.support import ROOT, messages, roles

ODD_BUT_VALID = [
    "%name c++\n%aliases a#b,c\n%files *.x it's\"\n%%\na -> skip",
    '%words keyword =\n  %if @a it\'s # a comment\n  a#b "q"\nx-y = a\n%%\n{ x-y } -> variable',
    '%WORDS keyword as a.b-c in number = @\n%%\n<<eof>> | "@" -> number',
    "%helper Lexer.next' -> skip\n%const $A::b = -1\n%entry token'\n%%\na -> skip",
    "%helper f(_, s) -> push s\n%helper g() -> none\n%const m = A::b.c\n%%\na -> skip",
    "%const \"a > 'b'\" = true\n%const 'c' = false\n%severity a' $b.c = none\n%%\na -> skip",
    '%import "b"\n%replace rule b:2:1 -> ..., pop\n%replace rule 2 -> ...',
    "%xstate A, B\n%%\n< A , B >\n{ a -> skip } <*> b -> skip\n<A> %use B",
    "% files it's\n%const$a = 1\n%%\na -> skip",
    "%xstate A B\n%%\n<A> %use B \\- -> skip\n<B> b -> skip",
    "%%\na -> skip # why\n  # more\n  , warning 'x'\n\"@\"{ 2 , 3 } -> text",
    "%var n = 0\n%%\na %when n <\n n - 1 or\n text is\n [@]\n -> set n = (\n n -\n 1\n )",
    "%var n = 0\n%%\na -> if n > 0 {pop} else {\n skip\n set n = n +\n n - 1\n }",
    "%%\n(?<x> a) -> if x is ((?-i: a) -- \\p{Lu} && !~b{2}|\n(?<y>[)])) { skip }",
    "größe = [^] | [\\]\"'#] | é²\n%%\n^ {größe} / (?: \\u{1F600}) $ -> skip",
]


def is_valid(text):
    try:
        parse(Source("spec.lexls", text), lambda *_: parse(Source("b", "%%\nb -> skip"), None))
    except SpecError:
        return False
    return True


def test_bundled_specs_have_no_error():
    for path in bundled().values():
        with open(path, encoding="utf-8") as file:
            assert messages(grammar("lexls"), file.read()) == [], path


def test_specs_in_the_manual_have_no_error():
    pages = [page.read_text(encoding="utf-8") for page in ROOT.glob("docs/**/*.md")]
    blocks = [b for page in pages for b in re.findall(r"(?ms)^```lexls\n(.*?)^```$", page)]
    assert len(blocks) >= 5
    for block in blocks:
        assert messages(grammar("lexls"), block) == [], block


@pytest.mark.parametrize("text", ODD_BUT_VALID)
def test_odd_but_valid_specs_have_no_error(text):
    assert is_valid(text)
    assert messages(grammar("lexls"), text) == []


def test_mutated_specs_that_still_parse_have_no_error():
    random = Random(3)
    seeds = [example_text("lexls", "tour"), *ODD_BUT_VALID]
    valid = [text for seed in seeds for text in mutations(seed, 150, random) if is_valid(text)]
    assert len(valid) > 100
    for text in valid:
        assert messages(grammar("lexls"), text) == [], text


def test_the_tour_compiles():
    assert lexls.compile(example_text("lexls", "tour")).name == "tour"


def test_a_word_is_coloured_by_where_it_stands():
    text = "pop = pop\n%words type = pop\n%%\n{pop} -> number,\n  pop\npop -> if true { pop }"
    found = [role for word, role in roles(grammar("lexls"), text) if "pop" in word]
    assert found == ["function", "string", "string", "function", "keyword", "string", "keyword"]
