"""What counts of a function that is taken from another file."""

from lexls.dialects.host import code
from lexls.dialects.lowering.paths import Fork, Leaf, Path, Tree, each_leaf, leaves
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.token_names import token_name
from lexls.dialects.lowering.values import Symbol, Unknown, Value


def trusted(run: Run, before: Path, tree: Tree, otherwise: Value) -> Tree:
    """Its checks are left out: they are on its own data, which is followed only in part."""

    def without_report(leaf: Leaf) -> Leaf:
        outcome = leaf.path.outcome._replace(report=before.outcome.report)
        return leaf._replace(path=leaf.path.doing(outcome))

    kept = _pruned(run, tree, _listed_tokens(run))
    return each_leaf(kept, without_report) if kept else Leaf(before, otherwise)


def _pruned(run: Run, tree: Tree, listed: set[str | None]) -> Tree | None:
    if isinstance(tree, Leaf):
        not_found = [Symbol(name) for name in run.file.host.raising_look_ups.values()]
        return None if tree.signal in ("throw", "stop") and tree.value not in not_found else tree
    yes, no = _pruned(run, tree.yes, listed), _pruned(run, tree.no, listed)
    if not (yes and no):
        return yes or no
    if isinstance(tree.test, Unknown):  # such as whether this version of the language has the word
        sides = [s for s in (yes, no) if any(token_name(x.value) in listed for x in leaves(s))]
        if len(sides) == 1:
            return sides[0]
    return Fork(tree.test, yes, no)


def _listed_tokens(run: Run) -> set[str | None]:
    """What the tables give for the lexeme."""
    word = run.lexeme.word
    entries = (table.get(word) for table in run.setting.tables.values() if word)
    return {code.name_of(entry) for entry in entries if entry} - {None}
