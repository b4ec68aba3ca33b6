"""Highlight queries. Each editor's name for a capture follows from Neovim's, in `lexls.roles`."""

from collections.abc import Iterator, Sequence

from lexls.export.treesitter.nodes import Node

NEOVIM, HELIX, ZED, EMACS = range(4)

# A `"` is as in Neovim, and a `-` is no colour. A capture that is not here takes its parent's row.
# Emacs has faces, which start with `font-lock-` and end with `-face` unless they are quoted.
_TABLE = """
attribute              "                            "                        preprocessor
boolean                constant.builtin.boolean     "                        constant
character              constant.character           string                   string
comment                "                            "                        comment
comment.documentation  comment.block.documentation  comment.doc              doc
constant               "                            "                        constant
constant.macro         function.macro               preproc                  preprocessor
constructor            "                            "                        type
diff                   "                            "                        -
diff.minus             "                            "                        'error
diff.plus              "                            "                        'success
error                  "                            -                        warning
function               "                            "                        function-name
function.builtin       "                            "                        builtin
keyword                "                            "                        keyword
keyword.conditional    keyword.control              keyword.control          keyword
keyword.import         keyword.control.import       "                        keyword
keyword.modifier       keyword.storage.modifier     "                        keyword
keyword.type           keyword.storage.type         keyword.declaration      keyword
label                  "                            "                        constant
markup.heading         "                            title                    'bold
markup.italic          "                            emphasis                 'italic
markup.link            "                            link_uri                 'link
markup.list            "                            punctuation.list_marker  keyword
markup.quote           "                            comment                  doc
markup.raw             "                            text.literal             string
markup.strong          markup.bold                  emphasis.strong          'bold
module                 namespace                    namespace                constant
number                 constant.numeric             "                        number
operator               "                            "                        operator
property               variable.other.member        "                        property-use
punctuation            "                            "                        punctuation
punctuation.bracket    "                            "                        bracket
punctuation.delimiter  "                            "                        delimiter
punctuation.special    "                            "                        misc-punctuation
string                 "                            "                        string
string.documentation   "                            string.doc               doc
string.escape          constant.character.escape    "                        escape
string.regexp          "                            string.regex             regexp
string.special.symbol  "                            "                        constant
tag                    "                            "                        function-name
tag.attribute          attribute                    attribute                variable-name
type                   "                            "                        type
variable               "                            "                        -
variable.builtin       "                            variable.special         builtin
variable.parameter     "                            "                        variable-name
"""
_ROWS = {row.split()[NEOVIM]: row.split() for row in _TABLE.strip().splitlines()}


def capture_in(editor: int, capture: str) -> str:
    """Empty for no colour."""
    if editor == NEOVIM:
        return capture
    known = capture
    while known and known not in _ROWS:
        known = known.rpartition(".")[0]
    cell = _ROWS[known][editor] if known else "-" if editor == EMACS else '"'
    if cell in '"-':
        return capture if cell == '"' else ""
    if editor == EMACS:
        return cell[1:] if cell.startswith("'") else f"font-lock-{cell}-face"
    return cell


def patterns(nodes: Sequence[Node], editor: int) -> Iterator[str]:
    for node in nodes:
        if capture := capture_in(editor, node.capture):
            yield f"({node.type}) @{capture}"


def highlights(nodes: Sequence[Node], editor: int) -> str:
    return "".join(f"{pattern}\n" for pattern in patterns(nodes, editor))
