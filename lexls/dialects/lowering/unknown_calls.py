"""A call of code that is not at hand: what is known of libraries, or what its name suggests."""

from dataclasses import replace

from lexls.dialects import words
from lexls.dialects.host import code
from lexls.dialects.lowering import containers, lookahead, storage
from lexls.dialects.lowering import scanner_state as scanner
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import branch
from lexls.dialects.lowering.buffers import write_through
from lexls.dialects.lowering.comparisons import compare
from lexls.dialects.lowering.library import call_library
from lexls.dialects.lowering.messages import message_in
from lexls.dialects.lowering.outside_calls import note_call
from lexls.dialects.lowering.paths import Leaf, Path, Tree
from lexls.dialects.lowering.reports import reported, severity_by_name, severity_of_output
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.searches import search
from lexls.dialects.lowering.tallies import use_tally
from lexls.dialects.lowering.token_names import name_made_by
from lexls.dialects.lowering.values import EntryPointCall, Symbol, Unknown, Value
from lexls.dialects.lowering.verdicts import judged
from lexls.dialects.words import mentions, starts_with


def call_unknown(
    run: Run, node: code.Call, path: Path, owner: Value, arguments: list[Value]
) -> Tree:
    function = node.function
    name = code.name_of(function) or ""
    base = function.base if isinstance(function, code.Member) else code.Node()
    owner_name = function.qualifier if isinstance(function, code.Name) else code.name_of(base)
    is_method = isinstance(function, code.Member) and not isinstance(owner, Symbol)
    operands = [owner, *arguments] if is_method else arguments
    if name == "charAt" and (
        seen := lookahead.character(run, node, path, owner, arguments[0] if arguments else None)
    ):
        return seen
    if (answer := call_library(run, name, operands)) is not None:
        return Leaf(path, answer)
    if owner_name == "List" and (used := containers.use_list(run, path, name, arguments)):
        return used
    if name in ("min", "max") and any(isinstance(x, v.Runtime) for x in arguments):
        return _extreme(run, path, name, arguments[0], arguments[-1])
    if done := search(run, path, name, operands) or write_through(run, node, path, arguments):
        return done
    if _finds_partner(run, name, operands):
        return Leaf(path, v.DELIMITER)
    known = containers.look_up(run, path, name, operands)
    tables = {each.name for each in operands if isinstance(each, v.Table)}
    if known and known.value in (None, False) and tables & run.setting.program.growing:
        return Leaf(path, Unknown(frozenset(tables), usual=0))
    if known := known or containers.use_stack(run, path, owner_name, name, arguments):
        return known
    moved = _moves_by_name(run, path, name, arguments)
    level = None if run.is_testing else severity_of_output(f"{owner_name} {name}", arguments)
    if not (level or severity_by_name(name, arguments)):
        note_call(run, node, arguments, path, moved)
    if moved:
        return Leaf(moved)
    if level := level and judged(run, name, level):
        path = reported(path, level, message_in(arguments))
    if isinstance(owner, str):
        path = storage.forget(run, path, base)
    result = made_by(name, operands)
    if isinstance(function, code.Member):
        result = replace(result, sources=result.sources | v.unknown_from(owner).sources)
    if tallied := use_tally(run, path, node, result):
        return tallied
    is_returning_macro = name.isupper() and starts_with(name, words.RETURNS)
    return Leaf(path, result, "return" if is_returning_macro else None)


def _finds_partner(run: Run, method: str, operands: list[Value]) -> bool:
    """Whether it looks the stored delimiter up in a table of texts."""
    match method, operands:
        case "get" | "getOrDefault" | "at", [v.Table(name), v.DELIMITER, *_]:
            for opener, closer in run.setting.tables[name].items():
                if isinstance(closer, code.Literal) and isinstance(closer.value, str):
                    run.setting.partners[opener] = closer.value
            return bool(run.setting.partners)
    return False


def _extreme(run: Run, path: Path, which: str, one: Value, other: Value) -> Tree:
    is_first = compare(run, "<=" if which == "min" else ">=", one, other)
    return branch(run, path, is_first, lambda p: Leaf(p, one), lambda p: Leaf(p, other))


def _moves_by_name(run: Run, path: Path, name: str, arguments: list[Value]) -> Path | None:
    """Base classes and headers often wrap the state stack in `pushState` and the like."""
    target = containers.state_in(arguments)
    if mentions(name, words.INPUT) and not target:
        return None
    rule = next((x.name for x in arguments if isinstance(x, EntryPointCall)), None)
    rule = rule or next(filter(None, (scanner.rule_for(run, None, x) for x in arguments)), None)
    if rule and mentions(name, words.PUSHES, words.BEGINS):  # for the driver to call from now on
        target = v.state(rule)
        run.usage.stacks |= v.unknown_from(*arguments).sources if name == "push" else set()
    is_from_stack = any(scanner.is_from_stack(run, argument) for argument in arguments)
    is_of_states = mentions(name, words.STATE) or (is_from_stack and run.file.host.has_entry_points)
    if target and mentions(name, words.PUSHES):
        return scanner.push(run, path, target)
    if target and mentions(name, words.BEGINS):
        return scanner.begin(run, path, target)
    if (mentions(name, words.POPS) and is_of_states) or name == words.POPS_STATE:
        popped = scanner.pop(path)
        return popped.doing(popped.outcome._replace(may_pop_empty_stack=True))
    return None


def made_by(callee: str, arguments: list[Value], is_class: bool = False) -> Unknown:
    """The result of code outside the file: unknown, but for what went into it."""
    return Unknown(
        sources=v.unknown_from(*(x for x in arguments if isinstance(x, Unknown))).sources
        | ({f"{callee}()"} if callee else set()),
        name=name_made_by(callee, arguments, is_class),
        text=v.piece_in(arguments),
        message=message_in(arguments),
        state=containers.state_in(arguments),
    )
