from tests.workbench.learning.lessons import SIGNS, STRAY, WORDS, Learnt, flex

GLOBS = """
<GLOB>[^>\\n]+  return PATH_STRING;
<GLOB>">"       { BEGIN(INITIAL); return '>'; }
"""


def test_a_sign_enters_the_state_only_after_what_it_followed_in_the_samples(tmp_path):
    lexer = flex(WORDS, SIGNS, GLOBS, STRAY, header="%x GLOB")
    learnt = Learnt(tmp_path, lexer, "files = <*.c?>;\nsmall = a < b;\n")
    assert learnt.having("string", "x = <~/a.b>; y = c < d;") == ["~/a.b>"]
    assert learnt.errors("x = <?> ? y < ?") == ["?", "?"]
    assert learnt.lesson.complaints == []


def test_a_keyword_enters_the_state_wherever_it_stands(tmp_path):
    raw = "<RAW>[^\\n]+ return TEXT_STRING;\n<RAW>\\n yy_pop_state();\n"
    lexer = flex('"shell" return SHELL;\n', WORDS, SIGNS, raw, STRAY, header="%x RAW")
    learnt = Learnt(tmp_path, lexer, "a = 1;\nshell cat (a) | wc $x\nb = 2;\n")
    assert learnt.having("string", "{ shell ls ~\n} shelly") == ["ls ~"]
    assert learnt.errors("shell ~\n~") == ["~"]


def test_the_way_out_is_found_if_the_parser_takes_that_too(tmp_path):
    inside = '<CELLS>[?!.] return CELL;\n<CELLS>[ \\n] ;\n<CELLS>"done" return DONE;\n'
    inside += '<CELLS>. yyerror("bad cell");\n'
    lexer = flex('"grid" return GRID;\n', WORDS, SIGNS, inside, STRAY, header="%x CELLS")
    learnt = Learnt(tmp_path, lexer, "a = 1;\ngrid\n ? ! .\n . . ?\ndone\nb = 2;\n")
    assert learnt.reasons[0].startswith('The parser enters CELLS after "grid" and leaves it after')
    assert learnt.errors("grid ! 7 done c = ?") == ["7", "?"]


def test_a_state_for_one_token(tmp_path):
    inside = "<VERSION>[0-9.]+ return VERSION_NUMBER;\n<VERSION>[ ] ;\n"
    lexer = flex('"needs" return NEEDS;\n', WORDS, SIGNS, inside, STRAY, header="%x VERSION")
    learnt = Learnt(tmp_path, lexer, "needs 1.2.3;\na = 1;\n")
    assert learnt.having("number", "needs 4.5; b = 6") == ["4.5", "6"]
    assert learnt.errors("needs 4.5; b = 6.7") == ["."]


def test_a_state_that_takes_anything_does_not_excuse_an_invalid_sample(tmp_path):
    recovery = "<RECOVER>[^;] ;\n<RECOVER>; BEGIN(INITIAL);\n"
    lexer = flex(WORDS, SIGNS, recovery, STRAY, header="%x RECOVER")
    valid = ["a = b + 1;\nc = (a * 2);\n"] * 8
    assert Learnt(tmp_path, lexer, "a = b ? 1;\n", "c = ~ 2;\n", *valid).reasons == []


def test_the_state_to_start_in(tmp_path):
    code = "".join(f"<CODE>{line}\n" for line in (WORDS + SIGNS).split("\n") if line)
    lexer = flex('"%%" return MARK;\n', code, STRAY, header="%x CODE")
    learnt = Learnt(tmp_path, lexer, "a = 1 + b;\n")
    assert [each.header for each in learnt.lesson.amendments] == ["%entry CODE"]
    assert learnt.having("number", "c = 2") == ["2"]


def test_a_state_for_another_language_is_not_entered_for_the_sake_of_a_few_faults(tmp_path):
    own = '"let" return LET;\n"end" return END;\n<OTHER>[a-z]+ return IDENT;\n'
    own += '<OTHER>[0-9]+ return NUMBER;\n<OTHER>[=;]|"?"+ return yytext[0];\n<OTHER>[ \\n] ;\n'
    lexer = flex(own, "<OTHER>" + STRAY, WORDS, SIGNS, STRAY, header="%x OTHER")
    texts = ["let a = ??;\n", "let b = ??;\n", *["let a = end; end 1\n"] * 6]
    assert Learnt(tmp_path, lexer, *texts).having("keyword", "let a = end;") == ["let", "end"]
