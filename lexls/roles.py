"""The roles that a token can have, and what each host calls them."""

from collections.abc import Iterable
from typing import NamedTuple

from lexls.profile import STYLE, Fact

LIKE = "like"  # in a spec's own style, in place of a column: the role that it starts from


class Style(NamedTuple):
    """An empty name means no colour."""

    lsp: str = ""  # a token type, then its modifiers
    pygments: str = ""
    textmate: str = ""
    treesitter: str = ""  # Neovim's capture
    highlightjs: str = ""
    prism: str = ""  # a token type, then its aliases
    codemirror: str = ""  # a tag, then its modifiers
    terminal: str = ""  # in the terminal's own sixteen colours, which suit its theme

    @property
    def lsp_type(self) -> str:
        return self.lsp.partition(".")[0]

    @property
    def lsp_modifiers(self) -> list[str]:
        return self.lsp.split(".")[1:]


# Clients store these by position, so they only grow at their ends.
LSP_TYPES = (
    *("comment", "keyword", "type", "function", "variable", "property", "macro", "decorator"),
    *("label", "namespace", "string", "regexp", "number", "operator", "punctuation", "error"),
    *("parameter", "method", "tag", "attribute", "markup"),
)
LSP_MODIFIERS = (
    *("documentation", "readonly", "defaultLibrary", "escape", "definition", "control"),
    *("declaration", "modifier", "import", "operator", "char", "symbol", "bracket"),
    *("interpolation", "heading", "bold", "italic", "link", "raw", "list", "quote", "inserted"),
    "deleted",
)
# The standard type that stands in, for a client that lacks one of the later types.
LSP_SUBSTITUTES = {
    "parameter": "variable",
    "method": "function",
    "tag": "keyword",
    "attribute": "property",
    "markup.heading": "keyword",
    "markup.bold": "keyword",
    "markup.italic": "type",
    "markup.link": "function",
    "markup.raw": "string",
    "markup.list": "keyword",
    "markup.quote": "comment",
    "markup.inserted": "number",
    "markup.deleted": "string",
}

# A role, then the columns of `Style`. A `"` is as in the role's parent, and a `-` is empty.
# A sub-role's Pygments token is its parent's or a subtype of that.
_TABLE = """
whitespace      -  Text.Whitespace  -  -  -  -  -  -
text            -  Text  -  -  -  -  -  -
comment         comment  Comment  comment  comment
                comment  comment  comment  italic,bright_black
comment.doc     comment.documentation  Comment.Special  comment.block.documentation
                comment.documentation  "  comment.doc-comment  docComment  italic,green
keyword         keyword  Keyword  keyword.control  keyword
                keyword  keyword  keyword  bold,magenta
keyword.control keyword.control  "  keyword.control.flow  keyword.conditional
                "  keyword.control-flow  controlKeyword  "
keyword.declaration  keyword.declaration  Keyword.Declaration  storage.type  keyword.type
                "  "  definitionKeyword  bold,blue
keyword.modifier  keyword.modifier  Keyword.Reserved  storage.modifier  keyword.modifier
                "  "  modifier  bold,blue
keyword.import  keyword.import  Keyword.Namespace  keyword.control.import  keyword.import
                "  keyword.module  moduleKeyword  "
keyword.operator  keyword.operator  "  keyword.operator.expression  keyword.operator
                "  "  operatorKeyword  bold,blue
type            type  Keyword.Type  entity.name.type  type
                type  class-name  typeName  cyan
type.builtin    type.defaultLibrary  "  support.type  type.builtin
                "  builtin  typeName.standard  bold,cyan
function        function  Name.Function  entity.name.function  function
                title.function  function  variableName.function  blue
function.method method  "  entity.name.function.member  function.method
                "  function.method  propertyName.function  "
builtin         function.defaultLibrary  Name.Builtin  support.function  function.builtin
                built_in  builtin  variableName.standard.special  bold,blue
variable        variable  Name  variable.other  variable
                -  -  variableName  -
variable.builtin  variable.defaultLibrary  Name.Builtin.Pseudo  variable.language  variable.builtin
                variable.language  keyword  self  bold,blue
parameter       parameter  Name.Variable  variable.parameter  variable.parameter
                variable.parameter  variable.parameter  variableName.local  italic
property        property  Name.Attribute  support.type.property-name.json  property
                attribute  property  propertyName  cyan
constant        variable.readonly  Name.Constant  constant.language  constant
                literal  constant  atom  yellow
constant.builtin  variable.readonly.defaultLibrary  "  constant.language.builtin  constant.builtin
                "  constant.boolean  bool  bold,yellow
macro           macro  Comment.Preproc  entity.name.function.preprocessor  constant.macro
                meta  macro.property  macroName  magenta
decorator       decorator  Name.Decorator  entity.name.function.decorator  attribute
                meta  decorator.function  meta  bold,yellow
label           label  Name.Label  entity.name.label  label
                symbol  constant.symbol  labelName  underline
namespace       namespace  Name.Namespace  entity.name.namespace  module
                title.class  class-name  namespace  bold,cyan
tag             tag  Name.Tag  entity.name.tag  tag
                name  tag  tagName  bold,blue
attribute       attribute  Name.Attribute  entity.other.attribute-name  tag.attribute
                attribute  attr-name  attributeName  cyan
string          string  Literal.String  string.quoted  string
                string  string  string  green
string.escape   string.escape  Literal.String.Escape  constant.character.escape  string.escape
                regexp.escape  string.regex.escape  escape  bold,green
string.regex    regexp  Literal.String.Regex  string.regexp  string.regexp
                regexp  string.regex  regexp  bright_green
string.char     string.char  Literal.String.Char  string.quoted.single.char  character
                "  string.char  character  "
string.symbol   string.symbol  Literal.String.Symbol  constant.other.symbol  string.special.symbol
                symbol  constant.symbol  atom  yellow
string.doc      string.documentation  Literal.String.Doc  string.quoted.docstring
                string.documentation  "  string.doc-comment  docString  italic,green
number          number  Literal.Number  constant.numeric  number
                number  number  number  yellow
operator        operator  Operator  keyword.operator  operator
                operator  operator  operator  bright_red
punctuation     punctuation  Punctuation  punctuation  punctuation.delimiter
                punctuation  punctuation  punctuation  -
punctuation.bracket  punctuation.bracket  "  punctuation.section.brackets  punctuation.bracket
                "  "  bracket  "
punctuation.interpolation  punctuation.interpolation  "  punctuation.section.embedded
                punctuation.special  template-variable  keyword.interpolation-punctuation
                string.special  magenta
markup          markup  -  markup  -  -  -  content  -
markup.heading  markup.heading  Generic.Heading  markup.heading  markup.heading
                section  important.title  heading  bold,blue
markup.bold     markup.bold  Generic.Strong  markup.bold  markup.strong
                strong  bold  strong  bold
markup.italic   markup.italic  Generic.Emph  markup.italic  markup.italic
                emphasis  italic  emphasis  italic
markup.link     markup.link  Name.Tag  markup.underline.link  markup.link.url
                symbol.link  url  link  underline,blue
markup.raw      markup.raw  Literal.String.Backtick  markup.inline.raw  markup.raw
                string.code  string.code-snippet  string  green
markup.list     markup.list  Keyword  punctuation.definition.list.begin.markdown  markup.list
                bullet  keyword.list  keyword  magenta
markup.quote    markup.quote  Generic.Emph  markup.quote  markup.quote
                quote  italic.blockquote  quote  italic,bright_black
markup.inserted markup.inserted  Generic.Inserted  markup.inserted  diff.plus
                addition  inserted  inserted  green
markup.deleted  markup.deleted  Generic.Deleted  markup.deleted  diff.minus
                deletion  deleted  deleted  red
error           error  Error  invalid.illegal  error
                deletion.error  deleted.error  invalid  bright_white,on,red
"""


def _read_table() -> dict[str, Style]:
    roles: dict[str, Style] = {}
    for row in _TABLE.replace("\n ", " ").strip().splitlines():
        role, *cells = row.split()
        parent = roles.get(role.rpartition(".")[0], Style())
        pairs = zip(cells, parent, strict=True)
        names = ({'"': above, "-": ""}.get(cell, cell.replace(",", " ")) for cell, above in pairs)
        roles[role] = Style(*names)
    return roles


ROLES = _read_table()


def known_role(role: str) -> str | None:
    """`role` itself or its nearest parent in the table: `number.hex` gives `number`."""
    while role and role not in ROLES:
        role = role.rpartition(".")[0]
    return role or None


class Styles:
    """The table, with the changes that one spec makes to it by `%style`."""

    def __init__(self, facts: Iterable[Fact] = ()) -> None:
        self.own: dict[str, dict[str, str]] = {}
        for topic, role, column, value in facts:
            if topic == STYLE:
                self.own.setdefault(role, {}).setdefault(column, value)

    def of(self, role: str) -> Style:
        """A role that has no style looks like its parent."""
        changes: dict[str, str] = {}
        while role:
            changes = self.own.get(role, {}) | changes
            if LIKE in changes or role in ROLES:
                break
            role = role.rpartition(".")[0]
        return ROLES[known_role(changes.pop(LIKE, role)) or "text"]._replace(**changes)

    def named(self) -> dict[str, Style]:
        """Every role that has a style, by which a host can look up any other."""
        return {role: self.of(role) for role in (*ROLES, *self.own)}
