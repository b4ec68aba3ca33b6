"""Corners of each tool's syntax. Each value is what the tool's own scanner gives."""

import pytest

import lexls
from tests.dialects.real_scanners import assert_export_scans_alike


def tokens(lexer, text):
    return " ".join(f"{token.name}:{token.text}" for token in lexer.lexer.scan(text) if token.name)


@pytest.mark.parametrize(
    ("header", "rule", "text", "expected"),
    [
        ("WS [ \\t]\nCPP ^{WS}*#", "{CPP}.*", "a #b\n #c", "A: #c"),
        ("D a|b$", "x{D}", "xa\nxa b\nxb\n", "A:xa A:b A:b"),
        ("D a$", "{D}b", "a$b a\nb", "A:a$b"),
        ("D a|\\$", "{D}+", "aa$$", "A:a A:a A:$$"),
        ("D b|c", "a/x{D}", "axb axc ac", "A:a A:a"),
        ("ANY .", '"<"(?s:{ANY})">"', "<\n>", "A:<\n>"),
        ("D a b /* c */", "(?x:{D})", "a b ab", "A:ab"),
        ("", "end$", "end\nend", "A:end"),
        ("", "a\\x", "ax a\0", "A:a\0"),
        ("", "[^a]{-}[\\x80-\\xff ]", "aé b", "A:b"),
        ("%option posix-compat", "xy{2}", "xyxy xyy", "A:xyxy"),
        ("%option lex-compat\nD ab", "{D}+", "abab abb", "A:ab A:ab A:abb"),
        ("%option posix-compat noposix-compat", "xy{2}", "xyxy xyy", "A:xyy"),
        ("%option caseless\n%option caseful", "if", "IF if", "A:if"),
        ("%option nocaseless", "if", "IF if", "A:if"),
        ("%option nonocase-insensitive", "if", "IF if", "A:IF A:if"),
        ('%option header-file="a caseless b"', "if", "IF if", "A:if"),
        ("%option caseless", "[@-C]+", "@Ab", "A:@A"),
        ("%option caseless", "[a-c]{-}[A]", "aAbB", "A:b A:B"),
        ("%option caseless", "[0[:^lower:]]", "a0A1", "A:0"),
        ("%option caseless", "aé", "Aé AÉ", "A:Aé"),
        ("D [@-C]", "(?i:{D}x)", "bx BX", "A:BX"),
    ],
)
def test_flex_patterns(flex, header, rule, text, expected):
    assert tokens(flex(f"{rule} return A;", header=header), text) == expected


def test_a_caseless_class_with_one_case_of_a_letter_is_exported_whole(flex):
    lexer = flex("[s[:^graph:]]+ return A;", header="%option caseless")
    assert lexer.names("s S") == ["A"]
    assert_export_scans_alike(lexer.path, ["s S", "st"])


def test_a_flex_end_rule_with_no_states_takes_those_that_are_left(flex):
    rules = 'a BEGIN S;\n<<EOF>> yyterminate();\n<S><<EOF>> yyerror("open");'
    assert flex(rules, header="%x S").messages("a") == []


@pytest.mark.parametrize(
    "header", ["D ^a", "D a$", "%option lex-compat\nD a", "%option caseless\nD a"]
)
def test_a_definition_that_means_the_same_in_its_place_can_be_replaced(flex, header):
    lexer = flex("{D} return A;", "D = b", header=header)
    assert tokens(lexer, "a\nb\n") == "A:b"
    assert lexer.remarks == []


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("%option lex-compat\nA x{B}\nB {A}", "uses itself: A -> B -> A"),
        ("A ^{C}", "{C} is not defined"),
        (
            "%option lex-compat\nA {D0}\nD40 a\n"
            + "".join(f"D{n} {{D{n + 1}}}{{D{n + 1}}}\n" for n in range(40)),
            "patterns may have at most",
        ),
        (
            "%option lex-compat\nA {D0}\n" + "".join(f"D{n} {{D{n + 1}}}\n" for n in range(999)),
            "deep",
        ),
    ],
    ids=["cycle", "missing", "doubling", "deep"],
)
def test_pasting_definitions_comes_to_an_end(flex, header, message):
    with pytest.raises(lexls.SpecError, match=message):
        flex("{A} ;", header=header)


@pytest.mark.parametrize(
    ("header", "rule", "text", "expected"),
    [
        ("%ignorecase", "[A-Z] [a-z]* x", "Foox fooX FooX", "A:Foox A:FooX"),
        ("%line %caseless", "k | s | i", "\u212a\u017f\u0130", "A:\u212a A:\u017f A:\u0130"),
        ("%caseless", "\\p{Lu}", "aA0", "A:a A:A"),
        ("%caseless", "[\\p{Lu}]", "aA0", "A:A"),
        ("M = a\n%caseless", "{M} b", "aB Ab", "A:aB"),
        ("", "/* was: /* note */ z */\nx", "xz", "A:x"),
        ("", '^ "#" |\n"//"', "x#//", "A://"),
        ("%xstate S", "<S> a |\nb", "ab", "A:b"),
        ("", "a |\nb / c", "a b bc", "A:a A:b"),
        ("", '"[[" ~"]]"', "[[a]]] ", "A:[[a]]]"),
        ("", '"/*" ~"*/"', "/*a*/*/", "A:/*a*/"),
        ("", '"\\u{ 41 }" \\u{ 42\n43 }', "ABC", "A:ABC"),
        ("", '"\\uD83D\\uDE00"', "😀", "A:😀"),
        ("", "\\p{Age:2.0}", "A€", "A:A"),
        ("", "\\P{ age = V2_1 }", "€😀", "A:😀"),
        ("", "\\p{IDC}", "a-", "A:a"),
        ("%unicode 3.0", "\\p{L}", "a\u0220", "A:a"),
        ("$m = x\n%line\n_m = y", "{$m} {_m}", "xx xy", "A:xy"),
        ('M = a\n  "b"\n  [c]', "{M}", "a abc", "A:abc"),
        ("", "[:jletter:] [:jletterdigit:]*", "a\x01b\x7fc", "A:a\x01b\x7fc"),
        ("", "end$", "end\fend\u2028end", "A:end A:end"),
        ("", "[a-d--b||c]", "abcd|", "A:a A:d"),
        ("", "[a-c&&^b]", "abc", "A:a A:c"),  # a syntax error in JFlex 1.7, but not in 1.9
        ("", "[ \\d]+", "1 2", "A:1 A:2"),
    ],
)
def test_jflex_patterns(imported, header, rule, text, expected):
    lexer = imported("a.flex", f"%%\n%int\n{header}\n%%\n{rule} {{ return A; }}\n[^] {{ }}\n")
    assert tokens(lexer, text) == expected


def test_jflex_rules_that_only_share_an_action_stay_one_rule(imported):
    text = "%%\n%%\na |\nb { return A; }"
    assert imported("a.flex", text, "%replace rule 3 -> text as B").names("ab") == ["B", "B"]


def test_nested_up_to_operators_come_to_an_end(imported):
    with pytest.raises(lexls.SpecError, match="patterns may have at most"):
        imported("a.flex", "%%\n%%\n" + "~ " * 60 + '"aa" { }')


@pytest.mark.parametrize(
    ("rule", "text", "expected"),
    [
        ('parse "\\." | "\\("', "\\. .(", "A:\\."),
        ("parse\n# 3\n'a' # 4 \"b.mll\" 'c'\n'b'", "ab", "A:ab"),
        ("parse 'a' as x + 'b'", "aab", "A:aab"),
        ("shortest '_' eof { B } | '_' 'a'+", "_a", "A:_a"),
    ],
)
def test_ocamllex_patterns(imported, rule, text, expected):
    rest = "| _ { t lexbuf }" * rule.startswith("parse")
    assert tokens(imported("a.mll", f"rule t = {rule} {{ A }} {rest}"), text) == expected


def test_a_name_in_an_ocamllex_definition_reaches_the_action(imported):
    text = """let number = (['+' '-'] as sign) ['0'-'9']+
    rule t = parse number { if sign = '-' then LOSS else GAIN }"""
    lexer = imported("a.mll", text)
    assert lexer.names("-1+2") == ["LOSS", "GAIN"]
    assert lexer.remarks == []


@pytest.mark.parametrize(
    ("entry", "overrides", "expected"),
    [
        ("static int first = 1; if (first) { first = 0; BEGIN S; }", [], "A:a A:a A:b B:a"),
        ("BEGIN S;", [], "A:a A:a A:b A:a"),
        ("if (YY_START == S) BEGIN 0; else BEGIN S;", [], "A:a B:a A:b A:a"),
        ("if (special) BEGIN S;", [], "B:a B:a B:b B:a"),
        ("if (special) BEGIN S;", ["%const special = true"], "A:a A:a A:b A:a"),
        ("if (start) { start = 0; return START; }", [], "B:a B:a B:b B:a"),
    ],
)
def test_code_before_the_first_flex_rule_runs_at_each_call(flex, entry, overrides, expected):
    rules = f" {entry}\n<S>a return A;\n<S>b BEGIN 0; return A;\n[ab] return B;"
    assert tokens(flex(rules, *overrides, header="%x S"), "aaba") == expected


def test_start_up_code_sets_variables_and_pushes_a_state(flex):
    header = "%x S\n%{\nint n;\n#define YY_USER_INIT n = 1; \\\n yy_push_state(S);\n%}"
    rules = "<S>a { if (n) return A; return B; }\n<S>b yy_pop_state();\na return C;"
    lexer = flex(rules, header=header)
    assert (lexer.names("aba"), lexer.messages("aba"), lexer.spec.guesses) == (["A", "C"], [], ())


def test_a_jflex_constructor_sets_variables(imported):
    header = "%{\nboolean first; Object user;\n%}\n%init{\nfirst = true; user = make();\n%init}"
    rules = "a { if (first) { first = false; return A; } return B; }"
    assert imported("a.flex", f"%%\n{header}\n%%\n{rules}").names("aa") == ["A", "B"]


def test_a_guess_does_not_change_the_state_after_every_token(flex):
    rules = " if (wanted()) BEGIN 0;\na BEGIN S; return A;\n<S>a return B;"
    lexer = flex(rules, header="%x S")
    assert lexer.names("aa") == ["A", "B"]
    assert [(guess.name, guess.places[0].line) for guess in lexer.spec.guesses] == [
        ("unread-action", 3)
    ]


def test_yybegin_in_the_rules_of_a_java_switch(imported):
    action = (
        'switch (yytext()) { case "a", "b" -> yybegin(S); case "c" -> { return C; } default -> {} }'
    )
    lexer = imported("a.flex", f"%%\n%xstate S\n%%\n[a-z] {{ {action} }}\n<S> [^] {{ return IN; }}")
    assert lexer.names("cdbc") == ["C", "IN"]


@pytest.mark.parametrize(
    ("header", "rule", "text", "count"),
    [
        ("W ?i:go|stop", "{W}!", "GO! sTop! go", 2),
        ("W ?i:go", "{W}on", "GOon GOON", 1),
        ("W ?-i:go", "(?i:{W}on)", "goON GOON", 1),
        ("V ?s:a.\nW {V}b", "{W}", "a\nb", 1),
    ],
)
def test_a_flex_definition_may_start_with_the_flags_of_its_group(flex, header, rule, text, count):
    assert flex(f"{rule} return W;\n. ;", header=header).names(text) == ["W"] * count
