"""Hints for slips in a spec's characters, each with the edits that would mend it."""

import re
from string import ascii_letters

from lexls.errors import Fix, Hint, Location
from lexls.fixes import change, delete, header_end, insert, rest_of_line

_CURLY_QUOTES = re.compile("[\u2018\u2019\u201a\u201c\u201d\u201e\u00ab\u00bb]")
_HEX_DIGITS = re.compile(r"[0-9A-Fa-f]{1,8}")
_UP_TO_ACTION = re.compile(r"(?:(?!->|%when\b).)*")
_BACK_REFERENCE = (
    "there are no back-references: write `push S with capture`, and end S by a rule with"
    " `%when text == delimiter`; a character's code is written like \\x1B"
)
_NO_BOUNDARY = "the longest match wins, so a word needs no boundary"


def unknown_escape(escape: Location, is_bare: bool) -> str:
    """`is_bare` says that it stands outside quotes and classes."""
    source, letter = escape.source, escape.text[1]
    if letter in "uU":
        digits = _HEX_DIGITS.match(source.text, escape.end)
        if not digits or int(digits[0], 16) > 0x10FFFF:
            return "write a code point in braces: \\u{1F600}"
        meant = f"\\u{{{digits[0][-6:]}}}"
        fix = change(escape._replace(end=digits.end()), meant)
        return Hint(f"write a code point in braces: {meant}", fix)
    if letter in "x0":
        return "write a character's code as two hex digits, like \\x1B"
    if letter in "kg" or letter.isdigit():
        return _BACK_REFERENCE
    if letter == "b":
        fixes = delete("Delete `\\b`", escape), change(escape, "\\x08")
        return Hint(f"{_NO_BOUNDARY}; a backspace is \\x08", *fixes)
    if letter == "B":
        return Hint(f"{_NO_BOUNDARY}; to look ahead, write r / s", delete("Delete `\\B`", escape))
    if letter == "A":
        hint = "^ before a rule's pattern matches at the start of a line"
        return Hint(hint, *[change(escape, "^")] * is_bare)
    if letter in "zZ":
        hint = "<<EOF>> matches the end of the text, and $ the end of a line"
        return Hint(hint, *[change(escape, "<<EOF>>"), change(escape, "$")] * is_bare)
    if letter in "dwsDWSpP":
        return "a class such as this goes outside quotes"
    fixes = change(escape, letter), change(escape, f"\\\\{letter}")
    return Hint(f"for the letter, write {letter}; for a backslash, write \\\\", *fixes)


def unclosed(opener: Location, closer: str, literal: str, hint: str) -> Hint:
    """`literal` is the opener as a pattern. That may be meant if a blank follows it."""
    found = _UP_TO_ACTION.match(opener.source.text, opener.end)
    assert found
    inside = found[0].rstrip()
    closing = [insert(opener.source, opener.end + len(inside), closer)] if inside else []
    return Hint(hint, *closing, *[change(opener, literal)] * (not inside[:1].strip()))


def stray(character: Location) -> Hint:
    quoted = f'"{character.text}"'
    return Hint(f"to match this character, put it in quotes: {quoted}", change(character, quoted))


def pasted(character: Location) -> str | None:
    """For what a word processor or a web page leaves in a text."""
    if _CURLY_QUOTES.match(character.text):
        line = rest_of_line(character)
        straight = change(line, _CURLY_QUOTES.sub('"', line.text), "Use straight quotes")
        return Hint('use straight quotes: "', straight)
    if character.text.isprintable():
        return None
    fixes = [change(character, "", "Delete it"), change(character, " ", "Change to a plain space")]
    fixes = fixes[::-1] if character.text.isspace() else fixes
    return Hint("it is invisible; delete it, or type a plain space", *fixes)


def lazy_repeat(item: Location) -> Hint:
    """`item` stands before `*?` or `+?`, both of which mean `*`."""
    source, start, end = item
    fixes = [change(source.at(end, end + 2), "*", "Change to `*`, which means the same")]
    has_closer = re.compile(r"""[ \t]*[\w"'\\\[({]""").match(source.text, end + 2)
    if has_closer and item.text in (".", "[^]", "[\\s\\S]"):
        fixes.insert(0, change(source.at(start, has_closer.end() - 1), "~"))
    return Hint(
        'the longest match always wins; to stop at the first closer, write ~"closer"', *fixes
    )


def dash(written: Location, at: int) -> Hint:
    """For a range in a class, whose `-` is at that offset."""
    if written.text == "A-z":
        return Hint("write A-Za-z", change(written, "A-Za-z"))
    first, _, last = written.text.partition("-")
    fixes = [change(written.source.at(at), "\\-")]
    if first in ascii_letters + "123456789" and last.isalnum() and last < first:
        fixes.insert(0, change(written, f"{last}-{first}"))
    return Hint("for the character `-`, put it last or write \\-", *fixes)


def needless_state(name: Location) -> str:
    """For a name in a list of states, which takes a comma or its directive along."""
    source = name.source
    line = source.at(*source.line_span(name.line))
    before, after = source.text[line.start : name.start], source.text[name.end : line.end]
    if "embed" in before.lower():
        return "give the state another name"
    if following := re.match(r"[ \t,]+(?=\w)", after):
        line = name._replace(end=name.end + following.end())
    elif len(before.split()) > 1:
        line = name._replace(start=line.start + len(before.rstrip(" \t,")))
    return Hint("leave it out", delete(f"Delete `{name.text}`", line))


def unclosed_block(opener: Location) -> Hint:
    """It seems to end with the last line that is indented deeper than its first."""
    source = opener.source
    start, end = source.line_span(opener.line)
    margin = source.text[start:end].removesuffix(source.text[start:end].lstrip())
    inside = re.compile(rf"(?:\n+{margin}[ \t].*)*").match(source.text, end)
    assert inside
    end = inside.end() if inside[0] else len(source.text.rstrip())
    return Hint("end it with }", insert(source, end, f"\n{margin}}}"))


def early_rule(start: Location) -> Hint:
    """For a rule in the header."""
    source, end = start.source, header_end(start.source.text)
    if end == len(source.text):
        fix = insert(source, start.start, "%%\n")
    else:
        rule = start._replace(end=source.line_span(start.line)[1])
        below = insert(source, source.line_span(source.at(end).line)[1], f"\n{rule.text}")
        fix = Fix("Move it after `%%`", delete("", rule).edits + below.edits)
    return Hint("rules go after a line with %%", fix)
