"""The functions and macros that flex, JFlex and OCaml's `Lexing` give to actions."""

from functools import partial

from lexls.dialects.host.code import Char
from lexls.dialects.lowering import line_starts
from lexls.dialects.lowering import scanner_state as scanner
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import branch
from lexls.dialects.lowering.operators import calculate
from lexls.dialects.lowering.paths import Leaf, Path, Tree
from lexls.dialects.lowering.reports import reported
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Piece, Unknown, Value
from lexls.spec import actions as act

# A file may define these to suit its build, but they still mean what the manual says.
RESERVED = {"BEGIN", "REJECT", "ECHO", "input", "unput", "YY_START", "YYSTATE"}
_SWITCHES_INPUT = {
    "yypush_buffer_state",
    "yypop_buffer_state",
    "yy_switch_to_buffer",
    "yy_scan_string",
    "yypushStream",
    "yypopStream",
}


def call_scanner(run: Run, path: Path, name: str, arguments: list[Value]) -> Tree | None:
    """None if `name` is not one of them."""
    first = arguments[0] if arguments else Unknown()
    outcome = path.outcome
    match name:
        case "BEGIN" | "yybegin":
            return Leaf(scanner.begin(run, path, first))
        case "yy_push_state":
            return Leaf(scanner.push(run, path, first))
        case "yy_pop_state":
            return Leaf(scanner.pop(path))
        case "yyless":
            return Leaf(scanner.keep(run, path, first))
        case "yypushback":
            return Leaf(_give_back(run, path, first))
        case "unput" | "yyunput":
            return Leaf(_unput(run, path, first))
        case "input" | "yyinput" if run.file.host.has_input:
            return _input(run, path)
        case "yymore":
            return Leaf(path.doing(outcome._replace(more=True)))
        case "yy_set_bol" | "yysetbol":
            return _set_line_start(run, path, first)
        case "REJECT" | "yyreject":
            return Leaf(path.doing(outcome._replace(rejects=True)), signal="stop")
        case "yyterminate" | "exit" | "abort" | "_exit":
            if name == "abort" or (name != "yyterminate" and _is_failure(first)):
                path = reported(path, "error", path.note)
            return Leaf(path.doing(path.outcome._replace(stops=True)), signal="stop")
    run.findings.switches_input |= name in _SWITCHES_INPUT
    answer = _ask(run, path, name, arguments)
    return None if answer is None else Leaf(path, answer)


def _is_failure(status: Value) -> bool:
    return v.number(status) != 0 and status != v.Symbol("EXIT_SUCCESS")


def _ask(run: Run, path: Path, name: str, arguments: list[Value]) -> Value:
    match name, arguments:
        case "yytext" | "YYText" | "yyget_text" | "lexeme", _:
            return scanner.text(run, path)
        case "yylength" | "YYLeng" | "yyget_leng", _:
            return scanner.length(run, path)
        case "yystate" | "yystart", _:
            return path.state
        case "YY_AT_BOL" | "yyatbol", _:
            flag = line_starts.flag_of(path.outcome)
            return flag == line_starts.ON if flag else v.Runtime(line_starts.ENDS_LINE, "bool")
        case "yycharat" | "lexeme_char", [*_, index]:
            whole = scanner.text(run, path)
            return run.lexeme.character(whole, index) if isinstance(whole, Piece) else Unknown()
        case "lexeme_start" | "lexeme_end", _:
            return v.Position(scanner.length(run, path) if name == "lexeme_end" else 0)
    return None


def _set_line_start(run: Run, path: Path, is_on: Value) -> Tree:
    def setting(value: act.Constant, path: Path) -> Tree:
        return Leaf(path.doing(path.outcome.assigning(line_starts.FLAG, value)))

    on, off = (partial(setting, value) for value in (line_starts.ON, line_starts.OFF))
    return branch(run, path, is_on, on, off)


def _give_back(run: Run, path: Path, count: Value) -> Path:
    return scanner.keep(run, path, calculate(run, "-", scanner.length(run, path), count))


def _unput(run: Run, path: Path, character: Value) -> Path:
    """Only a character that was just read can be put back: the text itself never changes."""
    if path.inputs:
        if v.number(character) == run.feed[path.inputs - 1] or isinstance(character, Char):
            return path.doing(path.outcome._replace(kept=v.NOTHING_KEPT))
        return path
    whole = scanner.text(run, path)
    last = calculate(run, "-", scanner.length(run, path), 1)
    expected = run.lexeme.character(whole, last) if isinstance(whole, Piece) else Unknown()
    is_last = isinstance(character, Char) and character in path.lexemes.last_characters
    if is_last or run.lexeme.concrete(character) == run.lexeme.concrete(expected) != Unknown():
        return _give_back(run, path, 1)
    message = "text is put into the input that was not read from it"
    run.guess_move("unknown-length", message, "it is left out")
    return path


def _input(run: Run, path: Path) -> Leaf:
    if path.inputs == len(run.feed):
        return Leaf(path, signal="wait")
    read = run.feed[path.inputs]
    # Each character read gets a token of its own, so what was reported before is not repeated.
    outcome = path.outcome._replace(report=None, kept=None)
    return Leaf(
        path._replace(inputs=path.inputs + 1, outcome=outcome), Char(read) if read > 0 else read
    )
