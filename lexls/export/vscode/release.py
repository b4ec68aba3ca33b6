"""What an author says of an extension, beyond the spec: all that a marketplace shows."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from lexls.errors import Source
from lexls.export.vscode.names import fence_names
from lexls.machine.tables import Tables
from lexls.printing import printable

README_FILE, LICENSE_FILE, ICON_FILE = "readme.md", "LICENSE.txt", "icon.png"
_README = """\
# {title}

Colours, live lexical errors, folding, comment toggling and bracket matching for {title}, on the
desktop and on the web. Nothing else has to be installed.

In Markdown, a code block marked {fence} is coloured too, in the editor and in the preview.
"""
_PNG = b"\x89PNG\r\n\x1a\n"
_SMALLEST_ICON = 128
_CODE_OR_LINK = re.compile(
    r"(`+)[\s\S]*?\1|(?:\]\(\s*<?|\b(?:src|href)=[\"']|^ {0,3}\[[^]^]+\]: +)([^\s\"')>]+)",
    re.MULTILINE,
)


class Release(NamedTuple):
    publisher: str = "lexls"
    version: str = "0.1.0"
    icon: bytes | None = None
    readme: str | None = None
    license: str | None = None  # its text
    repository: str | None = None

    def fields(self) -> dict[str, Any]:
        """For package.json."""
        fields = {
            "publisher": self.publisher,
            "version": self.version,
            "icon": self.icon and ICON_FILE,
            "license": self.license and f"SEE LICENSE IN {LICENSE_FILE}",
            "repository": self.repository and {"type": "git", "url": self.repository},
        }
        return {name: value for name, value in fields.items() if value}

    def files(self, tables: Tables) -> dict[str, bytes]:
        title, fence = _as_text(tables.name), _as_text(fence_names(tables)[0])
        files = {
            README_FILE: (self.readme or _README.format(title=title, fence=fence)).encode(),
            LICENSE_FILE: (self.license or "").encode(),
            ICON_FILE: self.icon,
        }
        return {name: data for name, data in files.items() if data}


def icon_fault(data: bytes) -> str | None:
    if not data.startswith(_PNG):
        return "an icon must be a PNG image"
    width, height = int.from_bytes(data[16:20]), int.from_bytes(data[20:24])
    if min(width, height) < _SMALLEST_ICON:
        return f"an icon must be at least {_SMALLEST_ICON} pixels a side, not {width} by {height}"
    return None


def readme_notes(readme: Source) -> Iterator[str]:
    for found in _CODE_OR_LINK.finditer(readme.text):
        if (link := found[2]) and not re.match(r"#|[A-Za-z][-+.\w]*:", link):
            where = f"{readme.path}:{readme.position(found.start())[0]}"
            yield printable(f"{where}: note: a marketplace cannot find {link}; give its whole URL")


def _as_text(text: str) -> str:
    return re.sub(r"[!-/:-@[-`{-~]", r"\\\g<0>", printable(text))
