"""Writes overrides, so that each parses whatever the names in it."""

import re
from collections.abc import Sequence

from lexls.errors import Location
from lexls.spec import actions as act
from lexls.spec.model import Severity
from lexls.spec.native.hint_parser import HOST_NAME
from lexls.spec.native.pattern_writer import quote
from lexls.spec.native.writer import write_actions
from lexls.spec.selection import addresses

_BARE = re.compile(r"[\w.]+(?::[0-9]+){0,2}", re.ASCII)


def const(name: str, value: bool | int | str) -> str:
    return f"%const {name} = {constant(value)}"


def condition(text: str, holds: bool) -> str:
    return const(quote(text), holds)


def helper(name: str, *actions: act.Action, parameters: Sequence[str] = ()) -> str:
    listed = f"({', '.join(parameters)})" if parameters else ""
    return f"%helper {name}{listed} -> {write_actions(actions) or 'none'}"


def severity(name: str, level: Severity | None) -> str:
    return f"%severity {name} = {level or 'none'}"


def role(kind: str, name: str, role: str) -> str:
    """`kind` is `token` or `state`."""
    return f"%role {kind} {selector_word(name)} = {role}"


def rule_role(rule: Location, role: str) -> str:
    return f"%role rule {address_of(rule)} = {role}"


def replace(rule: Location, *actions: act.Action) -> str:
    return f"%replace rule {address_of(rule)} -> {write_actions(actions)}"


def extend(rule: Location, *actions: act.Action) -> str:
    """The rule does what it did, and then `actions`."""
    return extend_all([rule], *actions)


def extend_all(rules: Sequence[Location], *actions: act.Action) -> str:
    more = f", {write_actions(actions)}" if actions else ""
    return f"%replace rule {' '.join(map(address_of, rules))} -> ...{more}"


def drop(rule: Location) -> str:
    return f"%drop rule {address_of(rule)}"


def drop_state(name: str) -> str:
    return f"%drop state {selector_word(name)}"


def entry(name: str) -> str:
    return f"%entry {name}"


def constant(value: bool | int | str) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def can_name(name: str) -> bool:
    """Whether `%helper`, `%const` and `%severity` can: an OCaml operator has no such name."""
    return HOST_NAME.fullmatch(name) is not None and not name.startswith("'")


def address_of(rule: Location) -> str:
    """The loader shortens it, once it knows all the rules."""
    return selector_word(addresses(rule)[-1])


def selector_word(name: str) -> str:
    return name if _BARE.fullmatch(name) else quote(name)
