"""What the server knows of one editor, and how a change to one part reaches the others."""

from __future__ import annotations

import logging
import os
from dataclasses import dataclass

from lsprotocol import types as lsp

from lexls.printing import printable
from lexls.server.catalogue import Catalogue, Language
from lexls.server.document import Document
from lexls.server.files import Files
from lexls.server.grammar import Grammar
from lexls.server.library import Library
from lexls.server.positions import UTF_16, Encoding
from lexls.server.protocol import Connection
from lexls.server.symbols import Span
from lexls.server.workers import Post

LANGUAGES_CHANGED = "lexls/languagesChanged"
_WATCHED_FOLDERS = 32
_log = logging.getLogger(__name__)


@dataclass
class Client:
    """What was agreed with the editor."""

    encoding: Encoding = UTF_16
    pulls_diagnostics: bool = False
    refreshes_tokens: bool = False
    nests_symbols: bool = False
    reads_markdown: bool = False
    most_folds: int | None = None
    process: int | None = None
    wants_hover: bool = False


class Session:
    def __init__(self, connection: Connection, post: Post, spec: str | None) -> None:
        self.connection = connection
        self.client = Client()
        self.documents: dict[str, Document] = {}
        self.files = Files(self.documents)
        self.library = Library(self.files, post, self._compiled)
        self.catalogue = Catalogue(self.files, spec, self.library.last_good)
        self.outdated: set[str] = set()  # the URIs whose diagnostics have to be sent
        self.findings_changed = False  # whether those of any spec file have to be
        self.with_findings: set[str] = set()  # the URIs that were last sent some
        self.was_pulled = False
        self._languages: list[Language] | None = None
        self._asked_about: dict[str, str] = {}  # a file in each folder
        self._warned: set[str] = set()

    def is_waiting(self, uri: str | None, for_diagnostics: bool) -> bool:
        """Whether a document has nothing to show until a compile ends."""
        document = self.documents.get(uri or "")
        if document and for_diagnostics and (own := self.own_grammar(document)):
            return own.is_compiling
        return bool(document and document.grammar and document.grammar.is_new)

    def own_grammar(self, document: Document) -> Grammar | None:
        """The grammar that an open spec file compiles to."""
        return self.library.active.get(document.path or "") if document.is_spec else None

    def languages(self) -> list[Language]:
        paths = [document.path for document in self.documents.values() if document.path]
        return self.catalogue.entries([*self._asked_about.values(), *paths])

    def watch_beside(self, path: str | None) -> None:
        """A client may open a file with us only once a spec for it appears."""
        if path:
            self._asked_about[os.path.dirname(path)] = path
            self._asked_about = dict(list(self._asked_about.items())[-_WATCHED_FOLDERS:])

    def range_of(self, span: Span) -> lsp.Range:
        length = self.client.encoding.length
        start = lsp.Position(span.line, length(span.prefix))
        return lsp.Range(start, lsp.Position(span.end_line, length(span.end_prefix)))

    def tell(self, level: lsp.MessageType, message: str) -> None:
        message = printable(message)
        _log.warning("%s", message)
        params = lsp.ShowMessageParams(level, f"lexls: {message}")
        self.connection.notify(lsp.WINDOW_SHOW_MESSAGE, params)

    def poll(self) -> None:
        if self.client.process and not is_running(self.client.process):
            self.connection.exit_status = 1
        elif self.connection.initialised and not self.connection.shut_down:
            if self.catalogue.poll():
                self.reassign()
            self.library.refresh()

    def reassign(self) -> None:
        """Give each document the grammar that claims it, and keep those grammars compiled."""
        documents, before = self.documents.values(), set(self.library.active)
        self.catalogue.forget()
        entries = [self.catalogue.choose(document.uri, document.language) for document in documents]
        open_specs = [document.path for document in documents if document.is_spec and document.path]
        forced = [self.catalogue.forced] if self.catalogue.forced else []
        self.library.keep([*(entry.spec for entry in entries if entry), *open_specs, *forced])
        for document, entry in zip(documents, entries, strict=True):
            document.grammar = entry and self.library.active[entry.spec]
        self.library.refresh()
        self.findings_changed |= before != set(self.library.active)
        self._recolour()
        self._announce_languages()

    def _compiled(self, grammar: Grammar) -> None:
        if self.library.active.get(grammar.path) is not grammar:
            return
        self.findings_changed = True
        self._warn_if_unseen(grammar)
        self.reassign()

    def _recolour(self) -> None:
        changed = [
            document
            for document in self.documents.values()
            if document.use(document.grammar.tables if document.grammar else None)
        ]
        self.outdated |= {document.uri for document in changed}
        if self.client.refreshes_tokens and any(document.was_coloured for document in changed):
            self.connection.prompt(lsp.WORKSPACE_SEMANTIC_TOKENS_REFRESH)
        self.findings_changed |= bool(changed) and self.client.pulls_diagnostics

    def _announce_languages(self) -> None:
        languages = self.languages()
        if self._languages is not None and languages != self._languages:
            self.connection.notify(LANGUAGES_CHANGED, {})
        self._languages = languages

    def _warn_if_unseen(self, grammar: Grammar) -> None:
        """Say once that a spec is broken, unless the user has it open or has deleted it."""
        is_deleted = grammar.path != self.catalogue.forced and not os.path.lexists(grammar.path)
        if is_deleted or not grammar.is_broken:
            self._warned.discard(grammar.path)
        elif grammar.path not in self._warned and not self.files.document(grammar.path):
            self._warned.add(grammar.path)
            span, _, message, _ = grammar.findings[0]
            place = f"{span.path}:{span.line + 1}:{len(span.prefix) + 1}"
            self.tell(lsp.MessageType.Error, f"{place}: {message.splitlines()[0]}")


def is_running(process: int) -> bool:
    try:
        os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return False
    except OSError:
        pass  # it is someone else's
    return True
