"""Time is linear, and an edit's cost does not grow with the file. Both are counted in steps."""

import gc
import weakref

import pytest

import lexls
from lexls.compiler.cache import tables_for, tables_for_text
from lexls.scanner.kernel import COMPILED
from lexls.scanner.relexer import Relexer
from lexls.scanner.scan import Scanned

HEADER = '%xstate S\n%var n = 0\n%embed E "mylang"\n%%\n'
TRAPS = {
    "a failed long match": ("x -> text\nx* y -> text", "", "x"),
    "an unclosed comment, repeated": ('"/*" ~"*/" -> comment\n[^] -> text', "", "/* "),
    "long trailing context": ("x / x* -> text", "", "x"),
    "long ambiguous context": ("x | x* y x / x* -> text", "", "x"),
    "a guard on the state that fails": ("x+ %when n > 0 -> text\nx -> text", "", "x"),
    "a guard on the text that fails": ("x+ %when text == delimiter -> text\nx -> text", "", "x"),
    "a guard with a counter": ("x+ %when n < 0 -> text\nx -> text, set n = n + 1", "", "x"),
    "characters given back": ("x+ -> text, keep 1", "", "x"),
    "a count given back": ("x+ -> text, back len(text) - 1", "", "x"),
    "a test on what is given back": ("x+ -> if len(text) > 1 { keep 1 }", "", "x"),
    "captures before a context": ("(?<a> x) / x* -> text, a: string", "", "x"),
    "a failure in each of two states": (
        "<*> x* y -> text\nx -> begin S\n<S> x -> begin INITIAL",
        "",
        "x",
    ),
    "a failure at each depth": ("x* y -> text\nx -> push INITIAL", "", "x"),
    "nothing but errors": ("x* y -> text", "", "x"),
    "errors between tokens": ('" " -> skip', "", "@ "),
    "more": ("x -> more\nx* y -> text", "", "x"),
    "a region with no end": ("y -> push E\n<E> x* y -> pop", "y", "x"),
    "many regions": ("y -> push E\n<E> z -> pop\n<E> [^]* w -> pop", "", "y/*z"),
    "going in circles": ("x+ -> keep 0", "", "x"),
}


@pytest.mark.parametrize("name", TRAPS)
def test_ten_times_the_text_takes_ten_times_the_steps(name):
    rules, start, unit = TRAPS[name]
    tables, count = tables_for_text(HEADER + rules), 2000 if COMPILED else 1000
    small, large = (Scanned(tables, start + unit * n).steps for n in (count, 10 * count))
    assert large < 14 * small


def test_deep_nesting_and_one_huge_line_read_each_character_a_few_times():
    size = 10_000_000 if COMPILED else 300_000
    for text in ["/*" * 100_000 + "*/" * 100_000, "a" * size, "a " * (size // 2)]:
        scanned = Scanned(tables_for("mylang"), text)
        assert scanned.steps < 6 * len(text)
        assert scanned.diagnostics() == []


@pytest.mark.parametrize("separator", ["\n", " "], ids=["lines", "one line"])
def test_a_keystroke_reads_as_much_in_a_large_file_as_in_a_small_one(separator):
    line, lexer = f'let x = f("a") /* b */{separator}', lexls.load("mylang")

    def rescanned(lines):
        document = lexer.open("{" + line * lines)
        middle = 1 + len(line) * (lines // 2)
        return [document.edit(middle + at, middle + at, "y").rescanned for at in (18, 11, 4)]

    counts = rescanned(1000)
    assert counts == rescanned(100_000 if COMPILED else 10_000)
    assert 0 < max(counts) < 30


def test_states_that_edits_leave_behind_are_dropped():
    relexer = Relexer(tables_for_text("%%\n[0-9]+ -> number, push INITIAL with text"), "0")
    for number in range(10_000):
        relexer.edit(0, len(relexer.rope), str(number))
    assert len(relexer.scanner.machine.states.values) < 5000


def test_a_document_is_freed_without_waiting_for_the_garbage_collector():
    relexer = Relexer(tables_for("lua"), "x = [=[ a ]=]")
    relexer.edit(0, 0, "y")
    rope = weakref.ref(relexer.rope)
    gc.disable()
    try:
        del relexer
        assert rope() is None
    finally:
        gc.enable()
