"""The grammars in use, and a few that were, so that reopening a file needs no compile."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from lexls.machine.tables import Tables
from lexls.server.document import Document
from lexls.server.files import Files
from lexls.server.grammar import Grammar
from lexls.server.workers import Post, Workers

_IDLE_GRAMMARS = 4


class Library:
    def __init__(self, files: Files, post: Post, changed: Callable[[Grammar], None]) -> None:
        self._files, self._changed = files, changed
        self._workers = Workers(post)
        self.active: dict[str, Grammar] = {}
        self._idle: dict[str, Grammar] = {}

    def last_good(self, path: str) -> Tables | None:
        grammar = self.active.get(path)
        return grammar.tables if grammar else None

    def keep(self, paths: Iterable[str]) -> None:
        """Make these the active grammars."""
        known, self.active = {**self._idle, **self.active}, {}
        for path in dict.fromkeys(paths):
            grammar = known.pop(path, None)
            self.active[path] = grammar or Grammar(path, self._files, self._workers, self._changed)
        for grammar in known.values():
            grammar.close()
        self._idle = dict(list(known.items())[-_IDLE_GRAMMARS:])

    def refresh(self) -> None:
        for grammar in self.active.values():
            grammar.refresh()

    def notice(self, document: Document) -> None:
        """Refresh the grammars that an edited document is part of."""
        for grammar in self.active.values():
            if document.real_path in grammar.real_paths:
                grammar.refresh()

    def close(self) -> None:
        self.keep([])
        self._workers.close()
