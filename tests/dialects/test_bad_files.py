"""Files as people save them, broken files and hostile ones."""

import re
from contextlib import suppress
from pathlib import Path
from random import Random

import pytest

import lexls
from lexls.dialects import bounds
from lexls.dialects.detection import detect
from lexls.errors import Source

FIXTURES = Path(__file__).parent / "fixtures"
SMALL = {
    "a.l": '%x S\nL [a-zé]\n%%\n{L}+ {\n  return NAME;\n}\n"(" BEGIN S;\n<S>")" BEGIN 0;\n\\n ;\n',
    "a.flex": "%%\n%xstate S\nL = [a-zé]\n%%\n{L}+ {\n  return NAME;\n}\n"
    '"(" { yybegin(S); }\n<S> ")" { yybegin(YYINITIAL); }\n\\n { }\n',
    "a.mll": "let l = ['a'-'z'] | \"é\"\nrule t = parse\n| l+ {\n  NAME\n}\n| '(' { s lexbuf }\n"
    "| '\\n' { t lexbuf }\nand s = parse ')' { t lexbuf }\n",
}
SAVED_AS = {
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "marked UTF-8": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "cp1252": lambda text: text.encode("cp1252"),
    "trailing blanks": lambda text: text.replace("\n", " \t\n").encode(),
    "no last line break": lambda text: text.rstrip().encode(),
    "capital directives": lambda text: re.sub(r"%[a-z]+", lambda d: d[0].upper(), text).encode(),
}


@pytest.mark.parametrize("form", SAVED_AS)
@pytest.mark.parametrize("name", SMALL)
def test_how_a_file_is_saved_does_not_matter(imported, name, form):
    text = "café()\r\nb"
    clean = list(imported(name, SMALL[name]).lexer.scan(text))
    assert [token.name for token in clean] == ["NAME", None, None, None, "NAME"]
    assert list(imported(name, SAVED_AS[form](SMALL[name])).lexer.scan(text)) == clean


def test_rules_written_for_crlf_still_match(imported):
    lexer = imported("a.flex", '%%\n%%\n"//" [^\\r]* { }\n\\r\\n { return EOL; }')
    assert lexer.names("// a\r\n// b\n") == ["EOL", "EOL"]


@pytest.mark.parametrize("suffix", [".lex", ".flex", ".txt"])
@pytest.mark.parametrize(
    ("fixture", "dialect"),
    [
        ("states.l", "flex"),
        ("tour.flex", "jflex"),
        ("classic.lex", "jflex"),
        ("entries.mll", "ocamllex"),
    ],
)
def test_content_tells_the_dialect(fixture, dialect, suffix):
    assert detect(Source("lexer" + suffix, (FIXTURES / fixture).read_text())) == dialect


def test_a_native_spec_is_known_under_any_name():
    assert detect(Source("a.lex", "%%\n[0-9]+ -> number\n")) is None
    assert detect(Source("a", "%x A\n%%\na -> text")) is None


def test_jflex_options_and_macros_may_run_over_lines(imported):
    text = "%%\n%int /* a\n * b */\nA = a\n  | b\n  +\n%%\n{A} { return T; }"
    assert imported("a.flex", text).names("abb") == ["T", "T"]


def refusal(imported, name, text):
    with pytest.raises(lexls.SpecError) as raised:
        imported(name, text)
    return str(raised.value).partition(name)[2].partition("\n")[0]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.l", "", ":1:1: error: expected a definition, an option or `%%`"),
        ("a.l", "%{\nint a;\n%%\na ;", ":1:1: error: this `%{` is never closed"),
        ("a.l", "%%\na { return 1;", ":2:3: error: this `{` is never closed"),
        ("a.l", "%%\n[a-z ;", ":2:7: error: expected the rest of the pattern"),
        ("a.l", "%%\n(a ;", ":2:3: error: expected `)`"),
        ("a.l", "%%\n[z-a] ;", ":2:2: error: this range runs backwards"),
        ("a.l", "%%\n<S>a ;", ":2:2: error: the state S is not declared"),
        ("a.l", "%%\n{D} ;", ":2:2: error: {D} is not defined"),
        ("a.l", "A {A}\n%%\n{A} ;", ":1:4: error: {A} uses itself"),
        ("a.l", "%%\na ;\nb |", ":3:1: error: there is no next rule"),
        (
            "a.l",
            "%%\n<INITIAL,\u201cA>a ;",
            ":2:10: error: expected the name of a state, but found U+201C",
        ),
        ("a.flex", "%%\n%%\na", ":3:2: error: expected an action in braces"),
        ("a.flex", "%%\n%%\n\\p{Nope} { }", ":3:8: error: there is no Unicode property `Nope`"),
        ("a.flex", "%%\n%include b\n%%\na { }", ":2:10: error: cannot read b"),
        ("a.flex", "%%\n%include .\n%%\na { }", ":2:10: error: cannot read ."),
        ("a.mll", "let a = 'a'", ":1:12: error: expected `let` or `rule`"),
        ("a.mll", "rule t = parse b { B }", ":1:16: error: `b` is not defined"),
        ("a.mll", "rule t = parse ‘a’ { A }", ":1:16: error: expected a pattern, but found U+2018"),
        ("a.mll", "(* rule t = parse 'a' { A }", ":1:1: error: this comment is never closed"),
    ],
)
def test_a_broken_file_is_refused_at_the_place(imported, name, text, expected):
    assert refusal(imported, name, text).startswith(expected)


def test_a_file_cannot_include_itself_for_ever(imported, tmp_path):
    (tmp_path / "b").write_text("%include b")
    with pytest.raises(lexls.SpecError, match="b:1:10: error: too many files"):
        imported("a.flex", "%%\n%include b\n%%\na { }")


HOSTILE = {
    "nests more than": "%%\n" + "(" * 10_000 + "a ;",
    "a count may be": "%%\na{99999} ;",
    "automaton states": "%%\n[01]*1[01]{24} ;",
    "patterns may have at most": "%%\n[" + "a" * bounds.PATTERN_ITEMS + "a] ;",
    "a piece of code": "%%\na {" + "x;" * bounds.CODE_PIECE + "}",
    "code may have": "%%\na M30;\n%%\n"
    + "".join(f"#define M{n + 1} M{n} M{n}\n" for n in range(30)),
    "too much work": "%s " + " ".join(f"S{n}" for n in range(900)) + "\n%%" + "\na ;" * 900,
}


@pytest.mark.parametrize("reason", HOSTILE)
def test_a_file_past_a_limit_is_refused_at_a_line(imported, reason):
    assert re.match(rf":\d+:\d+: error: .*{reason}", refusal(imported, "a.l", HOSTILE[reason]))


INTRICATE = {
    "deep": "f(" + "(" * 5000 + "1" + ")" * 5000 + ");",
    "endless": "for (;;) for (;;) count++;",
    "jumping": "a: goto b; b: goto a;",
    "recursive": "again();",
    "branching": "if (f()) BEGIN 0; else yymore();" * 200,
}


@pytest.mark.parametrize("kind", INTRICATE)
def test_an_intricate_action_does_not_stop_the_rest(flex, kind):
    code = "void again(void) { again(); again(); again(); }"
    assert flex(f"a {{ {INTRICATE[kind]} }}\nb return B;", code=code).names("b") == ["B"]


def test_actions_are_never_run(flex, tmp_path):
    lexer = flex(f'a {{ system("touch {tmp_path}/ran"); return A; }}')
    assert lexer.names("a") == ["A"]
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("fixture", ["states.l", "classic.lex", "entries.mll"])
def test_a_damaged_file_loads_or_is_refused(imported, fixture):
    pieces, random = re.findall(r"\w+|\s+|.", (FIXTURES / fixture).read_text()), Random(7)
    sample = (FIXTURES / fixture).with_suffix(".txt").read_text(encoding="utf-8")
    loaded = 0
    for _ in range(15):
        damaged = list(pieces)
        for _ in range(3):
            damaged[random.randrange(len(damaged))] = random.choice(pieces)
        with suppress(lexls.SpecError):
            tokens = imported(fixture, "".join(damaged)).lexer.scan(sample)
            assert "".join(token.text for token in tokens) == sample
            loaded += 1
    assert 0 < loaded < 15


def test_a_costly_helper_of_many_actions_does_not_keep_a_file_from_loading(flex):
    body = "".join(f"count = count + {n};" for n in range(600))
    rules = "\n".join(f"w{n} return noted(W{n});" for n in range(200))
    lexer = flex(rules, code=f"int noted(int token) {{ {body} return token; }}")
    assert lexer.names("w0 w199") == ["W0", "W199"]
    assert "unread-action" in {name for name, _, _ in lexer.remarks}


def test_keywords_from_a_list_beside_an_action_that_reads_ahead(flex, tmp_path):
    listed = "".join(f'%token KW_{w.upper()} "{w}"\n' for w in ("if", "else", "when", "loop", "fn"))
    (tmp_path / "parser.y").write_text(f"%token NAME\n{listed}%%\nall: NAME;\n")
    ahead = "[a-z]+! { int c = yyinput(); unput(c); return c == '0' ? NAME : KW_IF; }"
    lexer = flex(f"[a-z]+ return find(yytext);\n{ahead}")
    assert lexer.runs("when a") == [("when", "keyword"), ("a", "variable")]
