"""What `lexls export vscode` writes. editors/vscode/test.sh runs the result in real VS Code."""

import json
import zipfile
from xml.etree import ElementTree

import pytest

import lexls
from lexls.compiler.snapshot import take_snapshot
from lexls.export.vscode import manifest
from lexls.export.vscode.package import build_extension
from tests.support import ROOT, roles, run_lexls

WORDS = "[ \\n]+ -> skip\n[a-z]+ -> variable\n[0-9]+ -> number\n"


@pytest.fixture
def export(tmp_path):
    """Runs the command on a spec, and gives its result and the unpacked extension."""

    def run(spec, *options, name="kelp.lexls"):
        (tmp_path / name).write_text(spec, encoding="utf-8")
        result = run_lexls("export", "vscode", name, *options, cwd=tmp_path)
        for vsix in tmp_path.glob("*.vsix") if result.returncode == 0 else ():
            with zipfile.ZipFile(vsix) as archive:
                archive.extractall(tmp_path / "unpacked")
        return result, tmp_path / "unpacked" / "extension"

    return run


def built(spec):
    return build_extension(take_snapshot(str(spec)), manifest.Release("lexls", "1.0.0"))


def package_of(extension):
    return json.loads((extension / "package.json").read_text())


def test_the_extension_holds_all_that_it_names(export, tmp_path):
    (tmp_path / "scan.l").write_text('%%\n"let" return LET;\n')
    spec = '%files *.kelp\n%import "scan.l"\n%role token LET = type\n'
    result, extension = export(spec, "--version", "1.2.3", "--publisher", "tide-pool")
    assert result.stdout.startswith("Wrote kelp-1.2.3.vsix.")
    (tmp_path / "scan.l").unlink()

    package = package_of(extension)
    (language,), (grammar,) = (package["contributes"][k] for k in ("languages", "grammars"))
    assert (package["publisher"], package["name"]) == ("tide-pool", "lexls-kelp")
    assert (language["id"], grammar["language"]) == ("kelp", "kelp")
    for path in (package["main"], language["configuration"], grammar["path"]):
        assert (extension / path).is_file()
    client = {path.name for path in (ROOT / "lexls/export/vscode/client").iterdir()}
    assert {path.name for path in (extension / "client").iterdir()} == client
    assert roles(lexls.load(extension / package["lexls"]["spec"]), "let") == [("let", "type")]
    defaults = package["contributes"]["configurationDefaults"]
    assert defaults == {"[kelp]": {"editor.semanticHighlighting.enabled": True}}


def test_it_overwrites_only_with_force_and_then_with_the_same_bytes(export, tmp_path):
    spec = f'%files *.kelp\n%%\n{WORDS}"#" .* | "/*" ~"*/" -> comment\n'
    export(spec)
    first = (tmp_path / "kelp-0.1.0.vsix").read_bytes()
    (tmp_path / "kelp-0.1.0.vsix").write_text("mine")
    result, _ = export(spec)
    assert (result.returncode, (tmp_path / "kelp-0.1.0.vsix").read_text()) == (2, "mine")
    export(spec, "--force")
    assert (tmp_path / "kelp-0.1.0.vsix").read_bytes() == first


@pytest.mark.parametrize(
    ("spec", "options", "message"),
    [
        (f"%%\n{WORDS}", [], "does not say which files it is for: add a line like `%files"),
        ("%files *.k\n%%\n{oops} -> type\n", [], "kelp.lexls:3:1: error: {oops} is not defined"),
        (f"%files *.k\n%%\n{WORDS}", ["--version", "1.0"], "'1.0' is not of the form 1.2.3"),
        (f"%files *.k\n%%\n{WORDS}", ["--publisher", "a b"], "letters, digits and hyphens"),
        (f"%files *.k\n%%\n{WORDS}", ["-o", "no/such.vsix"], "no/such.vsix: error: cannot write"),
    ],
)
def test_bad_input_gets_a_message_and_no_file(export, tmp_path, spec, options, message):
    result, _ = export(spec, *options)
    assert result.returncode == 2
    assert message in result.stderr
    assert not list(tmp_path.glob("*.vsix"))


def test_a_name_stays_text(export, tmp_path):
    result, extension = export(f"%files *.k\n%%\n{WORDS}", name="Ü<&>+.lexls")
    assert result.returncode == 0, result.stderr
    assert package_of(extension)["name"] == "lexls-fc-3c-26-3e-2b"
    index = ElementTree.parse(extension.with_name("extension.vsixmanifest"))
    assert index.findtext(".//{*}DisplayName") == "Ü<&>+"
    assert (extension / "readme.md").read_text("utf-8").startswith(r"# Ü\<\&\>\+")


@pytest.mark.parametrize(
    ("name", "language"),
    [("MyLang", "mylang"), ("my_lang", "my-lang"), ("C", "lexls-c"), ("c++", "c-2b-2b")],
)
def test_language_ids(name, language):
    assert manifest.language_id(name) == language


def test_globs_become_associations(export):
    _, extension = export(f"%files *.k *.tar.k Kelpfile k?.[ab] conf/*.txt\n%%\n{WORDS}")
    (language,) = package_of(extension)["contributes"]["languages"]
    assert language["extensions"] == [".k", ".tar.k"]
    assert language["filenames"] == ["Kelpfile"]
    assert language["filenamePatterns"] == ["k?.[ab]", "**/conf/**/*.txt"]


@pytest.mark.parametrize(
    ("name", "line", "block", "pairs"),
    [
        ("mylang", "//", ["/*", "*/"], '([{"'),
        ("c", "//", ["/*", "*/"], "([{\"'"),
        ("lua", "--", ["--[[", "]]"], "([{\"'"),
        ("python", "#", None, "([{\"'"),
        ("json", None, None, '[{"'),  # it knows comments only to reject them
    ],
)
def test_the_conventions_of_bundled_grammars(name, line, block, pairs):
    extension = built(name)
    comments = extension.configuration["comments"]
    assert (comments.get("lineComment"), comments.get("blockComment")) == (line, block)
    assert "".join(opener for opener, _ in extension.configuration["surroundingPairs"]) == pairs
    assert extension.notes == ()


@pytest.mark.parametrize(
    ("rules", "comments", "brackets"),
    [
        ('"{" [^}]* "}" -> comment\n[()] -> text', {"blockComment": ["{", "}"]}, "()"),
        ('";" .* \\n -> skip\n[(){}] -> punctuation', {"lineComment": ";"}, "(){}"),
        ('"##" .* -> comment\n"#" [^#\\n]* -> comment.doc', {"lineComment": "##"}, ""),
        ('(?i: rem) (" " .*)? -> comment', {"lineComment": "REM"}, ""),
        ('"(*" ([^*] | "*"+ [^*)])* "*"+ ")" -> comment', {"blockComment": ["(*", "*)"]}, ""),
        ('^ "*" .* -> comment\n"*" -> operator', {}, ""),  # VS Code would put it after the indent
    ],
)
def test_conventions_are_found_in_the_rules(tmp_path, rules, comments, brackets):
    (tmp_path / "k.lexls").write_text(f"%files *.k\n%%\n{rules}\n{WORDS}")
    configuration = built(tmp_path / "k.lexls").configuration
    assert configuration["comments"] == comments
    assert "".join(map("".join, configuration["brackets"])) == brackets


@pytest.mark.parametrize("closer", ['[ab]* a [ab]{7} ">"', "a{900}", "(a" * 40 + ")?" * 40])
def test_a_state_too_intricate_for_textmate_is_named_and_the_rest_is_kept(export, closer):
    rules = f'"<" -> string, push KNOT\n<KNOT> {closer} -> string, pop\n"#" .* -> comment'
    result, extension = export(f"%files *.k\n%xstate KNOT\n%%\n{rules}\n")
    assert result.returncode == 0
    assert "note: KNOT is too intricate for TextMate" in result.stderr
    grammar = (extension / manifest.GRAMMAR_FILE).read_text()
    assert '"comment"' in grammar
    assert '"begin"' not in grammar
