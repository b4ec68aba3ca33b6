"""The registry of readers. The server imports it at its start, so each loads on first use."""

from __future__ import annotations

from pkgutil import resolve_name
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from lexls.errors import Location, Source
    from lexls.spec.model import Hints, Spec


class Project(Protocol):
    """The regular files in a lexer's project, but for the lexer. Nothing here raises.

    Paths have `/`, and start from the folder of `near`, a file found earlier, or of the lexer.
    """

    problems: list[str]  # files that could not be read and limits that were reached, for remarks
    size: int  # of all that has been read

    def at(self, path: str, near: Source | None = None) -> Source | None:
        """The file at a relative path."""

    def find(self, *names: str, near: Source | None = None) -> Source | None:
        """As `at`, or else the nearest file whose path ends in one of the names.

        `*.y` stands for any name with that suffix.
        """

    def beside(self, *suffixes: str, near: Source | None = None) -> list[Source]:
        """The files in the same folder whose names end in one of the suffixes, in order."""

    def names_beside(self, *suffixes: str, near: Source | None = None) -> list[str]:
        """Their names, without reading them."""


class Files(Protocol):
    """A reader's only way to other files, so that all it reads is known to the cache."""

    def beside(self, name: str, where: Location) -> Source:
        """The file that is named at `where`. Raises SpecError."""

    def project(self, lexer: Source) -> Project:
        """For the files that a reader can do without. Ask once: its limits are counted in it."""


class Reader(NamedTuple):
    suffixes: tuple[str, ...]
    function: str  # with the parameters of `read`
    grammar: str | None  # the bundled grammar for its files; None leaves them to the editor

    def read(self, source: Source, hints: Hints, files: Files) -> Spec:
        """Raises SpecError."""
        spec: Spec = resolve_name(self.function)(source, hints, files)
        return spec


READERS = {
    "flex": Reader(
        (".l", ".ll", ".lpp", ".lxx", ".l++", ".lex"), "lexls.dialects.translation:flex", "flex"
    ),
    "jflex": Reader((".flex", ".jflex", ".jlex"), "lexls.dialects.translation:jflex", "jflex"),
    "ocamllex": Reader((".mll",), "lexls.dialects.translation:ocamllex", "ocamllex"),
    # `.rs` is no lexer's suffix, or the editors would bring every Rust file to the server.
    "logos": Reader((), "lexls.dialects.rust.logos:read", None),
    "lalrpop": Reader((".lalrpop",), "lexls.dialects.rust.lalrpop:read", None),
    "antlr": Reader((".g4",), "lexls.dialects.antlr.reader:read", "antlr"),
}
BY_SUFFIX = {suffix: name for name, reader in READERS.items() for suffix in reader.suffixes}
