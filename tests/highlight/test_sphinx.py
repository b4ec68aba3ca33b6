import pytest

from tests.highlight.environments import KELP, example, write
from tests.support import run_lexls

CONF = example("documentation-tools.md", "python", "lexls_specs")


@pytest.fixture
def build(environment, tmp_path):
    """Writes some files, builds with -W from another folder, and gives the HTML and messages."""

    def run(files, *options, status=0):
        write(tmp_path / "docs", files)
        arguments = ["-q", "-W", *options, tmp_path / "docs", tmp_path / "html"]
        messages = environment.run("-m", "sphinx", *arguments, status=status).stderr
        assert "Traceback" not in messages
        return (tmp_path / "html" / "index.html").read_text("utf-8"), messages

    return run


def page(code, language="kelp"):
    return f"Title\n=====\n\n.. code-block:: {language}\n\n   {code}\n\n"


def test_the_documented_project_has_token_spans(build, tmp_path):
    (tmp_path / "docs").mkdir()
    run_lexls("init", "--name", "kelp", cwd=tmp_path / "docs")
    blocks = [example("documentation-tools.md", "rst", text) for text in ("a comment", ":force:")]
    index = "\n".join([page('f("a fragment /* that stops'), *blocks])
    html, _ = build({"conf.py": CONF, "index.rst": index}, "-j", "2")
    assert '<span class="kd">let</span>' in html
    assert '<span class="c">// a comment</span>' in html
    assert '<span class="err">@</span>' in html


def test_pages_are_written_again_only_when_a_spec_or_an_import_changes(build, tmp_path):
    files = {"kelp.lexls": '%import "base.lexls"', "base.lexls": KELP}
    html, _ = build({"conf.py": CONF, "index.rst": page("let x"), **files})
    assert '<span class="k">let</span>' in html
    written = (tmp_path / "html" / "index.html").stat().st_mtime_ns
    build(files)
    assert (tmp_path / "html" / "index.html").stat().st_mtime_ns == written
    html, _ = build({"base.lexls": KELP.replace("keyword", "type")})
    assert '<span class="kt">let</span>' in html


def test_an_ellipsis_passes_and_a_typo_does_not(build):
    html, _ = build({"conf.py": CONF, "kelp.lexls": KELP, "index.rst": page("let ... x …")})
    assert '<span class="c">...</span>' in html
    assert '<span class="c">…</span>' in html
    _, messages = build({"conf.py": CONF + "lexls_ellipses = ['<snip>', '..']"}, status=1)
    assert "error at token: '...'" in messages


def test_a_spec_takes_over_a_built_in_name_and_a_grammar_can_be_named(build):
    conf = CONF + "lexls_specs.append('json')"
    index = page("let", "toml") + page("[1, ...]", "json")
    spec = KELP.replace("%name kelp", "%name toml")
    html, _ = build({"conf.py": conf, "kelp.lexls": spec, "index.rst": index})
    assert '<span class="k">let</span>' in html
    assert '<span class="c">...</span>' in html


def test_faults_in_the_specs_fail_the_build_with_their_place(build):
    conf = CONF + "lexls_specs += ['gone.lexls', 'a.lexls', 'b.lexls']"
    files = {"kelp.lexls": "%%\na -> kyword", "a.lexls": KELP, "b.lexls": KELP}
    _, messages = build({"conf.py": conf, "index.rst": page("let"), **files}, status=1)
    assert "kelp.lexls:2:6: error:" in messages
    assert "gone.lexls: error: cannot read the spec" in messages
    assert "a.lexls and b.lexls both have the name kelp" in messages
