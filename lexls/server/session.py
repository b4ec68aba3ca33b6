"""What the server knows of one editor, and how a change to one part reaches the others."""

from __future__ import annotations

import logging
import os

from lsprotocol import types as lsp

from lexls.lines import BYTE_ORDER_MARK
from lexls.machine.tables import Tables
from lexls.printing import printable
from lexls.server import lexer_files
from lexls.server.catalogue import Catalogue, Language
from lexls.server.client import Client
from lexls.server.document import Document
from lexls.server.files import Files
from lexls.server.grammar import Grammar
from lexls.server.library import Library
from lexls.server.name_index import NameIndex
from lexls.server.protocol import Connection
from lexls.server.rust_files import RustFiles
from lexls.server.symbols import Span
from lexls.server.uris import place_of
from lexls.server.workers import Reply, Workers

LANGUAGES_CHANGED = "lexls/languagesChanged"
_WATCHED_FOLDERS = 32
_log = logging.getLogger(__name__)


class Session:
    def __init__(self, connection: Connection, workers: Workers, spec: str | None) -> None:
        self.connection = connection
        self.client = Client()
        self.wants_hover = False
        self.files = Files()
        self.documents = self.files.documents
        self.library = Library(self.files, workers)
        self.catalogue = Catalogue(self.files, spec, self.library.last_good)
        self.name_index = NameIndex(self.files, self.catalogue)
        self.outdated: set[str] = set()  # the URIs whose diagnostics have to be sent
        self.postponed: set[str] = set()  # those whose diagnostics wait for a compile
        self.findings_changed = False  # whether those of any spec file have to be
        self.with_findings: set[str] = set()  # the URIs that were last sent some
        self.was_pulled = False
        self._editor_process: int | None = None
        self._languages: dict[Language, object] | None = None  # with what else clients rely on
        self._asked_about: dict[str, str] = {}  # a file in each folder
        self._warned: set[str] = set()
        self._rust_files = RustFiles(connection)

    def is_waiting(self, uri: str, method: object) -> bool:
        """Whether a document has nothing to show until a compile ends."""
        document = self.documents.get(uri)
        if document is None:
            return False
        own = self.own_grammar(document)
        if method == lsp.TEXT_DOCUMENT_CODE_ACTION:  # its edits must fit the text
            grammars = [own, *self.library.readers_of(document)]
            return any(grammar and grammar.is_compiling for grammar in grammars)
        if method == lsp.TEXT_DOCUMENT_DIAGNOSTIC and own:
            return own.is_compiling
        return bool(document.spec and self.library.active[document.spec].is_new)

    def own_grammar(self, document: Document) -> Grammar | None:
        """The grammar that an open spec file, or lexer file, is compiled into."""
        return self.library.active.get(document.part_of or "")

    def languages(self) -> list[Language]:
        places = filter(None, map(place_of, self.documents))
        return self.catalogue.entries([*self._asked_about.values(), *places])

    def watch_beside(self, path: str | None) -> None:
        """A client may open a file with us only once a spec for it appears."""
        if path:
            self._asked_about[os.path.dirname(path)] = path
            self._asked_about = dict(list(self._asked_about.items())[-_WATCHED_FOLDERS:])

    def range_of(self, span: Span) -> lsp.Range:
        def place(line: int, prefix: str) -> lsp.Position:
            mark = line == 0 and self.mark_width(self.files.uri(span.path))
            return lsp.Position(line, mark + self.client.encoding.length(prefix))

        return lsp.Range(place(span.line, span.prefix), place(span.end_line, span.end_prefix))

    def mark_width(self, uri: str) -> int:
        """Of a byte-order mark that the editor has kept in its text, and a spec is read without."""
        document = self.documents.get(uri)
        has_mark = document and document.rope.read(0, 1) == BYTE_ORDER_MARK
        return self.client.encoding.length(BYTE_ORDER_MARK) if has_mark else 0

    def tell(self, level: lsp.MessageType, message: str) -> None:
        message = printable(message)
        _log.warning("%s", message)
        params = lsp.ShowMessageParams(level, f"lexls: {message}")
        self.connection.notify(lsp.WINDOW_SHOW_MESSAGE, params)

    def end_with(self, process: int | None) -> None:
        # In a container the editor's process cannot be seen, and on Windows a signal would end it.
        if os.name == "posix" and process and process > 0 and _is_running(process):
            self._editor_process = process

    def poll(self) -> None:
        if self._editor_process and not _is_running(self._editor_process):
            self.connection.abort()
        elif self.connection.initialised and not self.connection.shut_down:
            if self.catalogue.poll():
                self.reassign()
            self.library.refresh()
            self.library.follow_up(filter(None, (each.spec for each in self.documents.values())))

    def open(self, document: Document) -> None:
        """The other documents are looked at only if this one brings news of a spec."""
        self.close(document.uri)
        self.files.open(document)
        self.catalogue.search(only_if_quick=True)
        self.catalogue.forget()
        self._choose_spec(document)
        in_sight = self.catalogue.entries(filter(None, [place_of(document.uri)]))
        is_news = not set(in_sight) <= set(self._languages or ())
        if document.spec in (None, *self.library.active) and not is_news:
            document.use(self._tables_of(document))
            if not self._is_in_a_spec(document):
                return
        self.reassign()

    def follow_edit(self, document: Document) -> None:
        """An edit may change a spec, or which spec claims the document."""
        has_new_first_line = self.files.first_line(document.uri) != document.first_line
        if has_new_first_line or self.catalogue.has_lexer_suffix(document.uri):
            spec, part_of = document.spec, document.part_of
            self._choose_spec(document)
            if document.spec != spec:
                self.connection.notify(LANGUAGES_CHANGED, {})
            if (document.spec, document.part_of) != (spec, part_of):
                self.reassign()
        for grammar in self.library.readers_of(document):
            grammar.refresh()

    def close(self, uri: str) -> None:
        if document := self.documents.get(uri):
            self.files.close(document)
            self.outdated.add(uri)
            was_last = all(other.spec != document.spec for other in self.documents.values())
            if was_last or self._is_in_a_spec(document):
                self.reassign()

    def shut_down(self) -> None:
        self.connection.shut_down = True
        for document in list(self.documents.values()):
            self.files.close(document)
        self.library.close()

    def finish_compile(self, reply: Reply) -> None:
        if grammar := self.library.finish(reply):
            self.findings_changed |= not reply.task.job.conventions
            self._warn_if_unseen(grammar)
            if self.client.registers_documents:
                self._rust_files.follow(grammar.paths)
            self.reassign()

    def reassign(self) -> None:
        """Give each document the grammar that claims it, and keep those grammars compiled."""
        documents, before = self.documents.values(), set(self.library.active)
        self.catalogue.forget()
        for document in documents:
            self._choose_spec(document)
        claiming = [document.spec for document in documents]
        open_specs = [document.part_of for document in documents]
        self.library.keep(filter(None, [*claiming, *open_specs, self.catalogue.forced]))
        self.library.refresh()
        self.findings_changed |= before != set(self.library.active)
        self.outdated |= self.postponed
        self.postponed.clear()
        self._recolour()
        self._announce_languages()

    def _choose_spec(self, document: Document) -> None:
        entry = self.catalogue.choose(document.uri, document.language)
        document.spec = entry and entry.spec
        document.first_line = self.files.first_line(document.uri)
        document.is_lexer_file = document.spec in lexer_files.GRAMMARS and not self.catalogue.forced
        document.part_of = document.path if document.is_spec else None
        if document.is_lexer_file and (path := document.path):
            # An importer's overrides may settle what would be a fault in the file alone.
            alone = path if lexer_files.is_whole(self.files.source_of(document.uri)) else None
            document.part_of = next(iter(self.catalogue.importers_of(path)), alone)

    def _is_in_a_spec(self, document: Document) -> bool:
        return bool(document.is_spec or document.part_of or self.library.readers_of(document))

    def _tables_of(self, document: Document) -> Tables | None:
        return self.library.last_good(document.spec) if document.spec else None

    def _recolour(self) -> None:
        changed = [each for each in self.documents.values() if each.use(self._tables_of(each))]
        self.outdated |= {document.uri for document in changed}
        if self.client.refreshes_tokens and any(document.was_coloured for document in changed):
            self.connection.prompt(lsp.WORKSPACE_SEMANTIC_TOKENS_REFRESH)
        self.findings_changed |= bool(changed) and self.client.pulls_diagnostics

    def _announce_languages(self) -> None:
        languages: dict[Language, object] = {
            each: (
                self.catalogue.synopsis(each.spec).first_lines,
                self.library.conventions(each.spec),
            )
            for each in self.languages()
        }
        if self._languages is not None and [*languages.items()] != [*self._languages.items()]:
            self.connection.notify(LANGUAGES_CHANGED, {})
        self._languages = languages

    def _warn_if_unseen(self, grammar: Grammar) -> None:
        """Say once that a spec is broken, unless the user has it open or has deleted it."""
        is_deleted = grammar.path != self.catalogue.forced and not os.path.lexists(grammar.path)
        if is_deleted or not grammar.is_broken:
            self._warned.discard(grammar.path)
        elif grammar.path not in self._warned and not self.files.document(grammar.path):
            self._warned.add(grammar.path)
            span, _, message, *_ = grammar.findings[0]
            place = f"{span.path}:{span.line + 1}:{len(span.prefix) + 1}"
            self.tell(lsp.MessageType.Error, f"{place}: {message.splitlines()[0]}")


def _is_running(process: int) -> bool:
    try:
        os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return False
    except OSError:
        pass  # it is someone else's
    return True
