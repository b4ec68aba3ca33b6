"""Reads and assigns variables: local ones, the file's own, and those of the scanner."""

from dataclasses import replace
from functools import partial
from operator import itemgetter

from lexls.dialects.host import code
from lexls.dialects.lowering import scanner_state as scanner
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import branch, each_character
from lexls.dialects.lowering.comparisons import as_state
from lexls.dialects.lowering.paths import Leaf, Path, Tree
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.token_names import looks_constant
from lexls.dialects.lowering.values import Piece, Runtime, Symbol, Unknown, Value
from lexls.spec import actions as act

_STANDARD = {"EOF": -1, "YYEOF": -1, "TRUE": True, "FALSE": False, "YY_NULL": 0, "npos": -1}
_LARGEST = 2**31 - 1


def read(run: Run, path: Path, name: str, is_member: bool = False) -> Value:
    """A member is known by its last name alone, so `yyextra->depth` is `depth`."""
    value = _read(run, path, name, is_member)
    if not isinstance(value, Piece):
        return value
    value = replace(value, case=path.case) if path.case else value
    return value if path.terminator is None else _ended_by(path.terminator, value)


def _ended_by(terminator: Piece, text: Piece) -> Value:
    """`text`, once a NUL has been written at `terminator`. A whole piece stands for any place."""
    if text.is_character or text.stop is not None or text.is_copy != terminator.is_copy:
        return text
    if not terminator.is_character or text.start < 0 <= terminator.start:
        return Unknown(text=text)
    is_after = text.start > terminator.start and (text.start < 0) == (terminator.start < 0)
    return text if is_after else replace(text, stop=terminator.start)


def variable_of(run: Run, node: code.Node, is_written: bool) -> str | None:
    """The last name, unless that may also be a token's: `yylval->NUM` is not `NUM`."""
    name = code.name_of(node)
    if not (name and isinstance(node, code.Member) and run.file.host.has_pointers):
        return name
    base, apart = code.name_of(node.base) or "this", f"{name} member"
    if base.endswith("lval"):
        return apart
    if base == "this" or not looks_constant(Symbol(name)) or name in run.setting.hints.constants:
        return name
    run.usage.touched.add(apart)
    return apart if is_written or run.variables.is_assigned(apart) else name


def _read(run: Run, path: Path, name: str, is_member: bool) -> Value:
    setting = run.setting
    if name in path.locals and not is_member:
        return path.locals[name]
    if name in setting.hints.constants:
        setting.hints_used.add(name)
        given = setting.hints.constants[name]
        return _global(run, path, given, False) if isinstance(given, str) else given
    return _global(run, path, name, is_member)


def _global(run: Run, path: Path, name: str, is_member: bool) -> Value:
    setting = run.setting
    if name in path.store:
        return path.store[name]
    if (own := scanner.read(run, path, name)) is not None:
        return own
    run.usage.touched.add(name)
    if name in setting.tables:
        return v.Table(name)
    if run.variables.is_assigned(name) or name in run.variables.stacks:
        if name not in run.variables.tracked or path.outcome.calls:
            return Unknown(frozenset([name]))
        kind = run.variables.kind(name)
        return v.DELIMITER if kind == "text" else Runtime(act.Variable(name), kind)
    if declaration := setting.program.variables.get(name):
        return _declared(run, path, name, declaration)
    if name in setting.program.functions and not is_member:
        return v.Closure(setting.program.functions[name][-1])
    symbol = Symbol(name, _STANDARD.get(name), is_token=name in setting.token_codes)
    is_variable = (is_member or run.file.host.has_variants) and not looks_constant(symbol)
    return Unknown(frozenset([name])) if is_variable else symbol


def _declared(run: Run, path: Path, name: str, declaration: code.Declare) -> Value:
    constants = run.setting.constants
    if name not in constants:
        constants[name] = Unknown()  # in case it is defined in terms of itself
        constants[name] = run.plain_value(declaration.value or code.Literal(0), path)
    value = constants[name]
    if isinstance(value, v.Built | v.Closure) or v.is_kind(value, "state"):
        return value
    known = v.number(value)
    if not declaration.is_constant:
        return Unknown(frozenset([name]), usual=known)
    if run.file.host.has_variants or isinstance(value, str):
        return replace(value, sources=frozenset([name])) if isinstance(value, Unknown) else value
    return (
        Symbol(name, known)
        if known is not None or name[0].isupper()
        else Unknown(frozenset([name]))
    )


def write(run: Run, path: Path, name: str, value: Value, is_member: bool = False) -> Tree:
    if name in path.locals and not is_member:
        return Leaf(path.binding({name: value}), value)
    if (changed := scanner.write(run, path, name, value)) is not None:
        return Leaf(changed, value)
    if rule := scanner.rule_for(run, name, value):
        path = scanner.begin(run, path, v.state(rule))
    run.usage.touched.add(name)
    if name not in run.variables.tracked:
        run.usage.writes[name].add(_storable(run, name, value))
        return Leaf(path._replace(store={**path.store, name: value}), value)
    if v.is_kind(value, "bool") and run.variables.kind(name) != "bool":
        yes, no = (partial(_write_tracked, run, name, value=flag) for flag in (1, 0))
        return branch(run, path, value, yes, no)
    return each_character(run, path, value, lambda p, plain: _write_tracked(run, name, p, plain))


def _write_tracked(run: Run, name: str, path: Path, value: Value) -> Tree:
    run.want(value)
    # What follows a call to another ocamllex rule happens later than this token.
    stored = None if path.outcome.calls else _storable(run, name, value)
    outcome = path.outcome
    if run.variables.kind(name) == "text":
        piece = Piece(0, 0) if value == "" else v.piece_in([value])
        if stored and piece and (value != "" or run.file.host.has_entry_points):
            outcome = outcome._replace(delimiter=run.lexeme.captures.text(piece))
            stored = stored if outcome.delimiter else None
        elif value in (None, 0, ""):
            stored = v.DELIMITER  # clearing it changes nothing that could be seen
        stored = stored if stored == v.DELIMITER else None
    elif stored:
        others = [pair for pair in outcome.assigned if pair[0] != name]
        changed = [(name, stored.expression)] if stored.expression != act.Variable(name) else []
        outcome = outcome._replace(assigned=tuple(sorted(others + changed, key=itemgetter(0))))
    run.usage.writes[name].add(stored)
    return Leaf(path._replace(store={**path.store, name: value}, outcome=outcome), value)


def _storable(run: Run, name: str, value: Value) -> Runtime | None:
    kind = run.variables.kind(name)
    if v.piece_in([value]) or (value == "" and kind == "text"):
        return v.DELIMITER
    if kind == "state":
        is_none = v.number(value) == -1  # the usual mark for no saved state
        return as_state(run, 0 if is_none else value)
    if isinstance(value, Runtime):
        captures = (e for e in act.subexpressions(value.expression) if isinstance(e, act.Text))
        return None if any(text.capture for text in captures) else value
    if isinstance(value, Symbol) and not looks_constant(value):
        return None
    known = run.variables.number_for(value) if isinstance(value, Symbol | int) else v.number(value)
    if known is None or abs(known) > _LARGEST:
        return None
    return Runtime(act.Constant(known), "bool" if isinstance(known, bool) else "int")


def forget(run: Run, path: Path, target: code.Node) -> Path:
    """`target` has been changed by code that is not followed."""
    name = variable_of(run, target, is_written=True)
    # A saved state that is only likely still beats none.
    if (
        name is None
        or scanner.read(run, path, name) is not None
        or run.variables.kind(name) == "state"
    ):
        return path
    tree = write(run, path, name, Unknown(), isinstance(target, code.Member))
    return tree.path if isinstance(tree, Leaf) else path
