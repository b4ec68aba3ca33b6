"""Learning works on specs and scans, so it is the same for every reader."""

import os
import random

import pytest

from tests.workbench.learning.lessons import PLAIN, Learnt

LEXERS = {
    "lexer.l": PLAIN,
    "lexer.flex": """%%
%%
[a-z]+     { return WORD; }
[=;]       { return SIGN; }
[ \\n]+    { }
""",
    "lexer.mll": """rule token = parse
  | ['a'-'z']+ { WORD }
  | ['=' ';'] { SIGN }
  | [' ' '\\n'] { token lexbuf }
  | eof { EOF }
""",
    "Kelp.g4": """lexer grammar Kelp;
WORD : [a-z]+ ;
SIGN : [=;] ;
BLANK : [ \\n]+ -> skip ;
""",
    "lexer.rs": """use logos::Logos;
#[derive(Logos)]
#[logos(skip r"[ \\n]+")]
enum Token {
    #[regex("[a-z]+")]
    Word,
    #[regex("[=;]")]
    Sign,
}
""",
    "base.lexls": "%%\n[a-z]+ -> variable\n[=;] -> operator\n[ \\n]+ -> skip\n",
}
FRAGMENTS = [
    *("a", "one two three", " ", " ", "\n", "\n", "\r\n", "=", ";", "1", "é", "\ufeff", "\x1b"),
    *("#define ", "# ", "`b", "@c", "\\\n", "/*", "*/", "//", "--", '"', "'", "#!/", "(*", "{"),
]


@pytest.mark.parametrize("name", LEXERS)
def test_an_earlier_stage_is_learnt(tmp_path, name):
    text = "#include <a>\n-- set the first one\na = b;\n"
    learnt = Learnt(tmp_path, LEXERS[name], text, name=name)
    assert learnt.errors(text + "?") == ["?"]
    assert learnt.having("comment", text) == ["-- set the first one"]


@pytest.mark.parametrize("seed", range(int(os.environ.get("LEXLS_SEEDS", 24))))
def test_whatever_the_samples_hold_a_stray_character_stays_an_error(tmp_path, seed):
    chance = random.Random(seed)
    texts = ["a" + "".join(chance.choices(FRAGMENTS, k=30)) for _ in range(chance.randint(1, 6))]
    name = chance.choice(list(LEXERS))
    learnt = Learnt(tmp_path, LEXERS[name], *texts, name=name)
    assert learnt.errors("a = \x01 b;") == ["\x01"]
