"""What the C extension adds to the runtime: threads, and twins of the host's loops."""

import signal
import sys
import threading
from array import array
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest

import lexls
import lexls.highlight.runs
from lexls.compiler.cache import tables_for, tables_for_text
from lexls.native import PLAIN_TWINS, compiled
from lexls.server.colours import Palette
from lexls.server.encoder import new_pen
from tests.support import EXAMPLES

pytestmark = pytest.mark.skipif(compiled is None, reason="the C runtime is not in use")
TOUR = (EXAMPLES / "python" / "tour.py").read_text("utf-8")


def test_threads_share_a_lexer():
    lexer, texts = lexls.load("python"), [TOUR[start:] * 300 for start in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(map(list, pool.map(lexer.scan, texts))) == [list(lexer.scan(t)) for t in texts]


def test_another_thread_runs_during_a_scan_and_cannot_disturb_it():
    scanner, seen, interval = compiled.Scanner(tables_for("python")), [], sys.getswitchinterval()
    text = TOUR * 10_000

    def scan():
        scanner.load(text, 0, True, 0, 0)
        scanner.finish()

    sys.setswitchinterval(100)  # so that only a thread that lets go gives this one a turn
    try:
        for _ in range(20):
            (thread := threading.Thread(target=scan)).start()
            try:
                scanner.kinds(0)
            except RuntimeError as error:
                seen.append(str(error))
            thread.join()
            if seen:
                break
    finally:
        sys.setswitchinterval(interval)
    assert seen == ["threads cannot share a document"]
    assert scanner.finished


def test_a_signal_stops_a_long_scan():
    def interrupt(number, frame):
        raise TimeoutError

    scanner = compiled.Scanner(tables_for_text("%%\nx+ %when text == delimiter -> text\nx -> text"))
    scanner.load("x" * 10_000_000, 0, True, 0, 0)
    handler = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    try:
        with pytest.raises(TimeoutError):
            scanner.finish()
    finally:
        signal.signal(signal.SIGALRM, handler)
    assert scanner.offset < 10_000_000


def calls(random):
    """Arguments for each twin, from a real document."""
    text = "".join(random.choices([*TOUR.split(" "), "\r\n", "\r", "é", "😀", "\u20ac"], k=60))
    store = lexls.load("python").open(text)._relexer.store
    _, ends, kinds, notes = store.segments[0]
    at, values = random.randrange(ends[-1]), array("i", random.sample(range(99), 20))
    styles, pen = Palette().styles(store), new_pen(random.choice([[1, 2, 3, 4], [1, 1, 1, 2]]))
    return {
        "make_tokens": (lexls.Token, text, 7, 7, ends, kinds, store.kinds),
        "lexemes": (text, 0, ends, kinds, store.kinds),
        "shift": (values, at % 25, random.choice([1, 3]), -at),
        "first_above": (values, at % 110),
        "last_at_most": (values, at % 21, at % 30),
        "furthest_reach": (ends, notes),
        "first_note_past": (ends, notes, at),
        "encode_pieces": (pen, text[at : ends[-1] - at % 3], at, ends, kinds, styles),
        "decimals": (array("i", [2**31 - 1, 0, *values][at % 23 :]),),
        "offset_of_line": (text, at % 30),
    }


def test_each_loop_agrees_with_its_plain_twin():
    for seed in range(40):
        for_c, for_python = calls(Random(seed)), calls(Random(seed))
        assert for_c.keys() == PLAIN_TWINS.keys()
        for name, twin in PLAIN_TWINS.items():
            results = getattr(compiled, name)(*for_c[name]), twin(*for_python[name])
            ours, theirs = map(list, results) if name == "make_tokens" else results
            assert (ours, for_c[name]) == (theirs, for_python[name]), name


ONE, NINE, NOTHING = array("i", [1]), array("i", [9]), array("i")


@pytest.mark.parametrize(
    "call",
    [
        lambda: list(compiled.make_tokens(lexls.Token, "a", 0, 0, ONE, NINE, [])),
        lambda: compiled.make_tokens(dict, "a", 0, 0, ONE, ONE, []),
        lambda: compiled.lexemes("a", 0, ONE, NOTHING, []),
        lambda: compiled.shift(array("d", [1]), 0, 1, 1),
        lambda: compiled.shift(ONE, -1, 1, 1),
        lambda: compiled.furthest_reach(NOTHING, NOTHING),
        lambda: compiled.first_note_past(ONE, NINE * 3, 0),
        lambda: compiled.encode_pieces(new_pen([1] * 4), "abc", 0, ONE, ONE, ONE * 4),
        lambda: compiled.Scanner(tables_for("json")).load("a", 0, True, 2, 0),
        lambda: compiled.Scanner(tables_for("json")).load("a", 0, True, 0, 1),
        lambda: compiled.Scanner(tables_for("json")).state_record(-1),
    ],
)
def test_bad_arguments_raise(call):
    with pytest.raises((IndexError, TypeError)):
        call()
