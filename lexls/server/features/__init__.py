"""One module for each part of the protocol, and the table that routes messages to them."""

from collections.abc import Callable, Iterator
from functools import partial

from lsprotocol import types as lsp

from lexls.server.features import (
    completion,
    diagnostics,
    folding,
    hover,
    languages,
    lifecycle,
    navigation,
    outline,
    quick_fixes,
    renaming,
    semantic_tokens,
    sync,
)
from lexls.server.session import Session

Handler = Callable[[Session, object], object]

_HANDLERS: dict[str, Handler] = {
    lsp.INITIALIZE: lifecycle.initialize,
    lsp.WORKSPACE_DID_CHANGE_CONFIGURATION: languages.change_settings,
    lsp.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: languages.change_folders,
    lsp.TEXT_DOCUMENT_DID_CLOSE: sync.did_close,
    lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: semantic_tokens.full,
    lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA: semantic_tokens.delta,
    lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE: semantic_tokens.in_range,
    lsp.TEXT_DOCUMENT_DIAGNOSTIC: diagnostics.pull,
    lsp.TEXT_DOCUMENT_HOVER: hover.hover,
    lsp.TEXT_DOCUMENT_FOLDING_RANGE: folding.folding_ranges,
    lsp.TEXT_DOCUMENT_COMPLETION: completion.complete,
    lsp.TEXT_DOCUMENT_DEFINITION: navigation.definition,
    lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL: outline.outline,
    lsp.TEXT_DOCUMENT_CODE_ACTION: quick_fixes.code_actions,
    lsp.TEXT_DOCUMENT_REFERENCES: renaming.references,
    lsp.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: renaming.highlights,
    lsp.TEXT_DOCUMENT_PREPARE_RENAME: renaming.prepare_rename,
    lsp.TEXT_DOCUMENT_RENAME: renaming.rename,
    lsp.SHUTDOWN: lifecycle.shutdown,
    lsp.EXIT: lifecycle.leave,
    lsp.TEXT_DOCUMENT_DID_OPEN: sync.did_open,
    lsp.TEXT_DOCUMENT_DID_CHANGE: sync.did_change,
    lsp.TEXT_DOCUMENT_DID_SAVE: languages.look_again,
    lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES: languages.look_again,
    "lexls/language": languages.language_of,
    "lexls/languages": languages.all_languages,
}
_SEARCHES = {
    lsp.TEXT_DOCUMENT_FOLDING_RANGE: folding.search,
    lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL: outline.search,
    lsp.TEXT_DOCUMENT_REFERENCES: renaming.search,
    lsp.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: renaming.search,
    lsp.TEXT_DOCUMENT_PREPARE_RENAME: renaming.search,
    lsp.TEXT_DOCUMENT_RENAME: renaming.search,
}


def register(session: Session) -> None:
    for method, handler in _HANDLERS.items():
        session.connection.serve(method, partial(handler, session))


def work_before(session: Session, method: object, uri: str) -> Iterator[None] | None:
    """The steps, if any, that have to be taken before a request can be answered quickly."""
    search = _SEARCHES.get(method) if isinstance(method, str) else None
    return search(session, uri) if search else None
