"""The watches that keep the answer to each `after(...)` test in its variable."""

from collections.abc import Iterator

from lexls.compiler.flatten import Scope
from lexls.compiler.pools import Pools
from lexls.machine.tables import UNCHANGED, Watch
from lexls.spec.after import PASSED_OVER, emits, is_under


def watches(scope: Scope, pools: Pools) -> Iterator[Watch]:
    """A later one wins, so a token that a test lists is never passed over."""
    styles = list(dict.fromkeys(emits(scope.spec))) if scope.after else []
    roles = dict.fromkeys(["text", "error", *(emit.role for emit in styles if emit.role)])
    names = {pools.string(emit.name): emit.name for emit in styles if emit.name}
    for emit in styles:
        names |= {pools.string(emit.name or "", name): name for name, _ in scope.fillings(emit)}
    for test, variable in scope.after.items():
        yield Watch(variable, 0, 0, False)
        for role in roles:
            if is_under(role, test.targets + PASSED_OVER):
                value = is_under(role, test.targets) or UNCHANGED
                yield Watch(variable, pools.string(role), 0, value)
        yield from (
            Watch(variable, 0, n, True) for n, name in names.items() if name in test.targets
        )
