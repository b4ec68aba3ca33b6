import json
import shutil
import sys
from pathlib import Path

import pytest

from lexls import registry
from tests.highlight.environments import KELP, write


def row_of(environment, name):
    return next(
        row for row in environment.lexls("list").stdout.splitlines() if row.startswith(name)
    )


def test_a_grammar_works_from_any_folder_until_it_is_uninstalled_without_trace(environment, kelp):
    before = environment.contents()
    assert "Installed kelp for *.kelp" in environment.lexls("install", kelp).stdout
    assert row_of(environment, "kelp").split(None, 3)[1:] == [
        "kelp",
        "*.kelp",
        f"installed from {kelp}",
    ]
    shutil.rmtree(kelp.parent)
    assert row_of(environment, "kelp").endswith("(no longer there)")
    assert environment.token_of("let", "-l", "kelp") == "Keyword"
    assert environment.token_of_file("a.kelp", "12") == "Literal.Number"
    token = json.loads(environment.lexls("tokens", "--json", "kelp", "a.kelp").stdout)["tokens"][0]
    assert (token["role"], token["rule"]) == ("number", 7)
    environment.lexls("uninstall", "kelp")
    assert environment.contents() == before
    assert "no lexer for alias" in environment.pygmentize("-l", "kelp", status=1).stderr


def test_uninstalling_leaves_no_cached_tables(environment, kelp, tmp_path, monkeypatch):
    environment.lexls("install", kelp)
    monkeypatch.setenv("LEXLS_CACHE_DIR", str(tmp_path / "cache"))
    environment.token_of("let", "-l", "kelp")
    assert list((tmp_path / "cache").iterdir())
    environment.lexls("uninstall", "kelp")
    assert not list((tmp_path / "cache").iterdir())


def test_pip_can_uninstall_it_too(environment, kelp):
    environment.lexls("install", kelp)
    environment.run(
        "-m", "pip", "--disable-pip-version-check", "uninstall", "-y", "lexls-grammar-kelp"
    )
    assert environment.contents() == ["tests.pth"]


def test_installing_again_updates_but_another_file_needs_force(environment, kelp, tmp_path):
    environment.lexls("install", kelp)
    write(environment.folder, {"user.lexls": '%import "kelp"'})
    assert " keyword " in environment.lexls("tokens", "user.lexls", "-", stdin="let").stdout
    kelp.write_text(KELP.replace("keyword", "type"))
    assert row_of(environment, "kelp").endswith("(changed since)")
    assert "Updated kelp" in environment.lexls("install", kelp).stdout
    assert " type " in environment.lexls("tokens", "user.lexls", "-", stdin="let").stdout

    other = write(tmp_path, {"other.lexls": KELP.replace("keyword", "string")})
    assert "--force replaces it" in environment.lexls("install", other, status=2).stderr
    assert environment.token_of("let", "-l", "kelp") == "Keyword.Type"
    environment.lexls("install", other, "--force")
    assert environment.token_of("let", "-l", "kelp") == "Literal.String"
    assert len(list((environment.site / "lexls_grammar_kelp").iterdir())) == 3  # two snapshots


def test_a_name_that_pygments_has_gets_a_way_forward(environment, tmp_path):
    spec = write(tmp_path, {"a.lexls": KELP.replace("%name kelp", "%name toml\n%aliases ini tm")})
    message = environment.lexls("install", spec, status=2).stderr
    assert "already has the name toml, for TOML" in message
    assert environment.contents() == ["tests.pth"]
    way_forward = message.split()[-2:]
    assert "the alias ini is left out" in environment.lexls("install", spec, *way_forward).stderr
    assert environment.token_of("let", "-l", way_forward[1]) == "Keyword"
    assert environment.token_of("let", "-l", "tm") == "Keyword"
    for taken in ("tm", "lexls-c", "lexls-custom"):
        assert "already has" in environment.lexls("install", spec, "--name", taken, status=2).stderr


def test_a_grammar_can_import_the_bundled_one_that_it_replaces(environment, tmp_path):
    spec = write(tmp_path, {"a.lexls": '%name mylang\n%import "mylang"\n%role role keyword = type'})
    for _ in range(2):
        environment.lexls("install", spec)
        assert row_of(environment, "mylang").endswith("a.lexls")
        assert environment.token_of("let", "-l", "mylang") == "Keyword.Type"


def test_a_name_is_put_in_lower_case_and_comes_before_a_bundled_one(environment, tmp_path):
    spec = write(tmp_path, {"a.lexls": "%name MyLang\n%files *.my\n%%\n[^]+ -> string"})
    assert "Installed mylang" in environment.lexls("install", spec).stdout
    assert environment.token_of("let", "-l", "MyLang") == "Literal.String"
    assert environment.token_of_file("a.my", "let") == "Literal.String"
    assert environment.token_of("let", "-l", "lexls-mylang") == "Keyword"
    assert " string " in environment.lexls("tokens", "mylang", "a.my").stdout
    environment.lexls("uninstall", "MyLang")
    assert environment.token_of("let", "-l", "mylang") == "Keyword"


def test_names_that_differ_only_in_marks_stay_apart(environment, tmp_path):
    roles = {"k++": "keyword", "k#": "operator", "k.é": "comment"}
    for name, role in roles.items():
        spec = write(tmp_path, {"a.lexls": f"%%\n[^]+ -> {role}"})
        environment.lexls("install", spec, "--name", name)
    for name, role in roles.items():
        assert environment.token_of("x", "-l", name) == role.title()


def test_text_from_a_spec_stays_text(environment, tmp_path):
    glob = "*.a\"'\\n\n%drop role keyword"
    text = KELP.replace("*.kelp", json.dumps(glob))
    environment.lexls("install", write(tmp_path, {"it's \x1b[31m #.lexls": text}))
    script = "import pygments.lexers as l; print(end=l.get_lexer_by_name('kelp').filenames[0])"
    assert environment.run("-c", script).stdout == glob
    assert environment.token_of("let", "-l", "kelp") == "Keyword"
    assert "\x1b" not in environment.lexls("list").stdout


def test_a_flex_file_is_installed_as_it_is(environment, tmp_path):
    flex = '%option noyywrap\n%%\n"while" return WHILE;\n[a-z]+ return ID;\n[ \\n] ;\n'
    environment.lexls("install", write(tmp_path, {"lexer.l": flex}), "--name", "loop")
    assert environment.token_of("while", "-l", "loop") == "Keyword"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["install", "bad.lexls"], "bad.lexls:2:6: error:"),
        (["install", "gone.lexls"], "cannot read the spec"),
        (["install", "two words.lexls"], "--name gives another"),
        (["install", "mylang", "--name", "../up"], "cannot be a name"),
        (["uninstall", "kelp"], "no grammar of this name is installed"),
        (["uninstall", "../.."], "no grammar of this name is installed"),
        (["uninstall", "json"], "bundled"),
    ],
)
def test_a_refusal_changes_nothing(environment, arguments, message):
    write(environment.folder, {"bad.lexls": "%%\na -> kyword", "two words.lexls": "%%\na -> type"})
    assert message in environment.lexls(*arguments, status=2).stderr
    assert environment.contents() == ["tests.pth"]


def replace_in_record(old, new):
    def damage(folder):
        text = (folder / "kelp.lexls").read_text()
        assert old in text
        (folder / "kelp.lexls").write_text(text.replace(old, new))

    return damage


DAMAGE = {
    "record": lambda folder: (folder / "kelp.lexls").write_bytes(b"\xff\0{"),
    "types": replace_in_record('"filenames": [', '"filenames": [7, '),
    "newer": replace_in_record('"format": 1', '"format": 2'),
    "source": lambda folder: next(folder.glob("*/0/*")).write_text("%%\n("),
    "gone": shutil.rmtree,
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_broken_grammar_leaves_other_languages_alone(environment, kelp, damage):
    kelp.write_text(KELP.replace("*.kelp", "*.json"))
    assert "also has *.json for JSON" in environment.lexls("install", kelp).stderr
    DAMAGE[damage](environment.site / "lexls_grammar_kelp")
    script = """if True:
        from pygments.lexers import get_all_lexers, get_lexer_by_name, get_lexer_for_filename
        print(get_lexer_for_filename("a.json").name, get_lexer_for_filename("a.json", "{}").name)
        print(get_lexer_by_name("mylang").name, len(list(get_all_lexers())) > 500)"""
    assert environment.run("-c", script).stdout.split() == ["JSON", "JSON", "mylang", "True"]
    message = environment.pygmentize("-l", "kelp", status=1).stderr
    if damage != "gone":
        assert "run lexls install again" in message
        assert "broken" in row_of(environment, "kelp")
    environment.lexls("install", kelp)
    assert environment.token_of_file("a.json", "let") == "Keyword"


def test_a_grammar_does_not_take_text_by_guesswork(environment, kelp):
    environment.lexls("install", kelp)
    assert environment.pygmentize("-C", stdin="let").stdout.strip() != "kelp"


def test_pygments_goes_on_working_when_lexls_is_removed(environment, kelp):
    environment.lexls("install", kelp)
    environment.without_lexls().with_pygments()
    assert environment.token_of_file("a.py", "pass") == "Keyword"
    assert "python" in environment.pygmentize("-L", "lexers").stdout
    assert "no lexer for alias" in environment.pygmentize("-l", "kelp", status=1).stderr


def test_what_an_earlier_lexls_installed_still_works(environment):
    """The fixture is what is on users' machines. Never change it: add one for a new format."""
    write(environment.site, json.loads(Path(__file__).with_name("format-1.json").read_text()))
    assert environment.token_of("let", "-l", "kelp-lang") == "Keyword"
    assert environment.token_of("12", "-l", "kp") == "Literal.Number"
    assert environment.token_of_file("a.kelp", "<true>") == "Punctuation"
    assert "data.INITIAL" in environment.lexls("tokens", "kelp-lang", "a.kelp").stdout
    environment.lexls("uninstall", "kelp-lang")
    assert environment.contents() == ["tests.pth"]


def test_two_processes_at_once_leave_one_whole_grammar(environment, tmp_path):
    roles = ["keyword", "comment", "operator", "punctuation"]
    specs = [
        write(tmp_path / role, {"kelp.lexls": f"%aliases {role}\n%%\n[^]+ -> {role}"})
        for role in roles
    ]
    for force, winners in (([], 1), (["--force"], len(roles))):
        rivals = [environment.start("-m", "lexls", "install", spec, *force) for spec in specs]
        messages = [rival.communicate(timeout=240)[1] for rival in rivals]
        assert sum(rival.returncode == 0 for rival in rivals) == winners, messages
        assert sum("already installed" in text for text in messages) == len(roles) - winners
        role = environment.token_of("x", "-l", "kelp")
        assert environment.token_of("x", "-l", role.lower()) == role


@pytest.mark.skipif(sys.platform == "win32", reason="it forks")
def test_a_process_killed_at_any_step_leaves_the_old_grammar_or_the_new(environment, kelp):
    report = environment.run(Path(__file__).with_name("killing.py"), kelp, environment.site)
    old, new, none = "kelp old Keyword", "kelp new Keyword.Type", "none"
    outcomes = json.loads(report.stdout)
    assert {job: list(dict.fromkeys(seen)) for job, seen in outcomes.items()} == {
        "install": [none, old],
        "update": [old, new],
        "uninstall": [old, none],
    }
    assert min(map(len, outcomes.values())) > 10


def test_the_registry_never_raises(monkeypatch, tmp_path):
    write(
        tmp_path,
        {"lexls_grammar_file": "", "lexls_grammar_a/b.lexls": "", "lexls_grammar_c/c.lexls": ""},
    )
    monkeypatch.setattr(registry, "site_folders", lambda: ["\0", "/no/such/folder", str(tmp_path)])
    assert list(registry.installed()) == ["c"]
    assert registry.known()["c"] == registry.installed()["c"]
    assert next(iter(registry.known())) == "c"


def test_what_a_lexer_leads_to_is_installed_with_it(environment, tmp_path):
    header = 'int kind(char *s) { return strcmp(s, "let") ? NAME : LET; }'
    rules = '%{\n#include "words.h"\n%}\n%%\n[a-z]+ return kind(yytext);\n'
    write(tmp_path / "repo", {"kelp.l": rules, "include/words.h": header})
    environment.lexls("install", tmp_path / "repo/kelp.l")
    assert row_of(environment, "kelp").endswith("kelp.l")
    write(tmp_path / "repo", {"include/words.h": ""})
    assert row_of(environment, "kelp").endswith("(changed since)")
    shutil.rmtree(tmp_path / "repo")
    assert environment.token_of("let", "-l", "kelp") == "Keyword"
