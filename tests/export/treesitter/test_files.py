"""The command, and the files around the parser."""

import json
import re
import shutil
import subprocess
import tomllib
from pathlib import Path

import pytest
import tree_sitter

from lexls.cli.files import load_spec, load_tables
from lexls.compiler.pipeline import compile_spec
from lexls.export.treesitter import captures, tree_sitter_grammar
from lexls.export.treesitter.grammar import LEVELS, start_of
from lexls.export.treesitter.nodes import identifier
from lexls.roles import ROLES
from tests.export.treesitter.awkward import HEADER, MARK
from tests.export.treesitter.parsers import build_export, leaves
from tests.machine.random_specs import read_files
from tests.support import ROOT, require_tool, run_lexls

SPEC = read_files({"own.lexls": HEADER})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("grammar")


@pytest.fixture(scope="module")
def language(folder):
    return build_export(folder, SPEC, compile_spec(SPEC))


def evaluated(folder):
    command = [require_tool("node"), Path(__file__).with_name("grammar.mjs"), folder / "grammar.js"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def as_regex(rule, rules):
    """Over names that each end in a space. `_token` has no node of its own."""
    match rule:
        case {"type": "SYMBOL", "name": name}:
            return as_regex(rules[name], rules) if name == "_token" else f"{name} "
        case {"type": "SEQ" | "CHOICE" as kind, "members": members}:
            return f"(?:{('|' * (kind == 'CHOICE')).join(as_regex(m, rules) for m in members)})"
    return f"(?:{as_regex(rule['content'], rules)})" + "*" * (rule["type"] == "REPEAT")


def test_grammar_js_has_the_parser_s_symbols(folder, language):
    grammar, written = evaluated(folder), json.loads((folder / "src/grammar.json").read_text())
    assert grammar == {key: value for key, value in written.items() if value or key == "extras"}
    kinds = [language.node_kind_for_id(symbol) for symbol in range(language.node_kind_count)]
    externals = [each["name"] for each in grammar["externals"]]
    assert kinds[1 : 1 + len(externals)] == externals
    assert set(kinds[1 + len(externals) : -1]) == grammar["rules"].keys() - {"_token"}
    visible = [kind for symbol, kind in enumerate(kinds) if language.node_kind_is_visible(symbol)]
    listed = json.loads((folder / "src/node-types.json").read_text())
    assert sorted(visible) == sorted(each["type"] for each in listed)


def test_the_parser_makes_the_nodes_that_grammar_js_describes(folder, language):
    rules, parser, log = evaluated(folder)["rules"], tree_sitter.Parser(language), []
    parser.logger = lambda _, message: log.append(message)
    lines = "".join(f"{n:b}\n".translate({48: "a ", 49: "b"}) for n in range(1500))
    parser.parse((lines + "a\n" * 1200 + " " * 500).encode())
    regexes = {name: re.compile(as_regex(rule, rules)) for name, rule in rules.items()}
    stack, made, lookahead = [], set(), None
    for message in log:
        if found := re.match(r"lexed_lookahead sym:(\w+)", message):
            lookahead = found[1]
        elif message.startswith("shift"):
            stack.append(f"{lookahead} ")
        elif found := re.match(r"reduce sym:(\w+), child_count:(\d+)", message):
            name, count = found[1], int(found[2])
            children = "".join(stack[-count:])
            stack[-count:] = [children if name.endswith("repeat1") else f"{name} "]
            if name in regexes and (name, children) not in made:
                assert regexes[name].fullmatch(children)
                assert name == "source_file" or count == 33 or not _could_take(name, lookahead)
            made.add((name, children))
    assert {name for name, _ in made} >= rules.keys() - {"_token"}
    assert stack == ["source_file "]


def _could_take(rule, token):
    """A rule has right precedence, so it ends only when full, or at a start as high as its own."""
    return token not in ["end", *map(start_of, LEVELS[LEVELS.index(rule) :])]


def test_the_manual_s_tree(tmp_path):
    run_lexls("init", "--name", "kelp", cwd=tmp_path)
    [spec] = map(str, tmp_path.rglob("kelp.lexls"))
    language = build_export(tmp_path, load_spec(spec), load_tables(spec))
    page = (ROOT / "docs/export-tree-sitter.md").read_text("utf-8")
    [(text, tree)] = re.findall(r"tree of `(.*)`:\n\n```text\n(.*)", page)
    assert str(tree_sitter.Parser(language).parse(text.encode()).root_node) == tree


def test_roles_that_are_spelt_alike_stay_apart(folder, language):
    root = tree_sitter.Parser(language).parse(b"a b c d").root_node
    assert len({node.type for node in leaves(root)}) == 4
    for path in folder.rglob("*.scm"):
        cursor = tree_sitter.QueryCursor(tree_sitter.Query(language, path.read_text()))
        assert len(cursor.captures(root)["keyword"]) == 4


@pytest.mark.usefixtures("language")
def test_a_spec_s_text_stays_text(folder):
    def toml(path):
        return tomllib.loads((folder / "editors" / path).read_text("utf-8"))

    [helix], zed = toml("helix/languages.toml")["language"], toml("zed/languages/own/config.toml")
    assert (helix["comment-token"], zed["line_comments"]) == (MARK, [f"{MARK} "])
    assert helix["block-comment-tokens"] == {"start": '"', "end": "\\"}
    assert helix["auto-pairs"] == {'"': "'", "(": ")"}
    assert helix["file-types"][:4] == [
        "odd",
        *({"glob": glob} for glob in ("*/*.t.odd2", "*/Oddfile", "*/a[{]b,c[}] $HOME")),
    ]
    assert helix["shebangs"] == ["odd"]
    assert re.findall(helix["injection-regex"], "a+b") == ["a+b"]
    assert zed["path_suffixes"] == ["odd", "t.odd2", "Oddfile", "a{b,c} $HOME", 'é"+.x6']
    assert re.match(zed["first_line_pattern"], "#!/usr/bin/env odd")
    assert toml("zed/extension.toml")["grammars"].keys() == {"own"}
    mode = (folder / "editors/emacs/own-ts-mode.el").read_text("ascii")
    [spelt] = re.findall(r'comment-start ("(?:[^"\\]|\\.)*")\)', mode)
    assert spelt[1:-1].encode().decode("unicode_escape") == f"{MARK} "


@pytest.mark.parametrize(
    ("name", "spelt"),
    [
        ("My-Lang", "my_lang"),
        ("C++", "cpp"),
        ("f#", "f_sharp"),
        ("4th", "x4th"),
        ("é λ", "e_u03bb"),
    ],
)
def test_a_name_becomes_an_identifier(name, spelt):
    assert identifier(name) == spelt


def test_each_editor_has_its_own_names_for_captures():
    editors = captures.NEOVIM, captures.HELIX, captures.ZED, captures.EMACS

    def names(capture):
        return [captures.capture_in(editor, capture) for editor in editors]

    assert names("number") == ["number", "constant.numeric", "number", "font-lock-number-face"]
    assert names("markup.strong") == ["markup.strong", "markup.bold", "emphasis.strong", "bold"]
    assert names("type.odd") == ["type.odd", "type.odd", "type.odd", "font-lock-type-face"]
    assert names("odd") == ["odd", "odd", "odd", ""]
    assert names("") == ["", "", "", ""]
    faceless = {role for role, style in ROLES.items() if not names(style.treesitter)[-1]}
    assert faceless == {"whitespace", "text", "variable", "markup"}


def test_the_author_is_told_what_an_editor_cannot_know():
    def notes(text):
        spec = read_files({"own.lexls": text})
        return [
            n.partition("note: ")[2]
            for n in tree_sitter_grammar(spec, compile_spec(spec), {}).notes
        ]

    assert notes("%files *.a B\n%%\na -> type") == []
    assert notes("%files *.a B*\n%%\na -> type") == ["Zed takes only suffixes and names, not B*"]
    assert "%files" in notes("%%\na -> type")[0]


@pytest.mark.parametrize(
    ("export", "default"), [("tree-sitter", "tree-sitter-mylang"), ("nvim", "mylang.nvim")]
)
def test_the_command_writes_the_same_anywhere_and_overwrites_nothing(export, default, tmp_path):
    def contents(folder):
        return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}

    shutil.copy(ROOT / "grammars/mylang.lexls", tmp_path)
    assert default in run_lexls("export", export, "mylang", cwd=tmp_path).stdout
    run_lexls("export", export, "mylang.lexls", "-o", "a/b", cwd=tmp_path)
    assert contents(tmp_path / default) == contents(tmp_path / "a/b") != {}

    arguments = "export", export, "mylang", "--name", "other", "-o"
    assert "--force" in run_lexls(*arguments, "a/b", cwd=tmp_path).stderr
    assert "give a folder" in run_lexls(*arguments, "mylang.lexls", cwd=tmp_path).stderr
    assert contents(tmp_path / default) == contents(tmp_path / "a/b")
    assert run_lexls(*arguments, "a/b", "--force", cwd=tmp_path).returncode == 0
    assert "other(void)" in (tmp_path / "a/b/src/parser.c").read_text()


def test_the_version_is_in_each_manifest(tmp_path):
    arguments = "export", "tree-sitter", "json", "-o", tmp_path, "--version"
    assert "of the form 1.2.3" in run_lexls(*arguments, '1"').stderr
    run_lexls(*arguments, "7.8.9")
    found = {path.name for path in tmp_path.rglob("*.*") if "7.8.9" in path.read_text("utf-8")}
    assert found == {"tree-sitter.json", "extension.toml", "json-ts-mode.el"}
