"""Each usual mistake gets one message, at the right place."""

import pytest

from tests.grammars.samples import grammar
from tests.support import messages

MISTAKES = {
    "python": [
        ("a = 'b\nc", "'b", "unterminated string"),
        ("print('b)\nc", "'b)", "unterminated string"),
        ("a = '''b\n''", "'''b\n''", "unterminated triple-quoted string"),
        ("f'a\nb", "f'", "unterminated f-string"),
        ("f'{a'\nb", "{", "'{' is never closed"),
        ("f'{a:3'", ":", "this format needs a }"),
        ("f'a}'", "}", "a single } in an f-string: write }}"),
        (r"'C:\users'", r"'C:\users'", r"incomplete \x, \u, \U or \N escape"),
        ("b'é'", "b'é'", "bytes can hold only ASCII characters"),
        ("0755", "0755", "leading zeros: write 0o for octal"),
        ("1__0", "1__0", "invalid number 1__0"),
        ("0b12", "0b12", "invalid number 0b12"),
        ("a[1)", "[", "'[' is closed by ')'"),
        ("a)", ")", "unmatched ')'"),
        ("a = {1,\n", "{", "'{' is never closed"),
        ("a = (1,\ndef f(): pass", "(", "'(' is never closed"),
        ("if a:\n    b\n  c\n  d", "c", "this indentation matches no enclosing block"),
        ("a \\ \nb", "\\", "nothing may follow a backslash on its line"),
        ("a || b", "||", "Python has no ||: write and, or, not"),
        ("a <> b", "<>", "Python has no <>: write !="),
    ],
    "lua": [
        ("a = 'b\nc", "'", "unterminated string"),
        ("a = [=[b]]", "[=[", "unterminated long string"),
        ("--[[ a ]=]", "--[[", "unterminated long comment"),
        ("a = [==b", "[==", "a long string starts with [==["),
        (r"'\d'", r"\d", r"invalid escape \d"),
        (r"'\256'", r"\256", r"\256 is more than 255"),
        ("1..2", "1..2", "malformed number 1..2"),
        ("a != b", "!=", "Lua has no !=: write ~="),
        ("!a", "!", "Lua has no !: write and, or, not"),
        ("a ..= b", "..=", "Lua has no ..=: write the variable on both sides"),
    ],
    "rust": [
        ('a "b\nc', '"', "unterminated string"),
        ('r##"a"#', 'r##"', "unterminated string"),
        ("/* /* */", "/*", "unterminated comment"),
        (r'"\x80"', r"\x80", r"invalid escape \x80"),
        (r'b"\u{1}"', r"\u", r"invalid escape \u"),
        (r"'\q'", r"'\q'", r"invalid escape in '\q'"),
        ("'ab'", "'ab'", "single quotes hold one character"),
        ("b'é'", "b'é'", "a byte literal holds one ASCII character"),
        ('b"é"', "é", "a byte string holds only ASCII"),
        ("'+;", "'", "unterminated character literal"),
        ("0o8", "0o8", "invalid number 0o8"),
        ("1e", "1e", "invalid number 1e"),
    ],
    "sql": [
        ("'it''s", "'it''s", "unterminated string"),
        (r"E'a\'", r"E'a\'", "unterminated string"),
        ('a "b', '"b', "unterminated quoted name"),
        ("$a$ b $A$", "$a$", "$a$ is never closed"),
        ("/* /* */", "/*", "unterminated comment"),
        ("1st", "1st", "invalid number 1st"),
    ],
    "c": [
        ('"a\nb', '"a', "unterminated string"),
        ("'a\nb", "'a", "unterminated character constant"),
        ("#if 0\n#else\n'a\n#endif", "'a", "unterminated character constant"),
        ("#if 0\n#if 1\n#endif\n#endif\n'a", "'a", "unterminated character constant"),
        ("a = '';", "''", "empty character constant"),
        ("a /* b", "/* b", "unterminated comment"),
        ("#error /* b", "/* b", "unterminated comment"),
        ("#include <a.h\nb", "<a.h", "this header name needs a >"),
    ],
    "json": [
        ('["a\n]', '"a', "unterminated string"),
        (r'"\x"', r'"\x"', "invalid escape in this string"),
        ('"\t"', '"\t"', "a control character in a string needs an escape"),
        ("'a'", "'a'", "strings take straight double quotes"),
        ("“a b”", "“a b”", "strings take straight double quotes"),
        ("[01]", "01", "invalid number 01"),
        ("true-1", "true-1", "true-1 is not true, false, null or a string in quotes"),
        ("1 // a", "// a", "JSON has no comments"),
    ],
    "javascript": [
        ("a = 'b\nc", "'", "unterminated string"),
        ("a = `b${c}\n", "`", "unterminated template"),
        ("`${a", "${", "'${' is never closed"),
        ("a = /b[/]\nc", "/b[/]", "unterminated regex"),
        ("a /** b", "/** b", "unterminated comment"),
        (r"'\xg'", r"\x", r"invalid escape \x"),
        ("0b12", "0b12", "invalid number 0b12"),
    ],
    "shell": [
        ("echo 'a\nb", "'a\nb", "unterminated string"),
        ("echo $(a; b c", "$(", "$( is never closed"),
        ("case a in b) c;;", "case", "case is never closed"),
        ("echo `a", "`", "` is never closed"),
        ("cat <<A <<B\nA\nb\n", "\n", "this here-document is never closed"),
        ("echo a)", ")", "unmatched ')'"),
    ],
    "html": [
        ("<a b", "<a", "this tag is never closed"),
        ("<a b='c>d", "b='c>d", "unterminated attribute value"),
        ("<!-- a", "<!-- a", "unterminated comment"),
        ("<title>a</titles>", ">", "this element is never closed"),
        ("<script>'a</script>", "'", "unterminated string"),
    ],
    "markdown": [("````js\n'a\n```\n", "````js\n", "this fence is never closed")],
    "lexls": [
        ('"a -> skip\nb -> skip', '"a -> skip', "this quote is never closed"),
        ("[a -> skip\nb -> skip", "[a -> skip", "this class is never closed"),
    ],
}


@pytest.mark.parametrize(
    ("name", "text", "marked", "message"),
    [(name, *case) for name, cases in MISTAKES.items() for case in cases],
)
def test_message(name, text, marked, message):
    assert messages(grammar(name), text) == [(marked, message)]
