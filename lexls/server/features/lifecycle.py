"""Starting and ending: what the client can do, and what we offer it."""

import os
from contextlib import suppress
from operator import attrgetter
from typing import Any

from lsprotocol import types as lsp

import lexls
from lexls.server.colours import MODIFIERS, TYPES
from lexls.server.document import path_of
from lexls.server.features.languages import apply_settings
from lexls.server.positions import ENCODINGS, UTF_16
from lexls.server.session import Client, Session, is_running


def initialize(session: Session, params: lsp.InitializeParams) -> lsp.InitializeResult:
    session.client = _client(params)
    uris = [folder.uri for folder in params.workspace_folders or ()] or [params.root_uri or ""]
    folders = [path for uri in uris if (path := path_of(uri))]
    session.catalogue.folders = folders or ([params.root_path] if params.root_path else [])
    session.catalogue.search()
    session.connection.initialised = True
    apply_settings(session, params.initialization_options)
    info = lsp.ServerInfo("lexls", lexls.__version__)
    return lsp.InitializeResult(_capabilities(session.client), info)


def shutdown(session: Session, params: object) -> None:
    session.connection.shut_down = True
    session.documents.clear()
    session.library.close()


def leave(session: Session, params: object) -> None:
    session.connection.exit_status = 0 if session.connection.shut_down else 1


def _client(params: lsp.InitializeParams) -> Client:
    def can(path: str, default: Any = None) -> Any:
        with suppress(AttributeError):
            if (value := attrgetter(path)(params.capabilities)) is not None:
                return value
        return default

    offered = [getattr(name, "value", name) for name in can("general.position_encodings", [])]
    # In a container the editor's process cannot be seen, and on Windows a signal would end it.
    process = params.process_id if os.name == "posix" else None
    return Client(
        encoding=next((ENCODINGS[name] for name in offered if name in ENCODINGS), UTF_16),
        # A client that cannot be asked to pull again would miss a change to the spec.
        pulls_diagnostics=can("text_document.diagnostic") is not None
        and can("workspace.diagnostics.refresh_support", False),
        refreshes_tokens=can("workspace.semantic_tokens.refresh_support", False),
        nests_symbols=can("text_document.document_symbol.hierarchical_document_symbol_support"),
        reads_markdown=lsp.MarkupKind.Markdown in can("text_document.hover.content_format", []),
        most_folds=can("text_document.folding_range.range_limit"),
        process=process if process and process > 0 and is_running(process) else None,
    )


def _capabilities(client: Client) -> lsp.ServerCapabilities:
    pull = lsp.DiagnosticOptions(inter_file_dependencies=False, workspace_diagnostics=False)
    return lsp.ServerCapabilities(
        position_encoding=client.encoding.name,
        text_document_sync=lsp.TextDocumentSyncOptions(
            open_close=True, change=lsp.TextDocumentSyncKind.Incremental, save=True
        ),
        semantic_tokens_provider=lsp.SemanticTokensOptions(
            legend=lsp.SemanticTokensLegend(TYPES, MODIFIERS),
            full=lsp.SemanticTokensFullDelta(delta=True),
            range=True,
        ),
        diagnostic_provider=pull if client.pulls_diagnostics else None,
        hover_provider=True,
        folding_range_provider=True,
        completion_provider=lsp.CompletionOptions(trigger_characters=["%", "{", "<"]),
        definition_provider=True,
        document_symbol_provider=True,
        workspace=lsp.WorkspaceOptions(
            workspace_folders=lsp.WorkspaceFoldersServerCapabilities(True, True)
        ),
    )
