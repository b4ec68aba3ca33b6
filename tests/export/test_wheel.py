import json
import subprocess
import sys

import pytest

from lexls.highlight import lexer_class
from tests.export import features
from tests.highlight.environments import KELP, Environment, write
from tests.support import run_lexls


def test_pip_installs_it_and_it_gives_the_same_tokens_with_only_pygments(tmp_path):
    spec = write(tmp_path, features.FILES)
    run_lexls("export", "pygments", spec, "-o", "new/dist", "--version", "2.0rc1", cwd=tmp_path)
    wheel = tmp_path / "new" / "dist" / "pygments_every-2.0rc1-py3-none-any.whl"
    environment = Environment(tmp_path).without_lexls().with_pygments()
    pip = [sys.executable, "-m", "pip", "--python", environment.python]
    subprocess.run([*pip, "install", "--no-index", wheel], check=True, capture_output=True)

    script = """if True:
        import json, sys, pygments.lexers
        lexer = pygments.lexers.get_lexer_by_name("every")
        assert "pygments_every.scanner" not in sys.modules
        ways = lexer.get_tokens, lexer.get_tokens_unprocessed
        json.dump([[list(way(t)) for way in ways] for t in json.load(sys.stdin)], sys.stdout)"""
    lexer = lexer_class(spec)()
    expected = [
        [list(lexer.get_tokens(text)), list(lexer.get_tokens_unprocessed(text))]
        for text in features.TEXTS
    ]
    output = environment.run("-c", script, stdin=json.dumps(features.TEXTS)).stdout
    assert output == json.dumps(expected)
    assert environment.token_of_file("a.every", "12..") == "Literal.Number"


def test_the_line_break_that_pygments_adds_is_no_error(tmp_path):
    spec = write(tmp_path, {"digits.lexls": "%%\n[0-9]+ -> number"})
    run_lexls("export", "pygments", spec, cwd=tmp_path)
    environment = Environment(tmp_path).with_pygments()
    write(environment.site, {"wheel.pth": str(next(tmp_path.glob("*.whl")))})
    environment.pygmentize("-l", "digits", "-F", "raiseonerror", stdin="12")
    output = environment.pygmentize("-l", "digits", "-f", "raw", stdin="1\n@").stdout
    assert output.split()[2:] == ["Token.Error", r"'\n@'", "Token.Text.Whitespace", r"'\n'"]


def test_odd_names_and_globs_stay_text(tmp_path):
    glob = "*.\"\"\"'''\\{name}\n"
    spec = write(tmp_path, {"a.lexls": KELP.replace("*.kelp", f"*.cl {json.dumps(glob)}")})
    result = run_lexls("export", "pygments", spec, "--name", "Cööl++", cwd=tmp_path)
    assert "also has *.cl" in result.stderr
    environment = Environment(tmp_path).with_pygments()
    write(environment.site, {"wheel.pth": str(next(tmp_path.glob("*.whl")))})
    script = """if True:
        import json, pygments.lexers
        lexer = pygments.lexers.get_lexer_for_filename("a.cl", "let")
        print(json.dumps([lexer.aliases, lexer.filenames]))"""
    assert json.loads(environment.run("-c", script).stdout) == [["cööl++"], ["*.cl", glob]]


def test_it_is_the_same_each_time_and_overwritten_only_by_force(tmp_path):
    write(tmp_path, {"kelp.lexls": KELP})
    run_lexls("export", "pygments", "kelp.lexls", cwd=tmp_path)
    wheel = tmp_path / "pygments_kelp-0.1.0-py3-none-any.whl"
    first = wheel.read_bytes()
    wheel.write_text("mine")
    assert run_lexls("export", "pygments", "kelp.lexls", cwd=tmp_path).returncode == 2
    assert wheel.read_text() == "mine"
    run_lexls("export", "pygments", "kelp.lexls", "--force", cwd=tmp_path)
    assert wheel.read_bytes() == first


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["json"], "already has the name json"),
        (["mylang", "--name", "a b"], "cannot be a name"),
        (["mylang", "--version", "../1"], "--version"),
        (["mylang", "-o", "mine.whl"], "give a folder"),
    ],
)
def test_a_wheel_that_could_not_work_is_refused(tmp_path, arguments, message):
    result = run_lexls("export", "pygments", *arguments, cwd=tmp_path)
    assert result.returncode == 2
    assert message in result.stderr
    assert list(tmp_path.iterdir()) == []
