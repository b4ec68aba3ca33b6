import pytest

from tests.workbench.learning.lessons import PLAIN, SIGNS, STRAY, STRINGS, WORDS, Learnt, flex


def test_lines_of_a_preprocessor_are_learnt_with_their_whole_family(tmp_path):
    learnt = Learnt(tmp_path, PLAIN, "#define width 80\nrows = width;\n")
    text = (
        '#ifndef a /* one\n two */\n  #  include "b" // c\n#define m(x) \\\n  x ## 1\nrest\n#endif'
    )
    assert learnt.errors(text) == []
    assert learnt.having("comment", text) == ["/* one\n two */", "// c"]
    assert learnt.having("string", text) == ['"b"']
    assert learnt.having("variable", text) == ["rest"]
    assert learnt.lesson.complaints == []


def test_a_mistake_is_still_reported_beside_what_was_learnt(tmp_path):
    learnt = Learnt(tmp_path, PLAIN, "#define width 80\nrows = \\\n width; // as many as fit\n")
    assert learnt.lesson.complaints == []
    assert learnt.errors("#defnie a\n#defined\na # b \\ c $") == ["#", "#", "#", "\\", "$"]


def test_a_lexer_that_reads_line_marks_runs_after_a_preprocessor(tmp_path):
    lexer = flex('^"# "[0-9]+.* ;\n', WORDS, SIGNS, STRAY)
    learnt = Learnt(tmp_path, lexer, "a = 1;\n")
    text = "#include <a>\nb = \\\n 1; /* $ */ $"
    assert (learnt.errors(text), learnt.having("comment", text)) == (["$"], ["/* $ */"])


def test_a_directive_that_the_lexer_reads_is_left_to_it(tmp_path):
    lexer = flex('"#pragma" return PRAGMA;\n', WORDS, STRAY)
    learnt = Learnt(tmp_path, lexer, "#include one\n", "#pragma once\n")
    assert [t.name for t in learnt.lexer.scan("#pragma once") if t.name] == ["PRAGMA", "IDENT"]
    assert learnt.errors("#undef one") == []


def test_directives_are_found_where_the_lexer_has_no_error_for_them(tmp_path):
    learnt = Learnt(tmp_path, flex(WORDS, ".  return yytext[0];\n"), "#include <a>\nb\n")
    assert learnt.having("macro", "#include <a>\nb") == ["#include <a>"]


def test_uses_of_macros_are_learnt_and_the_lexers_own_words_are_kept(tmp_path):
    lexer = flex('"`reset" return RESET;\n', WORDS, SIGNS, STRAY)
    learnt = Learnt(tmp_path, lexer, "`define size 4\na = `size;\n")
    assert learnt.having("macro", "a = `other + 1") == ["`other"]
    assert [token.name for token in learnt.lexer.scan("`reset")] == ["RESET"]
    assert learnt.errors("a ` b") == ["`"]


def test_a_slip_in_one_file_of_a_folder_is_no_macro(tmp_path):
    learnt = Learnt(tmp_path, PLAIN, "a = $b;\n", *["a = b;\n"] * 9)
    assert learnt.reasons == []
    assert [each.is_the_lexers for each in learnt.lesson.complaints] == [False]


def test_a_first_line_for_the_shell(tmp_path):
    learnt = Learnt(tmp_path, PLAIN, "#!/usr/bin/env kelp\na = 1;\n")
    assert learnt.having("comment", "#!/bin/kelp -w\na") == ["#!/bin/kelp -w"]


@pytest.mark.parametrize(
    "comment",
    [
        "/* keep the\n   old value */",
        "// keep the old value",
        "# keep the old value",
        "-- keep the old value",
        "(* keep the old value *)",
        "; keep the old value",
    ],
)
def test_comments_that_are_gone_before_the_lexer_runs(tmp_path, comment):
    learnt = Learnt(tmp_path, PLAIN, f"{comment}\na = b - 1;\nc = (a * 2) / b;\n")
    other = comment.replace("keep", "it's 2 $")
    assert learnt.having("comment", f"x = 1;\n{other}\ny = 2 - x;") == [other]
    assert len(learnt.reasons) == 1


def test_a_learnt_comment_must_be_closed(tmp_path):
    learnt = Learnt(tmp_path, PLAIN, "/* keep the old value */ a\n")
    assert learnt.errors("a /* b") == ["/*"]


@pytest.mark.parametrize(
    "text",
    [
        "a = b // c;\nd = e // 2;\n",
        "% a remark\nf = { one\n; map add rest\n; fold add all\n}\n",
        "% a remark\nx = (* 2) y;\nz = fold (* apply all ones) (a *) b;\n",
    ],
)
def test_operators_are_not_taken_for_comment_marks(tmp_path, text):
    assert Learnt(tmp_path, flex('"%".* ;\n', WORDS, SIGNS, STRAY), text).reasons == []


def test_remarks_that_start_like_directives_are_comments(tmp_path):
    text = "# if there is one\n# then take the first\n# and keep the rest\na = 1;\n"
    learnt = Learnt(tmp_path, PLAIN, text)
    assert (learnt.having("macro", text), len(learnt.having("comment", text))) == ([], 3)


def test_strings_that_a_function_elsewhere_reads(tmp_path):
    lexer = flex(WORDS, SIGNS, '\\"  return read_on(scanner);\n', STRAY)
    learnt = Learnt(tmp_path, lexer, 'a = "one, two?";\nb = "\\"";\n')
    assert learnt.having("string", 'x = "$ 1" + y') == ['"$ 1"']
    assert learnt.errors('x = "a') == ['"']


def test_a_prime_is_no_quote(tmp_path):
    lexer = flex(WORDS, SIGNS, STRINGS, "'  return PRIME;\n", STRAY)
    assert Learnt(tmp_path, lexer, "a' = b' + c;\nd' = 1;\ne = f';\n").reasons == []


def test_marks_in_front_of_digits_are_no_quotes(tmp_path):
    lexer = flex(WORDS, SIGNS, STRINGS, "'  return TICK;\n", STRAY)
    assert Learnt(tmp_path, lexer, "a = '0 + '1;\n").reasons == []


def test_a_definition_goes_on_past_the_line_that_the_lexer_passes_over(tmp_path):
    lexer = flex('^"#".* ;\n', WORDS, SIGNS, STRAY)
    learnt = Learnt(tmp_path, lexer, "#define get(a) \\\n  get_##a\nb = 1;\n")
    assert learnt.errors("#define f \\\n a ## b \\\n $\nc ##d") == ["#", "#"]


def test_a_rule_for_line_directives_is_no_sign_of_a_preprocessor(tmp_path):
    lexer = flex('^"#line "[0-9]+.* ;\n', WORDS, SIGNS, STRAY)
    assert Learnt(tmp_path, lexer, "a = 1;\n").reasons == []


def test_one_sample_that_defines_a_name_shows_how_macros_are_used(tmp_path):
    texts = ["#define size 4\na = $size;\n", "#include <b>\n", *["a = b;\n"] * 70]
    learnt = Learnt(tmp_path, PLAIN, *texts)
    assert learnt.having("macro", "a = $rows(1)") == ["$rows"]
    assert learnt.errors("a $ b") == ["$"]


def test_a_macro_takes_the_dot_and_the_arguments_that_the_lexer_cannot_read(tmp_path):
    learnt = Learnt(tmp_path, PLAIN, "#define pair 4\na = $pair(1'2) + $pair.;\n")
    assert learnt.having("macro", "$f(a'b) + $g. + c") == ["$f(a'b)", "$g."]
    assert learnt.errors("f(a'b).") == ["'", "."]


def test_a_fault_that_another_hid_is_learnt_from_samples_that_were_not_tried(tmp_path):
    long = "#define pair 4\na = $pair;\n" + "a = b;\n" * 20 + "\f\n"
    texts = [long, *["#define a 1\nb = $a;\n"] * 1500]
    learnt = Learnt(tmp_path, PLAIN, *texts)
    assert learnt.lesson.complaints == []
    assert learnt.lesson.tried_on < len(texts)


def test_a_lexer_that_passes_over_directives_has_cs_comments(tmp_path):
    lexer = flex('^"#".* ;\n"//".* ;\n', WORDS, SIGNS, STRAY)
    learnt = Learnt(tmp_path, lexer, '#include "a"\nb = 1;\n')
    assert learnt.having("comment", "f(a/*from*/, b)") == ["/*from*/"]


def test_remarks_after_a_hash_do_not_bring_cs_comments(tmp_path):
    lexer = flex('"#".* ;\n', WORDS, SIGNS, STRAY)
    assert Learnt(tmp_path, lexer, '#include "a" some day\nb = 1;\n').reasons == []


def test_one_sample_shows_cs_second_kind_of_comment(tmp_path):
    lexer = flex('"/*"[^*]*"*/" ;\n', WORDS, SIGNS, STRAY)
    learnt = Learnt(tmp_path, lexer, "// keep the old value\n", *["a = b / 2;\n"] * 9)
    assert learnt.having("comment", "a // b") == ["// b"]


def test_a_page_break_is_blank_and_other_control_characters_are_not(tmp_path):
    learnt = Learnt(tmp_path, PLAIN, "a;\n\f\nb;\n", "a \x01\n", *["a = b;\n"] * 9)
    assert learnt.errors("\f\na \x01") == ["\x01"]


def test_the_spec_gives_each_reason_once(tmp_path):
    learnt = Learnt(tmp_path, PLAIN, "#define width 80\n")
    assert {learnt.lesson.spec_text.count(reason) for reason in learnt.reasons} == {1}
