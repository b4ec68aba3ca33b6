"""How much of a text's colouring hangs on a guess, so that the weightiest can come first."""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from pathlib import PurePath

from lexls.automata import regex as rx
from lexls.compiler.loader import Loader, dialect_of
from lexls.compiler.pipeline import compile_spec
from lexls.compiler.sources import Sources
from lexls.errors import Source, SpecError
from lexls.fixes import declare
from lexls.machine.tables import Tables
from lexls.registry import SUFFIX
from lexls.scanner.scan import Scan, Scanned
from lexls.spec import actions as act
from lexls.spec.model import INITIAL, Rule, Spec
from lexls.spec.names import reachable
from lexls.spec.native.pattern_writer import quote
from lexls.workbench.lint.finding import Finding

_OPEN_ENDED = 20  # a pattern that repeats takes about as much text as this many fixed ones
_MOST_TRIALS = 30
_READINGS_TRIED = 2


def widest_first(spec: Spec, guesses: Sequence[Finding]) -> list[Finding]:
    """By what their rules can match, and the rules of the states that they lead to."""
    rules = spec.rules if guesses else ()
    widths = {rule.location: _OPEN_ENDED if _repeats(spec, rule) else 1 for rule in rules}

    def width(finding: Finding) -> int:
        places = {finding.problem.location, *finding.related}
        own = [rule for rule in rules if rule.location in places]
        named = (each for rule in own for each in act.expressions(rule.actions))
        states = {each.name for each in named if isinstance(each, act.StateName)}
        states = states.union(finding.guess.states if finding.guess else ()) - {INITIAL}
        places.update(rule.location for rule in rules if not states.isdisjoint(rule.states))
        return sum(widths.get(place, 0) for place in places)

    return sorted(guesses, key=width, reverse=True)


def _repeats(spec: Spec, rule: Rule) -> bool:
    nodes = reachable(spec, [rule.pattern])
    return any(isinstance(node, rx.Repeat) and node.most is None for node in nodes)


def measured(
    found: list[Finding], source: Source, sources: Sources, tables: Tables, texts: Sequence[str]
) -> list[Finding]:
    """`found`, with first the guesses whose other readings recolour most of `texts`.

    Each reading costs a compile, so only those of the first few guesses are tried.
    """
    loader, before = Loader(sources), [list(_roles(tables, text)) for text in texts]

    def recoloured(override: str) -> int:
        try:
            other = compile_spec(loader.read(_with_override(source, override)))
        except SpecError:
            return 0
        after = (_roles(other, text) for text in texts)
        return sum(
            a != b for pair in zip(before, after, strict=True) for a, b in zip(*pair, strict=True)
        )

    result, trials = [], 0
    for finding in found:
        readings = finding.guess.alternatives[:_READINGS_TRIED] if finding.guess else ()
        if readings and finding.name != "unchecked-error" and trials < _MOST_TRIALS:
            trials += len(readings)
            finding = finding._replace(recolours=max(recoloured(r.override) for r in readings))
        result.append(finding)
    return sorted(result, key=lambda finding: -(finding.recolours or 0))


def _roles(tables: Tables, text: str) -> Iterator[str]:
    """One for each character."""
    tokens = Scan(Scanned(tables, text))
    return chain.from_iterable(repeat(token.role, token.end - token.start) for token in tokens)


def _with_override(source: Source, override: str) -> Source:
    if dialect_of(source):
        name = quote(PurePath(source.path).name)
        return Source(source.path + SUFFIX, f"%import {name}\n{override}\n")
    ((place, text),) = declare(override, source).edits
    return Source(source.path, source.text[: place.start] + text + source.text[place.end :])
