from tests.highlight.environments import KELP, example, write

RECIPE = example("documentation-tools.md", "yaml", "extend_pygments_lang")
PAGE = {"docs/index.md": "# Title\n\n```kelp\nlet x 12\n```\n"}


def build(environment, files, status=0):
    write(environment.folder, {**PAGE, **files})
    return environment.run("-m", "mkdocs", "build", "--strict", status=status).stderr


def assert_has_token_spans(environment):
    html = (environment.folder / "site" / "index.html").read_text("utf-8")
    assert '<span class="k">let</span>' in html
    assert '<span class="m">12</span>' in html


def test_the_documented_recipe_gives_token_spans(environment):
    build(environment, {"mkdocs.yml": RECIPE, "kelp.lexls": KELP})
    assert_has_token_spans(environment)


def test_a_spec_with_errors_fails_a_strict_build(environment):
    messages = build(environment, {"mkdocs.yml": RECIPE, "kelp.lexls": "%%\na -> kyword"}, status=1)
    assert "kelp.lexls:2:6: error:" in messages


def test_an_installed_grammar_works_with_codehilite(environment, kelp):
    environment.lexls("install", kelp)
    build(environment, {"mkdocs.yml": "site_name: Kelp\nmarkdown_extensions: [codehilite]\n"})
    assert_has_token_spans(environment)
