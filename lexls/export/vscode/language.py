"""What an extension's script and manifest know of the language's roles."""

from typing import Any

from lexls import limits
from lexls.export.vscode.names import extension_name, fence_names, language_id
from lexls.machine.tables import Tables
from lexls.roles import LSP_MODIFIERS, LSP_TYPES, ROLES, Style, Styles, known_role

# To declare one of VS Code's own again is to take its default colours from every other language.
_BUILT_IN = frozenset(
    """comment keyword type function variable property macro decorator label namespace string regexp
    number operator parameter method documentation readonly defaultLibrary definition
    declaration""".split()  # noqa: SIM905
)
_PLAIN_SCOPE = "meta.embedded"  # by convention, themes give it the colour of plain text
_IN_PREVIEW = {"deletion.error": ""}  # there, a deletion takes a whole line


class Colouring:
    """The semantic token of each role, and the TextMate scopes whose colour a theme gives it."""

    def __init__(self, tables: Tables, covers_grammar: bool) -> None:
        """A token that its theme leaves plain shows the TextMate grammar's colour. Where that can
        be wrong, `covers_grammar` paints over it.
        """
        self._language, self._prefix = language_id(tables.name), extension_name(tables.name)
        self.types = dict.fromkeys(LSP_TYPES, "")  # each with the type that it is a case of
        self.looks: dict[str, dict[str, Any]] = {}
        self._scopes = {style.lsp: style.textmate for style in ROLES.values() if style.lsp}
        self._fallback = [_PLAIN_SCOPE] if covers_grammar else []
        styles = Styles(tables.facts)
        for role in filter(known_role, tables.strings):
            style = styles.of(role)
            if covers_grammar and not style.lsp and role.partition(".")[0] != "whitespace":
                style = style._replace(textmate=style.textmate or _PLAIN_SCOPE)
            kind = self._token_type(style)
            modifiers = style.lsp_modifiers + ["definition"] * role.endswith(".definition")
            self.looks[role] = {
                "type": list(self.types).index(kind) if kind else -1,
                "modifiers": sum(1 << LSP_MODIFIERS.index(m) for m in set(modifiers)),
                "classes": _preview_classes(style),
            }

    def _token_type(self, style: Style) -> str:
        """A scope that the spec chose takes a type of its own, or the usual colour would win."""
        if not style.textmate:
            return style.lsp_type
        if style.lsp and self._scopes.setdefault(style.lsp, style.textmate) == style.textmate:
            return style.lsp_type
        kind = f"{self._prefix}-{len(self.types) - len(LSP_TYPES) + 1}"
        self.types[kind] = style.lsp_type
        self._scopes[".".join([kind, *style.lsp_modifiers])] = style.textmate
        return kind

    def contributions(self) -> dict[str, Any]:
        def declared(name: str, parent: str = "") -> dict[str, str]:
            return {"id": name, "description": name} | ({"superType": parent} if parent else {})

        scopes = {key: [scope, *self._fallback] for key, scope in self._scopes.items() if scope}
        types = [declared(*each) for each in self.types.items() if each[0] not in _BUILT_IN]
        return {
            "semanticTokenTypes": types,
            "semanticTokenModifiers": [declared(m) for m in LSP_MODIFIERS if m not in _BUILT_IN],
            "semanticTokenScopes": [{"language": self._language, "scopes": scopes}],
        }


def language_record(tables: Tables, colouring: Colouring) -> dict[str, Any]:
    """As `client/language.d.ts` has it."""
    return {
        "id": language_id(tables.name),
        "fenceNames": fence_names(tables),
        "tokenTypes": list(colouring.types),
        "tokenModifiers": LSP_MODIFIERS,
        "looks": colouring.looks,
        "mostDiagnostics": limits.DIAGNOSTICS_PER_FILE,
        "mostFolds": limits.FOLDS_PER_FILE,
        "mostSymbols": limits.SYMBOLS_PER_FILE,
    }


def _preview_classes(style: Style) -> str:
    """As highlight.js spells a scope: `title.function` is `hljs-title function_`."""
    first, *rest = _IN_PREVIEW.get(style.highlightjs, style.highlightjs).split(".")
    classes = [f"hljs-{first}", *(name + "_" * depth for depth, name in enumerate(rest, 1))]
    return " ".join(classes) if first else ""
