import pytest

from tests.workbench.learning.lessons import PLAIN, SIGNS, STRAY, WORDS, Learnt, flex

FLAT = flex('"/*"([^*]|"*"+[^*/])*"*"+"/" ;\n', WORDS, SIGNS, STRAY)
# What the inner opener does is hidden from any reader.
NOTICED = flex(
    '"/*" BEGIN(COMMENT);\n<COMMENT>"/*" note(scanner);\n',
    '<COMMENT>"*/" BEGIN(INITIAL);\n<COMMENT>.|\\n ;\n',
    WORDS,
    SIGNS,
    STRAY,
    header="%x COMMENT",
)
NESTED = "/* one /* two */ is it? */ a = 1;\n"
UNCLOSED = "/* one /* two */ a = 1;\n"
OTHERS = ["a = 1; /* keep the old value */\n"] * 8
DEEP = "/* a /* b /* c */ */ ? /**/ */"


def nests(learnt):
    return learnt.having("comment", f"x {DEEP} y /* d */ z") == [DEEP, "/* d */"]


@pytest.mark.parametrize("lexer", [PLAIN, NOTICED], ids=["learnt", "read"])
def test_one_sample_of_a_folder_shows_that_comments_nest(tmp_path, lexer):
    learnt = Learnt(tmp_path, lexer, NESTED, *OTHERS)
    assert nests(learnt)
    assert learnt.lesson.complaints == []
    assert learnt.errors(f"? {DEEP}") == ["?"]
    assert learnt.errors("a /* b /* c */") == ["/*"]


def test_nesting_is_found_where_it_leaves_no_error(tmp_path):
    assert nests(Learnt(tmp_path, FLAT, "/* one /* two */ three */ a\n"))


def test_a_rule_that_plainly_does_not_nest_outweighs_one_sample_of_a_folder(tmp_path):
    assert Learnt(tmp_path, FLAT, NESTED, *OTHERS).reasons == []


def test_a_sound_sample_that_nesting_would_leave_open_speaks_against_it(tmp_path):
    assert Learnt(tmp_path, FLAT, NESTED, NESTED, UNCLOSED, *OTHERS).reasons == []


def test_a_test_of_an_unclosed_comment_gets_its_error_if_the_lexer_heeds_the_opener(tmp_path):
    learnt = Learnt(tmp_path, NOTICED, NESTED, UNCLOSED, *OTHERS)
    assert nests(learnt)
    [complaint] = learnt.lesson.complaints
    assert [sample.text for sample, _ in complaint.places] == [UNCLOSED]


def test_a_lexer_that_reports_the_inner_opener_means_it(tmp_path):
    lexer = NOTICED.replace("note(scanner)", 'yyerror("comments do not nest")')
    assert Learnt(tmp_path, lexer, NESTED).reasons == []


def test_marks_in_a_line_comment_are_no_evidence(tmp_path):
    lexer = FLAT.replace("%%\n", '%%\n"//".* ;\n')
    assert Learnt(tmp_path, lexer, "// a /* b /* c */\nd */ e\n").reasons == []
