"""Builds exported parsers, and drives them through py-tree-sitter."""

import ctypes
import re
from array import array
from pathlib import Path

import tree_sitter

from lexls.compiler.pipeline import compile_spec
from lexls.export.treesitter import tree_sitter_grammar
from lexls.export.treesitter.grammar import GROUPS, ROOT
from lexls.export.treesitter.nodes import Node, nodes_of
from lexls.export.treesitter.parser import parser_files, role_tokens
from tests.machine import builds
from tests.machine.c_view import decoded
from tests.machine.random_specs import read_files
from tests.support import EXAMPLES

HERE = Path(__file__).with_name("c")
LOADED_NODES = [Node(f"role{number}", "", "") for number in range(64)]
_capsule = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_void_p)(
    ("PyCapsule_New", ctypes.pythonapi)
)
_CAPSULE_NAME = b"tree_sitter.Language"


def tables_of(*rules, header=""):
    return compile_spec(read_files({"own.lexls": "\n".join([header, "%%", *rules])}))


def examples(name):
    paths = sorted(path for path in (EXAMPLES / name).iterdir() if path.suffix != ".tokens")
    return "".join(path.read_text("utf-8") for path in paths)


def fragments_of(text):
    return [*re.findall(r"\w+|\W{1,3}", text), *["\n", "\r\n", "\r", "é", "😀", "\0"] * 10]


def write(folder, files):
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def language_in(library, name):
    entry = getattr(library, f"tree_sitter_{name}")
    entry.restype = ctypes.c_void_p
    return tree_sitter.Language(_capsule(entry(), _CAPSULE_NAME, None))


def build_export(folder, spec, tables, *options, compiler="gcc"):
    """Exports a spec under the name `own`, and gives its language."""
    source = write(folder, tree_sitter_grammar(spec, tables, {}, "own").files) / "src"
    options = ["-std=c99", "-pedantic", "-shared", "-fPIC", *options, *sorted(source.glob("*.c"))]
    return language_in(
        ctypes.CDLL(builds.build(folder / "own.so", *options, compiler=compiler)), "own"
    )


def loaded_sources(folder):
    """The compiler's arguments for a parser of numbered roles, whose scanner takes any tables."""
    write(folder, parser_files("prefix", LOADED_NODES))
    return [f"-I{HERE / 'loaded'}", folder / "src/parser.c"]


class LoadedParser:
    """One build for all specs. It runs the one that was loaded last."""

    def __init__(self, folder):
        options = [
            "-std=c99",
            "-O1",
            "-shared",
            "-fPIC",
            *loaded_sources(folder),
            HERE / "loaded.c",
        ]
        self._library = ctypes.CDLL(builds.build(folder / "loaded.so", *options))
        self.language = language_in(self._library, "prefix")

    def load(self, tables):
        nodes = nodes_of(tables)
        self._arrays = tables.words, array("H", role_tokens(tables, nodes))
        self._library.use_tables(*(ctypes.c_void_p(each.buffer_info()[0]) for each in self._arrays))
        self._roles = {
            ours.type: node.role for ours, node in zip(LOADED_NODES, nodes, strict=False)
        }
        return self

    def counter(self, name):
        return ctypes.c_long.in_dll(self._library, name)

    def open(self, text):
        return Document(self.language, text, self._roles)


class Document:
    """A text in UTF-8 and its tree. `roles` is by node type."""

    def __init__(self, language, text, roles):
        self.data = text.encode() if isinstance(text, str) else text
        self.parser, self.roles = tree_sitter.Parser(language), roles
        self.tree = self.parser.parse(self.data)

    def edit(self, start, end, new):
        old, self.data = self.data, self.data[:start] + new + self.data[end:]
        points = point(old, start), point(old, end), point(self.data, start + len(new))
        self.tree.edit(start, end, start + len(new), *points)
        self.tree = self.parser.parse(self.data, self.tree)

    def tokens(self):
        root = self.tree.root_node
        assert not root.has_error
        assert root.end_byte == len(self.data)
        return [(node.start_byte, node.end_byte, self.roles[node.type]) for node in leaves(root)]


def leaves(node):
    if node.type != ROOT and node.type not in GROUPS:
        return [node]
    return [leaf for child in node.children for leaf in leaves(child)]


def point(data, offset):
    return data.count(b"\n", 0, offset), offset - data.rfind(b"\n", 0, offset) - 1


def shown(data, tokens):
    """Those of lexls's tokens that are nodes, with offsets in bytes."""
    offsets = decoded(data)[1]
    return [
        (offsets[start], offsets[end], role)
        for start, end, _, role, *_ in tokens
        if start < end and role.partition(".")[0] != "whitespace"
    ]


def scanned(lexer, data):
    return shown(data, lexer.scan(decoded(data)[0]))


def edit_randomly(lexer, document, fragments, random, edits):
    """Compares the tree with a fresh scan after each edit. One may cut a character in two."""
    assert document.tokens() == scanned(lexer, document.data)
    for _ in range(edits):
        start = random.randint(0, len(document.data))
        end = min(len(document.data), start + random.choice([0, 0, 0, 1, 1, 2, 5, 30]))
        new = "".join(random.choices(fragments, k=random.choice([0, 1, 1, 1, 2, 6]))).encode()
        before = document.data
        document.edit(start, end, new)
        assert document.tokens() == scanned(lexer, document.data), (before, start, end, new)
