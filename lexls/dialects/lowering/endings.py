"""What it means when an action returns, throws or just ends."""

from lexls.dialects import words
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import branch, each_character
from lexls.dialects.lowering.comparisons import compare
from lexls.dialects.lowering.messages import message_from_names, message_in
from lexls.dialects.lowering.outside_calls import note_token
from lexls.dialects.lowering.paths import Leaf, Path, Tree
from lexls.dialects.lowering.reports import is_error_token, reported
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.token_names import token_name
from lexls.dialects.lowering.values import Piece, Runtime, Symbol, Unknown, Value
from lexls.dialects.lowering.verdicts import judged
from lexls.spec import actions as act
from lexls.spec.guesses import Reading

_SCANS_AGAIN = {f"{name}()" for name in words.SCANS_AGAIN}


def end(run: Run, leaf: Leaf) -> Tree:
    """`leaf`, with all that it does now in its outcome."""
    path, value = leaf.path, leaf.value
    match leaf.signal:
        case "wait":
            return Leaf(path.doing(path.outcome._replace(waits_at=value)))
        case "throw":
            path = reported(path, "error", message_in([value]) or message_from_names([value]))
            return Leaf(path.doing(path.outcome._replace(stops=True)))
        case "goto":
            run.findings.unread(f"`goto {value}` leaves the action")
        case "return":
            return _return(run, path, value)
        case None if run.file.host.is_functional:
            return _return(run, path, value)
    return Leaf(path)


def _return(run: Run, path: Path, value: Value) -> Tree:
    if isinstance(value, Runtime) and isinstance(value.expression, act.Variable):
        return _return_variable(run, path, value, run.variables.constants(value.expression.name))
    if isinstance(value, Piece) and value.is_character and path.lexemes.length != 1:
        return each_character(run, path, value, lambda p, plain: _give_token(run, p, plain))
    return _give_token(
        run,
        path,
        run.lexeme.concrete(value) if isinstance(value, Piece) and value.is_character else value,
    )


def _return_variable(run: Run, path: Path, variable: Runtime, options: list[int]) -> Tree:
    named = [option for option in options if option in run.variables.labels]
    if not named:
        return _give_token(run, path, Unknown())
    symbol = Symbol(run.variables.labels[named[0]])
    return branch(
        run,
        path,
        compare(run, "==", variable, named[0]) if named[1:] else True,
        lambda p: _give_token(run, p, symbol),
        lambda p: _return_variable(run, p, variable, named[1:]),
    )


def _is_any_word(path: Path) -> bool:
    return "quiz" in path.lexemes and ord(" ") not in path.lexemes.characters


def _give_token(run: Run, path: Path, value: Value) -> Tree:
    outcome = path.outcome
    sources = value.sources if isinstance(value, Unknown) else frozenset()
    if value is None or sources & _SCANS_AGAIN:
        return Leaf(path)
    name = outcome.name or token_name(value)
    if name is None and not (outcome.calls or outcome.role or outcome.report):
        run.want(value)
        helpers = sorted(source.removesuffix("()") for source in sources if source.endswith("()"))
        if isinstance(value, Unknown) and _is_any_word(path):
            run.findings.look_ups |= {f"{helper}()" for helper in helpers}
            text = "keywords seem to be looked up outside this file"
            taken, template = Reading("no word is one"), "%words keyword = if else"
            run.guess("unknown-keywords", text, taken, cause="words", template=template)
        elif helpers and not run.file.host.is_functional:
            note_token(run, helpers)
    is_suspect = name and not outcome.role and is_error_token(name, path.lexemes)
    if name and (severity := judged(run, name, "error" if is_suspect else None)):
        wording = message_in([value]) or path.note or message_from_names([Symbol(name)])
        path = reported(path, severity, wording)
    is_token = name is not None or not (outcome.calls or v.number(value) == 0)
    return Leaf(path.doing(path.outcome._replace(name=name, is_token=is_token)))
