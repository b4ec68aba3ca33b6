"""References, highlights and renaming in specs."""

import re

import pytest

import lexls
from lexls.registry import bundled_path
from tests.server.client import Client, applied, at, span
from tests.support import EXAMPLES

# Each name that is followed by the same digit is the same thing.
SPEC = r"""# word, {word} and WORD
%xstate word¹, Other
%embed  Inner⁵ "json" self
%var    saved² = word¹
%var    count = 0
%words  keyword in variable = word saved {word}

word³  = [{word}] | "{word}" | word | \{ word \}
tagged = (?<tag⁴> { word³ }) "😀" {word³}
%%
{word³}                 -> variable as word, push word¹, set saved² = state # push word
{tagged} %when tag⁴ is {word³} and tag⁴ != "tag"
                        -> text, tag⁴: string, push Other with lower(tag⁴)
"<" {tagged}            -> error "word {text}", queue word¹ with tag⁴, embed tag⁴
(?<tag⁶> x) (?<gap> y)  -> tag, tag⁶: tag, if len(tag⁶) > count { begin saved² }
<word¹, Other> {
  a %when state == word¹ and after(word)  -> push Inner⁵
}
<Inner⁵> %use word¹
"""
DIGITS = "¹²³⁴⁵⁶"
PLAIN = re.sub(f"[{DIGITS}]", "", SPEC)


@pytest.fixture(scope="module")
def client():
    client = Client().initialize()
    yield client
    client.stop()


def on(client, uri, text, nth=0):
    """The parameters for the start of some text."""
    offset = [found.start() for found in re.finditer(re.escape(text), client.texts[uri])][nth]
    return {"textDocument": {"uri": uri}, "position": client.position(client.texts[uri], offset)}


def renamed(client, params, name):
    return applied(client, client.request("textDocument/rename", {**params, "newName": name}))


def refusal(client, params, name="fresh", method="rename"):
    error = client.answer(client.ask(f"textDocument/{method}", {**params, "newName": name}))[
        "error"
    ]
    assert error["code"] == -32803
    return error["message"]


@pytest.mark.parametrize("digit", DIGITS)
def test_each_mention_leads_to_all_of_its_thing_and_no_other(client, tmp_path, digit):
    uri = client.open(tmp_path / "a.lexls", PLAIN)
    marked = re.sub(f"[{DIGITS.replace(digit, '')}]", "", SPEC)
    mentions = enumerate(re.finditer(f"[A-Za-z]+{digit}", marked))
    spans = [(found.start() - index, found.end() - index - 1) for index, found in mentions]
    ranges = [
        {"start": client.position(PLAIN, a), "end": client.position(PLAIN, b)} for a, b in spans
    ]
    for where in ranges:
        for position in where.values():
            found = client.about(uri, "references", position=position)
            assert found == [{"uri": uri, "range": each} for each in ranges]
        assert client.about(uri, "prepareRename", position=position)["range"] == where
    kinds = [each["kind"] for each in client.about(uri, "documentHighlight", position=position)]
    assert kinds == [3] + [2] * (len(ranges) - 1)
    uses = client.about(uri, "references", position=position, context={"includeDeclaration": False})
    assert uses == found[1:]
    text = renamed(client, {"textDocument": {"uri": uri}, "position": position}, "né")[uri]
    assert text == re.sub(f"[A-Za-z]+{digit}", "né", marked)
    lexls.compile(text)


def test_comments_strings_classes_and_roles_are_no_names(client):
    uri = client.open("untitled:a", PLAIN, "lexls")
    for text in ("word, {", "word saved", "word}]", 'word}"', "word |", "word, push", "tag, tag"):
        assert client.request("textDocument/prepareRename", on(client, uri, text)) is None
    assert client.about(uri, "references", position=at(999, 0)) is None
    assert len(client.request("textDocument/references", on(client, uri, "saved"))) == 3


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("word, O", "Other", "`Other` is already a state, at a.lexls:2"),
        ("word, O", "count", "`count` is already a variable, at a.lexls:5"),
        ("saved", "gap", "`gap` is already a capture"),
        ("tag> x", "gap", "`gap` is already a capture"),
        ("tag> x", "count", "`count` is already a variable"),
        ("tagged", "word", "`word` is already a definition, at a.lexls:8"),
        ("saved", "text", "`text` is a reserved word"),
        ("Other", "INITIAL", "`INITIAL` is a reserved word"),
        ("Other", "a-b", "a state's name has only letters, digits and `_`"),
        ("tagged", "1st", "starts with no digit"),
        ("tagged", "", "a definition's name has only"),
    ],
)
def test_a_clash_or_a_bad_name_is_refused(client, tmp_path, text, name, message):
    uri = client.open(tmp_path / "a.lexls", PLAIN)
    assert message in refusal(client, on(client, uri, text), name)


@pytest.mark.parametrize(
    ("text", "name"),
    [("tagged", "Other"), ("tagged", "a-b"), ("tag> {", "gap"), ("Other", "Other")],
)
def test_a_name_that_can_be_told_apart_is_taken(client, tmp_path, text, name):
    uri = client.open(tmp_path / "a.lexls", PLAIN)
    lexls.compile(renamed(client, on(client, uri, text), name)[uri])


@pytest.mark.parametrize(
    ("spec", "text", "message"),
    [
        ("%%\na -> begin INITIAL", "INITIAL", "always there"),
        ("%%\n{word} -> text", "word", "not declared"),
        ("word = a\n%%\n{word} -> text\n) {word} -> text", "word", "mend the error at a.lexls:4"),
        ('%import "c"\nstart = a', "start", ", which is outside the workspace"),
        ('%import "a.l"\nDIGIT = a', "DIGIT", "a.l:4; lexls never edits a lexer file"),
        ('%import "a.l"\n%%\na -> push STRING', "STRING", "a.l:1; lexls never edits"),
    ],
)
def test_what_cannot_be_renamed_everywhere_is_refused(client, project, spec, text, message):
    project("a.l", "%x STRING\nDIGIT [0-9]\n%%\n{DIGIT} ;")
    params = on(client, client.open(project.root / "a.lexls", spec), text)
    assert message in refusal(client, params)
    assert message in refusal(client, params, method="prepareRename")


def test_it_reaches_imports_and_importers_but_no_stranger(start, project):
    texts = {
        "base/a.lexls": "d = [0-9]\n%xstate S\n%%\n{d} -> number\n<S> (?<c> {d}) -> pop",
        "main.lexls": '%import "base/a.lexls"\n%import "b.lexls"\n'
        "%drop rule '{d}'\n%role state S = text",
        "b.lexls": "d = x\ntaken = y\n%%\n{d} {taken} -> text",
        "cousin.lexls": '%import "base/a.lexls"\r\nd = [0-7]\r\n%replace state S -> c: text',
        "embedder.lexls": '%embed E "base/a.lexls"\nd = x\n%%\n{d} -> push E',
        "stranger.lexls": "d = x\n%%\n{d} -> text",
    }
    uris = {name: project(name, text).as_uri() for name, text in texts.items()}
    client = start().initialize(project.root)
    uri = client.open(project.root / "base/a.lexls")
    client.open(project.root / "b.lexls", "# unsaved\n" + texts["b.lexls"])

    def changed(text, name):
        results = renamed(client, on(client, uri, text), name)
        return {file: results[each].count(name) for file, each in uris.items() if each in results}

    assert changed("d =", "DIG") == {
        "base/a.lexls": 3,
        "main.lexls": 1,
        "b.lexls": 2,
        "cousin.lexls": 1,
    }
    assert changed("S\n", "IN") == {"base/a.lexls": 2, "main.lexls": 1, "cousin.lexls": 1}
    assert changed("c>", "CAP") == {"base/a.lexls": 1, "cousin.lexls": 1}
    assert "at b.lexls:3" in refusal(client, on(client, uri, "d ="), "taken")
    assert len(client.request("textDocument/documentHighlight", on(client, uri, "d ="))) == 3
    project("stranger.lexls", '%import "b.lexls"\n%%\n{d} -> text')
    assert "stranger.lexls" in changed("d =", "DIG")


@pytest.mark.parametrize("name", ["python", "lexls", "ocamllex"])
def test_a_grammar_scans_as_before_with_all_its_names_changed(client, tmp_path, name):
    with open(bundled_path(name), encoding="utf-8") as file:
        uri = client.open(tmp_path / "a.lexls", file.read())
    for index in range(len(symbols := client.about(uri, "documentSymbol"))):
        if not symbols[index]["name"].startswith("<"):
            where = client.about(uri, "documentSymbol")[index]["location"]["range"]["start"]
            params = {"textDocument": {"uri": uri}, "position": where}
            client.rewrite(uri, renamed(client, params, f"n{index}")[uri])
    lexers = lexls.load(name), lexls.compile(client.texts[uri])
    for path in (EXAMPLES / name).iterdir():
        text = path.read_text(encoding="utf-8")
        before, after = ([(t.text, t.role, t.name) for t in each.scan(text)] for each in lexers)
        assert before == after


def test_a_large_spec_holds_up_no_other(client):
    small = client.open("untitled:small", "d = a\n%%\n{d} -> text", "lexls")
    large = client.open("untitled:large", "d = a\n%%\n" + "{d} x -> text\n" * 5000, "lexls")
    client.full(large)
    slow = client.ask("textDocument/references", on(client, large, "d ="))
    assert len(client.request("textDocument/references", on(client, small, "d ="))) == 2
    assert not any(message.get("id") == slow and "result" in message for message in client.received)
    assert len(client.answer(slow)["result"]) == 5001


def test_a_variable_of_a_lexer_file_is_taken(client, project):
    rules = '"(" depth++;\n")" if (--depth == 0) return A; else return B;'
    project("a.l", f"%{{\nint depth;\n%}}\n%%\n{rules}")
    uri = client.open(project.root / "a.lexls", '%import "a.l"\n%var mine = 0')
    client.about(uri, "codeAction", range=span(0, 0))  # which waits for the compile
    assert "a variable, in a.l" in refusal(client, on(client, uri, "mine"), "depth")
