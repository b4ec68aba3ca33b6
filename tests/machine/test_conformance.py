"""Every runtime, every export that holds one, and the judge, on the same cases."""

import types

import pytest

from lexls.api import Lexer
from lexls.export.c import c_files
from lexls.export.python import python_module
from tests.judge.scanner import Judge, outline
from tests.machine import builds
from tests.machine.c_view import comparable, expected_in_c
from tests.machine.conformance import CASES

pytestmark = pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)


def assert_scans(scan, case):
    for _, text, tokens, diagnostics in case.stages:
        scanned = scan(text)
        assert (list(scanned), len(scanned)) == (tokens, len(tokens))
        assert outline(scanned.diagnostics) == diagnostics


@pytest.mark.usefixtures("runtime")
def test_a_scan(case):
    assert_scans(Lexer(case.tables).scan, case)


@pytest.mark.usefixtures("runtime", "tiny_blocks")
def test_a_document(case):
    document = Lexer(case.tables).open(case.stages[0].text[:-12])
    for character in case.stages[0].text[-12:]:  # typed, so that every case has edits
        document.edit(len(document.text), len(document.text), character)
    for edit, _, tokens, diagnostics in case.stages:
        if edit:
            document.edit(*edit)
        assert (document.tokens(), outline(document.diagnostics)) == (tokens, diagnostics)


def test_the_judge(case):
    for _, text, tokens, diagnostics in case.stages:
        judge = Judge(case.spec, text)
        assert (judge.tokens, judge.diagnostics) == (tokens, diagnostics)


def test_the_exported_python(case):
    module = types.ModuleType("exported")
    exec(python_module(case.tables, {}), vars(module))
    assert_scans(module.scan, case)


def test_the_exported_c(case, tmp_path):
    files = c_files(case.spec, case.tables, {}, "prefix")
    texts = [stage.text.encode() for stage in case.stages]
    results = builds.run_export(tmp_path, files, texts, "-DLEXLS_PORTABLE")
    for data, printed, stage in zip(texts, results, case.stages, strict=True):
        found, expected = comparable(printed), expected_in_c(data, stage.tokens, stage.diagnostics)
        assert found["tokens"] == expected["tokens"]
        assert outline(found["diagnostics"]) == outline(expected["diagnostics"])
