"""What the fuzzer calls. Each function fails on anything but a result or a clear refusal."""

import os
import sys
from array import array
from contextlib import suppress
from functools import cache, partial
from random import Random

import atheris

with atheris.instrument_imports(include=["lexls"]):
    import lexls.dialects.translation
    from lexls import dialects
    from lexls.api import Lexer
    from lexls.compiler import loader, tablefile
    from lexls.compiler.pipeline import compile_spec
    from lexls.compiler.sources import Sources
    from lexls.errors import SpecError
    from lexls.scanner import relexer, rope, scan, scanner, store
    from lexls.scanner.validation import validate
    from lexls.server.baseline import Baseline
    from lexls.server.document import Document
    from lexls.server.positions import ENCODINGS
    from lexls.spec.native.writer import write_spec
    from lexls.workbench.lint import lint

from tests import generators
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
    dialects.detect(Sources().from_text(text))
    try:
        tables = compile_spec(spec := read(text, dialect))
    except SpecError as error:
        return refused(error)
    validate(tables)
    result = Lexer(tables).scan(text)
    assert "".join(token.text for token in result) == text
    assert all(0 <= found.start <= found.end <= len(text) for found in result.diagnostics)
    if len(data) % 8 == 0:  # these cost as much as all the rest
        lint(spec, tables)
        write_spec(spec)
    return None


@cache
def random_tables(seed):
    return compile_spec(read(generators.spec(Random(seed), extra=["more", "indent"])))


def tables(data):
    """Tables with a valid checksum and any content must never take the kernel out of bounds."""
    source = atheris.FuzzedDataProvider(data)
    spoilt = random_tables(source.ConsumeIntInRange(0, 63))
    for _ in range(source.ConsumeIntInRange(0, 4)):
        name = source.PickValueInList(["moves", "emits", "pages", "classes"])
        values = array(getattr(spoilt, name).typecode, getattr(spoilt, name))
        value = source.ConsumeIntInRange(-40, 40) * source.PickValueInList([1, spoilt.width, 999])
        values[source.ConsumeIntInRange(0, min(len(values), 2000) - 1)] = (
            abs(value) if name == "classes" else value
        )
        spoilt = spoilt._replace(**{name: values})
    body = bytearray(tablefile.dump(spoilt).split(b"\n", 1)[1][4:])
    for _ in range(source.ConsumeIntInRange(0, 3)):
        place = source.ConsumeIntInRange(0, body.index(b"\n") - 1)
        body[place] = source.PickValueInList(list(b'0123456789-.,[]"e '))
    try:
        loaded = tablefile.load(tablefile.seal(bytes(body)))[0]
    except ValueError:
        return
    with suppress(Exception):  # a spoilt action may raise; it runs in Python, within bounds
        list(Lexer(loaded).scan(generators.text(Random(data))))


def kernel(data):
    source, random = atheris.FuzzedDataProvider(data), Random(data)
    compiled, size = random_tables(source.ConsumeIntInRange(0, 1023)), random.choice([3, 8, 2048])
    scanner._LOOKAHEAD = random.choice([1, 64])
    scan._SEGMENT_LENGTH = store.SEGMENT_LENGTH = relexer.SEGMENT_LENGTH = rope.CHUNK_LENGTH = size
    pieces = [*generators.FRAGMENTS, " ", "\t", "\ud800", "\U0010ffff", "\0"]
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


TARGETS = {name: partial(reader, name) for name in ("flex", "jflex", "ocamllex")}
TARGETS |= {"native": partial(reader, None), "tables": tables, "kernel": kernel}

if __name__ == "__main__":
    if "LD_PRELOAD" in os.environ:
        assert Lexer(random_tables(0)).native
        assert "sanitised" in lexls.__file__
    atheris.Setup([sys.argv[0], *sys.argv[2:]], TARGETS[sys.argv[1]])
    atheris.Fuzz()
