"""A bundled grammar never displaces an installed one; and first lines claim texts."""

import pickle

import pytest

from lexls.highlight import lexer_class
from tests.highlight.environments import KELP, Environment, write
from tests.support import run_lexls

SCRIPTS = '%firstline "#!kelp" "<?kelp*"\n' + KELP
TEXTS = {"#!/usr/bin/env kelp\nlet": 1, "\ufeff<?kelp 1\r\n": 1, "#!/bin/kelpie": 0, "\n#!kelp": 0}


def last_role(environment, spec, text):
    return environment.lexls("tokens", spec, "-", stdin=text).stdout.splitlines()[-1].split()[1]


@pytest.mark.parametrize(
    ("spec", "text"),
    [('%import "ocamllex"', "let"), ('%embed S "ocamllex"\n%%\n">" -> skip, begin S', ">let")],
)
def test_an_installed_grammar_keeps_a_name_bundled_later(environment, tmp_path, spec, text):
    user = write(tmp_path, {"user.lexls": spec})
    assert last_role(environment, user, text) == "keyword.declaration"
    environment.lexls("install", write(tmp_path, {"mine.lexls": KELP}), "--name", "ocamllex")
    assert last_role(environment, user, text) == "keyword"
    assert last_role(environment, "ocamllex", "let") == "keyword"
    assert environment.token_of("let", "-l", "ocamllex") == "Keyword"
    assert environment.token_of("let", "-l", "lexls-ocamllex") == "Keyword.Declaration"
    environment.lexls("uninstall", "ocamllex")
    assert last_role(environment, user, text) == "keyword.declaration"


def test_a_grammar_imports_the_later_bundled_one_that_it_replaces(environment, tmp_path):
    spec = write(tmp_path, {"a.lexls": "", "base.lexls": '%import "ocamllex"'})
    for rule, role in (('\n%%\n"let" -> type', "type"), ("", "keyword.declaration")):
        spec.write_text('%name ocamllex\n%import "base.lexls"' + rule)
        environment.lexls("install", spec)
        assert "changed since" not in environment.lexls("list").stdout
        assert last_role(environment, "ocamllex", "let") == role


def test_an_installed_grammar_keeps_a_name_that_a_bundled_lexer_has_in_pygments(environment, kelp):
    as_before = "import lexls.cli, lexls.highlight.installation as i; i.plugin_lexers = list"
    environment.run("-c", f"{as_before}; lexls.cli.main()", "install", kelp, "--name", "lexls-flex")
    assert environment.token_of("let", "-l", "lexls-flex") == "Keyword"


def test_a_first_line_claims_a_text_for_a_class(tmp_path):
    cls = pickle.loads(pickle.dumps(lexer_class(write(tmp_path, {"a.lexls": SCRIPTS}))))
    assert {text: cls.analyse_text(text) for text in TEXTS} == TEXTS
    assert lexer_class(write(tmp_path, {"b.lexls": KELP})).analyse_text("#!kelp") == 0


@pytest.mark.parametrize("way", ["install", "wheel"])
def test_pygments_guesses_by_the_first_line(tmp_path, way):
    spec, environment = write(tmp_path, {"a.lexls": SCRIPTS}), Environment(tmp_path)
    if way == "install":
        environment.with_lexls().lexls("install", spec)
    else:
        run_lexls("export", "pygments", spec, cwd=tmp_path)
        write(environment.with_pygments().site, {"wheel.pth": str(next(tmp_path.glob("*.whl")))})
    script = f"""if True:
        from pygments.lexers import find_lexer_class_by_name, guess_lexer
        print(guess_lexer("#!/bin/kelp").name)
        print(*map(find_lexer_class_by_name("kelp").analyse_text, {list(TEXTS)!a}))"""
    name, *ratings = environment.run("-c", script).stdout.split()
    assert (name, list(map(float, ratings))) == ("kelp", list(TEXTS.values()))


@pytest.mark.parametrize(("files", "checked"), [("*.kelp", 3), ("", 2)])
def test_check_reads_the_files_that_a_first_line_claims(tmp_path, files, checked):
    spec = SCRIPTS.replace("%files *.kelp", files and f"%files {files}") + "[^] -> text"
    texts = {"a.kelp": "", "bin/run": "#!/bin/kelp\n", "wide": "<?kelp".encode("utf-16")}
    texts |= {"other": "#!/bin/sh\n", ".hidden": "#!kelp", "packed": b"#!kelp\n\0"}
    write(tmp_path, {"a.lexls": spec, **texts})
    result = run_lexls("check", "a.lexls", ".", cwd=tmp_path)
    assert result.stderr == f"{checked} files checked, 0 errors\n"


def test_a_bundled_grammar_embeds_the_bundled_one(environment, kelp, tmp_path):
    as_before = "import lexls.cli, lexls.highlight.installation as i; i.built_in_lexers = list"
    environment.run("-c", f"{as_before}; lexls.cli.main()", "install", kelp, "--name", "javascript")
    user = write(tmp_path, {"user.lexls": '%import "html"'})
    assert last_role(environment, "javascript", "return") == "variable"
    tokens = environment.lexls("tokens", user, "-", stdin="<script>return</script>").stdout
    assert " keyword.control " in tokens
