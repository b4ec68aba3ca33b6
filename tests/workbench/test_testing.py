import shutil
from pathlib import Path

import pytest

from lexls import registry
from lexls.compiler.cache import tables_for, tables_for_text
from lexls.errors import Source
from lexls.scanner.splicing import EditableStore
from lexls.workbench.testing.runner import Runner
from tests.support import EXAMPLES, run_lexls

STORED = Path(__file__).with_name("stored")  # as users have them: never regenerate these
SPEC = STORED / "kelp.lexls"


def failures(text, tables=None):
    result = Runner(tables or tables_for(str(SPEC)), False, 0, 0).run(Source("t", text), None)
    return [f"{problem.location}: {problem.message}" for problem, _ in result.failures]


@pytest.fixture
def project(tmp_path):
    (tmp_path / "examples").mkdir()
    shutil.copy(SPEC, tmp_path)
    for name in ("version1.kelp", "version1.kelp.tokens"):
        shutil.copy(STORED / name, tmp_path / "examples")
    return tmp_path


def run(project, *arguments):
    return run_lexls("test", "kelp.lexls", "--edits", "5", *arguments, cwd=project)


HOLDING = {
    "role": "let x\n#   ^ variable",
    "first column": "let x\n# <- keyword as LET",
    "indented arrow": "a\n  let\n  // <- keyword",
    "parent role": "a = 12\n--  ^^ number, number.integer, not string",
    "two runs": "a b = c\n# ^   ^ as IDENT",
    "quoted name": 'a b = c\n/*  ^ operator as "=" */',
    "state": 'a "bc"\n#  ^^ string in STRING',
    "stacked": "let x\n# <- keyword\n#   ^ variable\n#  ^ skip\n#    ^ whitespace",
    "inside a string": '"a\nbcd\n# ^ string\ne"',
    "diagnostic": 'a @\n# ^ error, error "unexpected", not warning ""',
    "no length": "a\n  b\n# ^ as INDENT, as IDENT",
    "wide characters": "世界 = 1\n#    ^ operator",
    "tabs": '"\t" x\n#\t  ^ variable',
    "CRLF and trailing blanks": "\ufefflet x\r\n#   ^ variable  \r\n",
    "prose": "let x\n# ^ see the note above\n# ^^^",
}


@pytest.mark.parametrize("text", HOLDING.values(), ids=HOLDING)
def test_an_assertion_holds(text):
    assert failures(text) == []


@pytest.mark.parametrize("name", list(HOLDING)[:-1])
def test_each_of_those_assertions_can_fail(name):
    assert failures(HOLDING[name], tables_for_text("%%\n[^]+ -> macro")) != []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "a\n# <- variable\nlet x\n# ^^^ keyword",
            't:3:4: expected keyword, but " " is whitespace',
        ),
        ("a b\n# ^ as B", 't:1:3: expected as B, but "b" is variable as IDENT'),
        ("a b\n# ^ not variable", 't:1:3: expected not variable, but "b" is variable as IDENT'),
        ("a 1\n# ^ number.int", 't:1:3: expected number.int, but "1" is number.integer'),
        ('a b\n# ^ error "x"', 't:1:3: expected error "x", but "b" has no diagnostic'),
        ("a b\n# ^ not in STRNG", "t:2:3: the spec has no state STRNG"),
        ("a b\n# ^ not keywrod", "t:2:3: unknown role keywrod"),
        ("a b\n# ^ !keyword", "t:2:3: this assertion cannot be read"),
        ("a b\n# ^ variable ass IDENT", "t:2:3: this assertion cannot be read"),
        ("a\n#   ^ variable", "t:2:5: this points past the end of the line above"),
        ("# ^ variable", "t:1:3: this assertion has no line above it"),
        ("a @", "t:1:3: unexpected character '@'"),
    ],
)
def test_a_failure_says_what_was_found(text, expected):
    assert failures(text) == [expected]


def test_a_stored_golden_file_of_version_1_still_passes_and_is_still_what_is_written(project):
    golden = project / "examples" / "version1.kelp.tokens"
    expected = golden.read_text("utf-8")
    assert "golden tokens, 5 edits" in run(project).stdout
    golden.unlink()
    assert run(project, "--update").returncode == 0
    assert golden.read_bytes() == expected.encode()


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
    ],
    ids=["CRLF", "CR and a mark", "UTF-16"],
)
def test_golden_files_survive_a_checkout_and_update_leaves_them_alone(project, save):
    for path in (project / "examples").iterdir():
        path.write_bytes(save(path.read_text("utf-8")))
    before = (project / "examples" / "version1.kelp.tokens").read_bytes()
    assert run(project).returncode == run(project, "--update").returncode == 0
    assert (project / "examples" / "version1.kelp.tokens").read_bytes() == before


def test_a_change_to_one_line_is_a_small_diff(project):
    example = project / "examples" / "version1.kelp"
    golden = example.with_name("version1.kelp.tokens")
    before = golden.read_text("utf-8").splitlines()
    example.write_text(example.read_text("utf-8").replace("12", "twelve"), "utf-8")
    (project / "kelp.lexls").write_text("# every rule moves down\n" + SPEC.read_text())
    result = run(project)
    assert result.returncode == 1
    assert "version1.kelp:1:13: error: the tokens differ" in result.stdout
    assert '- number.integer "12"\n  + variable       "twelve" as IDENT\n' in result.stdout
    assert golden.read_text("utf-8").splitlines() == before

    assert run(project, "--update").returncode == 0
    after = golden.read_text("utf-8").splitlines()
    assert sum(old != new for old, new in zip(before, after, strict=True)) == 1


def test_tokens_missing_at_the_end_are_a_difference(project):
    with (project / "examples" / "version1.kelp.tokens").open("a") as golden:
        golden.write('text "more"\n')
    assert '- text           "more"' in run(project).stdout


def test_update_records_nothing_while_an_assertion_fails(project):
    (project / "examples" / "new.kelp").write_text("let\n# <- string\n")
    assert run(project, "--update").returncode == 1
    assert not (project / "examples" / "new.kelp.tokens").exists()
    assert run(project, "--no-assertions").returncode == 0


@pytest.mark.parametrize(
    ("content", "status", "message", "is_replaced"),
    [
        ("LET=1\n", 2, "so it is no golden file; --update --force overwrites it", False),
        ("lexls tokens 2\n", 1, "has version 2, and this lexls reads 1", False),
        ("lexls tokens 1\n<<<<<<< HEAD\n", 1, "tokens:2:1: error: this is no entry", True),
        ('lexls tokens 1\ntext "\\q"\n', 1, "this is no entry", True),
    ],
    ids=["another tool's", "newer", "merge conflict", "bad escape"],
)
def test_a_golden_file_that_cannot_be_used(project, content, status, message, is_replaced):
    (golden := project / "examples" / "version1.kelp.tokens").write_text(content)
    result = run(project)
    assert result.returncode == status
    assert message in result.stdout + result.stderr
    run(project, "--update")
    assert (golden.read_text("utf-8") != content) == is_replaced


def test_force_lets_update_overwrite_another_file(project):
    (project / "examples" / "version1.kelp.tokens").write_text("LET=1\n")
    assert run(project, "--update", "--force").returncode == 0
    assert "golden tokens" in run(project).stdout


def test_a_golden_file_whose_example_is_gone_is_reported(project):
    (project / "examples" / "version1.kelp").unlink()
    result = run(project)
    assert result.returncode == 2
    assert "version1.kelp.tokens: error: its example is gone" in result.stderr


def test_finding_nothing_to_test_is_no_pass(project):
    shutil.rmtree(project / "examples")
    assert "no such folder" in run(project).stderr
    result = run(project, ".")
    assert (result.returncode, result.stderr) == (2, ".: error: no file here matches *.kelp\n")


def test_with_no_globs_every_text_file_is_an_example(project):
    (project / "kelp.lexls").write_text(SPEC.read_text().replace("%files *.kelp", ""))
    (project / "examples" / "logo.png").write_bytes(b"\x89PNG\0")
    (project / "examples" / "plain").write_text("a")
    assert run(project).stdout.endswith("2 examples, 0 failed\n")


def test_coverage_lists_the_rules_that_no_example_uses(project):
    (project / "few.kelp").write_text('a = 1\n"\\q b" # c')
    assert "the examples use 10 of 10 rules" in run(project, "few.kelp", "--coverage").stdout
    (project / "few.kelp").write_text('a = b\n"\\q b" # c')
    listing = run(project, "few.kelp", "--coverage").stdout
    assert "kelp.lexls:8:1: note: no example uses this rule" in listing
    assert "the examples use 9 of 10 rules" in listing


def test_random_edits_catch_a_faulty_relexer_and_repeat_by_seed(monkeypatch):
    def messages(seed):
        result = Runner(tables_for("mylang"), False, 100, seed).run(Source("t", text), None)
        return [problem.message for problem, _ in result.failures]

    text = "let a = max (1.5, b)\n" * 3
    assert messages(1) == []
    monkeypatch.setattr(
        EditableStore, "restart_place", EditableStore.first_ending_from
    )  # forgets reach
    assert messages(1)[0].startswith("re-lexing differs from a fresh scan after replacing")
    assert messages(1) == messages(1) != messages(2)


@pytest.mark.parametrize("name", registry.bundled())
def test_bundled_grammars_pass_on_their_examples(name):
    """After a change that is meant, run `lexls test NAME --update`."""
    result = run_lexls("test", registry.bundled_path(name), EXAMPLES / name, "--edits", "20")
    assert result.returncode == 0, result.stdout + result.stderr
    assert all("golden tokens" in line for line in result.stdout.splitlines()[:-1])
