"""Follows host code with symbolic values. Nothing is ever run."""

from dataclasses import replace
from functools import partial

from lexls.dialects import words
from lexls.dialects.host import code
from lexls.dialects.lowering import calls, containers, control, lookahead, matching, storage
from lexls.dialects.lowering import scanner_state as scanner
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.branching import branch
from lexls.dialects.lowering.buffers import terminate
from lexls.dialects.lowering.comparisons import compare
from lexls.dialects.lowering.hinted import call_hinted
from lexls.dialects.lowering.library import call_library
from lexls.dialects.lowering.logic import negate
from lexls.dialects.lowering.messages import joined, message_in
from lexls.dialects.lowering.operators import calculate
from lexls.dialects.lowering.paths import Leaf, Path, Tree, then
from lexls.dialects.lowering.reports import reported, severity_of_output
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.scanner_calls import call_scanner
from lexls.dialects.lowering.unknown_calls import made_by
from lexls.dialects.lowering.values import Built, Symbol, Unknown, Value
from lexls.dialects.lowering.verdicts import judged
from lexls.dialects.words import mentions


class Interpreter(Run):
    def evaluate(self, node: code.Node, path: Path) -> Tree:
        self.step()
        match node:
            case code.Name(name):
                return self._name(name, path)
            case code.Literal(value):
                if isinstance(value, code.Char):
                    self.findings.boundaries.update((value, value + 1))
                return Leaf(path, value)
            case code.Block():
                return control.block(self, node, path)
            case code.Call() | code.Binary() | code.Unary() if (
                not self.is_testing and control.is_test(node)
            ):
                return control.question(self, node, path)
            case code.Call():
                return calls.call(self, node, path)
            case code.Jump(kind, value):
                results = control.used_value(self, value, path)
                return then(results, lambda p, result: Leaf(p, result, kind))
            case code.Assign():
                return self._assign(node, path)
            case code.Binary():
                return self._binary(node, path)
            case code.Unary():
                return then(self.evaluate(node.operand, path), partial(self._unary, node))
            case code.Member():
                return then(self.evaluate(node.base, path), partial(self._member, node))
            case code.Index(base, index):
                return self.evaluate_all((base, index), path, partial(self._element, node))
            case code.If():
                return control.if_else(self, node, path)
            case code.Switch():
                return control.switch(self, node, path)
            case code.Loop():
                return control.loop(self, node, path)
            case code.Match():
                return matching.match(self, node, path)
        return self._make(node, path)

    def _make(self, node: code.Node, path: Path) -> Tree:
        match node:
            case code.Declare(target, value):
                return then(
                    control.used_value(self, value or code.Node(), path),
                    lambda p, given: Leaf(p.binding(matching.bindings_for(self, target, given))),
                )
            case code.Construct(name, arguments):
                return self.evaluate_all(arguments, path, partial(self._construct, name))
            case code.Items(items):
                return self.evaluate_all(
                    items, path, lambda p, made: Leaf(p, Built("", tuple(made)))
                )
            case code.Function():
                return Leaf(path, v.Closure(node, path.locals))
            case code.Label():
                return Leaf(path)
        return Leaf(path, Unknown())

    def _name(self, name: str, path: Path) -> Tree:
        """A bare name may be a macro that does something."""
        if name in self.setting.hints.helpers and name not in path.locals:
            return call_hinted(self, path, name, [], Unknown())
        if name == "REJECT" and (rejected := call_scanner(self, path, name, [])):
            return rejected
        return Leaf(path, storage.read(self, path, name))

    def _construct(self, name: str, path: Path, arguments: list[Value]) -> Tree:
        if self.file.host.has_variants:
            return Leaf(path, Built(name, tuple(arguments)) if arguments else Symbol(name))
        copy = call_library(self, name, arguments)
        return Leaf(path, made_by(name, arguments, is_class=True) if copy is None else copy)

    def _member(self, node: code.Member, path: Path, base: Value) -> Tree:
        if isinstance(base, v.Table) and node.name == "length":
            return Leaf(path, v.number(containers.rows(self, path, base)) or Unknown())
        if isinstance(base, Built) and node.name == "length":
            return Leaf(path, len(base.items))
        if isinstance(base, v.Table) and node.name in self.setting.program.field_positions:
            base = containers.element(self, path, base, 0)
        if isinstance(base, v.Row):
            return Leaf(path, base.word if node.name == "first" else base.value)
        if isinstance(base, Built) and node.name in self.setting.program.field_positions:
            position = self.setting.program.field_positions[node.name]
            return Leaf(path, containers.element(self, path, base, position))
        if scanner.is_from_stack(self, base) or v.piece_in([base]):
            return Leaf(path, v.unknown_from(base))
        is_of_class = isinstance(base, Symbol) and self.file.host.keeps_constants_in_classes
        if is_of_class and node.name in self.file.states and _is_token_class(base):
            return Leaf(path, Symbol(node.name))  # `sym.STRING`, beside a state `STRING`
        name = storage.variable_of(self, node, is_written=False) or node.name
        if name not in path.store and (made := path.store.get(_pointee(node.base))):
            return Leaf(path, made)  # what earlier tokens put into this member is gone
        value = storage.read(self, path, name, is_member=True)
        if is_of_class and value == Unknown(frozenset([node.name])) and _is_token_class(base):
            return Leaf(
                path, Symbol(node.name) if not self.variables.is_assigned(node.name) else value
            )
        return Leaf(path, value)

    def _element(self, node: code.Index, path: Path, both: list[Value]) -> Tree:
        seen = lookahead.character(self, node, path, *both)
        return seen or Leaf(path, containers.element(self, path, *both))

    def _unary(self, node: code.Unary, path: Path, operand: Value) -> Tree:
        match node.operator:
            case "!":
                is_character = isinstance(operand, v.Piece) and operand.is_character
                return Leaf(
                    path, compare(self, "==", operand, 0) if is_character else negate(operand)
                )
            case "-":
                return Leaf(path, calculate(self, "-", 0, operand))
            case "*":
                is_text = isinstance(operand, v.Piece | str | v.Table)
                return Leaf(
                    path, containers.element(self, path, operand, 0) if is_text else operand
                )
            case "&" if isinstance(operand, v.Piece):
                return Leaf(path, replace(operand, stop=None, is_character=False))
            case "&" if not isinstance(operand, Built | v.Table):
                return Leaf(storage.forget(self, path, node.operand), Unknown())
            case "sizeof":  # enough for `sizeof table / sizeof table[0]`
                if isinstance(operand, v.Table):
                    return Leaf(path, v.number(containers.rows(self, path, operand)) or Unknown())
                return Leaf(path, Unknown() if isinstance(node.operand, code.Name) else 1)
        return Leaf(path, operand if node.operator in "+&" else v.unknown_from(operand))

    def _binary(self, node: code.Binary, path: Path) -> Tree:
        if node.operator not in ("&&", "||"):
            return self.evaluate_all((node.left, node.right), path, partial(self._operate, node))

        def second(path: Path) -> Tree:
            return then(self.evaluate(node.right, path), as_boolean)

        def as_boolean(path: Path, value: Value) -> Tree:
            yes, no = partial(Leaf, value=True), partial(Leaf, value=False)
            return branch(self, path, value, yes, no, node.right)

        settled = partial(Leaf, value=node.operator == "||")
        yes, no = (settled, second) if node.operator == "||" else (second, settled)
        return then(
            control.question(self, node.left, path),
            lambda p, first: branch(self, p, first, yes, no, node.left),
        )

    def _operate(self, node: code.Binary, path: Path, operands: list[Value]) -> Tree:
        left, right = operands
        if path.inputs and isinstance(left, code.Char) and type(right) is int:
            self.findings.boundaries.update((right, right + 1))  # as in `c != 10`
        if compared := lookahead.compare_with_end(self, node, path, left, right):
            return compared
        is_stream = self.file.host.has_streams and v.number(left) is None
        if node.operator == ">>" and is_stream:
            return Leaf(storage.forget(self, path, node.right), Unknown())
        if node.operator != "<<" or not is_stream:
            return Leaf(path, calculate(self, node.operator, left, right))
        is_console = isinstance(left, Symbol) and left.name in ("cout", "cerr", "clog")
        if not (is_console or isinstance(left, v.Phrase)):
            return Leaf(path._replace(note=message_in([right]) or path.note), Unknown())
        printed = joined("" if is_console else left, right)
        printed = v.Phrase(printed) if isinstance(printed, str) else printed
        suggested = severity_of_output("cout", [printed])
        if suggested and (severity := judged(self, _stream(node), suggested)):
            earlier = (
                path.outcome._replace(report=None)
                if severity_of_output("cout", [left])
                else path.outcome
            )
            path = reported(path.doing(earlier), severity, message_in([printed]))
        return Leaf(path, printed)

    def _assign(self, node: code.Assign, path: Path) -> Tree:
        name = storage.variable_of(self, node.target, is_written=True)
        if name is None:
            return self.evaluate_all(
                (node.target, node.value), path, partial(self._assign_element, node)
            )
        is_member = isinstance(node.target, code.Member)
        if not node.operator:
            if (
                isinstance(node.value, code.Call)
                and not node.value.arguments
                and name in path.locals
            ):
                path = path.binding({name: Unknown()})  # dead by now, as in `c = input()`
            assign = partial(self._store, name, is_member)
            return then(control.used_value(self, node.value, path), assign)
        self.findings.counted.add((name, node.operator))

        def update(path: Path, operand: Value) -> Tree:
            old = storage.read(self, path, name, is_member)
            tree = self._store(name, is_member, path, calculate(self, node.operator, old, operand))
            return then(tree, lambda p, _: Leaf(p, old)) if node.gives_old_value else tree

        return then(self.evaluate(node.value, path), update)

    def _store(self, name: str, is_member: bool, path: Path, value: Value) -> Tree:
        path = path._replace(note=message_in([value]) or path.note)
        return storage.write(self, path, name, value, is_member)

    def _assign_element(self, node: code.Assign, path: Path, operands: list[Value]) -> Tree:
        """`stack[top++] = YY_START` and `end[0] = 0` matter. Any other array is now unknown."""
        value = operands[1]
        holder = node.target.base if isinstance(node.target, code.Index) else code.Node()
        if (name := code.name_of(holder)) and (saved := containers.state_in([value])):
            return Leaf(scanner.put_on_stack(self, path, name, saved), value)
        if isinstance(value, Unknown) and (pointee := _pointee(node.target)):
            path = path._replace(store={**path.store, pointee: value})
        if value == 0 and self.file.host.has_pointers and not node.operator:
            path = terminate(self, path, node.target, operands[0])
        if isinstance(path.locals.get(name or ""), str | Built):
            path = storage.forget(self, path, holder)
        return Leaf(path, value)


def _pointee(node: code.Node) -> str:
    match node:
        case code.Unary("*", code.Name(name)):
            return f"*{name}"
    return ""


def _stream(output: code.Node) -> str:
    while isinstance(output, code.Binary):
        output = output.left
    return code.name_of(output) or ""


def _is_token_class(base: Value) -> bool:
    return isinstance(base, Symbol) and mentions(base.name, words.TOKEN_CLASS)
