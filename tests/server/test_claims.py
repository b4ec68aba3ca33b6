"""Documents that are claimed by their text: lexer files, and those with a first line."""

import pytest

from lexls.compiler.cache import tables_for
from lexls.dialects.readers import READERS
from lexls.registry import bundled_path
from tests.grammars.samples import example
from tests.server.client import eventually

FLEX = "DIGIT [0-9]\n%%\n{DIGIT}+ return NUMBER;\n"
NO_LEXERS = {
    "init.l": ";; Lisp\n(defun f (x) (* x x))\n",
    "pico.l": "# PicoLisp\n(de f (X) (* X X))\n",
    "main.ll": '%struct.s = type { i32 }\n@f = constant [3 x i8] c"%%\\00"\n',
    "empty.ll": 'source_filename = "a.c"\n',
    "page.l": ".TH PAGE l\n",
    "words.lex": "apple N\nrun V\n",
}
SCRIPTS = '%name kelp\n%files *.kelp\n%firstline "#!kelp" "<?kelp*"\n%%\n[^]+ -> keyword\n'


def language(client, path):
    found = client.request("lexls/language", {"uri": path.as_uri()})
    return found and found["name"]


def codes(client, uri):
    return [(d["range"]["start"]["line"], d.get("code")) for d in client.diagnostics(uri) or ()]


def test_the_grammars_have_the_suffixes_that_the_readers_have():
    readers = [reader for reader in READERS.values() if reader.grammar]
    globs = {glob for reader in readers for glob in tables_for(bundled_path(reader.grammar)).files}
    assert globs == {f"*{suffix}" for reader in readers for suffix in reader.suffixes}


@pytest.mark.parametrize(
    ("name", "coloured", "old", "new", "message"),
    [
        ("flex", ("atoi", "function"), "{DIGIT}{", "{DIGT}{", "DIGT"),
        ("jflex", ("private", "keyword"), "<STRING> {N", "<STRNG> {N", "STRNG is not declared"),
        ("ocamllex", ("open", "keyword"), "digit+", "digt+", "`digt` is not defined"),
        ("antlr", ("fragment", "keyword"), "DIGIT+", "DIGT+", "DIGT is not defined"),
    ],
)
def test_a_lexer_file_alone_has_colours_and_live_errors(start, name, coloured, old, new, message):
    client = start().initialize()
    path = example(name, "tour")
    assert language(client, path) == name
    uri = client.open(path)
    assert coloured in client.colours(uri)
    client.rewrite(uri, client.texts[uri].replace(old, new))
    eventually(lambda: any(message in each for each in client.messages(uri)), True)
    client.rewrite(uri, path.read_text())
    eventually(lambda: [d for d in client.diagnostics(uri) if d["severity"] == 1], [])


def test_a_lexer_file_alone_has_lint_but_no_guesses(start, project):
    client = start().initialize(project.root)
    text = 'UNUSED x\n%%\n[a-z]+ if (outside()) return A; else return B;\n"if" return IF;\n'
    uri = client.open(project.root / "a.l", text)
    eventually(lambda: codes(client, uri), [(0, "unused-definition"), (3, "shadowed-rule")])
    client.close(uri)
    eventually(lambda: client.diagnostics(uri), [])


def test_a_spec_that_imports_a_lexer_file_gives_its_findings(start, project):
    path = project("src/a.l", '%%\n[a-z]+ return ID;\n"if" return IF;\n')
    client = start().initialize(project.root)
    uri = client.open(path)
    eventually(lambda: codes(client, uri), [(2, "shadowed-rule")])
    project("kelp.lexls", '%import "src/a.l"\n%drop rule 3\n')
    eventually(lambda: codes(client, uri), [])


def test_the_text_tells_the_dialect(start, project):
    client = start().initialize(project.root)
    jlex = "import java.io.*;\n%%\n%%\n[0-9]+ { return new Token(); }\n"
    texts = {"a.lex": FLEX, "b.lex": jlex, "c.flex": FLEX, "d.l": "", "e.l": "%%\nx -> string"}
    names = [language(client, project(name, text)) for name, text in texts.items()]
    assert names == ["flex", "jflex", "flex", "flex", "lexls"]


def test_what_is_no_lexer_gets_nothing(start, project):
    client = start().initialize(project.root)
    lexer = client.open(project("a.l", FLEX.replace("{DIGIT}", "{DIGT}")))
    macros = client.open(project("macros.jflex", 'Quoted = \\" [^\\"]* \\"\n'))
    assert [language(client, project(*file)) for file in NO_LEXERS.items()] == [None] * 6
    others = [client.open(project.root / name, language="lex") for name in NO_LEXERS]
    eventually(lambda: len(client.messages(lexer)), 1)
    assert [client.diagnostics(uri) for uri in [macros, *others]] == [[]] * 7
    assert [client.colours(uri) for uri in others] == [[]] * 6

    client.rewrite(lexer, NO_LEXERS["init.l"])
    assert (client.diagnostics(lexer), client.colours(lexer)) == ([], [])
    client.rewrite(others[0], FLEX)
    assert ("%%", "keyword") in client.colours(others[0])


@pytest.mark.parametrize("forced", [False, True])
def test_a_users_language_keeps_a_lexers_suffix(start, project, forced):
    spec = project("kelp.lexls", "%files *.L\n%%\n[^]+ -> string\n")
    client = start(*["--spec", spec] * forced).initialize(project.root)
    uri = client.open(project("a.l", "%%\n{nothing} x;"))
    assert {kind for _, kind in client.colours(uri)} == {"string"}
    assert client.diagnostics(uri) == []


def test_a_first_line_claims_a_file_after_all_globs(start, project):
    project("kelp.lexls", SCRIPTS)
    project("deep/er/fern.lexls", "%files *.fern\n%%\n[^]+ -> string\n")
    client = start().initialize(project.root)
    shebang = "#!/usr/bin/env kelp -x\nabc"
    files = {"run": shebang, "page": "\ufeff<?kelp 1", "a.fern": shebang, "a.my": shebang}
    files |= {"other": "#!/bin/sh\nkelp", "late": "\n#!kelp"}
    names = [language(client, project(name, text)) for name, text in files.items()]
    assert names == ["kelp", "kelp", "fern", "mylang", None, None]
    assert [language(client, project.root / name) for name in ("absent", "deep")] == [None, None]


def test_a_first_line_is_followed_as_it_is_typed(start, project):
    spec = project("kelp.lexls", SCRIPTS)
    client = start().initialize(project.root)
    path = project("run", "#!/bin/kel\nabc")
    uri = client.open(path)
    assert client.colours(uri) == []
    client.edit(uri, 10, 10, "p")
    assert client.heard("lexls/languagesChanged")
    assert (language(client, path), client.colours(uri)[1]) == ("kelp", ("abc", "keyword"))
    client.edit(uri, 0, 0, "\n")
    assert (language(client, path), client.colours(uri)) == (None, [])
    client.edit(uri, 0, 1, "")
    assert client.colours(uri)
    spec.write_text(SCRIPTS.replace("#!kelp", "#!fern"))
    eventually(lambda: client.colours(uri), [])
