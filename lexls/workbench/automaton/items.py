"""The patterns to build an automaton from, taken from a spec's state or typed by the user."""

from collections.abc import Sequence
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.compiler.flatten import FlatMode, FlatRule, flatten
from lexls.errors import Source
from lexls.fixes import suggest
from lexls.spec import actions as act
from lexls.spec.expansion import Expander
from lexls.spec.model import INITIAL, Spec, State
from lexls.spec.native.cursor import Cursor
from lexls.spec.native.patterns import PatternParser
from lexls.spec.native.writer import write_expression
from lexls.textfiles import normalise
from lexls.workbench.wording import listed, one_line

_WRITTEN = 70


class SelectionError(Exception):
    """A state or a rule that the spec does not have."""


class Item(NamedTuple):
    pattern: rx.Regex
    tag: str  # what an accepting state calls it; nothing for a lone pattern
    written: str
    at_line_start: bool = False
    is_guarded: bool = False


class Selection(NamedTuple):
    title: str
    items: list[Item]


def from_patterns(texts: Sequence[str], spec: Spec | None = None) -> Selection:
    """Unlike a rule, a pattern may match the empty text. It can use the definitions of `spec`."""
    expander, items = Expander(), []
    for number, text in enumerate(texts, 1):
        source = Source("<pattern>", normalise(text))
        cursor = Cursor(source)
        parser = PatternParser(cursor)
        head, context, at_line_start = parser.anchored()
        if rest := source.text[cursor.at :].strip():
            if rest.startswith("#"):
                hint = 'to match this character, put it in quotes: "#"'
                raise cursor.error("`#` starts a comment", hint, source.text.index("#", cursor.at))
            raise parser.stray("more of the pattern")
        whole = _unmerged(rx.concat(head, context) if context else head)
        scope = spec or Spec("", (), {INITIAL: State(False, source.at(0))})
        pattern = expander.expand(whole, scope, source.at(0, cursor.at))
        tag = f"#{number}" if len(texts) > 1 else ""
        items.append(Item(pattern, tag, one_line(text, _WRITTEN), at_line_start))
    return Selection(f"{len(items)} patterns" if items[1:] else items[0].written, items)


def from_spec(spec: Spec, state: str | None, lines: Sequence[int]) -> Selection:
    """The rules of a state; with `lines`, only those that start there."""
    flat = flatten(spec)

    def chosen(mode: FlatMode) -> list[FlatRule]:
        rules = (flat.rules[index] for index in mode.rules)
        return [rule for rule in rules if not lines or rule.rule.location.line in lines]

    modes = {mode.name: mode for mode in flat.modes}
    if state is None:
        state = next((name for name in modes if lines and chosen(modes[name])), INITIAL)
    if state not in modes:
        hint = suggest(state, modes, f"it has {listed(list(modes))}")
        raise SelectionError(f"it has no state {state}; {hint}")
    rules = chosen(modes[state])
    if absent := set(lines) - {rule.rule.location.line for rule in rules}:
        raise SelectionError(f"no rule of state {state} starts on line {min(absent)}")
    return Selection(one_line(f"{spec.name}, state {state}", _WRITTEN), list(map(_item, rules)))


def _item(flat: FlatRule) -> Item:
    rule = flat.rule
    emits = [a for a in rule.actions if isinstance(a, act.Emit) and not a.capture]
    names = [emit.name for emit in emits if emit.name and "{" not in emit.name]
    reports = any(isinstance(action, act.Report) for action in rule.actions)
    name = [*names, *(emit.role for emit in emits if emit.role), "error" if reports else "rule"][0]
    written = rule.location.text + (f" %when {write_expression(rule.guard)}" if rule.guard else "")
    tag = f"{one_line(name, 24)}:{rule.location.line}"
    return Item(
        flat.pattern, tag, one_line(written, _WRITTEN), rule.at_line_start, bool(rule.guard)
    )


def _unmerged(pattern: rx.Regex) -> rx.Regex:
    """Keeps `a|b` from becoming `[ab]`, so that the automata are those of the textbooks."""
    if isinstance(pattern, rx.Choice):
        return rx.Choice(tuple(rx.Concat((_unmerged(part),)) for part in pattern.parts))
    return pattern.map(_unmerged)
