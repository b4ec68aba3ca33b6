"""The README and the manual, against the product."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from lexls import limits
from lexls.machine import tables
from lexls.machine.instructions import operation_names
from tests.support import ROOT, run_lexls

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, languages):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"^```({languages})\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?ms)^```.*?^```$|`[^`\n]*`", "", page.read_text(encoding="utf-8"))
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("page", ["README.md", "docs/spec-language.md"])
def test_the_specs_compile_and_pass_lint(page, tmp_path):
    results = []
    for _, text in blocks(page, "lexls"):
        (tmp_path / "example.lexls").write_text(text, encoding="utf-8")
        results.append(run_lexls("lint", tmp_path / "example.lexls"))
    assert results
    assert [result.stdout + result.stderr for result in results if result.returncode] == []


def test_the_api_example_holds():
    [(_, code)] = blocks("docs/api.md", "python")
    exec(code, names := {})
    assert names["doc"].text.startswith('let x = "one"')


def test_every_limit_is_stated():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    stated = set(re.findall(r"\d(?:[\d,]*\d)?", page))
    values = {name: value for name, value in vars(limits).items() if name.isupper()}
    of_machine = ("SHORT_MATCH", "IDLE_STEPS", "REGION_DEPTH", "QUEUE_LENGTH")
    values |= {name: getattr(tables, name) for name in of_machine}
    assert [n for n, v in values.items() if f"{v:,}" not in stated and "WORK" not in n] == []


def test_the_definition_and_both_runtimes_agree_on_the_format():
    page = (ROOT / "docs" / "machine.md").read_text(encoding="utf-8")
    in_c = re.findall(r"OP_(\w+),? +/\*", (ROOT / "lexls/machine/c/tables.h").read_text())
    in_page = re.findall(r"(?m)^\| (\d+) \| `(\w+)`", page)
    assert {int(op): name for op, name in in_page} == dict(enumerate(in_c)) == operation_names()
    sections = re.findall(r"(?m)^\| `(\w+)` \| ((?:`\w+`(?:, )?)+) \|", page)
    assert [(name, tuple(re.findall(r"\w+", fields))) for name, fields in sections] == list(
        tables.SECTIONS.items()
    )


def test_the_tutorial_works_as_written(tmp_path):
    """All but `install`, which tests/highlight tries in environments of its own."""
    script, shown = ["set -e"], []
    for language, text in blocks("docs/tutorial.md", "sh|console"):
        if language == "console":
            command, _, output = text.partition("\n")
            script.append(f"{command.removeprefix('$ ')} || true")
            shown.append(output)
        elif "lexls install" not in text:
            script.append(text)
    env = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    command = ["sh", "-c", "\n".join(script)]
    result = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert [output in result.stdout for output in shown] == [True]
    assert '<span class="c"># metres</span>' in (tmp_path / "kelp/_build/index.html").read_text()
