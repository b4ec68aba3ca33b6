"""Adds to a lexer's program the definitions of other files that bear on scanning.

The rest stay unknown, as if the project were not there. Following them would cost time, and bring
in conditions that can only be guessed at.
"""

from collections.abc import Container, Iterable
from dataclasses import replace

from lexls.dialects import bounds
from lexls.dialects.host import code
from lexls.dialects.host.parser import TooMuchCodeError
from lexls.dialects.lowering.reports import severity_by_name
from lexls.dialects.project.definitions import (
    Definition,
    Reference,
    movers_of,
    references,
)
from lexls.dialects.project.modules import Module, Resolver
from lexls.dialects.project.outline import Item
from lexls.dialects.project.tables import fill

_SMALL = 150  # nodes: a function that is followed for the sake of one that calls it
_WORDS_DEPTH = 2  # of calls between a look-up and its words
_ACCESSOR = 60  # nodes: one that only sets or gives a variable


class Linker:
    def __init__(
        self, resolver: Resolver, program: code.Program, reserved: Container[str], is_global: bool
    ) -> None:
        """`reserved` names mean something already. `is_global` is for C, in which any file may
        define any name, so that a match proves less."""
        self._resolver, self._program, self._reserved = resolver, program, reserved
        self._is_global = is_global
        self._definitions: dict[tuple[object, ...], Definition | None] = {}
        self.taken: dict[Definition, None] = {}
        self.problems: list[str] = []
        self.look_ups: list[Definition] = []  # whatever is given a word, and what that uses
        self._own_movers = movers_of(program)

    def link(self, actions: list[code.Node], look_ups: Container[code.Node]) -> list[code.Node]:
        """`look_ups` are the names, in calls, that may be given a word to look up."""
        roots = list(dict.fromkeys([*actions, *self._program.roots()]))
        uses: dict[code.Node, Definition] = {}
        for reference in (each for root in roots for each in references(root)):
            is_far = reference.node in look_ups
            if definition := self._find(None, reference, is_far, 0):
                uses[reference.node] = definition
                self.look_ups += definition.closure() if is_far else []
        stored = _stored_and_read(set(uses.values()), roots)
        for node, definition in uses.items():
            if self._bears(definition, node in look_ups, stored):
                self._take(definition)
        # An object is followed whole, or what one method does would be lost on the others.
        objects = {each.module for each in self.taken if each.module.is_object and each.functions}
        for definition in uses.values():
            if definition.module in objects and _is_accessor(definition):
                self._take(definition)
        names = self._names(uses)
        self._program.rewrite(names)
        for definition in self.taken:
            self._add(definition)
        linked = {action: code.rewritten(action, names) for action in dict.fromkeys(actions)}
        return [linked[action] for action in actions]

    def _find(
        self, within: Module | None, reference: Reference, far: bool, depth: int
    ) -> Definition | None:
        if not self._may_be_elsewhere(within, reference):
            return None
        name, owner, call = reference.node.name, reference.owner, reference.call
        module = self._resolver.resolve(within, owner, name, far and not name.isupper())
        if not module:
            return None
        functions = module.named(name, "function")
        variables = module.named(name, "variable", "macro")
        items = functions if functions and (call or not variables) else variables[-1:]
        key = (module, *items)
        if items and key not in self._definitions and depth < bounds.CALL_DEPTH:
            self._definitions[key] = definition = self._parse(module, name, items)
            if definition:
                self._follow(definition, far and depth < bounds.FAR_DEPTH, depth + 1)
        return self._definitions.get(key)

    def _may_be_elsewhere(self, within: Module | None, reference: Reference) -> bool:
        node, owner, call = reference
        if node.name in self._reserved or node.name.startswith(("yy", "zz")):
            return False
        is_function, variable = (
            node.name in self._program.functions,
            self._program.variables.get(node.name),
        )
        if not self._is_global:
            is_lexers = owner in ("", "this") and not (within and within.prefix)
            return not (is_lexers and (is_function or variable))
        is_defined = is_function or (variable and variable.value)  # and not just `extern`
        is_field = isinstance(node, code.Member) and not call
        return not (is_defined or is_field or (call and _reports(node.name)))

    def _follow(self, definition: Definition, far: bool, depth: int) -> None:
        for root in definition.program.roots():
            for reference in references(root):
                if used := self._find(definition.module, reference, far, depth):
                    definition.uses[reference.node] = used

    def _parse(self, module: Module, name: str, items: list[Item]) -> Definition | None:
        if len(self._definitions) >= bounds.DEFINITIONS:
            self._note(f"at most {bounds.DEFINITIONS} definitions in other files are read")
            return None
        try:
            program = self._read(module, items)
            if _may_be_filled(program.variables.get(name)) and (fillers := module.fillers(name)):
                fill(program, name, self._read(module, fillers))
        except TooMuchCodeError as error:
            self._note(f"`{name}` in {module.source.path} is not read: {error}")
            return None
        return Definition(module, name, program)

    def _read(self, module: Module, items: list[Item]) -> code.Program:
        parser = self._resolver.parser
        parser.program = code.Program()
        parser.read_declarations(self._resolver.text_of(module, items))
        return parser.program

    def _bears(self, definition: Definition, is_look_up: bool, stored: set[str]) -> bool:
        has_words = any(each.has_words for each in definition.closure(_WORDS_DEPTH))
        is_inherited = not (self._is_global or definition.module.prefix)
        if variable := definition.variable:
            is_flag = isinstance(variable.value, code.Literal) and not self._is_global
            return has_words or (not variable.is_constant and (is_inherited or is_flag))
        if any(each.moves or each.called & self._own_movers for each in definition.closure()):
            return True
        if _reports(definition.name):
            return False
        if (is_look_up or is_inherited) and (has_words or definition.gives_constant):
            return True
        return _is_accessor(definition) and not stored.isdisjoint(_variables(definition))

    def _take(self, definition: Definition) -> None:
        if definition in self.taken:
            return
        self.taken[definition] = None
        for node, used in definition.uses.items():
            is_certain = isinstance(node, code.Name) or not self._is_global
            is_small = len(used.nodes) < _SMALL and not _reports(used.name)
            if used.is_opaque:
                continue
            if used.variable or (is_certain and is_small) or self._bears(used, True, set()):
                self._take(used)

    def _names(self, uses: dict[code.Node, Definition]) -> dict[code.Node, code.Node]:
        taken = {node: code.Name(d.linked_name) for node, d in uses.items() if d in self.taken}
        return {node: _linked(node, name) for node, name in taken.items()}

    def _add(self, definition: Definition) -> None:
        program, own, name = self._program, definition.program, definition.linked_name
        own.rewrite(self._names(definition.uses))
        for function in definition.functions:
            program.define(name, function)
            program.borrowed.add(function)
        for other, declaration in own.variables.items():  # with its static and captured ones
            known_as = name if other == definition.name else other
            target = code.Name(known_as)
            program.declare(code.Declare(target, declaration.value, declaration.is_constant))
        program.statements += own.statements if definition.variable else []
        program.growing |= {name} if own.growing else set()
        program.field_positions = own.field_positions | program.field_positions

    def _note(self, problem: str) -> None:
        if problem not in self.problems:
            self.problems.append(problem)


def _reports(function: str) -> bool:
    """Its name is a clearer sign of an error than its code."""
    return severity_by_name(function, ["message"]) is not None


def _linked(node: code.Node, name: code.Name) -> code.Node:
    if isinstance(node, code.Construct):  # its constructor is called, and it stays what it was
        return code.Block((code.Call(name, node.arguments), replace(node)))
    return name


def _may_be_filled(variable: code.Declare | None) -> bool:
    return variable is not None and not isinstance(variable.value, code.Literal | code.Items)


def _is_accessor(definition: Definition) -> bool:
    functions = (each for each in definition.closure() if each.functions)
    return all(
        len(each.nodes) < _ACCESSOR * len(each.functions)
        and not any(isinstance(node, code.Loop) for node in each.nodes)
        for each in functions
    )


def _variables(definition: Definition) -> set[str]:
    return set[str]().union(*_accesses(_functions(definition)))


def _functions(definition: Definition) -> list[code.Node]:
    return [function for each in definition.closure() for function in each.functions]


def _accesses(roots: Iterable[code.Node]) -> tuple[set[str], set[str]]:
    """The variables that are assigned, and those that are read."""
    assigned, read = set[str](), set[str]()
    for root in roots:
        targets = {node.target for node in root.walk() if isinstance(node, code.Assign)}
        for node, _, call in references(root):
            if not call and node.name != "this":
                (assigned if node in targets else read).add(node.name)
    return assigned, read


def _stored_and_read(called: set[Definition], roots: list[code.Node]) -> set[str]:
    """The variables by which the lexer remembers something, with the help of other files."""
    accessors = [_accesses(_functions(each)) for each in called if _is_accessor(each)]
    if not accessors:
        return set()
    assigned, read = _accesses(roots)
    for sets, gives in accessors:
        assigned |= sets
        read |= gives - sets
    unfollowed = (f for each in called if not _is_accessor(each) for f in _functions(each))
    return assigned & read - _accesses(unfollowed)[0]
