"""Parses the C or C++ of a flex file."""

import re
from itertools import pairwise

import tree_sitter_cpp

from lexls.dialects.host import code
from lexls.dialects.host.c_family import CFamilyParser
from lexls.dialects.host.parser import Syntax, field_text, parts, text_of
from lexls.dialects.host.preprocessor import Preprocessor
from lexls.dialects.syntax.code_blocks import C_LITERAL

_BARE_BEGIN = re.compile(rf"{C_LITERAL}|\bBEGIN[ \t]+(\w[^;{{}}\n]*)")
# `lookup(word, length) char *word; int length; {`, from before ANSI C
_OLD_STYLE_HEAD = re.compile(
    r"(?<=\w)[ \t]?\(([\w, \t]{1,200}+)\)\s{1,200}+(?:\w[\w \t*,\[\]]{1,200}+;\s{0,200}+){1,20}+\{"
)
_SCALAR = r"(std::)?(string(_view)?|size_t)|auto|bool|char|int|long|unsigned"
_CASTS = ("static_cast", "reinterpret_cast", "const_cast", "dynamic_cast")


class CppParser(CFamilyParser):
    def __init__(self, preprocessor: Preprocessor) -> None:
        super().__init__(tree_sitter_cpp.language())
        self._preprocessor = preprocessor
        self.flags_used = preprocessor.tested
        self._constants_read = 0

    def read_declarations(self, text: str) -> None:
        pending = [self.parse(with_prototypes(self._prepare(text)))]
        while pending:
            node = pending.pop()
            match node.type:
                case "function_definition":
                    self._function(node)
                    continue
                case "declaration":
                    self.program.declare(self.convert(node))
                case "enumerator_list":
                    self.declare_enumerators(parts(node))
                case "field_declaration_list":
                    self._fields(node)
            pending += reversed(parts(node))
        constants = list(self._preprocessor.constants.items())[self._constants_read :]
        self._constants_read += len(constants)
        for name, body in constants:
            for declaration in parts(self.parse(f"const int {name} = {body};")):
                self.program.declare(self.convert(declaration))

    def read_action(self, text: str) -> tuple[code.Node, bool]:
        root = self.parse(f"void action() {{\n{self._prepare(text)}\n;}}")
        functions = [node for node in parts(root) if node.type == "function_definition"]
        body = self.field(functions[0], "body") if functions else self.block(parts(root))
        return body, not root.has_error

    def _prepare(self, text: str) -> str:
        expanded = self._preprocessor.expand(self._preprocessor.strip(text))
        return _BARE_BEGIN.sub(
            lambda found: f"BEGIN({found[1]})" if found[1] else found[0], expanded
        )

    def translate(self, node: Syntax) -> code.Node:
        inner = parts(node)
        match node.type:
            case "declaration":
                return self._declaration(node)
            case "condition_clause" if inner and inner[-1].type == "declaration":
                name = _declared_name(inner[-1].child_by_field_name("declarator"))
                return code.Block((*self.each(inner), code.Name(name)))
            case "switch_statement":
                body = self.block(parts(node.child_by_field_name("body")))
                return code.Switch(self.field(node, "condition"), body)
            case "try_statement" if inner and inner[-1].type == "catch_clause":
                handler = code.Case(code.Name("_"), None, self.field(inner[-1], "body"))
                return code.Match(self.field(node, "body"), (), (handler,))
            case "case_statement":
                value = node.child_by_field_name("value")
                label = code.Label(self.convert(value) if value else None)
                return code.Block((label, *self.block(inner[bool(value) :]).items))
            case "qualified_identifier" | "template_function":
                qualifier, _, name = _without_templates(text_of(node)).rpartition("::")
                return code.Name(name, qualifier)
            case "field_expression":
                return code.Member(self.field(node, "argument"), field_text(node, "field"))
            case "subscript_expression":
                indices = parts(node.child_by_field_name("indices"))
                return code.Index(
                    self.field(node, "argument"), self.convert(indices[0] if indices else None)
                )
            case "call_expression":
                return self._call(node)
            case "new_expression" | "compound_literal_expression":
                name = _without_templates(field_text(node, "type")).rpartition("::")[2]
                return code.Construct(name, self.each(parts(inner[-1] if inner else None)))
            case "concatenated_string":
                pieces = (self.string(part) for part in inner if part.type == "string_literal")
                return code.Literal("".join(pieces))
            case "initializer_pair":
                return self.field(node, "value")
            case "sizeof_expression":
                return code.Unary("sizeof", self.field(node, "value"))
        return super().translate(node)

    def _call(self, node: Syntax) -> code.Node:
        function = node.child_by_field_name("function")
        arguments = self.each(parts(node.child_by_field_name("arguments")))
        is_cast = function is not None and (
            text_of(function).startswith(_CASTS)
            or function.type in ("primitive_type", "parenthesized_expression")
        )
        if is_cast and len(arguments) == 1:
            return arguments[0]
        return code.Call(self.convert(function), arguments)

    def _declaration(self, node: Syntax) -> code.Node:
        qualifiers = {text_of(part) for part in parts(node) if part.type == "type_qualifier"}
        declared = []
        for declarator in node.children_by_field_name("declarator"):
            value = declarator.child_by_field_name("value") or node.child_by_field_name("value")
            is_constant = bool(qualifiers) and "*" not in field_text(declarator, "declarator")
            name = code.Name(_declared_name(declarator))
            if declarator.type == "function_declarator":
                declared.append(code.Declare(name, self._direct_initialiser(declarator)))
            elif value and value.type == "argument_list":
                made = code.Construct(field_text(node, "type"), self.each(parts(value)))
                declared.append(code.Declare(name, made))
            else:
                given = value and self._initialiser(node, declarator, value)
                declared.append(code.Declare(name, given, is_constant))
        if text_of(node).startswith("static"):  # it outlives the action that it stands in
            self.program.declare(code.Block(tuple(declared)))
            return code.Block()
        return code.Block(tuple(declared))

    def _initialiser(self, declaration: Syntax, declarator: Syntax, value: Syntax) -> code.Node:
        given = self.convert(value)
        if not isinstance(given, code.Items):
            return given
        if "[" in field_text(declarator, "declarator"):
            return _in_rows(given)
        is_scalar = re.fullmatch(_SCALAR, field_text(declaration, "type"))
        return given.items[0] if is_scalar and given.items else given

    def _direct_initialiser(self, declarator: Syntax) -> code.Node | None:
        """`std::string word(yytext);` reads as a prototype with one unnamed parameter."""
        inside = field_text(declarator, "parameters")[1:-1].strip()
        return code.Name("yytext") if re.fullmatch(r"yytext(\s*,\s*yyleng)?", inside) else None

    def _function(self, node: Syntax) -> None:
        declarator = node.child_by_field_name("declarator")
        while declarator and declarator.type != "function_declarator":
            declarator = next(reversed(parts(declarator)), None)
        if declarator:
            listed = parts(declarator.child_by_field_name("parameters"))
            names = [_declared_name(p.child_by_field_name("declarator")) for p in listed]
            function = code.Function(tuple(map(code.Name, names)), self.field(node, "body"))
            self.program.define(_declared_name(declarator), function)

    def _fields(self, node: Syntax) -> None:
        members = (d for part in parts(node) for d in part.children_by_field_name("declarator"))
        for position, declarator in enumerate(members):
            self.program.field_positions[_declared_name(declarator)] = position


def with_prototypes(text: str) -> str:
    return _OLD_STYLE_HEAD.sub(_as_prototype, text)


def _as_prototype(head: re.Match[str]) -> str:
    names = re.findall(r"\w+", head[1])
    if not set(names) <= set(re.findall(r"\w+", head[0].partition(")")[2])):
        return head[0]
    return f"({', '.join(f'int {name}' for name in names)}) {{"


def _in_rows(array: code.Items) -> code.Items:
    """C lets an array of structs leave out the inner braces: `{"if", IF, "do", DO}`."""
    items = array.items
    words = [i for i, x in enumerate(items) if isinstance(getattr(x, "value", None), str)]
    width = words[1] - words[0] if words[1:] else 1
    if width == 1 or any(later - earlier != width for earlier, later in pairwise(words)):
        return array
    return code.Items(tuple(code.Items(items[i : i + width]) for i in range(0, len(items), width)))


def _declared_name(declarator: Syntax | None) -> str:
    while declarator and not declarator.type.endswith("identifier"):
        inner = declarator.child_by_field_name("declarator")
        declarator = inner or next(iter(parts(declarator)), None)
    return text_of(declarator).rpartition("::")[2]


def _without_templates(name: str) -> str:
    return re.sub(r"<.*>|\s", "", name[:500])
