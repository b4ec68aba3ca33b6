"""Packs an exported module and a Pygments lexer for it as a wheel that needs only Pygments."""

import base64
import hashlib
import io
import re
import zipfile
from collections.abc import Sequence
from typing import NamedTuple

import lexls
from lexls import firstlines, registry
from lexls.highlight.claims import Claims
from lexls.profile import Fact, stated_first_lines
from lexls.roles import Styles

_NUMBER = "(?:0|[1-9][0-9]*)"
# The normal form of a version, which is the only one that a wheel's name may hold.
VERSION = re.compile(
    rf"{_NUMBER}(?:\.{_NUMBER})*(?:(?:a|b|rc){_NUMBER})?(?:\.post{_NUMBER})?(?:\.dev{_NUMBER})?"
)
_PLUGIN = '''"""A Pygments lexer, exported by lexls {version}."""

import re

from pygments.filter import apply_filters
from pygments.lexer import Lexer as _Base
from pygments.token import Token

__all__ = ["Lexer"]

_TOKEN_TYPES = {{
{token_types}
}}


def _token_type(role):
    """An unknown sub-role is coloured as its parent."""
    while role and role not in _TOKEN_TYPES:
        role = role.rpartition(".")[0]
    return _TOKEN_TYPES[role or "text"]


def _excusing_last_newline(tokens):
    """Pygments ends every text with a line break, so it is no error if the spec rejects that."""
    kind, text = tokens[-1]
    if kind is Token.Error:
        tokens[-1:] = [(kind, text[:-1]), (Token.Text.Whitespace, "\\n")]
    return (token for token in tokens if token[1])


class Lexer(_Base):
    """The lexer for {name}."""

    name = {name!r}
    aliases = {aliases!r}
    filenames = {filenames!r}
    priority = 1

    def analyse_text(text):
        """Whether the spec's %firstline claims the text."""
        line = re.split("[\\r\\n]", text[:{longest_line} + 1].removeprefix("\\ufeff"))[0]
        return re.match({first_lines!r}, line[:{longest_line}]) is not None

    def get_tokens(self, text, unfiltered=False):
        stream = super().get_tokens(text, unfiltered=True)
        if self.ensurenl:
            stream = _excusing_last_newline(list(stream))
        return stream if unfiltered else apply_filters(stream, self.filters, self)

    def get_tokens_unprocessed(self, text):
        # Pygments imports every plugin to look up any file name, so the tables wait until now.
        from .scanner import scan

        for token in scan(text):
            if token.text:
                yield token.start, _token_type(token.role), token.text


# Between lexers for one file name, a tie goes to the class whose name sorts last.
Lexer.__name__ = {package!r}
'''
_METADATA = """Metadata-Version: 2.1
Name: {project}
Version: {version}
Summary: A Pygments lexer for {name}
Requires-Python: >=3.11
Requires-Dist: Pygments>=2.17
"""
_WHEEL = """Wheel-Version: 1.0
Generator: lexls {version}
Root-Is-Purelib: true
Tag: py3-none-any
"""


class Wheel(NamedTuple):
    filename: str
    data: bytes


def pygments_wheel(claims: Claims, facts: Sequence[Fact], module: str, version: str) -> Wheel:
    """`module` is the text of an exported module. The same input gives the same bytes."""
    package = f"pygments_{registry.identifier(claims.name)}"
    info = f"{package}-{version}.dist-info"
    styles, globs = Styles(facts), stated_first_lines(facts)
    names = {role: f"Token.{style.pygments}".rstrip(".") for role, style in styles.named().items()}
    types = "\n".join(f"    {role!r}: {name}," for role, name in names.items())
    files = {
        f"{package}/__init__.py": _PLUGIN.format(
            version=lexls.__version__,
            token_types=types,
            package=package,
            first_lines=firstlines.as_regex(globs) if globs else "(?!)",
            longest_line=firstlines.LONGEST_LINE,
            **claims._asdict(),
        ),
        f"{package}/scanner.py": module,
        f"{info}/METADATA": _METADATA.format(
            project=package.replace("_", "-"), version=version, name=claims.name
        ),
        f"{info}/WHEEL": _WHEEL.format(version=lexls.__version__),
        f"{info}/entry_points.txt": f"[pygments.lexers]\n{package} = {package}:Lexer\n",
    }
    listing = [_record_line(path, text.encode()) for path, text in files.items()]
    files[f"{info}/RECORD"] = "".join([*listing, f"{info}/RECORD,,\n"])
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, text in files.items():
            member = zipfile.ZipInfo(path)  # with a fixed date
            member.external_attr = 0o100644 << 16
            archive.writestr(member, text, zipfile.ZIP_DEFLATED)
    return Wheel(f"{package}-{version}-py3-none-any.whl", buffer.getvalue())


def _record_line(path: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{path},sha256={digest},{len(data)}\n"
