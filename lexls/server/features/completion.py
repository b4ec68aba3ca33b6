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
from lexls.spec.native.hint_parser import SEVERITIES
from lexls.spec.native.profile import HOSTS

_ACTIONS = (
    "as begin push pop queue dequeue embed error warning set keep back more indent if else with"
    " at opener pusher"
)
_CONDITIONS = "text state nesting delimiter len int lower after is not and or true false"
_DEFINED = ("function", "function.method", "type", "variable", "constant", "property", "namespace")
_ROLES = ["skip", *ROLES, *(f"{role}.definition" for role in _DEFINED)]
_CAPTURE = re.compile(r"\(\?<(\w+)>")
_PARAMETERS = re.compile(r"%helper[^(]*\(([\w\s,]*)\)\s*->", re.IGNORECASE)
_TOKEN_NAME = re.compile(r"\bas[ \t]+([A-Z]\w*)")
_OWN_ROLE = re.compile(r"^[ \t]*+%style[ \t]+([\w.-]+)[ \t]*=", re.MULTILINE | re.IGNORECASE)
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

    def written(pattern: re.Pattern[str], kind: lsp.CompletionItemKind) -> list[_Choice]:
        return _plain(dict.fromkeys(pattern.findall(spec.source.text)), kind)

    def ends(pattern: str) -> bool:
        return re.search(rf"(?:{pattern})\Z", code, re.IGNORECASE) is not None

    code = _QUOTED.sub("_", before).lstrip()
    states = _plain([INITIAL], _Kind.Module) + declared("state", _Kind.Module)
    variables, captures = declared("variable", _Kind.Variable), written(_CAPTURE, _Kind.Field)
    if parameters := _PARAMETERS.match(code):
        variables += _plain(re.findall(r"[^\W_]\w*", parameters[1]), _Kind.Variable)
    roles = _plain(dict.fromkeys([*_ROLES, *_OWN_ROLE.findall(spec.source.text)]), _Kind.Color)
    if ends(r"^%(?:import|embed\s[\w\s,]*)\s*[\"']"):
        return _plain(registry.known(), _Kind.File)
    if re.search(r"[\"'#\[]", code):
        return []
    if ends("%"):
        directives = HeaderParser(Cursor(spec.source)).directives
        return _plain(directives, _Kind.Keyword) if spec.in_header else _keywords("when use")
    if ends(r"^%embed\s+\w+\s.*"):
        return roles if ends(r"\belse\s+") else _keywords("self else quiet")
    if ends(r"^%(?:comment|brackets|quotes)\s+"):
        return _keywords("none")
    if ends(r"^%severity\s.*"):
        return _plain(SEVERITIES if "=" in code else [], _Kind.Keyword)
    if ends(r"^%const\s.*=\s*"):
        return _keywords("true false") + states
    if ends(r"^%style\s.*"):
        return roles + _plain(HOSTS if "=" in code else [], _Kind.Keyword)
    if ends(r"\bafter\s*\([^()]*"):
        return written(_TOKEN_NAME, constant) + roles
    if ends(r"\b(?:begin|push|queue)\s+"):
        return states + variables
    if ends(r"(?<!%)\b(?:with\s+|embed\s+|lower\s*\(\s*)"):
        return captures + _keywords("text lower" if ends(r"with\s+") else "text")
    if ends(r"^<(?:\w+\s*,\s*)*|%use\s+|^%\w+\s+state\s[\w\s]*"):
        return states
    if ends(r"\bset\s+"):
        return variables
    if ends(r"(?:%when|\bif|\bset|\bkeep|\bback)\s(?:(?!->)[^{,])*"):
        return variables + captures + states + _keywords(_CONDITIONS)
    if ends(r"^%words\s+|^%role\s.*=\s*|\w:\s*"):
        return roles
    if ends(r"^%helper\s[^>]*->\s*"):
        return roles + _keywords(f"{_ACTIONS} none")
    if "->" in code and not ends(r"\bis\s*\{"):
        return [] if ends(r"\bas\s+") else roles + _keywords(_ACTIONS)
    return declared("definition", constant) if ends(r"\{") else []


def _keywords(words: str) -> list[_Choice]:
    return _plain(words.split(), _Kind.Keyword)


def _plain(labels: Iterable[str], kind: lsp.CompletionItemKind) -> list[_Choice]:
    return [(label, kind, None) for label in labels]
