"""Parses the OCaml of an ocamllex file. A `ref` is read as a plain variable."""

import tree_sitter_ocaml

from lexls.dialects.host import code
from lexls.dialects.host.dispatch import note_modes
from lexls.dialects.host.parser import HostParser, Syntax, field_text, integer, parts, text_of

_AS_IN_C = {"=": "==", "<>": "!=", "^": "+", "mod": "%", "or": "||", "&": "&&"}
_ARGUMENT = code.Name("function argument")


class OcamlParser(HostParser):
    numeric_escape = r"(?P<decimal>[0-9]{3})|x(?P<hex>[0-9a-fA-F]{2})|o(?P<octal>[0-7]{3})"

    def __init__(self) -> None:
        super().__init__(tree_sitter_ocaml.language_ocaml())
        self._modules: set[str] = set()  # the file's own, whose members count as top-level ones
        self._members: dict[str, code.Node] = {}  # of its classes: what `object#name` stands for

    def read_declarations(self, text: str) -> None:
        # A header may open a module or a functor that the trailer ends.
        closed = (self.parse(text + "\nend" * count) for count in range(1, 3))
        root = self.parse(text)
        if root.has_error and "struct" in text:
            root = next((each for each in closed if not each.has_error), root)
        for item in parts(root):
            converted = self.convert(item)
            for part in converted.items if isinstance(converted, code.Block) else [converted]:
                self._define(part)
        note_modes(self.program)

    def _define(self, item: code.Node) -> None:
        match item:
            case code.Declare(code.Name(name), code.Function() as function) if name != "_":
                self.program.define(name, function)
            case code.Declare(target, code.Block([*setup, last])) if _ends_in_function(last):
                # A function with a table of its own: `let f = let table = ... in fun word -> ...`
                for step in setup:
                    self._define(step)
                self._define(code.Declare(target, last, is_constant=True))
            case code.Declare(code.Items(targets), code.Node() as value):
                # Each is unknown, but may be a table of the words that `value` lists.
                self.program.statements.append(value)
                for target in targets:
                    self.program.declare(code.Declare(target, code.Block((value, code.Node()))))
            case code.Block(items):
                for step in items:
                    self._define(step)
            case code.Declare(code.Name(name)) if name != "_":
                self.program.declare(item)
            case _:
                self.program.statements.append(item)

    def read_action(self, text: str) -> tuple[code.Node, bool]:
        root = self.parse(f"(\n{text}\n)")
        return code.Block(self.each(parts(root))), not root.has_error

    def translate(self, node: Syntax) -> code.Node:
        inner = parts(node)
        match node.type.removesuffix("_expression").removesuffix("_pattern"):
            case "number" | "signed_number":
                return integer(text_of(node))
            case "string":
                return code.Literal(self.string(node))
            case "character":
                return self.character(node)
            case "boolean":
                return code.Literal(text_of(node) == "true")
            case "unit":
                return code.Literal(None)
            case "value_path" | "value_name" | "value" | "any" | "instance_variable_name":
                qualifier, _, name = text_of(node).rpartition(".")
                return code.Name(name, "" if qualifier in self._modules else qualifier)
            case "module_definition" if inner and (body := inner[0].child_by_field_name("body")):
                while body.type == "functor" and parts(body):
                    body = parts(body)[-1]
                if body.type == "structure":
                    self._modules.add(text_of(parts(inner[0])[0]))
                    return code.Block(self.each(parts(body)))
            case "class_definition" if inner and (body := inner[0].child_by_field_name("body")):
                return self._object(parts(body))
            case "constructor_path" | "tag" if not node.type.endswith("_pattern"):
                return code.Construct(text_of(node).rpartition(".")[2].lstrip("`"))
            case "constructor" | "tag" if inner:
                return _apply(self.convert(inner[0]), self.each(inner[1:]))
            case "list" | "array" | "tuple" | "empty_list" | "record":
                return code.Items(self.each(inner))
            case "parenthesized" | "typed" | "expression_item" | "guard" | "parameter" if inner:
                return self.convert(inner[0])
            case "local_open" | "labeled_argument" | "field" | "then_clause" | "else_clause" if (
                inner
            ):
                return self.convert(inner[-1])
            case "sequence" | "let" | "value_definition" | "do_clause" | "ERROR":
                return code.Block(self.each(inner))
            case "let_binding":
                return self._binding(node)
        return self._operation(node, inner)

    def _operation(self, node: Syntax, inner: list[Syntax]) -> code.Node:
        match node.type.removesuffix("_expression"), inner:
            case "application", [function, *arguments]:
                return _apply(self.convert(function), self.each(_in_order(function, arguments)))
            case "infix", _:
                left, right = self.field(node, "left"), self.field(node, "right")
                return _infix(field_text(node, "operator"), left, right)
            case "cons" | "cons_pattern", [first, *_, rest]:
                return code.Binary("::", self.convert(first), self.convert(rest))
            case "or_pattern", _:
                return code.Construct("|", self.each(inner))
            case "range_pattern" | "alias_pattern", [first, second]:
                operator = ".." if node.type == "range_pattern" else "as"
                return code.Binary(operator, self.convert(first), self.convert(second))
            case "exception_pattern", [pattern]:
                return code.Unary("exception", self.convert(pattern))
            case "prefix" | "sign", [operator, operand]:
                value = self.convert(operand)
                return value if text_of(operator) == "!" else code.Unary(text_of(operator), value)
            case "field_get", [record, member]:
                return code.Member(self.convert(record), text_of(member).rpartition(".")[2])
            case "method_invocation", [receiver, *_, method]:
                outside = code.Call(code.Member(self.convert(receiver), text_of(method)), ())
                return self._members.get(text_of(method), outside)
            case "string_get" | "array_get", [sequence, *_, index]:
                return code.Index(self.convert(sequence), self.convert(index))
            case "set", [target, value]:
                return code.Assign(self.convert(target), self.convert(value))
            case "assert", [condition] if text_of(condition) == "false":
                return code.Jump("throw", code.Construct("Assert_failure"))
        return self._control(node, inner)

    def _control(self, node: Syntax, inner: list[Syntax]) -> code.Node:
        match node.type.removesuffix("_expression"), inner:
            case "if", [condition, then, *otherwise]:
                alternative = self.convert(otherwise[0] if otherwise else None)
                return code.If(self.convert(condition), self.convert(then), alternative)
            case "match", _:
                return self._match(self.field(node, "expression"), inner)
            case "try", _:
                return code.Match(self.field(node, "expression"), (), self._cases(inner))
            case "function", _:
                return code.Function((_ARGUMENT,), self._match(_ARGUMENT, inner))
            case "fun", _:
                return code.Function(self._parameters(inner), self.field(node, "body"))
            case "while", [condition, body]:
                return code.Loop(self.convert(condition), self.convert(body))
            case "for", [*_, body]:
                return self._for(node, self.convert(body))
        return code.Node()

    def _object(self, nodes: list[Syntax]) -> code.Node:
        """A lexer has one object of a class, so its members count as top-level ones."""
        methods, variables = (
            {text_of(parts(node)[0]): node for node in nodes if node.type == kind and parts(node)}
            for kind in ("method_definition", "instance_variable_definition")
        )
        self._members |= {name: code.Call(code.Name(name), ()) for name in methods}
        self._members |= {name: code.Name(name) for name in variables}  # as its getter gives it
        declared = []
        for name, node in (methods | variables).items():
            value = self.field(node, "body")
            if name not in variables:
                value = code.Function(self._parameters(parts(node)), value)
            declared.append(code.Declare(code.Name(name), value))
        return code.Block(tuple(declared))

    def _for(self, node: Syntax, body: code.Node) -> code.Node:
        index, first, last = (self.field(node, part) for part in ("name", "from", "to"))
        goes_down = any(child.type == "downto" for child in node.children)
        step = code.Assign(index, code.Literal(1), "-" if goes_down else "+")
        loop = code.Loop(code.Binary(">=" if goes_down else "<=", index, last), body, step)
        return code.Block((code.Declare(index, first), loop))

    def _binding(self, node: Syntax) -> code.Node:
        value = self.field(node, "body")
        if any(part.type == "parameter" for part in parts(node)):
            value = code.Function(self._parameters(parts(node)), value)
        is_reference = field_text(node, "body").startswith(("ref ", "ref("))
        return code.Declare(self.field(node, "pattern"), value, is_constant=not is_reference)

    def _parameters(self, nodes: list[Syntax]) -> tuple[code.Node, ...]:
        """Labelled parameters are left out, as labelled arguments are."""
        listed = [node for node in nodes if node.type == "parameter"]
        return self.each([node for node in listed if text_of(node)[:1] not in "~?"] or listed)

    def _cases(self, nodes: list[Syntax]) -> tuple[code.Case, ...]:
        cases = []
        for node in nodes:
            if node.type == "match_case":
                guards = self.each(part for part in parts(node) if part.type == "guard")
                pattern, body = self.field(node, "pattern"), self.field(node, "body")
                cases.append(code.Case(pattern, guards[0] if guards else None, body))
        return tuple(cases)

    def _match(self, subject: code.Node, nodes: list[Syntax]) -> code.Node:
        cases, handlers = [], []
        for case in self._cases(nodes):
            if isinstance(case.pattern, code.Unary):
                handlers.append(code.Case(case.pattern.operand, case.guard, case.body))
            else:
                cases.append(case)
        return code.Match(subject, tuple(cases), tuple(handlers))


def _in_order(function: Syntax, arguments: list[Syntax]) -> list[Syntax]:
    """Labelled arguments are left out, but for those of a few library functions."""
    plain = [each for each in arguments if each.type != "labeled_argument"]
    labelled = {text_of(a)[1:].partition(":")[0]: a for a in arguments if a not in plain}
    name = text_of(function)
    if name.endswith(".sub") and labelled.keys() == {"pos", "len"}:
        return [*plain, labelled["pos"], labelled["len"]]
    if name.endswith(("Option.value", "Option.get_or")):
        return [*labelled.values(), *plain]
    return plain or arguments


def _ends_in_function(node: code.Node) -> bool:
    while isinstance(node, code.Block) and node.items:
        node = node.items[-1]
    return isinstance(node, code.Function)


def _or_else(option: code.Node, default: code.Node) -> code.Node:
    present = code.Case(code.Construct("Some", (_ARGUMENT,)), None, _ARGUMENT)
    return code.Match(option, (present, code.Case(code.Construct("None"), None, default)))


def _apply(function: code.Node, arguments: tuple[code.Node, ...]) -> code.Node:
    match function, arguments:
        case code.Construct(name), _:
            return code.Construct(name, arguments)
        case code.Name("ref" | "ignore"), [value]:
            return value
        case code.Name("value" | "get_or" | "default", module), [default, option] if (
            module.endswith("Option")
        ):
            return _or_else(option, default)
        case code.Name("not"), [value]:
            return code.Unary("!", value)
        case code.Name("incr" | "decr" as name), [target]:
            return code.Assign(target, code.Literal(1), "+" if name == "incr" else "-")
        case code.Name("succ" | "pred" as name), [value]:
            return code.Binary("+" if name == "succ" else "-", value, code.Literal(1))
        case code.Name("raise" | "raise_notrace"), [exception]:
            return code.Jump("throw", exception)
        case code.Name("failwith" | "invalid_arg"), [message]:
            return code.Jump("throw", code.Construct("Failure", (message,)))
        case code.Call(inner, earlier), _:
            return _apply(inner, earlier + arguments)
    return code.Call(function, arguments)


def _infix(operator: str, left: code.Node, right: code.Node) -> code.Node:
    if operator == ":=":
        return code.Assign(left, right)
    if operator == "|?":
        return _or_else(left, right)
    if operator in ("@@", "|>"):
        return _apply(left, (right,)) if operator == "@@" else _apply(right, (left,))
    return code.Binary(_AS_IN_C.get(operator, operator), left, right)
