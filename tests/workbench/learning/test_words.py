import pytest

from tests.workbench.learning.lessons import PLAIN, SIGNS, STRAY, Learnt, flex

NAMES = "[A-Za-z_]+ return IDENT;\n[ \\n]+ ;\n"
LOOKED_UP = flex("[A-Za-z_]+ return lookup(yytext);\n[ \\n]+ ;\n", SIGNS, STRAY)
KEYWORDS = ["loop", "while", "until", "yield", "break", "unused"]
TEXT = "loop { while a { yield b; } until c { break; } }\n"


def write_table(folder, name, row):
    (path := folder / name).parent.mkdir(exist_ok=True)
    path.write_text("".join(row.format(word, word.upper()) + "\n" for word in KEYWORDS))


@pytest.mark.parametrize(
    ("name", "row"),
    [("words.h", 'WORD("{}", T_{}, 0)'), ("more/reserved.txt", '"{}",'), ("a.in", "{}, K_{}")],
)
def test_a_table_that_nothing_leads_to_is_found_by_the_samples_words(tmp_path, name, row):
    write_table(tmp_path, name, row)
    (tmp_path / "options.c").write_text('{"a", OPT_A}, {"colour", OPT_COLOUR}')
    learnt = Learnt(tmp_path, PLAIN, TEXT)
    assert learnt.having("keyword", "unused a colour While while") == ["unused", "while"]
    assert name in learnt.reasons[0]


def test_a_table_holds_in_any_case_if_the_samples_say_so(tmp_path):
    write_table(tmp_path, "words.h", 'WORD("{}", T_{})')
    learnt = Learnt(tmp_path, flex(NAMES, SIGNS), TEXT + TEXT.upper())
    assert learnt.having("keyword", "UnUsed a") == ["UnUsed"]


def test_a_table_outside_the_project_is_not_read(tmp_path):
    write_table(tmp_path, "keywords.h", 'WORD("{}", T_{})')
    (project := tmp_path / "project").mkdir()
    (project / "keywords.h").symlink_to(tmp_path / "keywords.h")
    assert Learnt(project, PLAIN, TEXT).reasons == []


def test_with_no_table_keywords_are_told_by_where_they_stand(tmp_path):
    texts = [
        f"let {name} = size;\nprint {name} + size;\n" for name in ["ab", "cd", "ef", "gh", "ij"]
    ]
    learnt = Learnt(tmp_path, LOOKED_UP, *texts)
    assert learnt.having("keyword", texts[0]) == ["let", "print"]
    assert "check them" in learnt.reasons[0]


def test_a_lexer_that_looks_nothing_up_gets_no_keywords_by_counting(tmp_path):
    assert Learnt(tmp_path, PLAIN, *["let a = size;\n"] * 5).reasons == []


CASED = flex('"BEGIN" return B;\n"END" return E;\n"VAR" return V;\n', NAMES, SIGNS)


def test_a_lexer_that_is_built_to_ignore_case(tmp_path):
    learnt = Learnt(tmp_path, CASED, "var a; begin a = b; End\n")
    assert learnt.having("keyword", "vAr x") == ["vAr"]


def test_names_that_are_keywords_in_another_case_do_not_make_it_so(tmp_path):
    assert Learnt(tmp_path, CASED, "VAR var; VAR a; BEGIN end = begin; END\n").reasons == []


def test_a_role_is_told_by_what_a_rule_matches(tmp_path):
    lexer = flex("[0-9][^ \\n]* return T_17;\n", "[a-z]+ return IDENT;\n[ \\n] ;\n")
    assert Learnt(tmp_path, lexer, "a 12px 3.5 b 7\n").having("number", "x 9em") == ["9em"]


@pytest.mark.parametrize(
    ("inside", "comments"),
    [("this is what the option does", ["x"]), ("f(x) + g[1]; return y", [])],
)
def test_a_state_of_no_known_role_holds_comments_if_it_holds_prose(tmp_path, inside, comments):
    rules = '"about" { BEGIN(S2); return T1; }\n<S2>.+ save();\n<S2>\\n { BEGIN(0); return T2; }\n'
    learnt = Learnt(tmp_path, flex(rules, NAMES, header="%x S2"), f"a about {inside}\nb\n")
    assert learnt.having("comment", "about x\ny") == comments
    assert learnt.reasons == ["The text of S2 is prose."] * len(comments)


def misread(tmp_path, role, rules, text):
    """A lexer in the native syntax, whose roles no reader can put right."""
    lexer = f"%%\n{rules.replace('ROLE', role)}\n[ \\n]+ -> skip\n[=;] -> operator\n"
    return Learnt(tmp_path, lexer, text, name="lexer.lexls")


@pytest.mark.parametrize("role", ["string", "comment", "number"])
def test_names_that_were_given_another_role_are_variables(tmp_path, role):
    rules = '[a-z]+ -> ROLE as WORD, if text == "let" { keyword as LET }'
    learnt = misread(tmp_path, role, rules, "let rows = width;\n")
    assert learnt.having("variable", "let a = b;") == ["a", "b"]
    assert learnt.having("keyword", "let a = b;") == ["let"]


def test_a_token_that_is_quoted_elsewhere_stays_a_string_there(tmp_path):
    rules = '[a-z]+ -> ROLE as WORD\n"\'" [a-z ]* "\'" -> string as WORD'
    learnt = misread(tmp_path, "string", rules, "rows = 'all'; width = rows;\n")
    assert learnt.having("string", "a = 'b c';") == ["'b c'"]


def test_bare_words_stay_strings_in_a_language_that_has_variables_too(tmp_path):
    rules = '[a-z]+ -> ROLE as WORD\n"$" [a-z]+ -> variable as NAME'
    assert misread(tmp_path, "string", rules, "$a = one; $b = two;\n").reasons == []


def test_a_lexer_that_knows_many_keywords_gets_none_by_counting(tmp_path):
    known = ["if", "then", "else", "while", "do", "for", "in", "case", "of", "end"]
    rules = "".join(f'"{word}" return {word.upper()};\n' for word in known)
    texts = [" ".join(known) + "\n", *["play tone + size + rate;\n" * 3] * 5]
    assert Learnt(tmp_path, LOOKED_UP.replace("%%\n", f"%%\n{rules}"), *texts).reasons == []


def test_case_is_ignored_if_keywords_fall_letter_by_letter_to_a_silent_rule(tmp_path):
    rules = "layer return LAYER;\nname return NAME;\nend return END;\n"
    rules += "[a-z]+ return IDENT;\n[ \\n] ;\n. ;\n"
    learnt = Learnt(tmp_path, flex(rules), "LAYER\n  NAME roads\nEND\n")
    assert learnt.having("keyword", "LAYER x End") == ["LAYER", "End"]
