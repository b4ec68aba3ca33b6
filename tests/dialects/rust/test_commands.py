"""Rust's lexer files go wherever a spec does."""

import pytest

import lexls
from lexls.compiler.loader import dialect_of
from lexls.errors import Source
from lexls.spec.native.writer import write_spec
from lexls.workbench.lint import lint
from tests.dialects.rust.support import FIXTURES
from tests.support import run_lexls

FILES = sorted(path.name for path in FIXTURES.iterdir())
TEXT = 'let a = "b\\n${ {1} }" r#"c"# SELECT /* /* d */ */ #pass -- e\r\n? /* f'


@pytest.mark.parametrize("name", FILES)
def test_the_native_spec_scans_alike(imported, tmp_path, name):
    lexer = imported(name, (FIXTURES / name).read_text())
    (tmp_path / "native.lexls").write_text(write_spec(lexer.spec))
    scans = [each.scan(TEXT) for each in (lexer.lexer, lexls.load(tmp_path / "native.lexls"))]
    ours, native = ([(t.text, t.name, t.role) for t in scan] for scan in scans)
    assert ours == native
    assert len(scans[0].diagnostics) == len(scans[1].diagnostics) > 0


@pytest.mark.parametrize("name", FILES)
def test_lint_warns_of_nothing_that_the_reader_added(imported, name):
    findings = lint(imported(name, (FIXTURES / name).read_text()).spec)
    assert [str(each.problem) for each in findings if each.problem.severity != "note"] == []


@pytest.mark.parametrize(
    ("path", "text", "dialect"),
    [
        ("a.rs", "fn main() {}\n%%\n", "logos"),
        ("a.lalrpop", "", "lalrpop"),
        ("<spec>", (FIXTURES / "tour.rs").read_text(), "logos"),
        ("<spec>", (FIXTURES / "tour.lalrpop").read_text(), "lalrpop"),
        ("<spec>", "#[derive(Logos)]\n%%\na -> keyword\n", None),
    ],
)
def test_the_dialect_is_told_by_suffix_or_else_by_text(path, text, dialect):
    assert dialect_of(Source(path, text)) == dialect


@pytest.mark.parametrize(("name", "line"), [("tour.rs", 9), ("tour.lalrpop", 21)])
def test_init_imports_it_and_explain_leads_back_to_it(tmp_path, name, line):
    (tmp_path / name).write_text((FIXTURES / name).read_text())
    (tmp_path / "a.my").write_text("let")
    assert run_lexls("init", name, "--name", "my", cwd=tmp_path).returncode == 0
    assert (
        f"line {line} of {name}"
        in run_lexls("explain", "my.lexls", "a.my:1:1", cwd=tmp_path).stdout
    )
