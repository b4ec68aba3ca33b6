"""Writes any spec as one native spec, with its imports and overrides worked in."""

import os
from dataclasses import replace

from lexls import registry
from lexls.spec import actions as act
from lexls.spec.model import Rule, Spec
from lexls.spec.native.writer import write_spec


def native_spec(spec: Spec, folder: str) -> str:
    """`folder` is where it will be saved. A path into lexls' own files would not last."""
    names = {os.path.abspath(path): name for name, path in registry.importable().items()}

    def mention(path: str) -> str:
        name = names.get(os.path.abspath(path))
        if name and not os.path.isfile(os.path.join(folder, name)):
            return name
        return os.path.relpath(path, folder)

    rules = tuple(map(_without_implied_role, spec.rules))
    return write_spec(replace(spec, rules=rules), mention)


def _without_implied_role(rule: Rule) -> Rule:
    """A token that is reported and given no role is an `error` already."""
    return replace(rule, actions=_trimmed(rule.actions, has_role=False))


def _trimmed(actions: tuple[act.Action, ...], has_role: bool) -> tuple[act.Action, ...]:
    kept: list[act.Action] = []
    last_report = max((i for i, x in enumerate(actions) if isinstance(x, act.Report)), default=-1)
    for index, action in enumerate(actions):
        if isinstance(action, act.If):
            sides = (_trimmed(side, has_role) for side in (action.then, action.otherwise))
            kept.append(act.If(action.condition, *sides))
        elif has_role or index > last_report or action != act.Emit("error"):
            kept.append(action)
        has_role |= any(isinstance(x, act.Emit) and bool(x.role) for x in act.walk([action]))
    return tuple(kept)
