"""Starting and ending: what the client can do, and what we offer it."""

import os

from lsprotocol import types as lsp

import lexls
from lexls.server.client import Client, client_with
from lexls.server.features.languages import apply_settings, folders_in
from lexls.server.fields import field, optional
from lexls.server.session import Session
from lexls.server.uris import path_of


def initialize(session: Session, params: object) -> lsp.InitializeResult:
    session.client = client_with(field(params, "capabilities"))
    session.end_with(optional(params, "processId", int))
    root = path_of(optional(params, "rootUri", str) or "") or optional(params, "rootPath", str)
    roots = [os.path.abspath(root)] if root and "\0" not in root else []
    session.catalogue.folders = folders_in(params, "workspaceFolders") or roots
    session.catalogue.search()
    session.connection.initialised = True
    apply_settings(session, field(params, "initializationOptions"))
    info = lsp.ServerInfo("lexls", lexls.__version__)
    return lsp.InitializeResult(_capabilities(session.client), info)


def shutdown(session: Session, params: object) -> None:
    session.shut_down()


def leave(session: Session, params: object) -> None:
    session.connection.exit_status = 0 if session.connection.shut_down else 1


def _capabilities(client: Client) -> lsp.ServerCapabilities:
    pull = lsp.DiagnosticOptions(inter_file_dependencies=False, workspace_diagnostics=False)
    return lsp.ServerCapabilities(
        position_encoding=client.encoding.name,
        text_document_sync=lsp.TextDocumentSyncOptions(
            open_close=True, change=lsp.TextDocumentSyncKind.Incremental, save=True
        ),
        semantic_tokens_provider=lsp.SemanticTokensOptions(
            legend=lsp.SemanticTokensLegend(*client.legend),
            full=lsp.SemanticTokensFullDelta(delta=True),
            range=True,
        ),
        diagnostic_provider=pull if client.pulls_diagnostics else None,
        hover_provider=True,
        folding_range_provider=True,
        completion_provider=lsp.CompletionOptions(trigger_characters=["%", "{", "<"]),
        definition_provider=True,
        document_symbol_provider=True,
        references_provider=True,
        document_highlight_provider=True,
        rename_provider=lsp.RenameOptions(True) if client.prepares_renames else True,
        code_action_provider=lsp.CodeActionOptions([lsp.CodeActionKind.QuickFix]),
        workspace=lsp.WorkspaceOptions(
            workspace_folders=lsp.WorkspaceFoldersServerCapabilities(True, True)
        ),
    )
