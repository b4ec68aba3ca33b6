"""The roles that a token can have, and what each is called by editors and Pygments."""

from typing import NamedTuple


class Style(NamedTuple):
    lsp_type: str | None  # None: no semantic token is sent
    lsp_modifiers: tuple[str, ...]
    pygments: str
    textmate: str | None


ROLES = {
    "whitespace": Style(None, (), "Text.Whitespace", None),
    "text": Style(None, (), "Text", None),
    "comment": Style("comment", (), "Comment", "comment"),
    "comment.doc": Style(
        "comment", ("documentation",), "Comment.Special", "comment.block.documentation"
    ),
    "keyword": Style("keyword", (), "Keyword", "keyword.control"),
    "type": Style("type", (), "Keyword.Type", "entity.name.type"),
    "function": Style("function", (), "Name.Function", "entity.name.function"),
    "variable": Style("variable", (), "Name", "variable.other"),
    "property": Style("property", (), "Name.Attribute", "variable.other.property"),
    "constant": Style("variable", ("readonly",), "Name.Constant", "constant.language"),
    "builtin": Style("function", ("defaultLibrary",), "Name.Builtin", "support.function"),
    "macro": Style("macro", (), "Comment.Preproc", "entity.name.function.preprocessor"),
    "decorator": Style("decorator", (), "Name.Decorator", "entity.name.function.decorator"),
    "label": Style("label", (), "Name.Label", "entity.name.label"),
    "namespace": Style("namespace", (), "Name.Namespace", "entity.name.namespace"),
    "string": Style("string", (), "Literal.String", "string.quoted"),
    "string.escape": Style(
        "string", ("escape",), "Literal.String.Escape", "constant.character.escape"
    ),
    "string.regex": Style("regexp", (), "Literal.String.Regex", "string.regexp"),
    "number": Style("number", (), "Literal.Number", "constant.numeric"),
    "operator": Style("operator", (), "Operator", "keyword.operator"),
    "punctuation": Style("punctuation", (), "Punctuation", "punctuation"),
    "error": Style("error", (), "Error", "invalid.illegal"),
}


def known_role(role: str) -> str | None:
    """`role` itself or its nearest parent in the table: `number.hex` gives `number`."""
    while role and role not in ROLES:
        role = role.rpartition(".")[0]
    return role or None


def style_of(role: str) -> Style:
    return ROLES[known_role(role) or "text"]
