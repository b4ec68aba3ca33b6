"""The grammars for the lexer files of other tools, against the readers of those files."""

import pytest

from lexls.compiler.loader import dialect_of, read_spec
from lexls.compiler.sources import Sources
from lexls.dialects.readers import READERS
from tests.grammars.samples import example, grammar
from tests.support import ROOT, messages, roles

FIXTURES = ROOT / "tests" / "dialects" / "fixtures"
FILES = [path for path in sorted(FIXTURES.glob("*.*")) if path.suffix not in (".txt", ".macros")]
FILES += sorted((ROOT / "tests" / "dialects" / "antlr" / "fixtures").glob("*.g4"))
GRAMMARS = [reader.grammar for reader in READERS.values() if reader.grammar]


@pytest.mark.parametrize(
    "path", FILES + [example(name, "tour") for name in GRAMMARS], ids=lambda path: path.name
)
def test_a_valid_file_has_no_error_and_its_declarations_are_marked(path):
    sources = Sources()
    source = sources.main(str(path))
    lexer, spec = grammar(dialect_of(source)), read_spec(source, sources)
    assert messages(lexer, source.text) == []
    marked = {token.start for token in lexer.scan(source.text) if "definition" in token.role}
    places = [definition.location for definition in spec.definitions.values()]
    places += [state.location for name, state in spec.states.items() if state.location.text == name]
    assert [p.text for p in places if p.source is source and p.start not in marked] == []


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("flex", "%%\nx auto n = 1'0 @ R\"(;\ny z;", ("y", "string")),
        ("flex", "%%\nx { '}'; \"}\"; // }\n y; }", ("y", "variable")),
        ("flex", "%%\nx %{\n y; %}\nz", ("z", "string")),
        ("flex", '%%\n[ "]" "x y;', ("y", "variable")),
        ("flex", "%%\n<A>{x} y;", ("{x}", "constant")),
        ("jflex", "%%\n%%\n<A> {x} { y; }", ("y", "variable")),
        ("jflex", "%%\n%%\n<A> { y { } }", ("y", "string")),
        ("antlr", "a[int[] x] : B { '}' \"}\" } y ;", ("y", "function")),
        ("antlr", "A : [{\\]'] Y ;", ("Y", "constant")),
        ("ocamllex", "rule a = parse ''' { {x|}|}|x} } | y {}", ("y", "constant")),
        ("ocamllex", "(* don't {|*)|} '\"' *) let y = _", ("y", "constant.definition")),
    ],
)
def test_where_code_ends(name, text, expected):
    assert expected in roles(grammar(name), text)
    assert messages(grammar(name), text) == []
