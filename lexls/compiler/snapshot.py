"""A spec with all that it imports, includes or embeds, as files that work in any folder.

Each file keeps its name, which can decide its dialect and its grammar's name, and its line
numbers. Only the paths by which the files name each other are rewritten. Bundled and installed
grammars are copied too, so that a snapshot does not change when they do. What a lexer
file led to in its project goes into one file beside it, which then stands for the project.
"""

import os
from hashlib import blake2b
from typing import NamedTuple

from lexls.compiler.loader import read_spec
from lexls.compiler.project import Project
from lexls.compiler.sources import STORED_PROJECT, Sources
from lexls.errors import Location, Source
from lexls.spec.model import Spec
from lexls.spec.native.pattern_writer import quote


class Snapshot(NamedTuple):
    main: str  # the key of the spec itself
    files: dict[str, bytes]  # UTF-8 text, by relative path with `/`
    spec: Spec  # as read from the original files
    sources: Sources  # the original files

    @property
    def digest(self) -> str:
        return _digest(self.files)

    def has_digest(self, digest: str) -> bool:
        """Also that of a copy with no projects, as versions that did not read them made it."""
        own = {path: data for path, data in self.files.items() if not path.endswith(STORED_PROJECT)}
        return digest in (self.digest, _digest(own))


def take_snapshot(spec: str, encoding: str | None = None) -> Snapshot:
    """For a path or a grammar's name. Raises SpecError if it cannot be read; compiles nothing."""
    sources = _RecordingSources(encoding)
    main = sources.main(spec)
    model = read_spec(main, sources)
    places = {
        source: f"{index}/{os.path.basename(source.path)}"
        for index, source in enumerate(sources.own_files())
    }
    texts = {source: source.text for source in places}
    for where in sorted(sources.mentions, key=lambda where: -where.start):
        path, text = f"../{places[sources.mentions[where]]}", texts[where.source]
        is_quoted = where.text.startswith(("'", '"'))  # JFlex's %include is not
        mention = quote(path) if is_quoted else path
        texts[where.source] = text[: where.start] + mention + text[where.end :]
    files = {places[source]: _encoded(text) for source, text in texts.items()}
    for lexer, project in sources.projects.items():
        files[places[lexer] + STORED_PROJECT] = project.stored().encode()
    return Snapshot(places[main], files, model, sources)


def _digest(files: dict[str, bytes]) -> str:
    return blake2b(repr(files).encode(), digest_size=8).hexdigest()


def _encoded(text: str) -> bytes:
    """A NUL would make the file look binary, unless it has a byte-order mark."""
    return text.encode("utf-8-sig" if "\0" in text else "utf-8")


class _RecordingSources(Sources):
    def __init__(self, encoding: str | None) -> None:
        super().__init__(encoding=encoding)
        self.mentions: dict[Location, Source] = {}
        self.projects: dict[Source, Project] = {}

    def beside(self, name: str, where: Location) -> Source:
        self.mentions[where] = super().beside(name, where)
        return self.mentions[where]

    def project(self, lexer: Source) -> Project:
        """One for each lexer, though it may be imported twice with different overrides."""
        if lexer not in self.projects:
            self.projects[lexer] = super().project(lexer)
        return self.projects[lexer]
