import json
import re

from tests.support import run_lexls

SPEC = """%name Kelp
%files *.kelp Kelpfile src/*.k
%firstline "#!kelp"
%var on = false
%%
\\" [^"]* \\" -> string
"!" -> operator, set on = not on
[a-z]+ -> variable, if on { keyword }
"""


def test_it_writes_the_grammar_and_prints_the_notes(tmp_path):
    (tmp_path / "kelp.lexls").write_text(SPEC)
    result = run_lexls("export", "textmate", "kelp.lexls", "-o", "k.json", cwd=tmp_path)
    assert (result.returncode, result.stdout) == (0, "Wrote k.json.\n")
    assert re.fullmatch(r"kelp.lexls:6: note: TextMate sees one line at a time.*\n", result.stderr)
    grammar = json.loads((tmp_path / "k.json").read_text())
    assert (grammar["scopeName"], grammar["fileTypes"]) == ("source.kelp", ["kelp", "Kelpfile"])
    assert re.match(grammar["firstLineMatch"], "#!/usr/bin/env kelp")


def test_the_same_spec_gives_the_same_bytes_anywhere(tmp_path):
    outputs = set()
    for seed in "12":
        (tmp_path / seed).mkdir()
        spec = tmp_path / seed / "kelp.lexls"
        spec.write_text('%import "lexls"\n' + SPEC)
        outputs.add(run_lexls("export", "textmate", spec, env={"PYTHONHASHSEED": seed}).stdout)
    assert len(outputs) == 1
    assert json.loads(*outputs)["name"] == "Kelp"


def test_the_scope_can_be_chosen_and_is_checked():
    result = run_lexls("export", "textmate", "json", "--scope", "text.data")
    assert json.loads(result.stdout)["scopeName"] == "text.data"
    assert '"constant.numeric.data"' in result.stdout
    assert "is not of the form" in run_lexls("export", "textmate", "json", "--scope", "a b").stderr


def test_a_spec_too_large_is_an_error(tmp_path):
    names = [f"S{n}" for n in range(900)]
    rules = (
        f"<{a}> x -> string, begin {b}" for a, b in zip(["INITIAL", *names], names, strict=False)
    )
    (tmp_path / "big.lexls").write_text(f"%xstate {' '.join(names)}\n%%\n" + "\n".join(rules))
    result = run_lexls("export", "textmate", "big.lexls", cwd=tmp_path)
    assert result.returncode != 0
    assert "too large for a TextMate grammar" in result.stderr
