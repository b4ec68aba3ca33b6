"""What lint should say of a grammar, beyond its guesses and what it says of any spec."""

from collections.abc import Container, Iterator

from lexls.dialects.antlr.calls import CallGraph
from lexls.dialects.antlr.grammar import Grammar, Production
from lexls.dialects.antlr.lexer_class import Setting
from lexls.dialects.antlr.variants import Variant
from lexls.dialects.hints import unused_hints
from lexls.errors import Hint, Problem, Source
from lexls.fixes import delete
from lexls.spec.model import Remark


def on_names(
    source: Source, grammar: Grammar, graph: CallGraph, setting: Setting
) -> Iterator[Remark]:
    yield from grammar.remarks
    yield from _unused_fragments(source, grammar, graph)
    yield from unused_hints(setting.hints, setting.hints_used, grammar.location)


def on_inexact_rules(variants: list[Variant], narrowed: Container[Production]) -> Iterator[Remark]:
    for rule, descends in {each.rule: bool(each.stretches[1:]) for each in variants}.items():
        if rule in narrowed:
            message = (
                f"{rule.name} can read a text in too many ways, so only the first few are tried"
            )
            hint = "make its alternatives exclude each other"
            yield Remark("ambiguous-rule", Problem(rule.location, message, hint, "note"))
        if descends:
            message = (
                f"once {rule.name} nests, the scanner does not go back,"
                " as ANTLR does if an inner part is never closed"
            )
            yield Remark("recursive-rule", Problem(rule.location, message, None, "note"))


def _unused_fragments(source: Source, grammar: Grammar, graph: CallGraph) -> Iterator[Remark]:
    """Those of an imported file, or of one with no tokens, may be there for other grammars."""
    rules = grammar.lexer_rules.values()
    used = set(graph.below(rule.name for rule in rules if not rule.is_fragment))
    called = {name for callees in graph.callees.values() for name in callees}
    for rule in rules if used else ():
        if rule.name not in used and rule.location.source is source:
            fix = delete(f"Delete {rule.name}", rule.whole)
            hint = None if rule.name in called else Hint("delete it", fix)
            message = f"no token uses the fragment {rule.name}"
            yield Remark("unused-definition", Problem(rule.location, message, hint, "warning"))
