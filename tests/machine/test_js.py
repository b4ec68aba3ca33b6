"""The JavaScript runtime: the conformance cases, random specs, real grammars, and its cost."""

from random import Random

import pytest

from lexls.api import Lexer
from lexls.compiler.cache import tables_for, tables_for_text
from tests import generators
from tests.judge.scanner import outline
from tests.machine.conformance import CASES
from tests.machine.js_view import (
    EARLY_FLOWS,
    TINY_BLOCKS,
    checked,
    expected_in_js,
    in_code_points,
    run_jobs,
    unit_offsets,
    write_module,
)
from tests.machine.random_specs import SEEDS, long_text, random_spec, random_text
from tests.scanner.test_cost import TRAPS, trap
from tests.support import EXAMPLES

HALVES = ["\ud83d", "\ude00", "\r", "\n"]  # of a pair, and of a CRLF


def units(text):
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def paired(text):
    """As JavaScript reads it: two halves that meet are one character."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def random_edits(random, text, fragments, count):
    """At any unit, so that some split a pair or a CRLF."""
    edits, length = [], units(text)
    for _ in range(count):
        start = random.randint(0, length)
        end = min(length, start + random.choice([0, 0, 0, 1, 1, 2, 5, 30]))
        new = "".join(random.choices(fragments, k=random.choice([0, 1, 1, 1, 2, 6])))
        edits.append((start, end, new))
        length += units(new) - (end - start)
    return edits


def assert_agree_with_python(cases):
    """Each case is tables, their module and a text."""
    results = run_jobs([("scan", module, text) for _, module, text in cases])
    for (tables, module, text), result in zip(cases, results, strict=True):
        expected = expected_in_js(Lexer(tables).scan(text))
        assert in_code_points(text, result) == expected, (module, text[:500])


@pytest.fixture(scope="module")
def conformance_results(tmp_path_factory):
    """For each stage of each case: a scan, and a document that was typed and edited up to it."""
    folder, jobs = tmp_path_factory.mktemp("conformance"), []
    for number, case in enumerate(CASES):
        module = write_module(folder / f"{number}.mjs", case.tables, TINY_BLOCKS)
        text = case.stages[0].text
        head, offsets = text[:-12], unit_offsets(text)
        edits = [(offsets[at], offsets[at], text[at]) for at in range(len(head), len(text))]
        for edit, text, _, _ in case.stages:
            if edit:
                edits = [*edits, (offsets[edit[0]], offsets[edit[1]], edit[2])]
            jobs += [("scan", module, text), ("edit", module, head, edits)]
            offsets = unit_offsets(text)
    results = iter(run_jobs(jobs))
    return {case: [(next(results), next(results)) for _ in case.stages] for case in CASES}


def test_the_conformance_cases(conformance_results):
    for case, results in conformance_results.items():
        for stage, both in zip(case.stages, results, strict=True):
            for tokens, diagnostics in (in_code_points(stage.text, each) for each in both):
                assert (tokens, outline(diagnostics)) == stage[2:], case.name


def test_random_specs_agree_with_python(tmp_path):
    cases = []
    for seed in SEEDS:
        random, tables = Random(seed), random_spec(seed)[2]
        module = write_module(tmp_path / f"{seed}.mjs", tables, EARLY_FLOWS)
        halves = paired(generators.text(random, 14, [*generators.FRAGMENTS, *HALVES * 3]))
        texts = [*(random_text(random) for _ in range(4)), halves, long_text(random, 600)]
        cases += [(tables, module, text) for text in texts]
    assert_agree_with_python(cases)


def test_random_edits_agree_with_a_fresh_scan(tmp_path):
    jobs = []
    for seed in SEEDS:
        random, tables = Random(seed), random_spec(seed)[2]
        module = write_module(tmp_path / f"{seed}.mjs", tables, TINY_BLOCKS | EARLY_FLOWS)
        text = random_text(random)
        edits = random_edits(random, text, [*generators.WITH_BLANKS, *HALVES], 15)
        jobs.append(("edit", module, text, edits))
    for result in run_jobs(jobs):
        checked(result)


def test_the_bundled_grammars_agree_with_python_and_follow_edits(tmp_path):
    cases, jobs, random = [], [], Random(0)
    for folder in sorted(EXAMPLES.iterdir()):
        tables = tables_for(folder.name)
        module = write_module(tmp_path / f"{folder.name}.mjs", tables)
        paths = sorted(path for path in folder.iterdir() if path.suffix != ".tokens")
        texts = [path.read_text("utf-8") for path in paths]
        whole = "".join(texts)
        long = (whole * (6000 // len(whole) + 1)).replace("\n", "\r\n")
        cases += [(tables, module, text) for text in (*texts, long)]
        edits = random_edits(random, long[:5000], [*whole.split(), *HALVES], 12)
        jobs.append(("edit", module, long[:5000], edits))
    assert_agree_with_python(cases)
    for result in run_jobs(jobs):
        checked(result)


def test_three_times_a_hostile_text_takes_three_times_the_steps_records_and_blocks(tmp_path):
    jobs = []
    for number, name in enumerate(TRAPS):
        tables, texts = trap(name, 800, 3)
        module = write_module(tmp_path / f"{number}.mjs", tables)
        jobs += [("cost", module, text) for text in texts]
    results = map(checked, run_jobs(jobs))
    for name, small, large in zip(TRAPS, results, results, strict=True):
        assert min(small[0], small[2]) >= 800, name
        assert all(more < 4 * less for less, more in zip(small, large, strict=True)), name


def test_deep_nesting_and_one_huge_line_read_each_character_a_few_times(tmp_path):
    module = write_module(tmp_path / "mylang.mjs", tables_for("mylang"))
    texts = ["/*" * 100_000 + "*/" * 100_000, "a" * 1_000_000, "a " * 500_000]
    for text, result in zip(texts, run_jobs([("cost", module, t) for t in texts]), strict=True):
        assert checked(result)[0] < 6 * len(text)


def test_a_keystroke_reads_as_much_in_a_large_file_as_in_a_small_one(tmp_path):
    module = write_module(tmp_path / "mylang.mjs", tables_for("mylang"))
    line, jobs = 'let x = f("a") /* b */\n', []
    for lines in (1000, 100_000):
        middle = 1 + len(line) * (lines // 2)
        edits = [(middle + at, middle + at, "y") for at in (18, 11, 4)]
        jobs.append(("rescanned", module, "{" + line * lines, edits))
    small, large = map(checked, run_jobs(jobs))
    assert small == large
    assert 0 < max(small) < 30


def test_states_that_edits_leave_behind_are_dropped_by_a_rare_fresh_scan(tmp_path):
    tables = tables_for_text(
        '%%\n[0-9]+ -> number, push INITIAL with text\n"," -> pop\n" " -> skip'
    )
    edits = [(0, 5, f"{number:05}") for number in range(10_000)]
    job = ("rescanned", write_module(tmp_path / "m.mjs", tables), "00000," + " " * 1000, edits)
    [counts] = map(checked, run_jobs([job]))
    assert 1 < sum(count > 1000 for count in counts) < 10
