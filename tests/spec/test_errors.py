"""A mistake in a spec gets its place, a caret and the likely fix."""

import pytest

import lexls


def problems(text):
    with pytest.raises(lexls.SpecError) as caught:
        lexls.compile(text)
    return caught.value.problems


@pytest.mark.parametrize(
    ("text", "marked", "said"),
    [
        ("%%\na -> keywrd", "keywrd", "did you mean `keyword`?"),
        ("%%\na -> identifier", "identifier", "did you mean `variable`?"),
        ("%%\n\\b a -> text", "\\b", "a word needs no boundary"),
        ("%%\na \\z -> text", "\\z", "<<EOF>> matches the end of the text"),
        ("%%\n(?<q> a) \\k<q> -> text", "\\k", "%when text == delimiter"),
        ("%%\n(a) \\1 -> text", "\\1", "%when text == delimiter"),
        ("%%\n(?<=a) b -> text", "(?<", "let the rule before `begin` a state"),
        ("%%\n(?<!a) b -> text", "(?<", "let the rule before `begin` a state"),
        ('%embed A "nosuch"\n%%\na -> push A', '"nosuch"', "grammars known by name are antlr, c,"),
        ("%%\na -> INT", "INT", "did you mean `number`?"),
        ('%%\n"if" -> keyword;', ";", "expected a comma or the end of the line"),
        ("%%\na -> keyword as A, pop;\nb -> skip;", ";", "expected a comma or the end of the line"),
        ("%files *.{c,h}\n%%\na -> text", "{", "list each one"),
        ("%xstat A\n%%\na -> text", "%xstat", "did you mean `%xstate`?"),
        ("%x A\n%%\na -> text", "%x", "did you mean `%xstate`?"),
        ("digit = [0-9]\n%%\n{digt} -> text", "{digt}", "did you mean {digit}?"),
        ("%xstate STRING\n%%\na -> push STRNG", "STRNG", "did you mean `STRING`?"),
        ("%%\n<S> a -> text", "S", "%xstate S"),
        ("%%\na -> set n = 1", "n", "%var n = 0"),
        ("a = {b}\nb = {a}\n%%\n{a} -> text", "{a}", "a -> b -> a"),
        ('%%\n"ab -> text', '"', "never closed"),
        ("%%\n[ab -> text", "[", "never closed"),
        ("%%\n(ab -> text", "(", "never closed"),
        ("%%\n[z-a] -> text", "z-a", "runs backwards"),
        ("%%\na{3,2} -> text", "{3,2}", "write {2,3}"),
        ("%%\n[\\u1F600-\\u1F64F] -> text", "\\u", "\\u{1F600}"),
        ("%%\n\\p{Nope} -> text", "\\p{Nope}", "unknown Unicode property"),
        ("%%\n[[:alpha:]] -> text", "[:alpha:]", "\\p{alpha}"),
        ("%%\na(?=b) -> text", "(?=", "write r / s"),
        ("%%\na = b -> text", "a", "before %%"),
        ("%%\na ; -> text", ";", 'put it in quotes: ";"'),
        ("%%\n\u201cif\u201d -> keyword", "\u201c", "LEFT DOUBLE QUOTATION MARK"),
        ("%%\na\u00a0-> text", "\u00a0", "NO-BREAK SPACE"),
        ("%%\na -> text pop", "pop", "put commas between actions"),
        ("a -> text", "a", "rules go after a line with %%"),
        ("%state A\n%%\n<A> {\na -> text", "{", "end it with }"),
        ("%var n = 0\n%%\na -> begin n", "a", "needs a state"),
        ("%%\n(?<c> a)+ -> text, c: string", "(?<c> a)+", "cannot find the capture c"),
        ('%import "absent.lexls"', '"absent.lexls"', "no such file"),
        ('%import "mylang"\n%drop token NOPE', "NOPE", "no imported rule fits"),
        ("%words keyword = if\n%%\na -> text", "keyword", "name or role variable"),
        ("%%\na %when after(IDNET) -> text as IDENT", "a", "did you mean `IDENT`?"),
        ('%%\na %when after(")") -> text', "a", 'as "{text}"'),
        ("%%\na %when after() -> text", ")", "a token's name or role"),
        ("%%\na -> push INITIAL with lower(delimiter)", ")", "only `text` or a capture"),
        ("%%\na -> push INITIAL with 1", "a", "`with` needs text"),
        ("%%\na -> keep int(1)", "a", "`int` needs text"),
        ("%%\na -> queue HERE", "HERE", "%xstate HERE"),
        ('%embed A "json"\n%%\na -> push A, embed text', "a", "no state has a choice"),
        ("%embed A json\n%%\na -> push A", "json", "a path in quotes, or `self`"),
        ("%helper f -> dequeue\n%%\na -> text", "f", "with %replace"),
        ("%style date = constant\n%%\na -> text", "date", "constant.date"),
        ('%style string.x = texmate "a"\n%%\na -> text', "texmate", "did you mean `textmate`?"),
        ('%style string.x = pygments "name"\n%%\na -> text', '"name"', "like Name.Tag"),
        ('%style string.x = lsp "string.wide"\n%%\na -> text', '"string.wide"', "modifiers are"),
        ('%style string.x = prism "a b"\n%%\na -> text', '"a b"', "words with dots"),
        ('%brackets "(" ")" "["\n%%\na -> text', "\n", "what closes ["),
        ('%comment "\\n"\n%%\na -> text', '"\\n"', "visible characters"),
        ("%firstline #!sh\n%%\na -> text", "\n", "a glob in quotes"),
        ("", "", "no rules"),
    ],
)
def test_a_mistake_is_marked_and_explained(text, marked, said):
    problem = problems(text)[0]
    assert problem.location.text == marked
    assert said in str(problem)


def test_several_mistakes_are_given_in_one_run():
    text = "%nme x\n%%\n\t[a -> text\nb -> text\n日本 -> nmbr\n"
    assert "\n".join(map(str, problems(text))).splitlines() == [
        "<spec>:1:1: error: unknown directive %nme",
        "  %nme x",
        "  ^^^^",
        "  hint: did you mean `%name`?",
        "<spec>:3:2: error: this class is never closed",
        "      [a -> text",
        "      ^",
        '  hint: close it with `]`; for the character itself, write "["',
        "<spec>:5:7: error: `nmbr` is not a role or an action",
        "  日本 -> nmbr",
        "          ^^^^",
        "  hint: did you mean `number`?",
    ]


def test_control_characters_in_a_spec_are_not_printed():
    assert "\x1b" not in str(problems("%%\n\x1b[2J -> text")[0])
