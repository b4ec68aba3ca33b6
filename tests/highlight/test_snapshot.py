import shutil

import pytest

import lexls
from lexls.compiler.snapshot import take_snapshot
from tests.highlight.environments import write


def assert_survives_a_move(tmp_path, main, text):
    """Gives the tokens, which must be the same when only the snapshot is left."""
    snapshot = take_snapshot(str(tmp_path / "old" / main))
    expected = list(lexls.load(tmp_path / "old" / main).scan(text))
    shutil.rmtree(tmp_path / "old")
    write(tmp_path / "new", snapshot.files)
    assert list(lexls.load(tmp_path / "new" / snapshot.main).scan(text)) == expected
    return [(token.text, token.role, token.state) for token in expected]


def test_relative_absolute_and_named_files_all_come_along(tmp_path):
    old = tmp_path / "old"
    main = f"""%import '../shared é/base.lexls'
        %import "{(old / "other" / "base.lexls").as_posix()}"
        %embed DATA "json"
        %%
        "<" -> punctuation, push DATA
        <DATA> ">" -> punctuation, pop"""
    files = {
        "a/main.lexls": main,
        "shared é/base.lexls": '%import "words.lexls"\r\n%%\r\n"é" -> type'.encode("utf-16"),
        "shared é/words.lexls": "%%\n[a-z]+ -> keyword",
        "other/base.lexls": "%%\n[0-9]+ -> number",
    }
    write(old, files)
    assert "json.lexls" in {
        name.rpartition("/")[2] for name in take_snapshot(str(old / "a/main.lexls")).files
    }
    assert assert_survives_a_move(tmp_path, "a/main.lexls", "éab1<2>") == [
        ("é", "type", "INITIAL"),
        ("ab", "keyword", "INITIAL"),
        ("1", "number", "INITIAL"),
        ("<", "punctuation", "INITIAL"),
        ("2", "number", "json.INITIAL"),
        (">", "punctuation", "DATA"),
    ]


@pytest.mark.parametrize("mention", ["parts/macros.inc", '"parts/macros.inc"'])
def test_files_that_jflex_includes_come_along(tmp_path, mention):
    main = f"import a.B;\n%%\n%include {mention}\n%%\n{{D}}+ {{ return NUMBER; }}\n"
    write(tmp_path / "old", {"Calc.flex": main, "parts/macros.inc": "D = [0-9]\n"})
    assert assert_survives_a_move(tmp_path, "Calc.flex", "12") == [("12", "number", "INITIAL")]


def test_the_digest_follows_the_content_and_not_the_folder(tmp_path):
    def digest(folder, rule):
        write(tmp_path / folder, {"a.lexls": '%import "b.lexls"', "b.lexls": f"%%\n{rule}"})
        return take_snapshot(str(tmp_path / folder / "a.lexls")).digest

    assert digest("one", "a -> type") == digest("two", "a -> type") != digest("two", "b -> type")
