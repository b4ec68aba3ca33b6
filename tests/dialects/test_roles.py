"""Roles come from shapes. The tokens here are called T_1 and the like, so names cannot help."""

from pathlib import Path

import pytest

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.mark.parametrize(
    ("pattern", "text", "role"),
    [
        ("while", "while", "keyword"),
        ("[wW][hH][eE][nN]", "When", "keyword"),
        ('"_"|go|make|quit|with|zip', "make", "keyword"),
        ("[a-z_][a-z0-9_]*", "x1", "variable"),
        ("[a-z\\200-\\377]+", "naïve", "variable"),
        ("[0-9]+", "12", "number"),
        ("0x[0-9a-f]+", "0xff", "number"),
        ('-?"."[0-9]+', "-.5", "number"),
        ('"$"[0-9A-F]+', "$1F", "number"),
        ('"%"[01]+', "%101", "number"),
        ('"&H"[0-9A-F]+', "&H1F", "number"),
        ('"#"[0-9]+', "#13", "number"),
        ('\\"[^"]*\\"', '"a b"', "string"),
        ("'.'", "'a'", "string"),
        ('"//".*', "// a", "comment"),
        ('"/**"[^*]*"*/"', "/** a */", "comment.doc"),
        ('"<="', "<=", "operator"),
        ('"+"([ ]|"#".*\\n)*', "+", "operator"),
        ('";"', ";", "punctuation"),
        (".", "(", "punctuation"),
        (".", "*", "operator"),
        ('"#include".*', "#include <a>", "macro"),
        ('"`define"[ ].*', "`define a", "macro"),
        ("Defaults(:.*)?", "Defaults:a", "keyword"),
        ('"%"([a-z]|\\\\.)+', "%a\\ b", "variable"),
        ("\\\\.", "\\+", "string.escape"),
        ("@[a-z]+", "@pure", "decorator"),
        ("'[sS]?[bodhBODH]", "'sh", "number"),
        ("'[01xzXZ]", "'z", "number"),
        ("'range", "'range", "keyword"),
        ("\\.([a-z]+|'[^']+')", ".size", "property"),
    ],
)
def test_a_shape_gives_the_role(flex, pattern, text, role):
    assert flex(f"{pattern} return T_1;").runs(text) == [(text, role)]


@pytest.mark.parametrize(
    ("rule", "text", "role"),
    [
        ("string return STRING;", "string", "keyword"),
        ("comment return COMMENT;", "comment", "keyword"),
        ("error return ERROR;", "error", "keyword"),
        ("fail return parser::make_FAIL(where);", "fail", "keyword"),
        ("[A-Z][a-z]* return TYPEID;", "Int", "type"),
        ("$[a-z]+ return STRING_IDENTIFIER;", "$a", "variable"),
        ("[a-z']+ return STRINGID;", "'a", "variable"),
        ("[a-z][a-z0-9]* return STRING;", "a1", "variable"),
        ("[a-z]+ return UNQUOTED_STRING;", "ab", "string"),
        ("[a-z/]+ return STRING;", "a/b", "string"),
        ('"/"[^/]*"/" return REGEXP;', "/a b/", "string.regex"),
        ('"%"[^%]*"%" return INFIX_OP;', "%in%", "operator"),
        ('";".* ;', "; a", "comment"),
        ("'.* ;", "' a", "comment"),
        ('[0-9]+ printf("NUMBER %s", yytext);', "1", "number"),
    ],
)
def test_a_name_only_breaks_ties(flex, rule, text, role):
    assert flex(rule).runs(text) == [(text, role)]


@pytest.mark.parametrize(
    ("rules", "text", "role"),
    [
        ('"/*" BEGIN S;\n<S>"*/" BEGIN 0;\n<S>.|\\n ;', "/* if 1\n*/", "comment"),
        ('"{" BEGIN S;\n<S>"}" BEGIN 0;\n<S>. ;', "{ if }", "comment"),
        ('"//" BEGIN S;\n<S>. yymore();\n<S>\\n BEGIN 0;', "// a\n", "comment"),
        ('\\" BEGIN S;\n<S>\\" { BEGIN 0; return T_1; }\n<S>. add(yytext);', '"if 1"', "string"),
        ('"%{" BEGIN S;\n<S>"%}" { BEGIN 0; return T_1; }\n<S>. GROW;', "%{ a %}", "text"),
        ('"%%" BEGIN S;\n<S>. ;', "%% int a;", "text"),
        ("\"{\" { while (input() != '}') ; }", "{ a }", "comment"),
    ],
)
def test_a_role_spreads_over_the_state_that_its_opener_enters(flex, rules, text, role):
    assert flex(rules, header="%x S").runs(text) == [(text, role)]


def test_a_state_that_picks_out_words_is_no_comment(flex):
    lexer = flex("on BEGIN S;\n<S>[0-9]+ save(yytext);\n<S>. ;", header="%x S")
    assert lexer.runs("on 12") == [("on", "keyword"), ("12", "number")]


def test_a_string_inside_a_comment_is_comment(imported):
    lexer = imported("lexer.mll", (FIXTURES / "entries.mll").read_text())
    assert lexer.runs('(* "*)" *) "a\\n"') == [
        ('(* "*)" *)', "comment"),
        ('"a', "string"),
        ("\\n", "string.escape"),
        ('"', "string"),
    ]


@pytest.mark.parametrize(
    ("opener", "closer", "text", "runs"),
    [
        ('use[ ]+\\"', '\\"', 'use "a"', [('use "', "keyword"), ('a"', "string")]),
        ('"#take"[ ]*"<"', '">"', "#take <a>", [("#take <", "keyword"), ("a>", "string")]),
        ('@[a-z]+"("', '")"', "@tag(a)", [("@tag(", "decorator"), ("a)", "text")]),
        ('"#pragma"', "\\n", "#pragma a\n", [("#pragma a", "macro")]),
        ("`verbose", "`end", "`verbose a`end", [("`verbose", "macro"), (" a`end", "text")]),
    ],
)
def test_skipped_text_after_a_word_is_no_comment(flex, opener, closer, text, runs):
    assert (
        flex(f"{opener} BEGIN S;\n<S>{closer} BEGIN 0;\n<S>. ;", header="%x S").runs(text) == runs
    )


def test_a_comment_in_skipped_code_is_still_one(flex):
    lexer = flex('asm"{" BEGIN S;\n<S>"}" BEGIN 0;\n<S>"//".* ;\n<S>.|\\n ;', header="%x S")
    assert lexer.runs("asm{a// }\n}")[1:] == [("a", "text"), ("// }", "comment"), ("\n}", "text")]


def test_named_tokens_amid_plain_text_keep_their_shapes(flex):
    rules = '"<" BEGIN BODY;\n<BODY>"=" return EQ;\n<BODY>">" BEGIN 0;\n<BODY>. add(yytext);'
    runs = flex(rules, header="%x BODY").runs("<a=b>")
    assert runs == [("<a", "text"), ("=", "operator"), ("b>", "text")]


def test_a_state_with_keywords_after_a_hash_is_no_comment(flex):
    rules = '"#" BEGIN S;\n<S>if return IF;\n<S>else return ELSE;\n<S>.|\\n BEGIN 0;'
    assert flex(rules, header="%x S").runs("#if")[-1] == ("if", "keyword")


def test_a_hash_that_shares_a_state_with_a_directive_is_one(flex):
    rules = '"#line" BEGIN L;\n"#" BEGIN S;\n<L>[0-9]+ BEGIN S;\n<S>. ;\n<L,S>\\n BEGIN 0;'
    assert flex(rules, header="%x L S").runs("#if a\n") == [("#if a", "macro")]


def test_an_operator_may_end_in_a_name(flex):
    assert flex("[-+*<=]+(_[a-z]+)? return OP_ID;").runs("<=_s") == [("<=_s", "operator")]


@pytest.mark.parametrize(
    ("rules", "role"),
    [
        ('^[ \\t]*#.* handle(yytext);\n"//".* ;', "macro"),
        ('^[ \\t]*#.* ;\n"//".* ;', "comment"),
        ('#.* handle(yytext);\n"//".* ;', "comment"),
        ("^[ \\t]*#.* handle(yytext);", "comment"),
        ('^#.* handle(yytext);\n"#".* ;\n"//".* ;', "comment"),
    ],
)
def test_a_line_with_a_hash_is_a_directive_beside_the_comments_of_c(flex, rules, role):
    assert flex(rules).runs("#define A") == [("#define A", role)]


@pytest.mark.parametrize(
    ("action", "count"),
    [("yyless(3); eat_comment(1);", 1), ("count_rule(1);", 3)],
)
def test_a_mark_opens_a_comment_if_a_function_of_that_name_reads_on(flex, action, count):
    lexer = flex(f'("==="|"~~~")[^ \\n]* {{ {action} }}\n[a-z]+ return T_1;')
    assert lexer.names("=== a\nb ~~~c d") == ["T_1"] * count


def test_skipped_words_and_marks_are_not_names(flex):
    assert flex("([a-z@]|x'[^']*')+ ;").runs("@") == [("@", "text")]


def test_a_token_that_starts_like_a_comment_opens_none_inside_one(imported):
    text = """rule token = parse ' ' { token lexbuf } | ['a'-'z']+ { NAME }
  | "(*)" { TIMES } | "(*" { Elsewhere.comment lexbuf; token lexbuf }"""
    comment = "(* (*) (* a *) b *)"
    runs = imported("lexer.mll", text).runs(f"{comment} c")
    assert runs == [(comment, "comment"), ("c", "variable")]


@pytest.mark.parametrize(
    ("rule", "text", "role"),
    [
        ('x\\"[0-9A-F]*\\" return HEX_STRING;', 'x"AB"', "string"),
        ("[a-z]+|`[^`]*` return IDENTIFIER;", "`a b`", "variable"),
        ("`[^`]*` return COMMAND;", "`a b`", "string"),
    ],
)
def test_the_name_of_a_quoted_token_tells_what_it_is(flex, rule, text, role):
    assert flex(rule).runs(text) == [(text, role)]


def test_a_state_called_re_holds_a_regular_expression_from_slash_to_slash(flex):
    rules = """"/" { BEGIN(RE); return '/'; }
<RE>[^/]+ return T_1;
<RE>"/" { BEGIN(INITIAL); return T_2; }"""
    assert flex(rules, header="%x RE").runs("/^a b/") == [("/^a b/", "string.regex")]
