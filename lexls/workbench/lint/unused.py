"""Definitions and variables that nothing uses. Those of an import may serve other importers."""

from collections.abc import Iterator

from lexls.compiler.loader import dialect_of
from lexls.spec import actions as act
from lexls.spec.model import Spec
from lexls.spec.names import reachable
from lexls.spec.patterns import Reference
from lexls.workbench.lint.finding import Finding, warning
from lexls.workbench.lint.subject import home_of


def unused_names(spec: Spec) -> Iterator[Finding]:
    if dialect_of(home_of(spec)) is None:  # a reader rewrites rules, so it alone can tell
        yield from _unused_definitions(spec)
        yield from _unused_variables(spec)


def _unused_definitions(spec: Spec) -> Iterator[Finding]:
    home = home_of(spec)
    patterns = {id(pattern): pattern for rule in spec.rules for pattern in rule.patterns()}
    used = {node.name for node in reachable(spec, patterns.values()) if isinstance(node, Reference)}
    for name, definition in spec.definitions.items():
        if name not in used and definition.location.source is home:
            problem = warning(definition.location, f"no rule uses the definition {name}")
            yield Finding("unused-definition", problem)


def _unused_variables(spec: Spec) -> Iterator[Finding]:
    home = home_of(spec)
    values = (value for rule in spec.rules for value in rule.expressions())
    read = {value.name for value in values if isinstance(value, act.Variable)}
    for name, variable in spec.variables.items():
        if name not in read and variable.location.source is home:
            hint = "each change to a variable makes an edit rescan more text"
            problem = warning(variable.location, f"no rule reads the variable {name}", hint)
            yield Finding("unused-variable", problem)
