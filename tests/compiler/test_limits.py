import os
import re
from itertools import islice, product

import pytest

import lexls
from lexls.compiler.cache import tables_for_text
from tests.compiler.bombs import BOMBS
from tests.support import roles, run_lexls


@pytest.mark.parametrize("name", BOMBS)
def test_a_spec_past_a_limit_is_refused(name, tmp_path):
    write, said = BOMBS[name]
    (tmp_path / "bomb.lexls").write_text(write())
    result = run_lexls("tokens", "bomb.lexls", "-", cwd=tmp_path)
    assert result.returncode == 2
    assert re.match(r"bomb\.lexls(:\d+:\d+)?: error: ", result.stderr)
    assert said in result.stderr
    assert len(result.stderr) < 30_000


def test_specs_far_larger_than_real_ones_are_within_the_limits():
    words = ["".join(letters) for letters in islice(product("abcdefghij", repeat=8), 0, 70_000, 7)]
    lines = ["%words type =", *words[2000:], "%%", *(f"{w} -> keyword" for w in words[:2000])]
    lexer = lexls.compile("\n".join([*lines, r"\p{L}+ -> variable", '" " -> skip']))
    found = roles(lexer, f"{words[1999]} {words[-1]} é")
    assert [role for _, role in found] == ["keyword", "type", "variable"]


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"0": "1", "1": "0"}, "round in a circle"),
        ({"0": "0"}, "round in a circle"),
        ({str(n): str(n + 1) for n in range(30)}, "at most 16 deep"),
        ({"0": "pipe"}, "not a regular file"),
        ({"0": "folder"}, "it is a folder"),
    ],
)
@pytest.mark.parametrize("directive", ["%import", "%embed S"])
def test_imports_are_bounded_and_are_regular_files(tmp_path, files, said, directive):
    os.mkfifo(tmp_path / "pipe.lexls")
    (tmp_path / "folder.lexls").mkdir()
    for name, imported in files.items():
        (tmp_path / f"{name}.lexls").write_text(f'{directive} "{imported}.lexls"\n%%\na -> text')
    with pytest.raises(lexls.SpecError, match=rf"lexls:1:\d+: error: .*{said}"):
        lexls.load(tmp_path / "0.lexls")


def test_a_file_imported_along_many_paths_is_read_once(tmp_path):
    for level in range(15):
        (tmp_path / f"{level}.lexls").write_text(f'%import "{level + 1}.lexls"\n' * 10)
    (tmp_path / "15.lexls").write_text("%%\na -> keyword")
    assert roles(lexls.load(tmp_path / "0.lexls"), "a") == [("a", "keyword")]


def test_many_ranges_joined_by_bars_compile_as_one_class():
    ranges = [f"\\u{{{0x100 + 4 * n:X}}}-\\u{{{0x101 + 4 * n:X}}}" for n in range(600)]
    in_brackets, by_bars, nested = (
        tables_for_text(
            f"other = [a-z]+\nletter = {letter}\n%%\n{{letter}} ({{letter}} | [0-9])* -> text"
        )
        for letter in (
            f"[{''.join(ranges)}]",
            " | ".join(f"[{each}]" for each in ranges),
            " | ".join(f"[{each}]" for each in ranges) + " | {other}",
        )
    )
    assert by_bars.words == in_brackets.words
    assert nested.settings.width == in_brackets.settings.width + 1
