import pytest

from lexls import limits
from tests.workbench.learning.lessons import SIGNS, STRAY, WORDS, Learnt, flex

QUOTED = """
\\"  { if (in_header(scanner)) return QUOTE; else BEGIN(TEXT); }
<TEXT>[^"]+  ;
<TEXT>\\"    { BEGIN(INITIAL); return STRING; }
"""
NESTED = """
"{-"  BEGIN(REMARK);
<REMARK>"-}"  { if (!options->strict) BEGIN(INITIAL); }
<REMARK>.|\\n  ;
<REMARK><<EOF>>  yyerror("unterminated comment");
"""


def test_the_reading_that_reaches_a_state_is_kept_with_its_reason(tmp_path):
    learnt = Learnt(tmp_path, flex(WORDS, QUOTED, STRAY, header="%x TEXT"), 'say "so?" now\n')
    assert learnt.having("string", 'a "b c" d') == ['"b c"']
    assert learnt.errors('"?" ?') == ["?"]


def test_samples_that_are_never_closed_do_not_cost_the_language_its_comments(tmp_path):
    lexer = flex(NESTED, WORDS, SIGNS, STRAY, header="%x REMARK")
    learnt = Learnt(tmp_path, lexer, "a {- b", "{- c", *["a {- one -} = 2;\n"] * 8)
    assert learnt.having("comment", "a {- b -} c") == ["{- b -}"]
    assert learnt.errors("a {- b") == ["{-"]
    [complaint] = learnt.lesson.complaints
    assert (len(complaint.places), complaint.is_the_lexers) == (2, False)


def test_a_token_of_the_language_that_is_named_like_an_error(tmp_path):
    lexer = flex('"(!)" return ILLEGAL;\n', WORDS, SIGNS, STRAY)
    learnt = Learnt(tmp_path, lexer, "state = (!);\n")
    assert learnt.errors("a = (!) ! b") == ["!"]
    assert [token.name for token in learnt.lexer.scan("(!)")] == ["ILLEGAL"]


def test_the_rule_for_stray_characters_is_never_muted(tmp_path):
    learnt = Learnt(tmp_path, flex(WORDS, SIGNS, ". return ILLEGAL;\n"), "a = b ? c;\n")
    assert learnt.errors("a ? b § c") == ["?", "§"]
    [complaint] = learnt.lesson.complaints
    assert (complaint.is_the_lexers, complaint.remedy) == (True, '<INITIAL> "?" -> operator')


def test_an_error_that_a_few_invalid_samples_have_is_not_muted(tmp_path):
    lexer = flex("[0-9]+[a-z]+ return BAD_NUMBER_ERROR;\n", WORDS, SIGNS, STRAY)
    learnt = Learnt(tmp_path, lexer, "a = 1x;\n", "b = 22y;\n", *["a = 1;\n"] * 30)
    assert learnt.errors("3z") == ["3z"]


def test_when_the_work_runs_out_the_spec_is_whole_and_the_lesson_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "LEARNING_WORK", 1)
    learnt = Learnt(tmp_path, flex(WORDS, STRAY), "#define a 1\n")
    assert (learnt.reasons, learnt.lesson.is_complete) == ([], False)
    assert learnt.errors("#define a 1") == ["#"]


def test_a_string_ends_at_the_partner_of_its_opener(tmp_path):
    rules = """
"q"[(<]|["']   { remember(yytext); BEGIN(TEXT); }
<TEXT>[)>"']   { if (closes(yytext)) { BEGIN(INITIAL); return STRING; } }
<TEXT>.|\\n    ;
"""
    lexer = flex(rules, WORDS, SIGNS, STRAY, header="%x TEXT")
    learnt = Learnt(tmp_path, lexer, "a = \"it's\";\nb = q(1 > 0);\nc = 'x';\n")
    strings = ["'a \"b\"'", "q<(')>", '"a > b"']
    assert learnt.having("string", " + ".join(strings)) == strings
    assert learnt.errors("q<)> ?") == ["?"]


def test_one_sample_does_not_silence_a_function_that_reports_errors(tmp_path):
    rules = '[0-9]+[a-z] log_error("bad number");\n"0"[0-9]+ log_error("octal");\n'
    learnt = Learnt(tmp_path, flex(rules, WORDS, SIGNS), "a = 1x;\n")
    assert learnt.errors("2y 07") == ["2y", "07"]


def test_one_sample_that_is_left_open_does_not_cost_the_others_a_state(tmp_path):
    rules = '"{-" { if (!skips(scanner)) BEGIN(COMMENT); }\n'
    rules += '<COMMENT>"-}" BEGIN(INITIAL);\n<COMMENT>.|\\n ;\n'
    lexer = flex(rules, WORDS, SIGNS, header="%x COMMENT")
    learnt = Learnt(tmp_path, lexer, "a {- b", *["a {- one -} = 2;\n"] * 8)
    assert learnt.having("comment", "a {- b -} c") == ["{- b -}"]


CHECKED = "0x[0-9a-f]+ { value = hex_or_fail(yytext); return NUMBER; }\n"
RARE_HEX = ["a = 0xff;\n", *["a = 1;\n"] * 30]


def test_one_sample_shows_that_a_guessed_error_kept_a_rule_from_its_token(tmp_path):
    helper = "%{\nstatic int hex(char *s) { log_error(status); return parse(s); }\n%}"
    rule = "0x[0-9a-f]+ { if (hex(yytext)) return NUMBER; else return INVALID_NUMBER; }\n"
    learnt = Learnt(tmp_path, flex(rule, WORDS, SIGNS, STRAY, header=helper), *RARE_HEX)
    assert learnt.errors("0x1f ?") == ["?"]
    assert [token.name for token in learnt.lexer.scan("0x1f")] == ["NUMBER"]
    assert ["0xff" in reason for reason in learnt.reasons] == [True]


@pytest.mark.parametrize(
    ("rule", "texts", "errors"),
    [
        (CHECKED, RARE_HEX[:3], []),
        (CHECKED, RARE_HEX, ["0x1f"]),
        ('0x[0-9a-f]+ log_error("no hex");\n', RARE_HEX[:3], ["0x1f"]),
    ],
)
def test_a_report_beside_a_token_goes_only_if_the_sample_is_trusted(tmp_path, rule, texts, errors):
    assert Learnt(tmp_path, flex(rule, WORDS, SIGNS, STRAY), *texts).errors("0x1f") == errors


def test_marks_are_not_made_keywords_with_the_words_that_share_their_helper(tmp_path):
    rules = "".join(f'"{text}" return make(yytext, scanner);\n' for text in ("when", "then", "::"))
    learnt = Learnt(tmp_path, flex(rules, WORDS, STRAY), "when a :: then b\n")
    assert learnt.having("keyword", "when a ::") == ["when"]


@pytest.mark.parametrize("lines", [2, 100])
def test_the_rule_for_stray_characters_is_not_muted_though_it_takes_each_blank(tmp_path, lines):
    rules = '[a-z]+ return IDENT;\n\\n ;\n. log_error("stray character");\n'
    learnt = Learnt(tmp_path, flex(SIGNS, rules), *["a = b;\n" * lines] * 8)
    assert learnt.errors("a§b") == ["§"]
