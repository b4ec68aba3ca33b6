"""Finds where host code ends, by matching braces outside its strings and comments."""

from lexls.dialects.syntax.cursor import Cursor
from lexls.errors import Location, spec_error

C_COMMENT = r"//.*|/\*[\s\S]*?(?:\*/|\Z)"
C_LITERAL = r"""\"(?:\\[\s\S]|[^"\\\n])*+"?|'(?:\\[\s\S]|[^'\\\n]){0,10}'"""
_C_PIECE = rf"""{C_COMMENT}|{C_LITERAL}|[^{{}}"'/\n]+|[\s\S]"""
_OCAML_LITERAL = r"""\"(?:\\[\s\S]|[^"\\])*+"?|'(?:\\.[0-9a-fA-F]{0,3}|[^'\\])'"""
_OCAML_QUOTED = r"\{(?:%%?[\w.']++[ \t]*+)?(?P<mark>[a-z_]*+)\|[\s\S]*?(?:\|(?P=mark)\}|\Z)"
_OCAML_PIECE = rf"{_OCAML_LITERAL}|{_OCAML_QUOTED}|\(\*|\*\)|\w[\w']*|\s+|[\s\S]"


def c_block(cursor: Cursor) -> Location:
    """The C or Java code from the `{` at the cursor to its `}`, both included."""
    start, depth = cursor.position, 0
    while piece := cursor.take(_C_PIECE):
        depth += (piece[0] == "{") - (piece[0] == "}")
        if depth == 0:
            return cursor.since(start)
    raise spec_error(cursor.source.at(start), "this `{` is never closed")


def c_line(cursor: Cursor) -> Location:
    """The C code up to the first line break that is outside braces."""
    start = cursor.position
    while cursor.next not in ("", "\n"):
        if cursor.next == "{":
            c_block(cursor)
        else:
            cursor.take(rf"\\\n|{_C_PIECE}")
    return cursor.since(start)


def skip_nested_comment(cursor: Cursor) -> bool:
    """Skip the `/*` comment at the cursor, if there is one, with those inside it."""
    start, depth = cursor.position, 0
    if not cursor.sees(r"/\*"):
        return False
    while mark := cursor.take(r"[\s\S]*?(/\*|\*/)"):
        depth += 1 if mark[1] == "/*" else -1
        if depth == 0:
            return True
    hint = "comments nest here, so each `/*` inside needs its `*/`"
    raise spec_error(cursor.source.at(start, start + 2), "this comment is never closed", hint)


def ocaml_block(cursor: Cursor) -> Location:
    """The OCaml code between the `{` at the cursor and its `}`."""
    start, depth = cursor.position, 1
    cursor.expect(r"\{", "an action in braces")
    while not cursor.at_end:
        if skip_ocaml_comment(cursor):
            continue
        piece = cursor.expect(_OCAML_PIECE, "code")[0]
        depth += (piece == "{") - (piece == "}")
        if depth == 0:
            return cursor.source.at(start + 1, cursor.position - 1)
    raise spec_error(cursor.source.at(start), "this `{` is never closed")


def skip_ocaml_comment(cursor: Cursor) -> bool:
    """Skip the comment at the cursor, if there is one."""
    start, depth = cursor.position, 0
    if not cursor.sees(r"\(\*"):
        return False
    while piece := cursor.take(_OCAML_PIECE):
        depth += (piece[0] == "(*") - (piece[0] == "*)")
        if depth == 0:
            return True
    raise spec_error(cursor.source.at(start, start + 2), "this comment is never closed")
