"""What the fuzzer calls. Each function fails on anything but a result or a clear refusal."""

import os
import sys
from functools import partial
from random import Random

import atheris

# The compiler only makes the tables for the sanitised targets, and watching it would slow them.
IS_SANITISED = "LD_PRELOAD" in os.environ
WATCHED = ["lexls.machine.verifier", "lexls.machine.tablefile"] if IS_SANITISED else ["lexls"]

with atheris.instrument_imports(include=WATCHED):
    import lexls.dialects.antlr.reader
    import lexls.dialects.rust.lalrpop
    import lexls.dialects.rust.logos
    import lexls.dialects.translation
    from lexls.api import Lexer
    from lexls.compiler import loader
    from lexls.compiler.pipeline import compile_spec
    from lexls.compiler.sources import Sources
    from lexls.dialects.detection import detect
    from lexls.dialects.readers import READERS
    from lexls.errors import SpecError
    from lexls.machine import tablefile
    from lexls.machine.tables import SECTIONS, Tables
    from lexls.scanner import relexer, rope, splicing
    from lexls.server.baseline import Baseline
    from lexls.server.document import Document
    from lexls.server.positions import ENCODINGS
    from lexls.spec.native.writer import write_spec
    from lexls.workbench.lint import lint

from tests import generators
from tests.machine.random_specs import random_spec, random_text
from tests.support import edit_randomly


class NoFiles(Sources):
    """A mutated import must not send the fuzzer through the file system."""

    def beside(self, name, where):
        return super().beside(name if name in ("json", "mylang") else "absent", where)


def read(text, dialect=None):
    sources = NoFiles()
    loader.dialect_of = lambda source: dialect if source.path == "<spec>" else None
    return loader.read_spec(sources.from_text(text), sources)


def refused(error):
    assert str(error).replace("\n", "").isprintable()


def reader(dialect, data):
    text = data.decode("utf-8", "replace")
    detect(Sources().from_text(text))
    try:
        tables = compile_spec(spec := read(text, dialect))
    except SpecError as error:
        return refused(error)
    result = Lexer(tables).scan(text)
    assert "".join(token.text for token in result) == text
    assert all(0 <= found.start <= found.end <= len(text) for found in result.diagnostics)
    if len(data) % 8 == 0:  # these cost as much as all the rest
        lint(spec, tables)
        write_spec(spec)
    return None


def tables(data):
    """A table file with any content is refused, or scans a text within bounds and to its end."""
    source = atheris.FuzzedDataProvider(data)
    original = random_spec(source.ConsumeIntInRange(0, 63))[2]
    changed = Tables(original.words[:], original.strings)
    for _ in range(source.ConsumeIntInRange(0, 3)):
        section = changed.sections[source.PickValueInList([*SECTIONS, "code", "code", "moves"])]
        scale = source.PickValueInList([1, 1, original.settings.width, 2**25])
        if section:
            place = source.ConsumeIntInRange(0, len(section) - 1)
            section[place] = source.ConsumeIntInRange(-2, 40) * scale
    file = bytearray(tablefile.encode(changed))
    if source.ConsumeIntInRange(0, 7) == 7:
        file[source.ConsumeIntInRange(0, len(file) - 1)] = source.ConsumeIntInRange(0, 255)
    try:
        lexer = Lexer(tablefile.decode(bytes(file)))
    except ValueError:
        return
    text = random_text(Random(data), 8)
    result = lexer.scan(text)
    assert "".join(token.text for token in result) == text
    assert all(
        0 <= found.start <= found.end <= len(text) for found in result._scanned.diagnostics(9)
    )


def documents(data):
    """The extension as the server uses it."""
    source, random = atheris.FuzzedDataProvider(data), Random(data)
    compiled, size = random_spec(source.ConsumeIntInRange(0, 255))[2], random.choice([3, 8, 2048])
    relexer._LOOKAHEAD = random.choice([1, 64])
    splicing.SEGMENT_LENGTH = relexer.SEGMENT_LENGTH = rope.CHUNK_LENGTH = size
    pieces = [*generators.WITH_BLANKS, "\ud800", "\U0010ffff", "\0"]
    text = "".join(pieces[byte % len(pieces)] for byte in source.ConsumeBytes(30))
    edit_randomly(Lexer(compiled), text, pieces, random, 3)
    document = Document("untitled:1", "", random.choice(list(ENCODINGS.values())))
    document.replace(text)
    document.use(compiled)
    held = document.baselines["1"] = Baseline()
    list(held.fill(document.pieces()))
    document.edit((1, 0), (random.randint(1, 2), 0), random.choice(pieces))
    for edit in held.catch_up(document.pieces()):
        assert lexls.server.encoder.decimals(edit.data).decode() == ",".join(map(str, edit.data))


TARGETS = {name: partial(reader, name) for name in READERS}
TARGETS |= {"native": partial(reader, None), "tables": tables, "documents": documents}

if __name__ == "__main__":
    if IS_SANITISED:
        assert Lexer(random_spec(0)[2]).native
        assert "sanitised" in lexls.__file__
    atheris.Setup([sys.argv[0], *sys.argv[2:]], TARGETS[sys.argv[1]])
    atheris.Fuzz()
