"""Quick samples of `python -m tests.grammars.agreement`, and proof that each judge can say no."""

import sys
import sysconfig
from pathlib import Path
from random import Random

import pytest

import lexls
from tests.grammars.judges import (
    by_acorn,
    by_bash,
    by_clang,
    by_html_parser,
    by_json,
    by_lua,
    by_markdown_it,
    by_pygments,
    by_tokenize,
)
from tests.grammars.samples import example, example_text, mutations
from tests.support import ROOT, require_tool

HARD_MODULES = ["test/test_fstring.py", "test/test_grammar.py", "dataclasses.py", "tokenize.py"]
IDLE_HELP = list(Path(sysconfig.get_path("stdlib")).glob("idlelib/*.html"))
LINUX_HEADERS = Path("/usr/include/linux")


def assert_agrees(verdict, at_least):
    assert verdict.unexplained == []
    assert verdict.compared >= at_least


def spoilt(name, line):
    return lexls.compile(f'%import "{name}"\n{line}')


def python(minor):
    return by_tokenize.interpreter(minor) or pytest.skip(f"Python 3.{minor} is not installed")


def lua_mutations(count):
    without_shebang = example_text("lua", "tour").partition("\n")[2]
    return list(mutations(without_shebang, count, Random(54)))


@pytest.mark.parametrize("minor", [11, 12, 13])
def test_python_agrees_with_tokenize(minor):
    judge = python(minor)
    hard = [path for name in HARD_MODULES if (path := judge.library / name).exists()]
    files = [*hard, *sorted(judge.library.glob("*.py"))[::40], example("python", "tour")]
    assert_agrees(by_tokenize.judge(judge, files), 10_000)


def test_python_agrees_with_tokenize_on_mutations(tmp_path):
    for index, text in enumerate(mutations(example_text("python", "tour"), 200, Random(12))):
        (tmp_path / f"{index}.py").write_text(text, encoding="utf-8")
    judge = by_tokenize.interpreter(13) or python(12)
    assert_agrees(by_tokenize.judge(judge, sorted(tmp_path.glob("*.py"))), 5_000)


def test_json_agrees_with_the_json_module():
    verdict = by_json.judge(2_000)
    assert_agrees(verdict, 500)
    assert verdict.compared < 1_500


def test_c_agrees_with_clang():
    headers = sorted(LINUX_HEADERS.glob("*.h"))[::50]
    assert_agrees(by_clang.judge(require_tool("clang"), [example("c", "tour"), *headers]), 80)


def test_lua_agrees_with_its_compiler():
    assert_agrees(by_lua.judge(require_tool("lua5.4"), lua_mutations(500)), 150)


@pytest.mark.parametrize("name", ["lua", "rust", "sql"])
def test_tours_agree_with_pygments(name):
    assert_agrees(by_pygments.judge(name, [example(name, "tour")]), 8)


def test_lua_agrees_with_pygments_on_neovims_runtime():
    prefix = Path(require_tool("nvim")).resolve().parents[1]
    files = sorted(prefix.glob("share/nvim/runtime/lua/vim/lsp/*.lua"))
    assert_agrees(by_pygments.judge("lua", files[::4]), 500)


def packaged(glob, step):
    """Real files, from the packages that the tests install."""
    require_tool("node")
    paths = sorted((ROOT / "node_modules").glob(glob))
    return [path for path in paths if path.stat().st_size < 60_000][::step]


def test_javascript_agrees_with_acorn():
    files = [*packaged("eslint/lib/**/*.js", 20), *packaged("prismjs/components/*.min.js", 15)]
    files.append(example("javascript", "tour"))
    assert_agrees(by_acorn.judge(require_tool("node"), files), 20_000)


def test_shell_agrees_with_bash():
    texts = dict(enumerate(mutations(example_text("shell", "tour"), 150, Random(52))))
    texts |= {name: (ROOT / name).read_text() for name in (".ci/run", "editors/vscode/test.sh")}
    assert_agrees(by_bash.judge(require_tool("bash"), texts), 100)


def test_html_agrees_with_html_parser():
    assert_agrees(by_html_parser.judge([example("html", "tour"), *IDLE_HELP]), 15)


def test_markdown_agrees_with_markdown_it():
    files = [example("markdown", "tour"), *ROOT.glob("docs/*.md"), *packaged("*/README.md", 3)]
    tally = by_markdown_it.judge(files)
    assert tally.unexplained == []
    assert min(row["theirs"] for row in tally.counts.values()) > 10


def test_acorn_notices_a_spoilt_grammar():
    lexer = spoilt("javascript", '%%\n"/" -> operator\n"/" [^/\\n]+ "/" -> string.regex')
    assert by_acorn.judge(require_tool("node"), [example("javascript", "tour")], lexer).unexplained


@pytest.mark.parametrize("rule", ['<ARGUMENTS> "<<" .* -> text', '<ARGUMENTS> "a#" .* -> comment'])
def test_bash_notices_a_spoilt_grammar(rule):
    texts = {"tour": example_text("shell", "tour")}
    assert by_bash.judge(require_tool("bash"), texts, spoilt("shell", f"%%\n{rule}")).unexplained


def test_html_parser_notices_a_spoilt_grammar():
    lexer = spoilt("html", "value = [^ >]+")
    assert by_html_parser.judge([example("html", "tour")], lexer).unexplained


def test_markdown_it_notices_a_spoilt_grammar():
    lexer = spoilt("markdown", 'inset = " "*\ncode = [a-z]')
    assert by_markdown_it.judge([example("markdown", "tour")], lexer).unexplained


def test_tokenize_notices_a_spoilt_grammar():
    judge = python(sys.version_info.minor)
    lexer = spoilt("python", "number = [0-9] | [0-9]+ j")
    assert by_tokenize.judge(judge, [judge.library / "calendar.py"], lexer).unexplained


def test_json_notices_a_spoilt_grammar():
    assert by_json.judge(500, spoilt("json", r"escape = \\ .")).unexplained


def test_clang_notices_a_spoilt_grammar():
    lexer = spoilt("c", "number = [0-9]")
    assert by_clang.judge(require_tool("clang"), [example("c", "tour")], lexer).unexplained


def test_lua_notices_a_spoilt_grammar():
    lexer = spoilt("lua", r"escape = \\ [^]")
    assert by_lua.judge(require_tool("lua5.4"), lua_mutations(500), lexer).unexplained


@pytest.mark.parametrize("name", ["lua", "rust", "sql"])
def test_pygments_notices_a_spoilt_grammar(name):
    lexer = spoilt(name, "%role role comment = text")
    assert by_pygments.judge(name, [example(name, "tour")], lexer).unexplained
