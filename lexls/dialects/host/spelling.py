"""Spells an expression of any host language, so that an override can name it."""

import json
import re
from functools import lru_cache

from lexls.dialects.host import code

_DEEPEST = 8
_LONGEST = 120
_IGNORED = re.compile(
    r"""("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])')|(?<=\w)([\s(),]++)(?=\w)|[\s(),]++"""
)


@lru_cache(maxsize=1024)
def spelt(node: code.Node) -> str:
    """Much as C would have it. What is too deep, or is no expression, is `_`."""
    text = _spelt(node, _DEEPEST)
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "..."


def essence(expression: str) -> str:
    """What is left to compare, without blanks, round brackets and the ways to reach a member."""
    bare = _IGNORED.sub(lambda found: found[1] or " " * bool(found[2]), expression)
    return bare.replace("->", ".").replace("::", ".")


def _spelt(node: code.Node, depth: int) -> str:
    def whole(part: code.Node) -> str:
        return _spelt(part, depth - 1) if depth else "_"

    def operand(part: code.Node) -> str:
        return f"({whole(part)})" if isinstance(part, code.Binary | code.Assign) else whole(part)

    def listed(parts: tuple[code.Node, ...], between: str = ", ") -> str:
        return between.join(map(whole, parts[:_DEEPEST]))

    match node:
        case code.Literal(code.Char() as character) if 0 <= character <= 0x10FFFF:
            return ascii(chr(character))
        case code.Literal(value):
            return json.dumps(value)
        case code.Name(name, qualifier):
            return f"{qualifier}.{name}" if qualifier else name
        case code.Member(base, name):
            return f"{operand(base)}.{name}"
        case code.Index(base, index):
            return f"{operand(base)}[{whole(index)}]"
        case code.Call(function, arguments):
            return f"{operand(function)}({listed(arguments)})"
        case code.Construct("|", options):
            return listed(options, " | ")
        case code.Construct(name, arguments):
            return f"{name}({listed(arguments)})" if arguments else name
        case code.Items(items):
            return f"[{listed(items)}]"
        case code.Unary(sign, inner):
            return sign + " " * sign.isalpha() + operand(inner)
        case code.Binary(sign, left, right):
            return f"{operand(left)} {sign} {operand(right)}"
        case code.Assign(target, value, sign):
            return f"{whole(target)} {sign}= {whole(value)}"
        case code.Block([*_, last]):
            return whole(last)
        case code.If(condition, yes, no):
            return f"({whole(condition)} ? {whole(yes)} : {whole(no)})"
        case code.Match(subject):
            return f"match({whole(subject)})"
    return "_"
