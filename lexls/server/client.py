"""What the editor can do, as it says in `initialize`."""

from __future__ import annotations

from dataclasses import dataclass

from lsprotocol import types as lsp

from lexls.server.colours import FULL_LEGEND, Legend, legend_for
from lexls.server.fields import field, listed, optional
from lexls.server.positions import ENCODINGS, UTF_16, Encoding


@dataclass(frozen=True)
class Client:
    encoding: Encoding = UTF_16
    legend: Legend = FULL_LEGEND
    pulls_diagnostics: bool = False
    relates_diagnostics: bool = False
    refreshes_tokens: bool = False
    nests_symbols: bool = False
    reads_markdown: bool = False
    completes_constants: bool = False
    most_folds: int | None = None
    prepares_renames: bool = False
    registers_documents: bool = False


def client_with(capabilities: object) -> Client:
    def can(path: str) -> bool:
        return field(capabilities, path) is True

    def names(path: str) -> list[str]:
        return listed(capabilities, path, str)

    encodings = (ENCODINGS[n] for n in names("general.positionEncodings") if n in ENCODINGS)
    formats = (n for n in names("textDocument.hover.contentFormat") if n in list(lsp.MarkupKind))
    # A client that cannot be asked to pull again would miss a change to the spec.
    pulls = field(capabilities, "textDocument.diagnostic") not in (None, False) and can(
        "workspace.diagnostics.refreshSupport"
    )
    tokens = field(capabilities, "textDocument.semanticTokens")
    item_kinds = listed(capabilities, "textDocument.completion.completionItemKind.valueSet", int)
    most_folds = optional(capabilities, "textDocument.foldingRange.rangeLimit", int)
    return Client(
        encoding=next(encodings, UTF_16),
        legend=legend_for(
            optional(tokens, "tokenTypes", list), optional(tokens, "tokenModifiers", list)
        ),
        pulls_diagnostics=pulls,
        relates_diagnostics=can("textDocument.publishDiagnostics.relatedInformation")
        or (pulls and can("textDocument.diagnostic.relatedInformation")),
        refreshes_tokens=can("workspace.semanticTokens.refreshSupport"),
        nests_symbols=can("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"),
        reads_markdown=next(formats, None) == lsp.MarkupKind.Markdown,
        completes_constants=lsp.CompletionItemKind.Constant in item_kinds,
        most_folds=most_folds if most_folds and most_folds > 0 else None,
        prepares_renames=can("textDocument.rename.prepareSupport"),
        registers_documents=can("textDocument.synchronization.dynamicRegistration"),
    )
