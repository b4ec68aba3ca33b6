"""Definitions and variables that nothing uses. Those of an import may serve other importers."""

from collections import defaultdict
from collections.abc import Iterator

from lexls.compiler.loader import dialect_of
from lexls.errors import Hint
from lexls.spec import actions as act
from lexls.spec.model import Spec
from lexls.spec.names import reachable
from lexls.spec.patterns import Reference
from lexls.workbench.lint.finding import Finding, warning
from lexls.workbench.lint.mending import deleting
from lexls.workbench.lint.subject import home_of
from lexls.workbench.wording import listed

_MOST_DELETED = 20  # a definition goes with the other unused ones that need it


def unused_names(spec: Spec) -> Iterator[Finding]:
    if dialect_of(home_of(spec)) is None:  # a reader rewrites rules, so it alone can tell
        yield from _unused_definitions(spec)
        yield from _unused_variables(spec)


def _unused_definitions(spec: Spec) -> Iterator[Finding]:
    home = home_of(spec)
    patterns = {id(pattern): pattern for rule in spec.rules for pattern in rule.patterns()}
    used = {node.name for node in reachable(spec, patterns.values()) if isinstance(node, Reference)}
    unused = {name: each for name, each in spec.definitions.items() if name not in used}
    users = defaultdict(list)
    for name, definition in unused.items():
        for node in definition.pattern.walk():
            if isinstance(node, Reference):
                users[node.name].append(name)
    for name, definition in unused.items():
        if definition.location.source is home:
            names = [name]
            for each in names:  # grows
                names += [user for user in dict.fromkeys(users[each]) if user not in names]
                if len(names) > _MOST_DELETED:
                    break
            places = [unused[each].location for each in names]
            can_go = len(names) <= _MOST_DELETED and all(each.source is home for each in places)
            fixes = deleting(spec, f"Delete {listed(names)}", *places) if can_go else []
            message, hint = f"no rule uses the definition {name}", Hint("delete it", *fixes)
            yield Finding("unused-definition", warning(definition.location, message, hint))


def _unused_variables(spec: Spec) -> Iterator[Finding]:
    home = home_of(spec)
    values = (value for rule in spec.rules for value in rule.expressions())
    read = {value.name for value in values if isinstance(value, act.Variable)}
    actions = (action for rule in spec.rules for action in act.walk(rule.actions))
    assigned = {action.variable for action in actions if isinstance(action, act.Assign)}
    for name, variable in spec.variables.items():
        if name not in read and variable.location.source is home:
            fixes = [] if name in assigned else deleting(spec, f"Delete {name}", variable.location)
            hint = Hint("each change to a variable makes an edit rescan more text", *fixes)
            problem = warning(variable.location, f"no rule reads the variable {name}", hint)
            yield Finding("unused-variable", problem)
