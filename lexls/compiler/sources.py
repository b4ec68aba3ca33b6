"""The files that a spec is made of."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from lexls import limits, registry, textfiles
from lexls.compiler.disk import Disk, Observation
from lexls.errors import Location, Source, SpecError, spec_error
from lexls.printing import printable
from lexls.record import read_record

if TYPE_CHECKING:
    from lexls.compiler.project import Project

UNNAMED = "<spec>"
STORED_PROJECT = ".project.json"  # after a lexer's path, in a snapshot
_STORED_BYTES = 7 * (limits.PROJECT_BYTES + limits.PROJECT_FILE_BYTES)  # JSON escapes take six


class Reading(NamedTuple):
    asked: str  # the path as it was given, made absolute; a link may come to lead elsewhere
    path: str
    text: str


class Sources:
    """Reads each file once, and remembers which, so that a change to any can be noticed."""

    def __init__(
        self, unsaved: Mapping[str, str] | None = None, encoding: str | None = None
    ) -> None:
        """`unsaved` holds texts, by absolute path, that stand in for what is on disk."""
        self._unsaved, self.encoding = unsaved or {}, encoding
        self.files: dict[str, Source] = {}  # by absolute path, with those of projects
        self._asked: dict[str, str] = {}  # the key in `files` for each path as it was given
        self.missing: set[str] = set()  # paths that were looked for in vain
        self.guessed: list[str] = []  # paths that were read in the fallback encoding
        self._disk = Disk(self._unsaved)

    def main(self, spec: str) -> Source:
        """The file that a command's SPEC stands for: a path or a grammar's name."""
        path = self.locate(spec)
        try:
            return self.read(path or spec)
        except textfiles.UnreadableError as error:
            message = f"{printable(spec)}: error: cannot read the spec: {error}"
            raise SpecError(message + _known_names(spec, path)) from None

    def from_text(self, text: str) -> Source:
        source = Source(UNNAMED, textfiles.normalise(text))
        if len(text) > limits.SPEC_BYTES:
            raise spec_error(source.at(0), f"a spec may have at most {limits.SPEC_BYTES:,} bytes")
        return source

    def beside(self, name: str, where: Location) -> Source:
        """The file that a spec names at `where`."""
        folder = os.path.dirname(where.source.path)
        if len(self.own_files()) >= limits.IMPORTED_FILES:
            raise spec_error(where, f"a spec may be made of at most {limits.IMPORTED_FILES} files")
        path = self.locate(name, where.source.path)
        try:
            source = self.read(path or os.path.join(folder, name))
        except textfiles.UnreadableError as error:
            hint = "a path is relative to the file that names it" + _known_names(name, path)
            raise spec_error(where, f"cannot read {name}: {error}", hint) from None
        if sum(len(file.text) for file in self.own_files()) > limits.SPEC_BYTES:
            message = f"a spec and its imports may have at most {limits.SPEC_BYTES:,} bytes"
            raise spec_error(where, message)
        return source

    def project(self, lexer: Source) -> "Project":
        from lexls.compiler import project  # a warm start needs none

        stored = os.path.abspath(lexer.path + STORED_PROJECT)
        if lexer.path == UNNAMED:
            return project.no_project()
        if stored in self._unsaved or os.path.isfile(stored):
            try:
                return project.stored_project(stored, self.read(stored).text)
            except (textfiles.UnreadableError, ValueError):
                message = f"the stored copy of its project is damaged: {stored}"
                raise spec_error(lexer.at(0), message, "install the grammar again") from None
        self.missing.add(stored)
        if registry.holds(lexer.path):  # what is around an installed grammar is not its project
            return project.no_project()
        return project.project_on_disk(lexer, self._disk, self.files)

    def own_files(self) -> list[Source]:
        """Those that the spec names, without those that were found in projects."""
        keys = dict.fromkeys(self._asked.values())
        return [self.files[key] for key in keys if not key.endswith(STORED_PROJECT)]

    def watched(self) -> list[str]:
        """The files that were read or looked for, and the nearest folders that were searched."""
        seen = self.observations()
        files = (each.path for each in seen if each.kind == "file")
        folders = [each.path for each in seen if each.kind == "folder"][: limits.WATCHED_FOLDERS]
        return list(dict.fromkeys([*self.files, *self.missing, *files, *folders]))

    def locate(self, name: str, importer: str | None = None) -> str | None:
        """The path that a path or a name stands for, in a command or in the file `importer`."""
        folder = os.path.dirname(importer or "")
        path = os.path.join(folder, name)
        key = os.path.abspath(tidy_path(path))
        if key in self._unsaved or (found := registry.locate(name, folder)) == path:
            return path
        name = name.lower()
        self.missing.add(key)
        if importer and registry.always_imports_bundled(name, folder):
            return registry.bundled_path(name)
        if importer and found and name in registry.bundled():
            replaces_it = self._was_installed_from(found, importer)
            found = registry.bundled_path(name) if replaces_it else found
        installs = {registry.installed_path(name, folder) for folder in registry.site_folders()}
        self.missing |= installs - {found}
        return found

    def read(self, path: str) -> Source:
        asked, path = _absolute(path), tidy_path(path)
        key = os.path.abspath(path)
        if key not in self.files:
            text = self._unsaved.get(key)
            limit = _STORED_BYTES if key.endswith(STORED_PROJECT) else limits.SPEC_BYTES
            if text is None:
                data = textfiles.read_bytes(path, limit)
                text, guessed = self._decode(data)
                self.guessed += [path] if guessed else []
            elif len(text) > limit:
                raise textfiles.UnreadableError(f"it is larger than {limit:,} bytes")
            self.files[key] = Source(path, textfiles.normalise(text))
        self._asked[asked] = key
        return self.files[key]

    def readings(self) -> list[Reading]:
        return [Reading(asked, key, self.files[key].text) for asked, key in self._asked.items()]

    def observations(self) -> list[Observation]:
        return self._disk.observations()

    def are_as(
        self, readings: Iterable[Reading], missing: Iterable[str], seen: list[Observation]
    ) -> bool:
        """Whether the files are as they were, and those that were missing still are."""
        try:
            same = all(self.read(a).text == text and self._asked[a] == p for a, p, text in readings)
        except textfiles.UnreadableError:
            return False
        if not same or any(map(os.path.isfile, missing)) or not self._disk.is_as(seen):
            return False
        self.missing.update(missing)
        for each in seen:
            if each.text is not None:
                self.files.setdefault(each.path, Source(each.path, each.text))
        return True

    def _decode(self, data: bytes) -> textfiles.Decoded:
        """The chosen encoding may be meant for the source files, so it is only the second try."""
        with suppress(textfiles.UnreadableError):
            if not (decoded := textfiles.decode(data)).guessed:
                return decoded
        return textfiles.decode(data, self.encoding)

    def _was_installed_from(self, record: str, importer: str) -> bool:
        """Whether an installed grammar is a copy of the importer, or of the spec being read."""
        with suppress(ValueError):
            main = next(iter(self.files), importer)
            return read_record(record).origin in map(os.path.realpath, (importer, main))
        return False


def _known_names(name: str, found: str | None) -> str:
    """The end of a message, if what was not found could be meant as a grammar's name."""
    if found or os.path.dirname(name) or os.path.splitext(name)[1]:
        return ""
    return f"; the grammars known by name are {', '.join(registry.known())}"


def tidy_path(path: str) -> str:
    """As `normpath`, but to the same file: `link/..` is the folder above where the link leads."""
    tidy, (folder, name) = os.path.normpath(path), os.path.split(path)
    if os.pardir not in path or "\0" in path:
        return tidy
    real = os.path.realpath(folder)
    return tidy if os.path.realpath(os.path.dirname(tidy)) == real else os.path.join(real, name)


def _absolute(path: str) -> str:
    return path if os.path.isabs(path) else os.path.join(os.getcwd(), path)
