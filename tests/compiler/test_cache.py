import pickle
import subprocess
from array import array

import pytest

import lexls
from lexls.compiler import cache, tablefile
from lexls.scanner.tables import END
from lexls.scanner.validation import validate
from tests.support import LEXLS, roles


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("LEXLS_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def spec(tmp_path):
    (tmp_path / "base.lexls").write_text("%%\na -> keyword")
    (tmp_path / "main.lexls").write_text('%import "base.lexls"')
    return tmp_path / "main.lexls"


def role(spec):
    return roles(lexls.load(spec), "a")[0][1]


def test_a_second_load_does_not_compile(folder, spec, monkeypatch):
    role(spec)
    monkeypatch.setattr("lexls.compiler.pipeline.compile_spec", None)
    assert role(spec) == "keyword"


def test_a_change_to_an_import_or_to_lexls_is_noticed(folder, spec, monkeypatch):
    role(spec)
    spec.with_name("base.lexls").write_text("%%\na -> comment")
    assert role(spec) == "comment"
    monkeypatch.setattr(cache, "_compiler_version", lambda: "a later one")
    role(spec)
    assert len(list(folder.iterdir())) == 2


def test_specs_whose_entries_have_one_name_are_told_apart(folder, monkeypatch):
    monkeypatch.setattr(cache, "_checksum", lambda text: "same")
    for name in ("keyword", "string"):
        assert roles(lexls.compile(f"%%\na -> {name}"), "a") == [("a", name)]


def test_a_file_that_comes_to_hide_a_grammars_name_is_noticed(folder, spec):
    spec.write_text('%import "mylang"')
    assert role(spec) == "variable"
    spec.with_name("mylang").write_text("%%\na -> string")
    assert role(spec) == "string"


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:-5] + b"\x7f" + data[-4:],
        lambda data: pickle.dumps(SystemExit),
        lambda data: tablefile.seal(b"[]\n"),
        lambda data: tablefile.seal(b'[{"pages": 1}, 2]\n'),
        lambda data: tablefile.dump(
            tablefile.load(data)[0], [tablefile.load(data)[1][0], [[1, 2]], 3]
        ),
        lambda data: tablefile.dump(
            tablefile.load(data)[0]._replace(width=3), tablefile.load(data)[1]
        ),
    ],
)
def test_a_damaged_entry_is_rebuilt_in_silence(folder, spec, damage, capfd):
    role(spec)
    [entry] = folder.iterdir()
    entry.write_bytes(damage(whole := entry.read_bytes()))
    assert role(spec) == "keyword"
    assert entry.read_bytes() == whole
    assert capfd.readouterr() == ("", "")


def test_a_cache_that_cannot_be_written_is_bypassed(folder, spec):
    folder.write_text("a file where the folder should be")
    assert role(spec) == "keyword"


def test_a_write_that_is_cut_short_leaves_nothing_to_read(folder, spec, monkeypatch):
    def killed(*paths):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("os.replace", killed)
        with pytest.raises(KeyboardInterrupt):
            role(spec)
    assert list(folder.iterdir()) == []


def test_processes_can_fill_the_cache_at_once(folder, spec):
    command = [*LEXLS, "tokens", spec, spec]
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(4)]
    assert len({process.communicate()[0] for process in processes}) == 1
    [entry] = folder.iterdir()
    assert tablefile.load(entry.read_bytes())[0].name == "main"


def test_the_cache_does_not_grow_without_end(folder, monkeypatch):
    monkeypatch.setattr(cache, "_ENTRIES", 6)
    for number in range(20):
        lexls.compile(f"%%\n{number} -> number")
    assert 0 < len(list(folder.iterdir())) <= 6


def changed(values, index, value):
    values = array(values.typecode, values)
    values[index] = value
    return values


@pytest.mark.parametrize(
    "spoil",
    [
        lambda t: {"moves": changed(t.moves, -1, len(t.moves))},
        lambda t: {"moves": changed(t.moves, -1, t.width + 1)},
        lambda t: {"moves": changed(t.moves, t.width, t.width)},
        lambda t: {"moves": changed(t.moves, t.width + END, -t.width)},
        lambda t: {"moves": t.moves[:-1]},
        lambda t: {"emits": changed(t.emits, -1, len(t.kinds))},
        lambda t: {"emits": changed(t.emits, -t.width, -1)},
        lambda t: {"emits": changed(t.emits, t.modes[0].start + 5, 1)},
        lambda t: {"pages": changed(t.pages, 9, len(t.classes) - 1)},
        lambda t: {"classes": changed(t.classes, 65, t.width)},
        lambda t: {"classes": changed(t.classes, 10, t.width - 1)},
        lambda t: {"modes": (t.modes[0]._replace(start=len(t.moves) - t.width),)},
        lambda t: {"clauses": tuple(clause._replace(head=1) for clause in t.clauses)},
        lambda t: {"labels": t.labels[:2]},
    ],
)
def test_tables_that_would_lead_the_kernel_out_of_bounds_are_refused(spoil):
    tables = cache.tables_for("mylang")
    with pytest.raises(ValueError, match="invalid"):
        validate(tables._replace(**spoil(tables)))
