"""What `lexls export vscode` writes. editors/vscode/test.sh runs the result in real VS Code."""

import json
import re
import struct
import zipfile
from xml.etree import ElementTree

import pytest

from lexls.export.vscode.names import language_id
from tests.support import run_lexls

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


def png(width, height):
    """As far as its size."""
    return b"\x89PNG\r\n\x1a\n" + struct.pack(">I4sII", 13, b"IHDR", width, height)


def package_of(extension):
    return json.loads((extension / "package.json").read_text())


def test_the_extension_holds_all_that_it_names_and_needs_only_vscode(export):
    spec = f"%files *.kelp\n%%\n{WORDS}"
    result, extension = export(spec, "--version", "1.2.3", "--publisher", "tide-pool")
    assert result.stdout.startswith("Wrote kelp-1.2.3.vsix.")

    package = package_of(extension)
    (language,), grammars = (package["contributes"][k] for k in ("languages", "grammars"))
    assert (package["publisher"], package["name"]) == ("tide-pool", "lexls-kelp")
    assert (language["id"], grammars[0]["language"]) == ("kelp", "kelp")
    for grammar in grammars:
        content = json.loads((extension / grammar["path"]).read_text())
        assert content["scopeName"] == grammar["scopeName"]
    assert (extension / language["configuration"]).is_file()
    assert package["main"] == package["browser"]
    script = (extension / package["main"]).read_text("utf-8")
    assert re.findall(r"\b(?:require|import)\(.*", script) == ['require("vscode");']
    names = re.findall(r"(?m)^(?:const|class|function\*?) (\w+)", script)
    assert len(names) == len(set(names))  # its files share one scope
    defaults = package["contributes"]["configurationDefaults"]
    assert defaults == {"[kelp]": {"editor.semanticHighlighting.enabled": True}}


def test_a_spec_gives_the_same_bytes_wherever_it_lies(tmp_path):
    for seed, folder in enumerate([tmp_path / "one", tmp_path / "two" / "deeper"]):
        folder.mkdir(parents=True)
        (folder / "scan.l").write_text('%%\n"let" return LET;\n')
        (folder / "k.lexls").write_text('%files *.k\n%import "scan.l"\n%role token LET = type\n')
        arguments = ("export", "vscode", folder / "k.lexls", "-o", tmp_path / f"{seed}.vsix")
        assert run_lexls(*arguments, env={"PYTHONHASHSEED": str(seed)}).returncode == 0
    assert (tmp_path / "0.vsix").read_bytes() == (tmp_path / "1.vsix").read_bytes()


def test_it_holds_what_the_author_gives_and_notes_links_that_will_break(export, tmp_path):
    readme = "# Kelp é\n[a](https://a.example/) [b](#b) `c[0](d)`\n![shot](img/shot.png)\n"
    files = {"i.png": png(128, 256), "R.md": readme.encode(), "COPYING": b"Take it."}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    options = ["--icon", "i.png", "--readme", "R.md", "--license", "COPYING"]
    result, extension = export(f"%files *.k\n%%\n{WORDS}", *options, "--repository", "https://k.x/")
    assert result.stderr == (
        "R.md:3: note: a marketplace cannot find img/shot.png; give its whole URL\n"
    )
    package = package_of(extension)
    paths = [package["icon"], "readme.md", package["license"].removeprefix("SEE LICENSE IN ")]
    assert [(extension / path).read_bytes() for path in paths] == list(files.values())
    assert package["repository"]["url"] == "https://k.x/"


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
        (f"%files *.k\n%%\n{WORDS}", ["--icon", "kelp.lexls"], "must be a PNG image"),
        (f"%files *.k\n%%\n{WORDS}", ["--icon", "small.png"], "128 pixels a side, not 200 by 64"),
        (f"%files *.k\n%%\n{WORDS}", ["--icon", "no.png"], "no.png: error: cannot read it"),
        (f"%files *.k\n%%\n{WORDS}", ["--license", "MIT"], "MIT: error: cannot read it"),
        (f"%files *.k\n%%\n{WORDS}", ["--repository", "me/kelp"], "starts with https://"),
    ],
)
def test_bad_input_gets_a_message_and_no_file(export, tmp_path, spec, options, message):
    (tmp_path / "small.png").write_bytes(png(200, 64))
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
    assert language_id(name) == language


def test_globs_become_associations(export):
    _, extension = export(f"%files *.k *.tar.k Kelpfile k?.[ab] conf/*.txt\n%%\n{WORDS}")
    (language,) = package_of(extension)["contributes"]["languages"]
    assert language["extensions"] == [".k", ".tar.k"]
    assert language["filenames"] == ["Kelpfile"]
    assert language["filenamePatterns"] == ["k?.[ab]", "**/conf/**/*.txt"]


def test_a_first_line_is_enough(export):
    _, extension = export(f'%firstline "#!kelp"\n%%\n{WORDS}')
    (language,) = package_of(extension)["contributes"]["languages"]
    assert re.match(language["firstLine"], "#!/usr/bin/env kelp")
    assert not re.match(language["firstLine"], "#!/usr/bin/env kelpie")
