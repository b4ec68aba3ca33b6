"""One page that holds the lexer and all else that it needs."""

import html
import re
from pathlib import Path
from string import Template

from lexls.export.js import js_module
from lexls.export.js.data import literal
from lexls.export.npm.language import styles_in_use
from lexls.machine.tables import Tables
from lexls.printing import printable

_FOLDER = Path(__file__).with_name("page")
_IMPORT = re.compile(r"^import .*\n", re.MULTILINE)
_FONTS = {
    "bold": "font-weight: bold",
    "italic": "font-style: italic",
    "underline": "text-decoration: underline",
}


def demo_page(tables: Tables, example: str) -> str:
    """`example` is the text that it starts with."""
    styles = {role: _css(style.terminal) for role, style in styles_in_use(tables).items()}
    page_script = _IMPORT.sub("", _read("page.js"))
    return Template(_read("page.html")).substitute(
        name=html.escape(printable(tables.name)),
        example=html.escape(example),
        style=_read("page.css"),
        script=f"{js_module(tables)}\n{{\nconst STYLES = {literal(styles)};\n\n{page_script}}}\n",
    )


def _read(name: str) -> str:
    return (_FOLDER / name).read_text("utf-8")


def _css(terminal_style: str) -> str:
    """The page looks like `lexls show`. Its stylesheet has a variable for each colour."""
    words, _, background = terminal_style.partition(" on ")
    declarations = [_FONTS.get(word, f"color: var(--{word})") for word in words.split()]
    if background:
        declarations.append(f"background: var(--{background})")
    return "; ".join(declarations)
