"""Finds the code that goes from one enum to another, and the tokens that lead to it."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from lexls import limits
from lexls.dialects.host.parser import parts, text_of
from lexls.dialects.rust.crate import Crate
from lexls.dialects.rust.enums import Leaf, TokenEnum
from lexls.dialects.rust.tree import (
    LOOPS,
    Node,
    arguments,
    field,
    is_call,
    last_name,
    operator_of,
    qualifier,
    receiver,
    walk,
)

_NAMES = ("identifier", "type_identifier")
_FAILURES = ("Err", "Error", "None", "false")


class Trigger(NamedTuple):
    enum: TokenEnum
    leaf: Leaf
    is_callback: bool = False  # or else a test of the token, in the code around the lexer
    is_conditional: bool = False
    branch: Node | None = None  # the code that such a test chooses


class Switches:
    def __init__(self, crate: Crate, enums: list[TokenEnum]) -> None:
        self._crate, self._enums = crate, {enum.node: enum for enum in enums}
        self._callbacks = {
            leaf.callback: Trigger(enum, leaf, is_callback=True)
            for enum in enums
            for leaf in enum.leaves
            if leaf.callback
        }
        self._uses: dict[str, list[Node]] = defaultdict(list)
        self._holders: dict[str, list[Node]] = defaultdict(list)  # variants that may hold a lexer
        for node in crate.nodes:
            if crate.is_use(node):
                self._uses[last_name(node)].append(node)
            elif node.type == "enum_variant":
                self._holders[text_of(field(node, "name"))] += parts(field(node, "body"))

    def morphs(self) -> Iterator[tuple[Trigger | None, TokenEnum | None]]:
        """Each switch, with the enum that it goes to. Either may be unknown."""
        for node in self._crate.nodes if len(self._enums) > 1 else ():
            is_new = is_call(node, "lexer", "lexer_with_extras") and any(
                is_call(part, "remainder") for given in arguments(node) for part in walk(given)
            )
            if is_new or is_call(node, "morph"):
                target, triggers = self._target(node), list(self._triggers(node, set()))
                if not (triggers or is_new or self._only_peeks(node)):
                    yield None, target
                for trigger in triggers:
                    others = [enum for enum in self._enums.values() if enum is not trigger.enum]
                    yield trigger, target or (others[0] if len(others) == 1 else None)

    def bumps(self) -> dict[Leaf, Node]:
        """The tokens on which the code around the lexer reads on by hand, each with that code."""
        calls = (node for node in self._crate.nodes if is_call(node, "bump", "bump_unchecked"))
        triggers = (trigger for call in calls for trigger in self._triggers(call, set()))
        return {trigger.leaf: trigger.branch for trigger in triggers if trigger.branch}

    def tokens_at(self, *kinds: str) -> dict[Leaf, Trigger]:
        """Those on which a loop does one of `kinds`: a type of node, or an operator."""
        found: dict[Leaf, Trigger] = {}
        for node in self._crate.nodes if len(self._enums) > 1 else ():
            is_wanted = (node.type in kinds or operator_of(node) in kinds) and not _fails(node)
            if is_wanted and any(parent.type in LOOPS for parent in self._crate.ancestors(node)):
                found |= {each.leaf: each for each in self._tested(node) or ()}
        return found

    def enum_named(self, name: str, use: Node) -> TokenEnum | None:
        nodes = [node for node, enum in self._enums.items() if enum.name == name]
        found = self._crate.nearest(nodes, use)
        return self._enums[found] if found else None

    def _only_peeks(self, morph: Node) -> bool:
        """Whether it works on a local copy, which never goes back into the lexer."""
        around = list(self._crate.ancestors(morph))
        inside = takewhile(lambda node: node.type != "block", around)
        function = next((node for node in around if node.type == "function_item"), morph)
        return (
            last_name(receiver(morph)) in ("clone", "to_owned")
            and any(node.type == "let_declaration" for node in inside)
            and sum(is_call(node, "morph") for node in walk(function)) == 1
        )

    def _target(self, call: Node) -> TokenEnum | None:
        """By a type that is written on the call, or on what takes its value."""
        if last_name(call) != "morph":
            return self.enum_named(qualifier(call), call)
        types = parts(field(field(call, "function"), "type_arguments"))
        for parent in self._crate.ancestors(call):
            if parent.type == "block":
                break
            types += filter(None, [field(parent, "type")])
            types += self._holders.get(last_name(parent), [])
        names = [node for written in types for node in walk(written) if node.type in _NAMES]
        aliases = filter(None, (field(self._crate.item(name, call), "type") for name in names))
        names += [node for alias in aliases for node in walk(alias) if node.type in _NAMES]
        return next(filter(None, (self.enum_named(text_of(name), call) for name in names)), None)

    def _triggers(
        self, node: Node, seen: set[Node], is_conditional: bool = False
    ) -> Iterator[Trigger]:
        """Those of the nearest test of a token around `node`, or around the calls that reach it."""
        if (tested := self._tested(node)) is not None:
            yield from (t._replace(is_conditional=True) if is_conditional else t for t in tested)
            return
        for parent in [node, *self._crate.ancestors(node)]:
            is_conditional |= _is_plain_if(parent)
            if parent in self._callbacks:
                yield self._callbacks[parent]._replace(is_conditional=is_conditional)
            if parent.type == "function_item":
                is_new = parent not in seen and len(seen) < limits.NESTING
                seen.add(parent)
                for use in self._uses[text_of(field(parent, "name"))] if is_new else ():
                    if self._crate.item(use, self._scope_of(use)) == parent:
                        yield from self._triggers(use, seen, is_conditional)
                return

    def _scope_of(self, use: Node) -> Node:
        around = (self._callbacks.get(node) for node in [use, *self._crate.ancestors(use)])
        return next((trigger.enum.node for trigger in around if trigger), use)

    def _tested(self, node: Node) -> list[Trigger] | None:
        child, is_conditional = node, False
        for parent in self._crate.ancestors(node):
            if parent.type == "function_item":
                break
            is_arm = parent.type == "match_arm" and child == field(parent, "value")
            if is_arm or child == field(parent, "consequence"):
                test = field(parent, "pattern" if is_arm else "condition") or parent
                is_conditional |= is_arm and field(test, "condition") is not None
                variants = [] if "!=" in text_of(test) else list(self._variants_in(test))
                if variants:
                    return [
                        Trigger(enum, leaf, is_conditional=is_conditional, branch=child)
                        for enum, name in variants
                        for leaf in enum.leaves
                        if leaf.variant and leaf.variant.name == name
                    ]
            is_conditional |= _is_plain_if(parent)
            child = parent
        return None

    def _variants_in(self, test: Node) -> Iterator[tuple[TokenEnum, str]]:
        for node in filter(self._crate.is_use, walk(test)):
            name, owner = last_name(node), qualifier(node)
            owners = [enum for enum in self._enums.values() if name in enum.variants]
            enum = self.enum_named(owner, node) if owner else None
            if enum in owners or (not owner and len(owners) == 1 and name not in _FAILURES):
                yield enum or owners[0], name


def _is_plain_if(node: Node) -> bool:
    condition = field(node, "condition") if node.type == "if_expression" else None
    return condition is not None and condition.type != "let_condition"


def _fails(node: Node) -> bool:
    return any(part.child_count == 0 and text_of(part) in _FAILURES for part in walk(node))
