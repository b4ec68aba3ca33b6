"""The fuzzer of the tree-sitter scanner, for `python -m tests.fuzz`."""

import struct
from array import array
from itertools import cycle, islice

from lexls.cli.files import load_tables
from lexls.export.treesitter.nodes import nodes_of
from lexls.export.treesitter.parser import role_tokens
from tests import generators
from tests.export.treesitter.parsers import HERE
from tests.machine import builds
from tests.machine.random_specs import random_spec

# What nests in each, or makes a delimiter.
FRAGMENTS = {
    "mylang": ["/*", "*/", '"', "${", "}", '"${'],
    "lua": ["[", "]", "=", "--", "[=", "=]"],
    "rust": ["r", "#", '"', "/*", "*/", "'"],
    "python": ["(", ")", 'f"{', "}", '"', ":", "\n ", "'''"],
    "shell": ["<<", "<<A ", "A", "$(", ")", '"', "`"],
    "markdown": ["`", "```", "```markdown\n", "```html\n", "<script>", "</script>", "*", ">"],
}


def build_fuzzer(folder):
    """Writes the tables too, which it reads from the folder that it is run in."""
    specs = [(random_spec(seed)[2], generators.WITH_BLANKS) for seed in range(64)]
    specs += [(load_tables(name), [*own, "a", " ", "\n"]) for name, own in FRAGMENTS.items()] * 8
    with open(folder / "parsers.tables", "wb") as file:
        for tables, fragments in specs:
            texts = "".join(f"{text}\0" for text in islice(cycle(fragments), 64))
            tokens = array("H", role_tokens(tables, nodes_of(tables)))
            for blob in (tables.words.tobytes(), tokens.tobytes(), texts.encode()):
                file.write(struct.pack("i", len(blob)) + blob)
    options = [*builds.SANITISERS, "-fsanitize=fuzzer", "-O2", f"-I{HERE / 'loaded'}"]
    options.append("-fno-sanitize-coverage=trace-cmp")  # it is slow, and finds no fragment
    return builds.build(folder / "parser-fuzzer", *options, HERE / "fuzzer.c", compiler="clang")
