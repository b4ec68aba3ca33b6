"""Finding the spec for a document, and following it as it changes."""

import os
from functools import partial

import pytest

from lexls import limits
from lexls.server import search
from tests.server.client import PULLS, eventually, span


def kelp(role, files="*.kelp"):
    return f"%name kelp\n%files {files}\n%%\n[a-z]+ -> {role}\n"


def role(client, uri):
    return next((kind for _, kind in client.colours(uri)), None)


def origin(client, path):
    found = client.request("lexls/language", {"uri": path.as_uri()})
    return found and found["origin"]


def test_a_spec_in_the_project_is_all_the_configuration_there_is(start, project):
    project("tools/kelp.lexls", kelp("keyword"))
    project("fern.lexls", "%files Fernfile docs/*.txt\n%%\n[a-z]+ -> string")
    client = start().initialize(project.root)
    names = {"a.kelp": "keyword", "Fernfile": "string", "docs/a.txt": "string", "a.my": "variable"}
    names |= {"a.txt": None, "a.c": None, "a.json": None, "a.py": None}
    uris = {name: client.open(project.root / name, "abc") for name in names}
    assert {name: role(client, uri) for name, uri in uris.items()} == names
    assert client.diagnostics(uris["a.c"]) == []
    assert role(client, client.open("untitled:1", "abc", language="kelp")) == "keyword"
    assert role(client, client.open("untitled:2", "abc", language="c")) is None
    assert role(client, client.open("file:///c%3A/a%20b/x.kelp", "abc")) == "keyword"


def test_settings_come_before_the_workspace_and_that_before_bundled_grammars(start, project):
    project("mine.lexls", kelp("string", "*.my"))
    project(".hidden/other.lexls", kelp("number", "*.my"))
    client = start().initialize(project.root)
    uri = client.open(project.root / "a.my", "abc")
    assert role(client, uri) == "string"
    settings = {"lexls": {"specs": [".hidden/other.lexls", "json", "absent"]}}
    client.notify("workspace/didChangeConfiguration", {"settings": settings})
    assert role(client, uri) == "number"
    assert origin(client, project.root / "a.json") == "settings"
    assert "'absent'" in client.heard("window/showMessage")[0]["message"]
    assert client.heard("lexls/languagesChanged")


def test_the_nearest_spec_wins(start, project):
    for folder, name in {".": "keyword", "a": "string", "b/c": "number"}.items():
        project(f"{folder}/kelp.lexls", kelp(name))
    client = start().initialize(project.root)
    uris = [client.open(project.root / folder / "x.kelp", "abc") for folder in ("a/z", "b", "d")]
    assert [role(client, uri) for uri in uris] == ["string", "number", "keyword"]


def test_with_no_workspace_the_folders_above_a_file_are_searched(start, project):
    project("kelp.lexls", kelp("keyword"))
    project("beside/fern.lexls", kelp("string", "*.fern"))
    client = start().initialize()
    assert role(client, client.open(project("src/deep/a.kelp", "abc"))) == "keyword"
    assert role(client, client.open(project("src/a.fern", "abc"))) is None


def test_a_client_hears_when_a_file_that_it_asked_about_gets_a_language(start, project):
    client = start().initialize()
    assert origin(client, project.root / "a.kelp") is None
    project("kelp.lexls", kelp("keyword"))
    eventually(lambda: len(client.heard("lexls/languagesChanged")), 1)
    assert origin(client, project.root / "a.kelp") == "workspace"


def test_workspace_folders_can_come_and_go(start, project):
    project("one/kelp.lexls", kelp("keyword"))
    folder = [{"uri": (project.root / "one").as_uri(), "name": "one"}]
    client = start().initialize()
    for added, removed, found in [(folder, [], "workspace"), ([], folder, None)]:
        event = {"added": added, "removed": removed}
        client.notify("workspace/didChangeWorkspaceFolders", {"event": event})
        assert origin(client, project.root / "two" / "a.kelp") == found


def folders(*paths):
    return [{"uri": path.as_uri(), "name": path.name} for path in paths]


@pytest.mark.parametrize("specs", [[], ["tools/kelp.lexls"]], ids=["found", "in the settings"])
def test_a_documents_own_workspace_folder_decides_for_any_uri(start, project, specs):
    roles = {"one": "keyword", "two": "string", "two/src/inner": "number"}
    for folder, name in roles.items():
        project(f"{folder}/tools/kelp.lexls", kelp(name))
    client = start().initialize(
        workspaceFolders=folders(*(project.root / folder for folder in roles)),
        initializationOptions={"specs": specs},
    )
    for folder, name in roles.items():
        path = (project.root / folder / "src" / "a.kelp").as_uri().removeprefix("file://")
        uris = [f"file://{path}", f"git:{path}?%7B%22ref%22%7D", f"review://7{path}#x"]
        assert [role(client, client.open(uri, "abc")) for uri in uris] == [name] * 3


def test_a_setting_that_names_a_file_in_another_folder_comes_after_ones_own_specs(start, project):
    project("one/.named.lexls", kelp("keyword", "*.kelp *.fern"))
    project("two/own.lexls", kelp("string"))
    client = start().initialize(
        workspaceFolders=folders(project.root / "one", project.root / "two"),
        initializationOptions={"specs": [".named.lexls"]},
    )
    uris = [client.open(project.root / "two" / name, "abc") for name in ("a.kelp", "a.fern")]
    assert [role(client, uri) for uri in uris] == ["string", "keyword"]


def test_specs_are_found_through_links(start, project):
    project("outside/kelp.lexls", kelp("string"))
    project("work/kelp.lexls", kelp("keyword"))
    project("work/deep/real/kelp.lexls", kelp("number"))
    work = project.root / "work"
    for name, target in {"out": "../outside", "in": "deep/real", "up": ".."}.items():
        (work / name).symlink_to(target)
    (project.root / "outside" / "loop").symlink_to(".")
    client = start().initialize(work)
    uris = [client.open(work / folder / "a.kelp", "abc") for folder in ("out", "in", ".")]
    assert [role(client, uri) for uri in uris] == ["string", "number", "keyword"]
    assert [entry["name"] for entry in client.request("lexls/languages")].count("kelp") == 3


def test_localhost_is_this_machine(start, project):
    spec = project("tools/kelp.lexls", kelp("keyword"))
    root = project.root.as_uri().replace("file://", "file://localhost")
    client = start().initialize(rootUri=root)
    uri = client.open(f"{root}/a.kelp", "abc")
    assert role(client, uri) == "keyword"
    client.open(f"{root}/tools/{spec.name}", kelp("string"))
    eventually(lambda: role(client, uri), "string")


def test_a_glob_matches_in_any_case_but_the_exact_one_comes_first(start, project):
    project("kelp.lexls", kelp("keyword", "*.kelp *.k"))
    project("far/away.lexls", kelp("string", "*.K"))
    client = start().initialize(project.root)
    uris = [client.open(project.root / name, "abc") for name in ("B.KELP", "a.k", "a.K")]
    assert [role(client, uri) for uri in uris] == ["keyword", "keyword", "string"]


def test_opening_an_unsaved_spec_changes_the_documents_that_are_open(start, project):
    spec = project("kelp.lexls", kelp("keyword"))
    client = start().initialize(project.root)
    uri = client.open(project.root / "a.fern", "abc")
    assert role(client, uri) is None
    client.open(spec, kelp("string", "*.fern"))
    assert role(client, uri) == "string"


def test_the_search_skips_what_is_ignored_vendored_or_no_file(project):
    project(".gitignore", "out/\n*.gen.lexls\n!keep.gen.lexls\n*a*a*a*a*a*a*a*a*a*a*b\n!\n[z-a]\n")
    project("src/.gitignore", "/old\n")
    project("env/pyvenv.cfg", "")
    skipped = ["out", "node_modules/x", "vendor", ".git", "env/lib", "src/old"]
    for name in [*(f"{folder}/a.lexls" for folder in skipped), "x.gen.lexls"]:
        project(name, "")
    kept = [project(name, "") for name in ("keep.gen.lexls", f"{'a' * 200}/a.lexls", "old/a.lexls")]
    (project.root / "loop").symlink_to(project.root)
    os.mkfifo(project.root / "pipe.lexls")
    found = [path for paths in search.walk([str(project.root)]) for path in paths]
    assert found == list(map(str, kept))


def test_the_search_is_bounded(project, monkeypatch):
    monkeypatch.setattr(limits, "SEARCHED_FOLDERS", 5)
    for number in range(20):
        project(f"{number}/a.lexls", "")
    assert len(list(search.walk([str(project.root)]))) == 5


def test_a_spec_that_appears_changes_and_goes_on_disk_is_followed(start, project):
    client = start().initialize(project.root)
    uri = client.open(project.root / "a.kelp", "abc 1")
    assert role(client, uri) is None
    spec = project("kelp.lexls", kelp("keyword"))
    eventually(lambda: role(client, uri), "keyword")
    assert len(client.messages(uri)) == 1
    held, refreshes = client.full(uri), len(client.heard("workspace/semanticTokens/refresh"))
    spec.write_text(kelp("string") + "[ 0-9] -> skip")
    eventually(lambda: client.messages(uri), [])
    assert len(client.heard("workspace/semanticTokens/refresh")) == refreshes + 1
    assert client.colours(uri, client.delta(uri, held)["data"]) == [("abc", "string")]
    spec.unlink()
    eventually(lambda: role(client, uri), None)
    assert client.heard("window/showMessage") == []


def test_losing_the_spec_of_the_command_line_is_reported(start, project):
    spec = project("kelp.lexls", kelp("keyword"))
    client = start("--spec", spec).initialize()
    uri = client.open("untitled:1", "abc")
    assert role(client, uri) == "keyword"
    spec.unlink()
    eventually(lambda: len(client.heard("window/showMessage")), 1)
    assert role(client, uri) == "keyword"


def test_typing_in_a_spec_recolours_and_closing_it_unsaved_goes_back(start, project):
    spec = project("kelp.lexls", kelp("keyword"))
    client = start().initialize(project.root)
    uri, spec_uri = client.open(project.root / "a.kelp", "abc"), client.open(spec)
    assert role(client, uri) == "keyword"
    assert client.colours(spec_uri)[0][0] == "%name"
    client.rewrite(spec_uri, kelp("number"))
    eventually(lambda: role(client, uri), "number")
    client.close(spec_uri)
    eventually(lambda: role(client, uri), "keyword")


@pytest.mark.parametrize("typed", [False, True], ids=["on disk", "typed"])
def test_an_import_is_followed_and_shows_its_own_errors(start, project, typed):
    base = project("lib/base.inc", "%%\n[a-z]+ -> keyword\n")
    spec = project("kelp.lexls", '%files *.kelp\n%import "lib/base.inc"\n')
    client = start().initialize(project.root)
    uri = client.open(project.root / "a.kelp", "abc")
    assert role(client, uri) == "keyword"
    write = partial(client.rewrite, client.open(base)) if typed else base.write_text
    write("%%\n[a-z]+ -> keywrd\n")
    eventually(lambda: len(client.messages(base.as_uri())), 1)
    assert "an imported file has errors" in client.messages(spec.as_uri())[0]
    write("%%\n[a-z]+ -> string\n")
    eventually(lambda: role(client, uri), "string")
    assert client.messages(base.as_uri()) == client.messages(spec.as_uri()) == []


@pytest.mark.parametrize("typed", [False, True], ids=["on disk", "typed"])
def test_an_import_from_a_linked_folder_is_followed(start, project, typed):
    base = project("there/base.inc", "%%\n[a-z]+ -> keyword\n")
    project("here/base.inc", "%%\n[a-z]+ -> comment\n")
    spec = project("there/specs/kelp.lexls", '%files *.kelp\n%import "../base.inc"\n')
    (link := project.root / "here" / "link").symlink_to(spec.parent)
    client = start("--spec", link / spec.name).initialize(project.root / "here")
    uri = client.open(project.root / "here" / "a.kelp", "abc")
    assert role(client, uri) == "keyword"
    write = partial(client.rewrite, client.open(base)) if typed else base.write_text
    write("%%\n[a-z]+ -> string\n")
    eventually(lambda: role(client, uri), "string")


def test_a_broken_spec_shows_its_errors_while_its_last_good_tables_serve(start, project):
    spec = project("kelp.lexls", kelp("keyword"))
    client = start().initialize(project.root)
    uri = client.open(project.root / "a.kelp", "abc")
    assert role(client, uri) == "keyword"
    spec.write_text('%%\n"😀" {nope} -> string\n', encoding="utf-8")
    eventually(lambda: len(client.messages(spec.as_uri())), 1)
    assert client.diagnostics(spec.as_uri())[0]["range"] == span(1, 5, 1, 11)
    assert "kelp.lexls:2:5" in client.heard("window/showMessage")[0]["message"]
    client.edit(uri, 0, 0, "x")
    assert client.colours(uri) == [("xabc", "keyword")]
    client.close(uri)
    eventually(lambda: client.messages(spec.as_uri()), [])


def test_a_spec_that_starts_broken_disturbs_no_other_and_can_be_mended(start, project):
    spec = project("kelp.lexls", kelp("keywrd"))
    (project.root / "binary.lexls").write_bytes(bytes(range(256)))
    client = start().initialize(project.root)
    uri, other = (client.open(project.root / name, "let") for name in ("a.kelp", "a.my"))
    assert (role(client, uri), role(client, other)) == (None, "keyword")
    assert "did you mean `keyword`?" in client.messages(spec.as_uri())[0]
    spec.write_text(kelp("string"))
    eventually(lambda: role(client, uri), "string")


def test_a_client_that_pulls_is_told_when_a_spec_changes(start, project):
    spec = project("kelp.lexls", kelp("keyword"))
    client = start().initialize(project.root, capabilities=PULLS)
    uri, spec_uri = client.open(project.root / "a.kelp", "1"), client.open(spec)
    assert len(client.about(uri, "diagnostic")["items"]) == 1
    client.rewrite(spec_uri, kelp("keywrd"))
    assert len(client.about(spec_uri, "diagnostic")["items"]) == 1
    refreshes = len(client.heard("workspace/diagnostic/refresh"))
    client.rewrite(spec_uri, kelp("keyword") + "1 -> number")
    eventually(lambda: client.about(uri, "diagnostic")["items"], [])
    assert len(client.heard("workspace/diagnostic/refresh")) > refreshes


def test_a_flex_file_is_a_live_spec(start, project):
    flex = "%%\n[0-9]+ { return NUMBER; }\n"
    spec = project("scan.l", flex)
    client = start("--spec", spec).initialize()
    uri = client.open("untitled:1", "12if")
    assert client.colours(uri)[0] == ("12", "number")
    spec.write_text(flex + '"if" { return IF; }\n')
    eventually(lambda: client.colours(uri)[-1], ("if", "keyword"))


@pytest.mark.parametrize("typed", [False, True], ids=["on disk", "typed"])
def test_what_a_lexer_leads_to_in_its_project_is_followed(start, project, typed):
    def header(word):
        return f'int kind(char *s) {{ return strcmp(s, "{word}") ? NAME : RESERVED; }}'

    project("lexer.l", '%{\n#include "words.h"\n%}\n%%\n[a-z]+ return kind(yytext);\n')
    project("include/other.h", "")
    project("kelp.lexls", '%files *.kelp\n%import "lexer.l"\n')
    client = start().initialize(project.root)
    uri = client.open(project.root / "a.kelp", "let")
    assert role(client, uri) == "variable"
    words = project("include/words.h", header("let"))
    eventually(lambda: role(client, uri), "keyword")
    write = partial(client.rewrite, client.open(words)) if typed else words.write_text
    write(header("do"))
    eventually(lambda: role(client, uri), "variable")
