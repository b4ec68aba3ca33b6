"""A table of another file that is filled by code, as one that is written out."""

from lexls.dialects.host import code
from lexls.dialects.host.word_tables import word_tables


def fill(program: code.Program, name: str, filling: code.Program) -> None:
    """Gives the variable `name` the words that `filling` puts into it, if there are any."""
    variables = filling.variables | program.variables
    words = word_tables(code.Program(filling.functions, variables, filling.statements)).get(name)
    if not words:
        program.statements += filling.statements
        return
    listed = code.Items(tuple(code.Literal(word) for word, value in words.items() if not value))
    puts = (code.Assign(code.Index(code.Node(), code.Literal(w)), x) for w, x in words.items() if x)
    program.variables[name] = code.Declare(code.Name(name), code.Block((listed, *puts)))
    if _grows(name, filling):
        program.growing.add(name)


def _grows(table: str, filling: code.Program) -> bool:
    """Whether a function puts keys into it that no code spells out."""
    calls = [node for root in filling.roots() for node in root.walk() if type(node) is code.Call]
    given_words = {code.name_of(call.function) for call in calls if _has_word(call)}
    bodies = (
        f for name, each in filling.functions.items() if name not in given_words for f in each
    )
    for node in (node for body in bodies for node in body.walk()):
        match node:
            case code.Call(code.Member(base, "put" | "add" | "insert" | "emplace")) | code.Assign(
                code.Index(base)
            ):
                if code.name_of(base) == table and not _has_word(node):
                    return True
    return False


def _has_word(node: code.Node) -> bool:
    return any(isinstance(part, code.Literal) and type(part.value) is str for part in node.walk())
