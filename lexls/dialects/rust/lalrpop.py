"""The whole way from a LALRPOP grammar to a spec of its built-in lexer."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import NamedTuple

from lexls import effort, limits
from lexls.automata import regex as rx
from lexls.automata.unicode import shorthand_set
from lexls.dialects.languages import Languages
from lexls.dialects.readers import Files
from lexls.dialects.rust.assertions import assertions_in
from lexls.dialects.rust.attributes import attributed, conditions_of, is_compiled
from lexls.dialects.rust.finishing import painted, with_plain_line_breaks
from lexls.dialects.rust.lalrpop_syntax import Entry, Grammar, Nonterminal, Token, parse_grammar
from lexls.dialects.rust.ledger import Ledger
from lexls.dialects.rust.literals import read_literal
from lexls.dialects.rust.regexes import fixed_text, parse_regex
from lexls.dialects.rust.tree import parse
from lexls.errors import Location, Source, SpecError, spec_error
from lexls.spec import actions as act
from lexls.spec.model import INITIAL, Hints, Rule, Spec, State


class _Terminal(NamedTuple):
    rung: int
    literal: Token
    name: str | None


def read(source: Source, hints: Hints, files: Files) -> Spec:
    grammar, ledger = parse_grammar(source), Ledger(hints)
    if grammar.extern_enum:
        raise _external(grammar.extern_enum, source, files)
    if hints.entry not in (None, INITIAL):
        raise spec_error(grammar.location, f"%entry names {hints.entry}, but LALRPOP has no states")
    terminals = _terminals(grammar, list(_compiled(grammar, ledger)))
    if len(terminals) > limits.RULES:
        message = f"a spec may have at most {limits.RULES:,} rules"
        raise spec_error(terminals[limits.RULES].literal.location, message)
    terminals.sort(key=lambda terminal: (terminal.rung, terminal.literal.kind == "regex"))
    rules = list(map(_rule, terminals))
    if all(terminal.name for terminal in terminals):
        rules.insert(
            0, Rule(rx.Repeat(rx.Chars(shorthand_set("s")), 1, None), (), grammar.location)
        )
    name, states = PurePath(source.path).stem, {INITIAL: State(False, grammar.location)}
    rules = with_plain_line_breaks(rules, Languages(Spec(name, (), states)))
    return painted(Spec(name, tuple(rules), states), ledger)


def _external(enum: Location, source: Source, files: Files) -> SpecError:
    near = files.project(source).beside(".rs")
    lexers = [
        each.path for each in near if f"enum {enum.text}" in each.text and "Logos" in each.text
    ]
    hint = f"give the Rust file in which `{enum.text}` derives Logos, or else write a .lexls spec"
    message = "this grammar takes its tokens from an external lexer"
    return spec_error(enum, message, f"give {lexers[0]} instead" if lexers else hint)


def _compiled(grammar: Grammar, ledger: Ledger) -> Iterator[Nonterminal]:
    """Without what `cfg` leaves out, and the macros that nothing uses."""

    def is_kept(attributes: list[Location]) -> bool:
        for place in attributes:
            items = attributed(parse(f"#{place.text} struct S;")) if "cfg" in place.text else ()
            conditions = [each for _, parsed in items for each in conditions_of(parsed)]
            if not is_compiled(conditions, place, ledger):
                return False
        return True

    kept = [
        each._replace(alternatives=[a for a in each.alternatives if is_kept(a.attributes)])
        for each in grammar.nonterminals
        if is_kept(each.attributes)
    ]
    macros = {each.name: each for each in kept if each.is_macro}
    for nonterminal in (used := [each for each in kept if not each.is_macro]):
        names = (symbol.word for each in nonterminal.alternatives for symbol in each.symbols)
        used += [macros.pop(name) for name in names if name in macros]
        yield nonterminal


def _terminals(grammar: Grammar, nonterminals: list[Nonterminal]) -> list[_Terminal]:
    """The entries of the `match` block. Its `_` stands for the rules' other literals."""
    entries = [(rung, entry) for rung, own in enumerate(grammar.rungs) for entry in own]
    others = next((rung for rung, e in entries if e.literal.word), None if grammar.rungs else 0)
    entries = [(rung, entry) for rung, entry in entries if entry.literal.is_literal]
    known = {_key(entry.terminal) for _, entry in entries if entry.terminal}
    for alternative in (each for own in nonterminals for each in own.alternatives):
        for symbol in alternative.symbols:
            if symbol.is_literal and _key(symbol) not in known:
                if others is None:
                    hint = "add it to the block, or end the block with `_`"
                    raise spec_error(symbol.location, "the `match` block lacks this terminal", hint)
                known.add(_key(symbol))
                entries.append((others, Entry(symbol, symbol)))
    if not entries:
        raise spec_error(grammar.location, "this grammar has no terminals")
    names = _names_of_regexes(nonterminals)
    return [
        _Terminal(rung, literal, named and names.get(_key(named), named.location.text))
        for rung, (literal, named) in entries
    ]


def _names_of_regexes(nonterminals: list[Nonterminal]) -> dict[tuple[str, str], str]:
    """A regex that stands alone, as in `Num = r"[0-9]+"`, is known by the nonterminal."""
    names: dict[tuple[str, str], str] = {}
    for nonterminal in nonterminals:
        own = nonterminal.alternatives
        lone = [each.symbols[0] for each in own if len(each.symbols) == 1 and each.is_plain]
        regexes = [symbol for symbol in lone if symbol.kind == "regex"]
        if len(lone) == len(own) and len(regexes) in (1, len(own)):
            for regex in regexes:
                names.setdefault(_key(regex), nonterminal.name)
    return names


def _key(terminal: Token) -> tuple[str, str]:
    return terminal.kind, terminal.word or read_literal(terminal.location).text


def _rule(terminal: _Terminal) -> Rule:
    literal = read_literal(terminal.literal.location)
    effort.blame(literal.location)
    actions = (act.Emit(None, terminal.name),) if terminal.name else ()
    if terminal.literal.kind == "quoted":
        return Rule(fixed_text(literal), actions, literal.location)
    parsed = parse_regex(literal)
    for places, what in (
        (parsed.lazy_repeats, "lazy repeats"),
        (parsed.named_groups, "named groups"),
        ([each.location for each in assertions_in(parsed.pattern)], "anchors or boundaries"),
    ):
        if places:
            raise spec_error(places[0], f"LALRPOP allows no {what}")
    return Rule(parsed.pattern, actions, literal.location)
