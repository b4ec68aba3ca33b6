"""Time and memory are linear, and an edit's cost does not grow with the file.

Besides the scanner's own count of steps, there are two from outside it: the basic blocks that the
C runtime runs, counted by the compiler, and the lines that the Python runtime runs.
"""

import gc
import sys
import tracemalloc
import weakref

import pytest

import lexls
from lexls.compiler.cache import tables_for, tables_for_text
from lexls.machine.python.scanner import Scanner
from lexls.native import compiled
from lexls.scanner.relexer import Relexer
from lexls.scanner.scan import Scanned
from tests.machine import builds
from tests.support import rules

COMPILED = compiled is not None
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
    "a delimiter that is given back": ("x+ -> text, keep 1, push INITIAL with text", "", "x"),
    "such a delimiter, compared": (
        "x+ -> text, keep 1, push INITIAL with text, if text == delimiter { keyword }",
        "",
        "x",
    ),
    "a delimiter of line breaks": ("\\n+ -> keep 1, push INITIAL with text", "", "\r\n"),
    "the length of wide characters": ("é+ -> back len(text) - 1", "", "é"),
    "a guard on a long capture": ("(?<a> x+) x{255} %when len(a) < 0 -> text\nx -> text", "", "x"),
    "a pattern for what is given back": (
        "x+ / x* y? -> if text is (x x) { type }, keep 1",
        "",
        "x",
    ),
    "a failed end of a region, and long attempts in it": (
        'y -> push E\n<E> "/*" ~"?" -> pop',
        "y",
        "/*a*/",
    ),
    "ever deeper indentation": ("\\n -> indent\n[^] -> push INITIAL, indent", "", " \n"),
    "going in circles": ("x+ -> keep 0", "", "x"),
}


@pytest.mark.parametrize("name", TRAPS)
def test_ten_times_the_text_takes_ten_times_the_steps(name):
    tables, texts = trap(name, 40_000 if COMPILED else 1000, 10)
    small, large = (Scanned(tables, text).steps for text in texts)
    assert large < 14 * small


def trap(name, count, factor):
    lines, start, unit = TRAPS[name]
    count = min(count, 1500) if "guard" in name else count  # they are tried at 255 lengths
    return tables_for_text(HEADER + lines), [start + unit * n for n in (count, factor * count)]


@pytest.fixture(scope="module")
def counting_driver(tmp_path_factory):
    folder = tmp_path_factory.mktemp("counting")
    return builds.build_driver(folder / "driver", "-fsanitize-coverage=trace-pc")


@pytest.mark.parametrize("name", TRAPS)
def test_in_c_ten_times_the_text_takes_ten_times_the_blocks_and_bytes(name, counting_driver):
    tables, texts = trap(name, 4000, 10)
    cases = [(tables, text.encode()) for text in texts]
    (few_blocks, few_bytes), (blocks, size) = builds.drive(counting_driver, cases, "count")
    assert 4000 < few_blocks < blocks < 14 * few_blocks
    assert size < 21 * few_bytes  # arrays double, so one may just have done so


def python_costs(tables, text):
    """Lines run, and the most bytes held."""
    lines = 0

    def count(frame, event, value):
        nonlocal lines
        lines += 1
        return count

    scanner, tracer = Scanner(tables), sys.gettrace()
    tracemalloc.start()
    sys.settrace(count)
    try:
        scanner.load(text, 0, True, 0, 0)
        scanner.finish()
        return lines, tracemalloc.get_traced_memory()[1]
    finally:
        sys.settrace(tracer)
        tracemalloc.stop()


# These try hundreds of guards for each character, which is too slow to trace.
@pytest.mark.parametrize("name", [name for name in TRAPS if "guard" not in name])
def test_in_python_three_times_the_text_takes_three_times_the_lines_and_bytes(name):
    tables, texts = trap(name, 300, 3)
    (few_lines, few_bytes), (lines, size) = (python_costs(tables, text) for text in texts)
    assert few_lines < lines < 4 * few_lines
    assert size < 5 * few_bytes


def test_a_delimiter_that_is_given_back_takes_little_memory(counting_driver):
    tables, [text, _] = trap("such a delimiter, compared", 40_000, 1)
    [(_, size)] = builds.drive(counting_driver, [(tables, text.encode())], "count")
    assert size < 500 * len(text)


@pytest.mark.usefixtures("runtime")
def test_a_failed_end_of_a_region_costs_nothing_once_it_is_deleted():
    lexer = rules('"<" -> push E', '<E> "{{" ~"}}" -> macro', header='%embed E "mylang"')
    document = lexer.open("<" + "let x = 1\n" * 500)

    def keystrokes():
        return [document.edit(at, at + 1, "y").rescanned for at in (4005, 105, 2005)]

    before = keystrokes()
    document.edit(1, 1, "{{")
    assert min(keystrokes()) > 1000
    document.edit(1, 3, "")
    assert keystrokes() == before
    assert max(before) < 30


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
    assert relexer.store.scanner.interned < 5000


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
