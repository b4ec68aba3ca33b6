"""The outline of a source file, where its spec marks definitions and headings."""

import re
from random import Random

import pytest

from lexls import limits
from tests.grammars.samples import example, mutations
from tests.server.client import Client

NESTS = {"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}}
SPECS = {
    "code": r"""%files *.code
%xstate STRING
%words keyword = end begin pub
name = [\p{L}_]+
%%
"fn" (?<gap> " "+) (?<id> {name})       -> keyword, gap: skip, id: function.definition
"def" (?<gap> " "+) (?<id> {name})      -> keyword, gap: skip, id: function.method.definition
"class" (?<gap> " "+) (?<id> {name})    -> keyword, gap: skip, id: type.definition
"$" | "@" {name}                        -> variable.definition
{name}                                  -> variable
"//" .*                                 -> comment
\"                                      -> string, push STRING
<STRING> [^"\n]* \n | [^"\n]+           -> string
<STRING> \"                             -> string, pop
[ \t\n]+                                -> skip
.                                       -> punctuation
""",
    "prose": r"""%files *.prose
%embed CODE "code.lexls"
%%
^ "#"+ " " [^`\n]*                      -> markup.heading
^ ("==" "="* | "--" "-"*) $             -> markup.heading
^ (?<mark> "*"+ " ") .+                 -> markup.heading, mark: punctuation
"<h2>" (?<title> [^<]+) "</h2>"         -> tag, title: markup.heading.2
"`"                                     -> punctuation, push CODE
<CODE> "`"                              -> punctuation, pop
[^`<\n]+ && [^*#] [^]* | [^]            -> text
""",
}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    root = tmp_path_factory.mktemp("outline")
    for name, text in SPECS.items():
        (root / f"{name}.lexls").write_text(text)
    client = Client().initialize(root, capabilities=NESTS)
    yield client
    client.stop()


def cut(text, where):
    starts = [0, *(found.end() for found in re.finditer(r"\r\n?|\n", text))]
    return text[slice(*(starts[where[end]["line"]] + where[end]["character"] for end in where))]


def drawn(text, symbols):
    """The text with each symbol between marks, and the names in order."""
    pieces, names = [], []
    for symbol in symbols:
        assert cut(text, symbol["selectionRange"]) == symbol["name"]
        inner, inner_names = drawn(text, symbol.get("children", ()))
        pieces.append((cut(text, symbol["range"]), *inner))
        names += [symbol["name"], *inner_names]
    return pieces, names


def marked(text):
    """The text without the marks « and », and what they hold, as `drawn` gives it."""
    plain, stack = "", [(0, [])]
    for character in text:
        if character == "«":
            stack.append((len(plain), []))
        elif character == "»":
            start, inner = stack.pop()
            stack[-1][1].append((plain[start:], *inner))
        else:
            plain += character
    return plain, stack[0][1]


@pytest.mark.parametrize("line_break", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("suffix", "text", "names"),
    [
        ("code", "«pub fn é() {\nx\n}»\n\n// about b\n«fn b(\n) {}»\nrest", "é|b"),
        ("code", "«class A\n{\n  «def f()\n  {\n  }»\n  «def g();»\n}»\n", "A|f|g"),
        ("code", "«class A:\n\t«def f():\n\t\tx\n// c\n\n\t\ty»\n        z»\nw", "A|f"),
        ("code", "«class A\n  «def f\n  begin\n    x\n  end;»\nend»\nending", "A|f"),
        ("code", "«class A { «def f() {}» «pub def g() {}» }» «fn h»", "A|f|g|h"),
        ("code", 'x(«fn f\n  "}\n\nfn no\n" y»)', "f"),
        ("code", "«$@a» «@b,» «@c =\n| x»\n", "$@a|@b|@c"),
        ("code", "} ) «fn f {\n«fn g»»", "f|g"),
        ("prose", "x\n«# A\n«### B ##\ny»\n\n«## C#\nz»»\n«# D `x`»\n", "A|B|C#|D `x`"),
        ("prose", "«A\n===\n\n«B c\n--\ntext»»\n\n«D\n==»", "A|B c|D"),
        ("prose", "«* A\n«** B»\n«<h2>C</h2> d»»", "A|B|C"),
        ("prose", "`«fn a`»\n«# B\n`fn c`»", "a|B"),
        ("prose", "no heading", ""),
    ],
)
def test_symbols_nest_and_reach_as_they_look(client, suffix, text, names, line_break):
    plain, expected = marked(text.replace("\n", line_break).replace("`«fn", "«`fn"))
    uri = client.open(f"untitled:a.{suffix}", plain)
    pieces, found = drawn(plain, client.about(uri, "documentSymbol"))
    assert (pieces, "|".join(found)) == (expected, names)


def test_each_range_holds_its_name_and_its_children_in_any_text(client):
    def check(symbols, first, last):
        for symbol in symbols:
            whole, name = symbol["range"], symbol["selectionRange"]
            places = whole["start"], name["start"], name["end"], whole["end"]
            order = [first, *((p["line"], p["character"]) for p in places), last]
            assert symbol["name"].strip()
            assert order == sorted(order)
            check(symbol.get("children", ()), order[1], first := order[4])

    texts = {
        "code": "class A {\n def f(@x, @y) {\n }\n}\nfn g\n",
        "prose": "A\n==\n## B\n`fn a`\n--",
    }
    for suffix, text in texts.items():
        uri = client.open(f"untitled:b.{suffix}", "")
        for mutant in mutations(text, 150, Random(suffix)):
            client.rewrite(uri, mutant)
            check(client.about(uri, "documentSymbol"), (0, 0), (99, 0))


def test_it_follows_edits_and_has_the_kinds_of_the_roles(client):
    uri = client.open("untitled:c.code", "fn a\nclass B")
    assert [s["kind"] for s in client.about(uri, "documentSymbol")] == [12, 5]
    client.edit(uri, 0, 2, "@x def")
    assert [s["kind"] for s in client.about(uri, "documentSymbol")] == [13, 6, 5]


def test_a_client_that_does_not_nest_gets_containers(start, project):
    project("code.lexls", SPECS["code"])
    client = start().initialize(project.root)
    symbols = client.about(client.open(project("a.code", "class A { def f }")), "documentSymbol")
    assert [(s["name"], s.get("containerName")) for s in symbols] == [("A", None), ("f", "A")]


def test_a_lexer_file_has_one(client):
    symbols = client.about(client.open(example("ocamllex", "tour")), "documentSymbol")
    lines = {s["name"]: (s["range"]["start"]["line"], s["range"]["end"]["line"]) for s in symbols}
    assert lines == {"digit": (7, 7), "name": (8, 8), "token": (10, 15), "comment": (17, 19)}


def test_a_large_document_is_bounded_and_holds_up_no_other(client):
    small = client.open("untitled:small.code", "fn a")
    large = client.open("untitled:large.code", "fn f() { x(y, z); x(y, z); }\n" * 20_000)
    client.about(large, "semanticTokens/full")
    slow = client.ask("textDocument/documentSymbol", {"textDocument": {"uri": large}})
    assert len(client.about(small, "documentSymbol")) == 1
    assert not any(message.get("id") == slow and "result" in message for message in client.received)
    assert len(client.answer(slow)["result"]) == limits.SYMBOLS_PER_FILE
    client.rewrite(large, "fn f {" * 2_000)
    assert len(client.about(large, "documentSymbol")) == 1


def test_the_bundled_markdown_and_javascript_have_one(start):
    client = start().initialize(
        capabilities=NESTS, initializationOptions={"specs": ["markdown", "javascript"]}
    )
    texts = {
        "md": "«# A `b`\n\n«C\n--\n```js\nfunction no() {}\n```»»\n\n«D\n===»\n",
        "js": "«export function f(a) {\n  «function g() {}»\n}»\n«class B {\n}»\nf(/}/)",
    }
    for suffix, text in texts.items():
        plain, expected = marked(text)
        symbols = client.about(client.open(f"untitled:a.{suffix}", plain), "documentSymbol")
        assert drawn(plain, symbols)[0] == expected
