"""Follows a call: into the file's own helpers, or those that its project has."""

import re
from dataclasses import replace

from lexls.dialects.host import code
from lexls.dialects.lowering import storage
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.borrowed import follow_borrowed
from lexls.dialects.lowering.hinted import call_hinted
from lexls.dialects.lowering.lookahead import waiting_at
from lexls.dialects.lowering.matching import bindings_for
from lexls.dialects.lowering.messages import message_from_names, message_in
from lexls.dialects.lowering.paths import Leaf, Path, Tree, each_leaf, then
from lexls.dialects.lowering.reports import is_quiet, reported, severity_by_name
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.scanner_calls import call_scanner
from lexls.dialects.lowering.unknown_calls import call_unknown, made_by
from lexls.dialects.lowering.values import Closure, EntryPointCall, Symbol, Unknown, Value
from lexls.dialects.lowering.verdicts import judged
from lexls.dialects.words import words_in

_DEEPEST_CALL = 8


def call(run: Run, node: code.Call, path: Path) -> Tree:
    if target := _alias_target(run, node.function, path):
        node = code.Call(target, node.arguments)
    function = node.function
    if isinstance(function, code.Name) and (function.qualifier or function.name not in path.locals):
        return run.evaluate_all(node.arguments, path, lambda p, a: _named(run, node, p, None, a))
    if isinstance(function, code.Member):
        operands = (function.base, *node.arguments)
        return run.evaluate_all(operands, path, lambda p, a: _named(run, node, p, a[0], a[1:]))
    operands = (function, *node.arguments)
    return run.evaluate_all(operands, path, lambda p, a: _apply(run, p, a[0], a[1:]))


def _alias_target(run: Run, function: code.Node, path: Path) -> code.Name | None:
    """What `text` stands for after `let text = Lexing.lexeme`."""
    if not isinstance(function, code.Name) or function.qualifier or function.name in path.locals:
        return None
    declaration = run.setting.program.variables.get(function.name)
    return declaration.value if declaration and isinstance(declaration.value, code.Name) else None


def _named(run: Run, node: code.Call, path: Path, owner: Value, arguments: list[Value]) -> Tree:
    name, hints = code.name_of(node.function) or "", run.setting.hints
    if name in hints.helpers:
        return call_hinted(run, path, name, arguments, made_by(name, arguments))
    if name in hints.constants:
        return Leaf(path, storage.read(run, path, name, is_member=True))
    helper = _helper(run, node, path)
    is_shadowed = helper and not name.startswith("yy")
    if not is_shadowed and (tree := call_scanner(run, path, name, arguments)):
        if isinstance(tree, Leaf) and tree.signal == "wait":
            return tree._replace(value=waiting_at(run, node, path))
        return tree
    message = message_in(arguments)
    suggested = None if _is_harmless(run, name, arguments) else severity_by_name(name, arguments)
    if suggested and not message and isinstance(helper, Closure) and is_quiet(helper.function):
        suggested = None
    severity = judged(run, name, suggested)
    if severity and message:
        path = reported(path, severity, message)
    path = path._replace(note=message or path.note)
    if helper:
        tree = _apply(run, path, helper, arguments, name)
    else:
        tree = call_unknown(run, node, path, owner, arguments)
    if not severity:
        return tree
    wording = message_from_names([*arguments, Symbol(name[:1].upper() + name[1:])])

    def report(leaf: Leaf) -> Tree:
        after = leaf.path
        if severity == "warning" and not leaf.signal:  # however alarming the words that it prints
            after = after.doing(after.outcome._replace(report=path.outcome.report))
        is_thrown = leaf.signal == "throw"
        return leaf if is_thrown else leaf._replace(path=reported(after, severity, wording))

    return each_leaf(tree, report)


def _is_harmless(run: Run, callee: str, arguments: list[Value]) -> bool:
    """Not reports: `if (invalid(x))`, `catch_error rule lexbuf`, and `make_FAIL()` for `fail`."""
    wraps_code = any(isinstance(argument, EntryPointCall | Closure) for argument in arguments)
    return run.is_testing or wraps_code or run.lexeme.language.example.lower() in words_in(callee)


def _helper(run: Run, node: code.Call, path: Path) -> Closure | EntryPointCall | None:
    """What the file itself defines under the name that is called."""
    match node.function:
        case code.Name(name, qualifier) if run.file.host.is_functional:
            found = None if qualifier else storage.read(run, path, name)
            return found if isinstance(found, Closure | EntryPointCall) else None
        case code.Name(name) | code.Member(code.Name(), name):
            owner = node.function.base if isinstance(node.function, code.Member) else None
            is_own = owner is None or (code.name_of(owner) or "")[:1].isupper()
            overloads = run.setting.program.functions.get(name, []) if is_own else []
            fitting = [f for f in overloads if len(f.parameters) == len(node.arguments)]
            fitting.sort(key=run.open_functions.__contains__)  # one overload may call another
            return next(map(Closure, fitting or overloads), None)
    return None


def _apply(run: Run, path: Path, callee: Value, arguments: list[Value], name: str = "") -> Tree:
    if not isinstance(callee, Closure | EntryPointCall):
        return Leaf(path, made_by(name, arguments))
    given = [*callee.given, *arguments]
    if isinstance(callee, EntryPointCall):
        wanted = len(run.file.parameters[callee.name]) + 1
    else:
        wanted = len(callee.function.parameters) if run.file.host.is_functional else len(given)
    if len(given) < wanted:
        return Leaf(path, replace(callee, given=tuple(given)))
    if isinstance(callee, EntryPointCall):
        return _enter(run, path, callee.name, given)

    def inline(function: code.Function) -> Tree:
        return _inline(run, path, replace(callee, function=function), given[:wanted], name)

    if callee.function in run.setting.program.borrowed:
        tree = follow_borrowed(run, path, name, callee.function, inline, made_by(name, given))
    else:
        tree = inline(callee.function)
    return (
        then(tree, lambda p, result: _apply(run, p, result, given[wanted:]))
        if given[wanted:]
        else tree
    )


def _enter(run: Run, path: Path, entry: str, arguments: list[Value]) -> Tree:
    """The parameters of an ocamllex entry point are kept as variables."""
    # Rules that were called before it cannot see them, so they may as well be set now.
    earlier = path.outcome.calls
    tree: Tree = Leaf(path if entry in earlier else path.doing(path.outcome._replace(calls=())))
    for parameter, value in zip(run.file.parameters[entry], arguments, strict=False):
        name = f"{entry}_{parameter}"
        tree = then(tree, lambda p, _: storage.write(run, p, name, value, is_member=True))  # noqa: B023

    def note_call(after: Path, _: Value) -> Tree:
        outcome = after.outcome._replace(calls=(*earlier, entry))
        return Leaf(after._replace(outcome=outcome, has_lexeme=False), Unknown())

    tree = then(tree, note_call)
    for parameter, value in zip(run.file.parameters[entry], arguments, strict=False):
        if isinstance(value, EntryPointCall) and _is_continuation(run, entry, parameter):
            tree = then(tree, lambda p, _: _apply(run, p, value, arguments[-1:]))  # noqa: B023
    return tree


def _is_continuation(run: Run, entry: str, parameter: str) -> bool:
    """Whether `entry` ends by calling it, so that `entry next` is `entry` and then `next`."""
    last_call = re.compile(rf"(?:^|[{{;>])\s*{re.escape(parameter)}\s+lexbuf\s*\}}?\s*\Z")
    actions = (clause.code for clause in run.file.clauses if entry in clause.states)
    return any(action and last_call.search(action.text) for action in actions)


def _inline(run: Run, path: Path, callee: Closure, arguments: list[Value], name: str) -> Tree:
    function, opaque = callee.function, made_by(name, arguments)
    is_too_deep = run.is_shallow or len(run.open_functions) == _DEEPEST_CALL
    if is_too_deep or function in run.open_functions:
        return Leaf(path, opaque)
    scope = dict(callee.scope)
    for index, parameter in enumerate(function.parameters):
        scope |= bindings_for(run, parameter, arguments[index] if arguments[index:] else Unknown())
    was_testing, run.is_testing = run.is_testing, False
    run.open_functions.append(function)
    tree = run.evaluate(function.body, path._replace(locals=scope))
    run.open_functions.pop()
    run.is_testing = was_testing

    def leave(leaf: Leaf) -> Tree:
        after = leaf.path._replace(locals=path.locals)
        if leaf.signal == "wait":
            return Leaf(after, v.Built("", (leaf.value, waiting_at(run, function, path))), "wait")
        if leaf.signal in ("throw", "stop"):
            return Leaf(after, leaf.value, leaf.signal)
        result = leaf.value if leaf.signal or run.file.host.is_functional else None
        if isinstance(result, Unknown) and not (result.name or after.outcome.calls):
            result = replace(result, name=opaque.name, text=result.text or opaque.text)
        return Leaf(after, result)

    return each_leaf(tree, leave)
