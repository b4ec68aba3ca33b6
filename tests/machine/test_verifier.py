"""Tables that could lead a runtime astray are refused, and the file format holds all the rest."""

from array import array
from random import Random

import pytest

from lexls.api import Lexer
from lexls.compiler.cache import tables_for, tables_for_text
from lexls.machine import tablefile
from lexls.machine.instructions import STACK_HEIGHT, Instruction, Op
from lexls.machine.tables import SECTIONS, Tables
from lexls.machine.verifier import verify
from tests.machine.random_specs import SEEDS, random_spec, random_text
from tests.support import ROOT

SPEC = "%var n = 0\n%var s = INITIAL\n%%\na -> keyword\nb %when n > 0 -> pop\nb -> text"


def rebuilt(tables, **sections):
    words = array("i")
    for name in SECTIONS:
        section = sections.get(name, tables.sections[name])
        words += array("i", [len(section), *section])
    return Tables(words, tables.strings)


@pytest.mark.parametrize(
    ("section", "index", "value"),
    [
        *[("settings", 0, 9999), ("settings", 1, 2), ("settings", 1, 7), ("settings", 2, 0)],
        *[("settings", 3, -1), ("sources", 0, -1), ("rules", 2, 1), ("reports", 0, 1)],
        *[("reports", 1, 9999), ("reports", 2, 3), ("variables", 0, -(2**31)), ("variables", 2, 1)],
        *[("modes", 1, 1), ("modes", 2, 6000), ("modes", 3, 0), ("modes", 4, -1)],
        *[("modes", 3, 2), ("modes", 6, 2), ("modes", 7, -1), ("modes", 7, 1), ("modes", 8, 1)],
        *[("clauses", 4, 9), ("clauses", 5, 9999), ("clauses", 7, 1), ("clauses", 7, -1)],
        *[
            ("ranges", 0, 1),
            ("ranges", 1, 1),
            ("ranges", 1, 2),
            ("ranges", 2, 9),
            ("ranges", -1, 6),
        ],
        *[("ranges", -2, 0x110000), ("moves", 1, 6), ("moves", -1, 7), ("moves", -1, 6000)],
        *[("moves", -1, -6), ("moves", 6, 9), ("moves", 6, 1), ("code", -5, Op.POP)],
    ],
)
def test_an_index_out_of_range(section, index, value):
    tables = tables_for_text(SPEC)
    assert verify(rebuilt(tables)).settings.width == 6
    words = tables.sections[section].tolist()
    words[index] = value
    with pytest.raises(ValueError, match="invalid"):
        verify(rebuilt(tables, **{section: words}))


@pytest.mark.parametrize(
    ("program", "fault"),
    [
        ([(99,)], "operations"),
        ([(Op.SKIP, -1)], "operands"),
        ([(Op.SKIP, 9999)], "jumps"),
        ([(Op.SKIP, 1), (Op.NUMBER, 1), (Op.BACK,)], "jumps"),
        ([(Op.NUMBER, 1), (Op.SKIP, 0), (Op.BACK,)], "stack heights"),
        ([(Op.NUMBER, 1)], "stack heights"),
        (
            [(Op.NUMBER, 1)] * (STACK_HEIGHT + 1) + [(Op.BACK,)] * (STACK_HEIGHT + 1),
            "stack heights",
        ),
        ([(Op.BACK,)], "types"),
        ([(Op.MODE, 0), (Op.EQUAL,), (Op.BACK,)], "types"),
        ([(Op.NUMBER, 0), (Op.BEGIN,)], "types"),
        ([(Op.LOAD, 0), (Op.PUSH, -1)], "types"),
        ([(Op.NUMBER, 5), (Op.STORE, 1)], "types"),
        ([(Op.MODE, 1), (Op.BEGIN,)], "operands"),
        ([(Op.LOAD, 2), (Op.BACK,)], "operands"),
        ([(Op.STYLE, 1, 0, 0)], "operands"),
        ([(Op.COPY, 0, -1)], "operands"),
        ([(Op.SPLIT, 0, 0, 0, 1)], "operands"),
        ([(Op.REPORT, 7)], "operands"),
        ([(Op.LOWER, -1, 0)], "operands"),
        ([(Op.LOWER, -3, -1)], "operands"),
        ([(Op.PREFIX, -3, 0x110000, -2)], "operands"),
        ([(Op.INTEGER, -5), (Op.BACK,)], "operands"),
        ([(Op.NUMBER, 0), (Op.QUEUE, -1)], "types"),
    ],
)
def test_a_bad_program(program, fault):
    tables = tables_for_text(SPEC)
    added = [word for each in (*program, (Op.STOP,)) for word in Instruction(*each)]
    with pytest.raises(ValueError, match=f"invalid {fault}"):
        verify(rebuilt(tables, code=[*tables.sections["code"], *added]))


@pytest.mark.parametrize(
    ("section", "words"),
    [
        *[("watches", [1, 0, 0, 0]), ("watches", [2, 0, 0, 0]), ("watches", [0, 9999, 0, 0])],
        *[("watches", [0, 0, 0, 2]), ("cases", [66, 98, 65, 97]), ("cases", [65, -1])],
        ("facts", [0, 0, 0, 9999]),
    ],
)
def test_a_bad_record(section, words):
    with pytest.raises(ValueError, match=f"invalid {section}"):
        verify(rebuilt(tables_for_text(SPEC), **{section: words}))


def test_a_program_cannot_start_where_the_stack_is_not_empty():
    tables = tables_for_text(SPEC)
    clauses = tables.sections["clauses"].tolist()
    clauses[5] = [each.op for each in tables.code].index(Op.GUARD)
    with pytest.raises(ValueError, match="invalid programs"):
        verify(rebuilt(tables, clauses=clauses))


def test_a_file_is_whole_and_says_nothing_of_this_machine():
    tables = tables_for("python")
    data = tablefile.encode(tables)
    assert data[:8] == b"LXLS\2\0\0\0"
    assert str(ROOT).encode() not in data
    assert tablefile.decode(data, tables.paths) == tables
    assert tablefile.decode(data).source(0) == "python.lexls"
    for damaged in (b"", data[:20], data[:-1], data + b"x", b"LXLS\2\0\0\0" + b"\xff" * 8):
        with pytest.raises(ValueError, match="tables"):
            tablefile.decode(damaged)
    with pytest.raises(ValueError, match="version 1, and this lexls reads 2"):
        tablefile.decode(b"LXLS\1" + data[5:])


@pytest.mark.usefixtures("runtime")
def test_whatever_passes_scans_any_text():
    passed = 0
    for seed in SEEDS:
        random, tables = Random(seed), random_spec(seed)[2]
        for section in random.choices(
            ["code", "code", "clauses", "modes", "moves", "watches"], k=10
        ):
            if not (words := tables.sections[section].tolist()):
                continue
            words[random.randrange(len(words))] = random.choice([*range(-4, 39), *words])
            try:
                lexer = Lexer(verify(rebuilt(tables, **{section: words})))
            except ValueError:
                continue
            text, passed = random_text(random), passed + 1
            assert "".join(token.text for token in lexer.scan(text)) == text
    assert passed > len(SEEDS)


def test_bytes_that_are_no_state_are_refused(runtime):
    scanner = runtime(tables_for("python"))
    scanner.load('if x:\n  f("""a', 0, True, 0, 0)
    scanner.advance(10)
    saved = scanner.save_state(scanner.state)
    assert saved == bytes([2, 2, 4, 4, 4, 1, 6, 1, 0])  # one block of 2; LINE, then PAREN; no queue
    for data in (b"", b"\0", saved[:-1], saved + b"\0", saved + b"\x80", saved[:-3] + b"\x7e\1\0"):
        with pytest.raises(ValueError, match="no state"):
            scanner.restore_state(data)
