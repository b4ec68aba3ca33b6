"""The statements and expressions that C, C++ and Java have in common."""

import re

from lexls.dialects.host import code
from lexls.dialects.host.parser import HostParser, Syntax, field_text, integer, parts, text_of

_IS_FOUND = {
    **dict.fromkeys([">=0", ">-1", "!=-1", "!=npos"], True),
    **dict.fromkeys(["<0", "==-1", "==npos"], False),
}


class CFamilyParser(HostParser):
    def translate(self, node: Syntax) -> code.Node:
        if node.type.endswith(("_statement", "block", "_clause", "_loop")):
            return self._statement(node)
        return self._expression(node)

    def block(self, nodes: list[Syntax]) -> code.Block:
        """Labels are put beside what they label, so that a jump can resume from them."""
        items: list[code.Node] = []
        for item in self.each(nodes):
            match item:
                case code.Block([code.Label(), *_]):
                    items += item.items
                case _:
                    items.append(item)
        return code.Block(tuple(items))

    def declare_enumerators(self, enumerators: list[Syntax]) -> None:
        number: int | None = 0
        for enumerator in enumerators:
            if written := enumerator.child_by_field_name("value"):
                value = self.convert(written)
                known = value.value if isinstance(value, code.Literal) else None
                number = known if isinstance(known, int) else None
            if number is not None:
                name = code.Name(field_text(enumerator, "name"))
                self.program.declare(code.Declare(name, code.Literal(number), is_constant=True))
                number += 1

    def _statement(self, node: Syntax) -> code.Node:
        inner = parts(node)
        match node.type:
            case "if_statement":
                return self._if(node)
            case "while_statement" | "do_statement":
                condition, body = self.field(node, "condition"), self.field(node, "body")
                return code.Loop(condition, body, tests_first=node.type == "while_statement")
            case "for_statement":
                return self._for(node)
            case "for_range_loop" | "enhanced_for_statement":
                return self._for_each(node)
            case "return_statement" | "throw_statement":
                value = self.convert(inner[0]) if inner else code.Literal(None)
                return code.Jump(node.type.removesuffix("_statement"), value)
            case "break_statement" | "continue_statement":
                return code.Jump(node.type.removesuffix("_statement"))
            case "goto_statement":
                return code.Jump("goto", code.Literal(field_text(node, "label")))
            case "labeled_statement":
                label = code.Label(None, text_of(inner[0]))
                return code.Block((label, *self.block(inner[1:]).items))
            case "expression_statement" | "condition_clause" if len(inner) == 1:
                return self.convert(inner[0])
            case "catch_clause" | "assert_statement":
                return code.Block()
        return self.block(inner)

    def _if(self, node: Syntax) -> code.Node:
        """A long `else if` chain is flat in the source, so it must not count as nesting."""
        arms = []
        rest: Syntax | None = node
        while rest and rest.type == "if_statement":
            arms.append((self.field(rest, "condition"), self.field(rest, "consequence")))
            rest = rest.child_by_field_name("alternative")
            if rest and rest.type == "else_clause":
                rest = next(iter(parts(rest)), None)
        chain = self.convert(rest)
        for condition, then in reversed(arms):
            chain = code.If(condition, then, chain)
        return chain

    def _for(self, node: Syntax) -> code.Node:
        start = node.children_by_field_name("initializer") + node.children_by_field_name("init")
        condition = node.child_by_field_name("condition")
        step = self.block(node.children_by_field_name("update"))
        loop = code.Loop(
            self.convert(condition) if condition else code.Literal(True),
            self.field(node, "body"),
            step,
        )
        return code.Block((*self.each(start), loop))

    def _for_each(self, node: Syntax) -> code.Node:
        """As the loop over indices that it stands for."""
        is_java = node.type == "enhanced_for_statement"
        written = field_text(node, "name" if is_java else "declarator")
        names = tuple(map(code.Name, re.findall(r"\w+", written[:200])))
        items = self.field(node, "value" if is_java else "right")
        index = code.Name(f"index {node.start_byte}")
        target = names[0] if len(names) == 1 else code.Items(names)
        take_item = code.Declare(target, code.Index(items, index))
        body = code.Block((take_item, self.field(node, "body")))
        is_within = code.Binary("<", index, code.Member(items, "length"))
        loop = code.Loop(is_within, body, code.Assign(index, code.Literal(1), "+"))
        return code.Block((code.Declare(index, code.Literal(0)), loop))

    def _expression(self, node: Syntax) -> code.Node:
        inner, operator = parts(node), field_text(node, "operator")
        match node.type:
            case "identifier" | "this":
                return code.Name(text_of(node))
            case "true" | "false":
                return code.Literal(node.type == "true")
            case "null" | "nullptr" | "null_literal":
                return code.Literal(None)
            case "string_literal":
                return code.Literal(self.string(node))
            case "char_literal" | "character_literal":
                return self.character(node)
            case kind if kind.endswith(("number_literal", "integer_literal")):
                return integer(text_of(node))
            case "parenthesized_expression" | "cast_expression" if inner:
                return self.convert(inner[-1])
            case "initializer_list" | "array_initializer":
                return code.Items(self.each(inner))
            case "conditional_expression" | "ternary_expression":
                then, otherwise = self.field(node, "consequence"), self.field(node, "alternative")
                return code.If(self.field(node, "condition"), then, otherwise)
            case "unary_expression" | "pointer_expression" if inner:
                return code.Unary(operator, self.convert(inner[-1]))
            case "binary_expression":
                left, right = self.field(node, "left"), self.field(node, "right")
                return _as_containment(left, node) or code.Binary(operator, left, right)
            case "assignment_expression":
                target, value = self.field(node, "left"), self.field(node, "right")
                return code.Assign(target, value, operator[:-1])
            case "update_expression" if inner:
                target, last = self.convert(inner[0]), node.children[-1]
                sign = (node.children[0] if last.is_named else last).type[0]
                return code.Assign(target, code.Literal(1), sign, gives_old_value=not last.is_named)
            case "comma_expression" | "ERROR":
                return self.block(inner)
        return code.Node()


def _as_containment(search: code.Node, comparison: Syntax) -> code.Node | None:
    """`text.indexOf(x) >= 0` and `text.find(x) != npos` both ask `text.contains(x)`."""
    match search:
        case code.Call(code.Member(base, "indexOf" | "find"), [sought]):
            bound = re.sub(r"\s|.*::", "", field_text(comparison, "right")[:40])
            if (test := field_text(comparison, "operator") + bound) in _IS_FOUND:
                contains = code.Call(code.Member(base, "contains"), (sought,))
                return contains if _IS_FOUND[test] else code.Unary("!", contains)
    return None
