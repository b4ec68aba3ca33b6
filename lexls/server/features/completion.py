"""Completion in spec files, chosen by the text before the cursor."""

import re
from collections.abc import Iterable

from lsprotocol import types as lsp

from lexls import registry
from lexls.roles import ROLES
from lexls.server.features.spec_text import SpecText
from lexls.server.fields import document_uri, position
from lexls.server.session import Session
from lexls.spec.model import INITIAL
from lexls.spec.native.cursor import Cursor
from lexls.spec.native.header import HeaderParser

_ACTIONS = "as begin push pop error warning set keep back more indent if else with at opener"
_CONDITIONS = "text state nesting delimiter len is not and or true false"
_QUOTED = re.compile(r"""\\.|"(?:\\.|[^"\\])*+"|'(?:\\.|[^'\\])*+'|\[(?:\\.|[^\]\\])*+\]""")
_Kind = lsp.CompletionItemKind
_Choice = tuple[str, lsp.CompletionItemKind, str | None]


def complete(session: Session, params: object) -> list[lsp.CompletionItem]:
    document, cursor = session.documents.get(document_uri(params)), position(params)
    if not document or not document.is_spec:
        return []
    spec = SpecText(session, document, cursor)
    typed = re.split(r"[^\w.-]|-(?=>)", spec.before)[-1]
    at = document.lines.offset(cursor)
    where = document.lines.range(at - len(typed), at)
    # The first version of the protocol had no constants.
    constant = _Kind.Constant if session.client.completes_constants else _Kind.Value
    return [
        lsp.CompletionItem(label, kind=kind, detail=detail, text_edit=lsp.TextEdit(where, label))
        for label, kind, detail in _choices(spec, spec.before.removesuffix(typed), constant)
    ]


def _choices(spec: SpecText, before: str, constant: lsp.CompletionItemKind) -> list[_Choice]:
    def declared(what: str, kind: lsp.CompletionItemKind) -> list[_Choice]:
        return [(s.name, kind, s.declaration) for s in spec.symbols if s.what == what]

    def ends(pattern: str) -> bool:
        return re.search(rf"(?:{pattern})\Z", code, re.IGNORECASE) is not None

    code = _QUOTED.sub("_", before).lstrip()
    states = _plain([INITIAL], _Kind.Module) + declared("state", _Kind.Module)
    variables, roles = declared("variable", _Kind.Variable), _plain(["skip", *ROLES], _Kind.Color)
    if ends(r"^%(?:import|embed\s+\w+)\s*[\"']"):
        return _plain(registry.known(), _Kind.File)
    if re.search(r"[\"'#\[]", code):
        return []
    if ends("%"):
        directives = HeaderParser(Cursor(spec.source)).directives
        return _plain(directives if spec.in_header else ["when", "use"], _Kind.Keyword)
    if ends(r"\b(?:begin|push)\s+"):
        return states + variables
    if ends(r"^<(?:\w+\s*,\s*)*|%use\s+|^%\w+\s+state\s[\w\s]*"):
        return states
    if ends(r"\bset\s+"):
        return variables
    if ends(r"(?:%when|\bif|\bset|\bkeep|\bback)\s(?:(?!->)[^{,])*"):
        return variables + states + _plain(_CONDITIONS.split(), _Kind.Keyword)
    if ends(r"^%words\s+|^%role\s.*=\s*|\w:\s*"):
        return roles
    if "->" in code and not ends(r"\bis\s*\{"):
        return [] if ends(r"\bas\s+") else roles + _plain(_ACTIONS.split(), _Kind.Keyword)
    return declared("definition", constant) if ends(r"\{") else []


def _plain(labels: Iterable[str], kind: lsp.CompletionItemKind) -> list[_Choice]:
    return [(label, kind, None) for label in labels]
