"""Enough of the C preprocessor to see through a lexer's own macros."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from lexls.dialects.syntax.code_blocks import C_COMMENT, C_LITERAL

_TOKEN = re.compile(rf"{C_COMMENT}|{C_LITERAL}|\w+|##|\s+|.")
_DIRECTIVE = re.compile(r"[ \t]*#[ \t]*(\w*)[ \t]*(.*)")
_DEFINITION = re.compile(r"(\w+)(?:\(([^)]*)\))?(.*)")
_CONSTANT = re.compile(rf"[(\s]*(?:-?[0-9]\w*|{C_LITERAL})[)\s]*")
# `#ifdef NAME`, some lines, `#else`, one call, `#endif`
_FEATURE = re.compile(
    r"^[ \t]*+#[ \t]*+(?:ifdef[ \t]++|if[ \t]++defined[ \t(]++)(?P<name>\w++)[ \t)]*+\n"
    r"(?P<present>(?:[ \t]*+(?!#).*+\n)++)[ \t]*+#[ \t]*+else[ \t]*+\n"
    rf"(?P<absent>\s*+(?P<callee>\w++)\s*+\((?:{C_LITERAL}|[^;#])*+;)\s*+#[ \t]*+endif\b",
    re.MULTILINE,
)
_DEEPEST_EXPANSION = 20
_MOST_INCLUSIONS = 100
_EXPANDED_TOKENS = 500_000  # in one file; past that, macros stay as calls


# The text for a file's name, and for whether it is included between braces.
Include = Callable[[str, bool], str]


class Macro(NamedTuple):
    parameters: list[str] | None
    body: list[str]


class Preprocessor:
    def __init__(
        self,
        flags: Mapping[str, int],
        keeps: Callable[[str, str], bool],
        include: Include,
        is_report: Callable[[str], bool] = lambda callee: False,
    ) -> None:
        """`keeps(name, body)` says which macros are known by name, and stay unexpanded."""
        self._include = include
        self._inclusions = 0
        self.constants: dict[str, str] = {}  # these keep their names, which may be a token's
        self.tested: set[str] = set()
        self._flags = flags
        self._keeps = keeps
        self._is_report = is_report
        self._macros: dict[str, Macro] = {}
        self._defined: set[str] = set()
        self._allowance = _EXPANDED_TOKENS

    def strip(self, text: str) -> str:
        """`text` without comments, directives and the lines that they switch off."""
        tokens = _TOKEN.findall(text.replace("\\\n", " "))
        bare = "".join(" " if token.startswith(("//", "/*")) else token for token in tokens)
        kept: list[str] = []
        levels: list[tuple[bool, bool]] = []  # for each open #if: is it on; has a branch been on
        for line in _FEATURE.sub(self._left_in_doubt, bare).split("\n"):
            active = not levels or levels[-1][0]
            directive = _DIRECTIVE.match(line)
            if not directive:
                kept += [line] * active
            elif directive[1].startswith("if"):
                on = active and self._holds(directive[1], directive[2])
                levels.append((on, on or not active))
            elif directive[1] in ("elif", "else") and levels:
                on = not levels[-1][1] and (
                    directive[1] == "else" or self._holds("if", directive[2])
                )
                levels[-1] = (on, on or levels[-1][1])
            elif directive[1] == "endif":
                del levels[-1:]
            elif directive[1] == "define" and active:
                self._define(directive[2])
            elif directive[1] == "include" and active:
                kept.append(self._included(directive[2], kept))
        return "\n".join(kept)

    def _left_in_doubt(self, feature: re.Match[str]) -> str:
        """What a build without a feature refuses may be valid, so its test becomes an `if`."""
        name, present = feature["name"], feature["present"]
        is_known = name in self._flags or name in self._defined
        is_whole = present.count("{") == present.count("}")
        if is_known or not is_whole or not self._is_report(feature["callee"]):
            return feature[0]
        return f"if ({name}()) {{\n{present}}} else {{\n{feature['absent']}\n}}"

    def _included(self, written: str, before: list[str]) -> str:
        """It is expanded at once, since a list is often included again with other macros."""
        self._inclusions += 1
        if not written.startswith('"') or self._inclusions > _MOST_INCLUSIONS:
            return ""
        text = re.sub(rf'(?:extern\s*"C"|namespace[\w\s]*)\s*\{{|{C_LITERAL}', "", "".join(before))
        depth = 0
        for brace in re.findall("[{}]", text):
            depth = max(0, depth + (1 if brace == "{" else -1))
        return self.expand(self.strip(self._include(written.split('"')[1], depth > 0)))

    def expand(self, text: str) -> str:
        return "".join(self._expand(_TOKEN.findall(text), frozenset()))

    def _holds(self, kind: str, condition: str) -> bool:
        """As in a build with no options: a name that the file does not define is undefined."""
        if kind != "if":
            return self._is_on(condition.strip(), defined=True) == (kind == "ifdef")
        alternatives = (option.split("&&") for option in condition.split("||"))
        return any(all(map(self._term_holds, terms)) for terms in alternatives)

    def _term_holds(self, term: str) -> bool:
        found = re.fullmatch(r"(!?)(defined)?(\w+)", re.sub(r"[\s()]", "", term))
        return found is not None and self._is_on(found[3], bool(found[2])) != bool(found[1])

    def _is_on(self, name: str, defined: bool) -> bool:
        self.tested.add(name)
        if name in self._flags:
            return bool(self._flags[name])
        if defined:
            return name in self._defined
        return re.match(r"\(?[1-9]", self.constants.get(name, name)) is not None

    def _define(self, line: str) -> None:
        if not (found := _DEFINITION.match(line)):
            return
        name, parameters, body = found[1], found[2], found[3].strip()
        self._defined.add(name)
        if parameters is None and _CONSTANT.fullmatch(body):
            self.constants[name] = body
        elif name not in self._flags and not self._keeps(name, body):
            names = None if parameters is None else re.findall(r"\w+|\.\.\.", parameters)
            self._macros[name] = Macro(names, _TOKEN.findall(body))

    def _expand(self, tokens: list[str], open_macros: frozenset[str]) -> list[str]:
        result: list[str] = []
        index = 0
        while index < len(tokens):
            name, index = tokens[index], index + 1
            macro = self._macros.get(name)
            usable = self._allowance > 0 and len(open_macros) < _DEEPEST_EXPANSION
            if not (macro and usable) or name in open_macros:
                result.append(name)
                continue
            arguments, end = ([], index) if macro.parameters is None else _arguments(tokens, index)
            self._allowance -= 1 + abs(end - index)
            if arguments is None:
                result.append(name)
                continue
            body = self._substitute(macro, arguments)
            # An argument may use the macro again, so a mark stands in for the name.
            mark = f"{name} {len(open_macros)}" if name in tokens[index:end] else name
            result += [" ", *self._expand(body, open_macros | {mark}), " "]
            index = end
        return result

    def _substitute(self, macro: Macro, arguments: list[str]) -> list[str]:
        values = dict(zip(macro.parameters or (), arguments, strict=False))
        values["__VA_ARGS__"] = ",".join(arguments[max(0, len(macro.parameters or ()) - 1) :])
        pieces: list[str] = []
        pasting = False
        for token in macro.body:
            if token == "##":
                pasting, pieces = True, ["".join(pieces).rstrip()]
            elif token in values and pieces[-1:] == ["#"]:
                pieces[-1] = '"' + re.sub(r'["\\]', r"\\\g<0>", values[token]) + '"'
            elif not (pasting and token.isspace()):
                pieces.append(values.get(token, token))
                pasting = False
            self._allowance -= 1 + len(pieces[-1] if pieces else "") // 4
            if self._allowance < 0:
                break
        return _TOKEN.findall("".join(pieces))


def _arguments(tokens: list[str], start: int) -> tuple[list[str] | None, int]:
    """The arguments that start at `start`, if any do, and how far they were looked for."""
    arguments: list[list[str]] = []
    depth = 0
    for index in range(start, len(tokens)):
        token = tokens[index]
        if depth == 0 and token != "(":
            if token.isspace():
                continue
            return None, index
        depth += (token == "(") - (token == ")")
        if depth == 0:
            return ["".join(argument).strip() for argument in arguments], index + 1
        if not arguments or (depth == 1 and token == ","):
            arguments.append([])
        else:
            arguments[-1].append(token)
    return None, len(tokens)
