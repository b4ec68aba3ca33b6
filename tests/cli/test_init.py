import pytest

import lexls
from lexls.compiler.cache import tables_for
from tests.support import messages, roles, run_lexls

FLEX = '%option noyywrap\n%%\n"while" return WHILE;\n[a-z]+ return IDENT;\n[ \\n] ;\n'


def test_the_starter_works_as_it_is_and_has_no_findings(tmp_path):
    result = run_lexls("init", "--name", "kelp", "--files", "*.kp", cwd=tmp_path)
    assert (result.returncode, result.stdout.splitlines()[0]) == (0, "Wrote kelp.lexls, for *.kp.")
    lexer = lexls.load(tmp_path / "kelp.lexls")
    assert roles(lexer, 'let é = 1.5; /**/ "\\n" // c') == [
        ("let", "keyword.declaration"),
        ("é", "variable.definition"),
        ("=", "operator"),
        ("1.5", "number"),
        (";", "punctuation"),
        ("/*", "comment"),
        ("*/", "comment"),
        ('"', "string"),
        ("\\n", "string.escape"),
        ('"', "string"),
        ("// c", "comment"),
    ]
    assert [(t.role, t.name) for t in lexer.scan("fn f(g(if(nil") if t.name] == [
        ("keyword.declaration", "FN"),
        ("function.definition", "IDENT"),
        ("function", "IDENT"),
        ("keyword.control", "IF"),
        ("constant.builtin", "NIL"),
    ]
    assert messages(lexer, "let नाम = नाम") == []
    assert messages(lexer, '"\\q\n@ /*') == [
        ('"', "unterminated string"),
        ("\\q", "unknown escape \\q"),
        ("@", "unexpected character '@'"),
        ("/*", "unterminated comment"),
    ]
    assert run_lexls("lint", "kelp.lexls", cwd=tmp_path).returncode == 0


def test_the_name_and_the_files_come_from_the_folder(tmp_path):
    (folder := tmp_path / "My Lang").mkdir()
    run_lexls("init", cwd=folder)
    tables = tables_for(str(folder / "my-lang.lexls"))
    assert (tables.name, tables.files) == ("my-lang", ("*.my-lang",))


def test_a_glob_that_the_shell_has_expanded_gets_a_note(tmp_path):
    (tmp_path / "a.kelp").touch()
    result = run_lexls("init", "--name", "kelp", "--files", "a.kelp", cwd=tmp_path)
    assert "put it in quotes" in result.stderr


def test_globs_stay_text(tmp_path):
    globs = ("*.a", "my file#.*", '"\\\n%%', "*.é")
    run_lexls("init", "--name", "c++", *(f"--files={glob}" for glob in globs), cwd=tmp_path)
    assert tables_for(str(tmp_path / "c++.lexls")).files == globs


@pytest.mark.parametrize("absolute", [False, True])
def test_a_lexer_is_imported_by_a_path_that_moves_with_the_project(tmp_path, absolute):
    (tmp_path / "old" / "my src").mkdir(parents=True)
    (lexer := tmp_path / "old" / "my src" / "lexer.l").write_text(FLEX)
    argument = lexer.resolve() if absolute else "my src/lexer.l"
    run_lexls("init", argument, "--name", "jq", "--files", "*.jq", cwd=tmp_path / "old")
    spec = (tmp_path / "old").rename(tmp_path / "new") / "jq.lexls"
    assert roles(lexls.load(spec), "while x") == [("while", "keyword"), ("x", "variable")]
    assert tables_for(str(spec)).files == ("*.jq",)


def test_a_grammar_is_imported_by_its_name(tmp_path):
    run_lexls("init", "json", "--name", "config", cwd=tmp_path)
    assert '%import "json"' in (tmp_path / "config.lexls").read_text()
    assert roles(lexls.load(tmp_path / "config.lexls"), "1") == [("1", "number")]


def test_a_spec_is_overwritten_only_by_force_and_never_by_one_that_imports_it(tmp_path):
    (spec := tmp_path / "kelp.lexls").write_text(mine := "%%\na -> type")
    assert "--force" in run_lexls("init", "--name", "kelp", cwd=tmp_path).stderr
    result = run_lexls("init", "./kelp.lexls", "--name", "kelp", "--force", cwd=tmp_path)
    assert "would import itself" in result.stderr
    assert spec.read_text() == mine
    assert run_lexls("init", "--name", "kelp", "--force", cwd=tmp_path).returncode == 0
    assert "%name   kelp" in spec.read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--name", "../up"], "--name"),
        (["--name", "a\n%%"], "--name"),
        (["--name", ""], "--name"),
        (["--name", "a", "--files", " "], "cannot be empty"),
        (["gone.l", "--name", "a"], "gone.l: error: cannot read"),
    ],
)
def test_bad_arguments_write_nothing(tmp_path, arguments, message):
    (folder := tmp_path / "project").mkdir()
    result = run_lexls("init", *arguments, cwd=folder)
    assert result.returncode == 2
    assert message in result.stderr
    assert list(tmp_path.rglob("*")) == [folder]


@pytest.mark.parametrize("globs", ["*.a *.b", "*.a,*.b", "*.a, *.b"])
def test_globs_may_be_listed_with_spaces_or_commas(tmp_path, globs):
    run_lexls("init", "--name", "made", "--files", globs, "--files", "Read Me", cwd=tmp_path)
    (tmp_path / "typed.lexls").write_text(f'%files {globs} "Read Me"\n%%\na -> text')
    for name in ("made.lexls", "typed.lexls"):
        assert tables_for(str(tmp_path / name)).files == ("*.a", "*.b", "Read Me")
