"""Parses the Java of a JFlex or JLex file."""

import re

import tree_sitter_java

from lexls.dialects.host import code
from lexls.dialects.host.c_family import CFamilyParser
from lexls.dialects.host.parser import Syntax, field_text, parts, text_of


class JavaParser(CFamilyParser):
    def __init__(self) -> None:
        super().__init__(tree_sitter_java.language())

    def read_declarations(self, text: str) -> None:
        members = re.sub(r"(?m)^[ \t]*(?:import|package)\s.*", "", text)
        pending = [self.parse(f"class Lexer {{\n{members}\n}}")]
        while pending:
            node = pending.pop()
            match node.type:
                case "method_declaration":
                    self._method(node)
                case "constructor_declaration":
                    self._method(node)
                    pending += reversed(parts(node))
                case "field_declaration" | "constant_declaration":
                    self.program.declare(self.convert(node))
                case "static_initializer" | "block" | "constructor_body":
                    self.program.statements.append(self.block(parts(node)))
                case _:
                    self.declare_enumerators([p for p in parts(node) if p.type == "enum_constant"])
                    pending += reversed(parts(node))

    def read_action(self, text: str) -> tuple[code.Node, bool]:
        root = self.parse(f"{{\n{text}\n}}")
        return self.block(parts(root)), not root.has_error

    def translate(self, node: Syntax) -> code.Node:
        match node.type:
            case "local_variable_declaration" | "field_declaration" | "constant_declaration":
                return self._declaration(node)
            case "switch_expression":
                body = self.block(parts(node.child_by_field_name("body")))
                return code.Switch(self.field(node, "condition"), body)
            case "switch_block_statement_group" | "class_body" | "constructor_body":
                return self.block(parts(node))
            case "switch_rule":
                *labels, result = self.block(parts(node)).items or [code.Block()]
                return code.Block((*labels, code.Jump("break", result)))
            case "yield_statement":
                return code.Jump("break", self.block(parts(node)))
            case "switch_label":
                return code.Block(tuple(map(code.Label, self.each(parts(node)) or [None])))
            case "field_access":
                return code.Member(self.field(node, "object"), field_text(node, "field"))
            case "array_access":
                return code.Index(self.field(node, "array"), self.field(node, "index"))
            case "array_creation_expression":
                return self.field(node, "value")
            case "method_invocation":
                return code.Call(self._callee(node), self._arguments(node))
            case "object_creation_expression":
                name = field_text(node, "type").partition("<")[0].rpartition(".")[2]
                bodies = self.each(part for part in parts(node) if part.type == "class_body")
                return code.Construct(name, self._arguments(node) + bodies)
        return super().translate(node)

    def _callee(self, node: Syntax) -> code.Node:
        receiver, name = node.child_by_field_name("object"), field_text(node, "name")
        if receiver is None or receiver.type == "this":
            return code.Name(name)
        return code.Member(self.convert(receiver), name)

    def _arguments(self, node: Syntax) -> tuple[code.Node, ...]:
        return self.each(parts(node.child_by_field_name("arguments")))

    def _declaration(self, node: Syntax) -> code.Node:
        modifiers = [text_of(part) for part in parts(node) if part.type == "modifiers"]
        is_final = node.type == "constant_declaration" or "final" in "".join(modifiers).split()
        declared = []
        for declarator in node.children_by_field_name("declarator"):
            value = declarator.child_by_field_name("value")
            name = code.Name(field_text(declarator, "name"))
            declared.append(code.Declare(name, value and self.convert(value), is_final))
        return code.Block(tuple(declared))

    def _method(self, node: Syntax) -> None:
        listed = parts(node.child_by_field_name("parameters"))
        names = tuple(code.Name(field_text(parameter, "name")) for parameter in listed)
        if body := node.child_by_field_name("body"):
            self.program.define(field_text(node, "name"), code.Function(names, self.convert(body)))
