"""Hover and folding in source files; lint, completion, definition and outline in specs."""

import pytest

from tests.server.client import Client, at, eventually, span

MARKDOWN = {
    "textDocument": {
        "hover": {"contentFormat": ["markdown"]},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
    }
}
SPEC = """\
%import "base.lexls"
%xstate STRING
%var depth = 0
digit = [0-9]
%%
{digit}+ {letter} -> number, push STRING, set depth = 1
<STRING> {
  .  %when depth > 0 -> string, pop
}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("specs")
    (folder / "base.lexls").write_text("letter = [a-z]\n%%\n{letter} -> variable\n")
    (folder / "main.lexls").write_text(SPEC)
    return folder


@pytest.fixture(scope="module")
def client(folder):
    client = Client().initialize(folder, capabilities=MARKDOWN)
    yield client
    client.stop()


@pytest.fixture
def spec(client, folder):
    """The open spec, once its imports are known."""
    uri = client.open(folder / "main.lexls")
    eventually(lambda: bool(client.about(uri, "definition", position=at(5, 12))), True)
    return uri


def test_hover_is_off_in_source_files_until_asked_for(start, project):
    spec = project("[x]_.lexls", "%xstate S\n%%\na -> keyword as '`A`', begin S\n<S> b -> string")
    client = start("--spec", spec).initialize(capabilities=MARKDOWN)
    uri = client.open("untitled:1", "ab?")
    assert client.about(uri, "hover", position=at(0, 0)) is None
    client.notify("workspace/didChangeConfiguration", {"settings": {"lexls": {"hover": True}}})
    hovers = [client.about(uri, "hover", position=at(0, column)) for column in range(4)]
    link = f"[\\[x\\]\\_.lexls:3]({spec.as_uri()}#L3)"
    assert hovers[0] == {
        "contents": {
            "kind": "markdown",
            "value": f"`keyword` as `` `A` `` in state `INITIAL`, by the rule at {link}",
        },
        "range": span(0, 0, 0, 1),
    }
    assert hovers[1]["contents"]["value"].startswith("`string` in state `S`")
    assert hovers[2]["contents"]["value"].endswith("matched by no rule")
    assert hovers[3] is None


@pytest.mark.parametrize(
    ("text", "folds"),
    [
        ("/* a\n/* b */\n*/ x\n/* c */", [(0, 2, "comment")]),
        ("f({\n1\n}, (\n2\n))", [(0, 3, None), (0, 1, None), (2, 3, None)]),
        ('{ "}"\r\n/* } */ 1\r\n}', [(0, 1, None)]),
        ("{\n}\n)\n(\n\n", []),
    ],
)
def test_folding(mylang, uri, text, folds):
    mylang.open(uri, text)
    found = mylang.about(uri, "foldingRange")
    assert [(fold["startLine"], fold["endLine"], fold.get("kind")) for fold in found] == folds


def test_a_string_over_lines_folds(start):
    client = start("--spec", "lua").initialize()
    uri = client.open("untitled:1", "x = [[\na\n]]\n-- one\n-- two\n")
    found = client.about(uri, "foldingRange")
    assert [(fold["startLine"], fold["endLine"]) for fold in found] == [(0, 2), (3, 4)]


def test_lint_findings_are_live(client, folder):
    uri = client.open(folder / "lint.lexls", '%%\n[a-z]+ -> variable\n"if" -> keyword\n')

    def warnings():
        found = client.diagnostics(uri) or ()
        return [(d["code"], d["range"]["start"]["line"]) for d in found if d["severity"] == 2]

    eventually(warnings, [("shadowed-rule", 2)])
    client.rewrite(uri, '%%\n"if" -> keyword\n[a-z]+ -> variable\n')
    eventually(warnings, [])


@pytest.mark.parametrize(
    ("position", "name", "where"),
    [
        (at(5, 3), "main", span(3, 0, 3, 5)),
        (at(5, 12), "base", span(0, 0, 0, 6)),
        (at(5, 36), "main", span(1, 8, 1, 14)),
        (at(7, 13), "main", span(2, 5, 2, 10)),
        (at(0, 12), "base", span(0, 0)),
    ],
)
def test_go_to_definition(client, folder, spec, position, name, where):
    found = client.about(spec, "definition", position=position)
    assert found == {"uri": (folder / f"{name}.lexls").as_uri(), "range": where}


def test_hover_in_a_spec_shows_the_declaration(client, spec):
    hover = client.about(spec, "hover", position=at(5, 3))
    assert hover["contents"]["value"] == "`digit = [0-9]`"
    assert client.about(spec, "hover", position=at(5, 23)) is None


def test_the_outline_holds_while_a_spec_is_half_typed(client, spec):
    client.rewrite(spec, SPEC.replace("[0-9]", "[0-") + '"')
    outline = [(item["name"], item["detail"]) for item in client.about(spec, "documentSymbol")]
    assert outline == [
        ("STRING", "state"),
        ("depth", "variable"),
        ("digit", "definition"),
        ("<STRING>", "rules"),
    ]


@pytest.mark.parametrize(
    ("line", "offered", "not_offered"),
    [
        ("{d", {"digit", "letter"}, "STRING"),
        ("<INITIAL,", {"STRING"}, "digit"),
        ('"->" {', {"digit"}, "keyword"),
        ("a -> string.", {"string.escape", "push"}, "digit"),
        ("a ->", {"keyword"}, "digit"),
        ("a -> string, push S", {"STRING", "INITIAL"}, "keyword"),
        ("a -> set ", {"depth"}, "STRING"),
        ("a %when d", {"depth", "delimiter"}, "keyword"),
        ("a %when depth > 1 -> ", {"keyword"}, "depth"),
        ("a -> function.d", {"function.definition", "markup.heading", "dequeue"}, "digit"),
        ("(?<word> a) -> queue ", {"STRING"}, "word"),
        ("(?<word> a) -> queue STRING with ", {"word", "lower"}, "STRING"),
        ("(?<word> a) -> embed ", {"word", "text"}, "keyword"),
        ("a -> as ID, if after(ID, ", {"ID", "keyword"}, "depth"),
        ("a %when ", {"after", "int", "lower"}, "keyword"),
        ("%embed S 'c', self '", {"json"}, "self"),
        ("%embed S 'c' ", {"self", "else", "quiet"}, "json"),
        ("%embed S 'c' else ", {"markup.raw"}, "quiet"),
        ("%style string.date = ", {"number", "textmate", "string.date"}, "push"),
        ("%quotes ", {"none"}, "keyword"),
        ("a %", {"when"}, "xstate"),
        ('a -> error "no ', set(), "keyword"),
        ("a -> text # ", set(), "keyword"),
    ],
)
def test_completion_in_rules(client, spec, line, offered, not_offered):
    client.rewrite(spec, SPEC + line)
    items = client.about(spec, "completion", position=at(9, len(line)))
    labels = {item["label"] for item in items}
    assert offered <= labels
    assert not_offered not in labels


def test_completion_in_the_header_replaces_what_was_typed(client, spec):
    client.rewrite(spec, "%xs\n" + SPEC)
    items = {item["label"]: item for item in client.about(spec, "completion", position=at(0, 3))}
    assert items["xstate"]["textEdit"] == {"range": span(0, 1, 0, 3), "newText": "xstate"}
    assert {"firstline", "comment", "brackets", "quotes", "style"} <= items.keys()


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("%severity oops = ", {"error", "warning", "none"}),
        ("%const strict = ", {"true", "false", "INITIAL"}),
        ("%helper open -> ", {"none", "push", "keyword"}),
        ("%helper open(_, mode) -> push ", {"mode", "INITIAL"}),
    ],
)
def test_completion_in_overrides(client, spec, line, offered):
    client.rewrite(spec, f"{line}\n{SPEC}")
    items = client.about(spec, "completion", position=at(0, len(line)))
    assert offered <= {item["label"] for item in items}


def test_each_grammar_of_an_embed_line_leads_to_its_file(client, spec):
    client.rewrite(spec, '%embed CODE "json" self, "base.lexls" else text quiet\n' + SPEC)
    places = [client.about(spec, "definition", position=at(0, n)) for n in (14, 21, 28, 43)]
    names = [place and place["uri"].rpartition("/")[2] for place in places]
    assert names == ["json.lexls", None, "base.lexls", None]
    assert client.about(spec, "documentSymbol")[0]["name"] == "CODE"


def test_an_untitled_spec_is_a_spec(client):
    uri = client.open("untitled:Untitled-1", "digit = [0-9]\n%%\n{d", language="lexls")
    assert [item["label"] for item in client.about(uri, "completion", position=at(2, 2))] == [
        "digit"
    ]
    assert [item["name"] for item in client.about(uri, "documentSymbol")] == ["digit"]


@pytest.mark.parametrize(
    ("formats", "kinds", "hover", "kind"),
    [
        (["plaintext", "markdown"], None, {"kind": "plaintext", "value": "d = 1"}, 12),
        (["markdown", "plaintext"], [12, 21], {"kind": "markdown", "value": "`d = 1`"}, 21),
    ],
)
def test_hover_and_completion_are_as_the_client_prefers(start, formats, kinds, hover, kind):
    completion = {"completionItemKind": {"valueSet": kinds}}
    capabilities = {"textDocument": {"hover": {"contentFormat": formats}, "completion": completion}}
    client = start().initialize(capabilities=capabilities)
    uri = client.open("untitled:a.lexls", "d = 1\n%%\n{d}")
    assert client.about(uri, "hover", position=at(2, 1))["contents"] == hover
    assert client.about(uri, "completion", position=at(2, 1))[0]["kind"] == kind
