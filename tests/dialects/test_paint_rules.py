"""Roles for a spec that has only names, as the readers without host code make."""

from dataclasses import replace

import lexls
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from lexls.dialects.colours.rules import paint_rules
from lexls.spec import actions as act
from lexls.spec.native.writer import write_spec

SPEC = r"""
%name painted
%xstate TEXT
%%
"if" -> text as IF
[a-z]+ -> text as ID
[0-9]+ -> text as T_1
[(+] -> text as SIGN
"#" [^\n]* -> text as T_2
"@" -> type as AT
[ \n]+ -> text as WS
'"' -> text as OPEN, push TEXT
<TEXT> [^"\\]+ -> text as T_3
<TEXT> '"' -> text as CLOSE, pop
<INITIAL, TEXT> '\\' . -> text as T_4
"""


def without_plain_role(action):
    return [replace(action, role=None) if getattr(action, "role", None) == "text" else action]


def test_names_shapes_and_states_give_the_roles(tmp_path):
    path = tmp_path / "painted.lexls"
    path.write_text(SPEC)
    sources = Sources()
    spec = read_spec(sources.main(str(path)), sources)
    rules = [replace(r, actions=act.rewrite(r.actions, without_plain_role)) for r in spec.rules]
    skipped = (act.Emit(None, "WS"), act.Emit(None, "T_2"))
    painted = paint_rules(replace(spec, rules=tuple(rules)), lambda r: r.actions[0] in skipped)
    path.write_text(write_spec(painted))

    tokens = lexls.load(path).scan('if x(1+@"a\\n" # b')
    assert [(t.name, t.role) for t in tokens if t.role != "whitespace"] == [
        ("IF", "keyword"),
        ("ID", "variable"),
        ("SIGN", "punctuation"),
        ("T_1", "number"),
        ("SIGN", "operator"),
        ("AT", "type"),
        ("OPEN", "string"),
        ("T_3", "string"),
        ("T_4", "string.escape"),
        ("CLOSE", "string"),
        ("T_2", "comment"),
    ]
