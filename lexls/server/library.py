"""The grammars in use, and a few that were, so that reopening a file needs no compile."""

from __future__ import annotations

from collections.abc import Iterable

from lexls.machine.tables import Tables
from lexls.server.analysis import Conventions
from lexls.server.document import Document
from lexls.server.files import Files
from lexls.server.grammar import Grammar
from lexls.server.workers import Reply, Workers

_IDLE_GRAMMARS = 4


class Library:
    def __init__(self, files: Files, workers: Workers) -> None:
        self._files, self._workers = files, workers
        self.active: dict[str, Grammar] = {}
        self._idle: dict[str, Grammar] = {}

    def last_good(self, path: str) -> Tables | None:
        grammar = self.active.get(path)
        return grammar.tables if grammar else None

    def conventions(self, path: str) -> Conventions | None:
        """None until they are known. They are worked out for the grammars of open documents."""
        grammar = self.active.get(path) or self._idle.get(path)
        return grammar.conventions if grammar else None

    def keep(self, paths: Iterable[str]) -> None:
        """Make these the active grammars."""
        known, self.active = {**self._idle, **self.active}, {}
        for path in dict.fromkeys(paths):
            grammar = known.pop(path, None)
            self.active[path] = grammar or Grammar(path, self._files, self._workers)
        for grammar in known.values():
            grammar.close()
        self._idle = dict(list(known.items())[-_IDLE_GRAMMARS:])

    def refresh(self) -> None:
        for grammar in self.active.values():
            grammar.refresh()

    def follow_up(self, paths: Iterable[str]) -> None:
        for path in set(paths):
            self.active[path].follow_up()

    def readers_of(self, document: Document) -> list[Grammar]:
        """The grammars that a document is part of."""
        return [each for each in self.active.values() if document.real_path in each.real_paths]

    def finish(self, reply: Reply) -> Grammar | None:
        """Give a compile's outcome to its grammar. Returns that grammar, if it is active."""
        analysis, path = self._workers.finish(reply), reply.task.job.spec
        grammar = self.active.get(path) or self._idle.get(path)
        if grammar is None or grammar.task is not reply.task:
            return None
        grammar.finish(analysis)
        return self.active.get(path)

    def close(self) -> None:
        self.keep([])
        self._workers.close()
