"""Finds the function by which a driver picks an ocamllex rule for the mode that it is in."""

from lexls.dialects.host import code


def note_modes(program: code.Program) -> None:
    """Of `match !mode with Code -> code lexbuf | Text -> text lexbuf`, or `Stack.top modes`."""
    functions = (each for overloads in program.functions.values() for each in overloads)
    for node in (part for function in functions for part in function.walk()):
        if isinstance(node, code.Match) and len(modes := _modes(node)) > 1:
            holder = code.name_of(node.subject)
            program.modes |= {(holder, mode): rule for mode, rule in modes.items()}


def _modes(choice: code.Match) -> dict[str, str]:
    modes = {}
    for case in choice.cases:
        match case:
            case code.Case(code.Construct(mode, []), None, code.Call(code.Name(rule, ""))):
                modes[mode] = rule
    return modes
