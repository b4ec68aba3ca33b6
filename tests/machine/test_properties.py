"""Random specs with every feature: against the judge, under edits, and runtime against runtime."""

from collections import Counter
from functools import cache
from random import Random

import pytest

from lexls.api import Lexer
from lexls.machine.python.scanner import Scanner
from lexls.native import compiled
from tests import generators
from tests.judge.scanner import Judge, outline
from tests.machine import builds
from tests.machine.c_view import comparable, decoded, expected_in_c
from tests.machine.random_specs import SEEDS, long_text, random_spec, random_text
from tests.support import edit_randomly

BAD_UTF8 = [b"\x80", b"\xc3", b"\xe2\x82", b"\xf0\x9f\x98", b"\xc0\xaf", b"\xed\xa0\x80", b"\xff"]


@cache
def verdicts(seed):
    random, spec = Random(seed), random_spec(seed)[1]
    return [(text, Judge(spec, text)) for text in (random_text(random) for _ in range(4))]


def shown(seed, text):
    return "\n".join([f"seed {seed}", *random_spec(seed)[0].values(), repr(text)])


@pytest.mark.usefixtures("runtime")
def test_scans_agree_with_the_judge():
    for seed in SEEDS:
        for text, judge in verdicts(seed):
            scan = Lexer(random_spec(seed)[2]).scan(text)
            assert list(scan) == judge.tokens, shown(seed, text)
            assert outline(scan.diagnostics) == judge.diagnostics, shown(seed, text)
            assert len(scan) == len(judge.tokens)


def test_the_random_specs_reach_every_feature():
    seen = Counter()
    for seed in SEEDS:
        for _, judge in verdicts(seed):
            seen.update(field for token in judge.tokens for field in token[3:6])
            seen.update(word for each in judge.diagnostics for word in each[3].split())
    features = ["X", "builtin", "INDENT", "DEDENT", "middle.INITIAL", "inner.INITIAL"]
    features += ["circles", "indentation", "closed:", "unmatched", "unexpected"]
    features += ["AFTER", "BIG", "namespace", "text.INITIAL"]
    assert [feature for feature in features if seen[feature] < 3] == []


@pytest.mark.usefixtures("runtime", "tiny_blocks")
def test_edits_agree_with_a_fresh_scan():
    for seed in SEEDS:
        random, lexer = Random(seed), Lexer(random_spec(seed)[2])
        edit_randomly(lexer, random_text(random), generators.WITH_BLANKS, random, 10)


@pytest.mark.parametrize("level", builds.VECTOR_LEVELS)
def test_the_exported_code_agrees_on_good_and_bad_utf8(level, tmp_path):
    level = builds.require_vector_level(level)
    driver = builds.build_driver(tmp_path / "driver", *builds.SANITISERS, *builds.SHORT_LANES)
    cases = []
    for seed in SEEDS:
        random, tables = Random(seed), random_spec(seed)[2]
        texts = [text.encode() for text, _ in verdicts(seed)]
        mixed = b"".join(text + random.choice(BAD_UTF8) for text in texts)
        cases += [(tables, data) for data in (*texts, mixed, long_text(random, 400).encode())]
    for (tables, data), printed in zip(
        cases, builds.drive(driver, cases, "print", level), strict=True
    ):
        scan = Lexer(tables).scan(decoded(data)[0])
        assert comparable(printed) == expected_in_c(data, scan, scan.diagnostics), data


def outcome(scanner, text, step):
    """All that a host can see, in terms that do not depend on the order of interning."""
    scanner.load(text, 0, True, 0, 0)
    tokens, syncs = [], []
    while not scanner.finished:
        start = scanner.offset
        segment = scanner.advance(start + step)
        tokens += zip((start + end for end in segment.ends), segment.kinds, strict=True)
        syncs.append((scanner.offset, scanner.state))
    kinds = scanner.kinds(0)
    states = [scanner.save_state(state) for _, state in syncs[:: len(syncs) // 8 + 1]]
    return [(end, tuple(kinds[kind])) for end, kind in tokens], [at for at, _ in syncs], states


@cache
def long_case(seed):
    random, tables = Random(seed), random_spec(seed)[2]
    text, step = long_text(random, random.choice([5000, 36_000])), random.choice([700, 10**6])
    scanner = compiled.Scanner(tables)
    scanner.load(text[:2000], 0, True, 0, 0)
    if len(scanner.finish().ends) > 4000 or scanner.steps > 20_000:
        return None  # it would keep the Python runtime for seconds
    return text, step, outcome(Scanner(tables), text, step)


def test_every_vector_level_agrees_with_the_python_runtime_on_long_texts():
    builds.require_vector_level("portable")
    cases = {seed: case for seed in SEEDS[::2] if (case := long_case(seed))}
    assert len(cases) > len(SEEDS) // 5
    for seed, (text, step, expected) in cases.items():
        for level in range(compiled.BEST_VECTOR_LEVEL + 1):
            scanner = compiled.Scanner(random_spec(seed)[2], level)
            assert outcome(scanner, text, step) == expected, (seed, level)


def test_a_saved_state_carries_a_scan_to_another_runtime(runtime):
    for seed in SEEDS:
        tables = random_spec(seed)[2]
        text = "".join(text for text, _ in verdicts(seed)[:2])
        ends, saved, offset, turn = [], None, 0, 0
        while True:
            scanner, turn = (runtime, Scanner)[turn % 2](tables), turn + 1
            state = scanner.restore_state(saved) if saved else 0
            assert saved is None or scanner.save_state(state) == saved
            scanner.load(text, 0, True, offset, state)
            ends += [offset + end for end in scanner.advance(offset + 9).ends]
            if scanner.finished:
                break
            offset, saved = scanner.offset, scanner.save_state(scanner.state)
        assert ends == [end for end, _ in outcome(runtime(tables), text, 10**6)[0]], shown(
            seed, text
        )
