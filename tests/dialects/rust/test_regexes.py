"""The regex crate's syntax."""

import pytest

import lexls


def attribute(pattern, prefix=""):
    return f'#[regex({prefix}r##"{pattern}"##, priority = 9)] It,'


@pytest.mark.parametrize(
    ("pattern", "matched", "unmatched"),
    [
        (r"a{2,}b{ 1 , 2 }", ["aab", "aaabb"], ["ab", "aabbb"]),
        (r"a|", ["a"], ["b"]),
        (r"x}]", ["x}]"], ["x"]),
        (r"\x41\x{e9}\u00e8\U0001F600\/\a", ["Aéè😀/\a"], ["A"]),
        (r"\d\w\s", ["٣é\u2003"], ["a1 "]),
        (r"(?-u:\d\w)", ["1_"], ["٣a", "1é"]),
        (r"\pL\p{Greek}\P{Lu}\p{sc!=Latin}\p{White_Space}", ["aβcя\t"], ["aβCя\t", "aβcd\t"]),
        (r"[]a][^]a][-a][a-]", ["]b--"], ["]]--"]),
        (r"[a-z&&[^aeiou]--x]", ["b"], ["a", "x"]),
        (r"[a-c~~b-d]", ["a", "d"], ["b"]),
        (r"[[:alpha:][:^ascii:]]", ["a", "é"], ["1"]),
        (r"a(?i)b|c", ["aB", "C"], ["AB"]),
        (r"(?i:a(?-i)b)c", ["Abc"], ["ABc", "AbC"]),
        (r"(?i)[^k]é", ["xÉ"], ["Ké", "\u212aé"]),
        (r"(?i-u)k", ["K"], ["\u212a"]),
        ("(?x) a \\  [b c] # comment\n +", ["a bc"], ["a  "]),
        (r"a.(?s).", ["ab\n"], ["a\nb"]),
        (r"(?P<one>a)(?<two>b)(?:c)", ["abc"], ["ab"]),
        (r"a.*?b", ["abab"], ["a"]),
        (r"a\r\n", ["a\r\n", "a\n"], ["a"]),
    ],
)
def test_what_a_regex_matches(logos, pattern, matched, unmatched):
    lexer = logos(attribute(pattern)).lexer
    whole = [t for t in matched + unmatched if [k.name for k in lexer.scan(t)] == ["It"]]
    assert whole == matched


def test_a_byte_pattern_takes_whole_characters(logos):
    lexer = logos(
        r"""#[regex(b"\xC3\xA9+")] Acute, #[regex(br"<[^>]*>")] Tag, #[token(b"\xCE\xB2")] Beta,
        #[regex(br"_[\x80-\xFF\w]+")] Word,"""
    )
    assert lexer.names("é <é> β _aя") == ["Acute", "Tag", "Beta", "Word"]
    assert lexer.messages("é <é> β _aя") == []


def test_an_assertion_at_the_end_looks_ahead_but_wins_no_length(logos):
    lexer = logos(
        r"""#[regex(r"a(?-u:\b)", priority = 1)] Low, #[regex("[ab]", priority = 2)] High,
        #[regex(r"b(?m:$)", priority = 3)] Last, #[regex(r"c(;|$)")] Closed,
        #[token("c", priority = 1)] C,"""
    )
    assert lexer.names("a b b\nc c; c") == ["High", "High", "Last", "C", "Closed", "Closed"]


@pytest.mark.parametrize(
    ("pattern", "marked", "message"),
    [
        ("a(b", "(", "never closed"),
        ("a[b", "[", "never closed"),
        ("a)", ")", "closes nothing"),
        ("*a", "*", "nothing to repeat"),
        ("a{x", "{", "starts no count"),
        ("a{3,2}", "{3,2}", "wrong order"),
        ("a{1001}", "{1001}", "at most 1,000"),
        ("[z-a]", "z-a", "wrong order"),
        (r"é\1", r"\1", "back-references"),
        (r"\q", r"\q", "not a character"),
        (r"\x{D800}", r"\x{D800}", "not a Unicode character"),
        (r"\p{Nope}", r"\p{Nope}", "Unicode property"),
        ("a(?!b)", "(?!", "look-around"),
        ("(?&nope)", "(?&nope)", "no subpattern"),
        ("^a", "^", "only at the end"),
        ("a" + "$" * 31, "$", "at most 30 assertions"),
        ("(" * 101, "#", "nests more than"),
    ],
)
def test_a_mistake_is_marked_in_the_literal(logos, pattern, marked, message):
    with pytest.raises(lexls.SpecError, match=message) as raised:
        logos(attribute(pattern))
    assert raised.value.problems[0].location.text == marked.replace("#", '"')


def test_the_escapes_of_a_plain_string_keep_their_places(logos):
    assert logos('#[regex("\\u{e9}\\\\+\\\n   \\x41")] It,').names("é+A") == ["It"]
    with pytest.raises(lexls.SpecError) as raised:
        logos(r'#[regex("\n\\d\\q")] It,')
    assert raised.value.problems[0].location.text == r"\\q"


def test_subpatterns_cannot_grow_without_bound(logos):
    lines = (f'#[logos(subpattern p{n + 1} = "(?&p{n})(?&p{n})")]' for n in range(40))
    with pytest.raises(lexls.SpecError, match="too much work"):
        logos(attribute("(?&p40)"), options='#[logos(subpattern p0 = "a")]' + "".join(lines))
