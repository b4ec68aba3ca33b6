"""The whole way from a Rust file with `#[derive(Logos)]` to a spec."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

from lexls import limits
from lexls.automata import regex as rx
from lexls.automata.charset import ANY
from lexls.dialects.languages import Languages, too_complex_at
from lexls.dialects.readers import Files
from lexls.dialects.rust.assertions import WHATEVER_FOLLOWS, with_contexts
from lexls.dialects.rust.crate import Crate
from lexls.dialects.rust.enums import EnumReader, TokenEnum, derives_logos
from lexls.dialects.rust.finishing import painted, with_plain_line_breaks
from lexls.dialects.rust.handwork import GETS_LOST, IS_LOST, UNCLOSED, with_unclosed_tokens_coloured
from lexls.dialects.rust.leaves import LeafReader
from lexls.dialects.rust.ledger import Ledger
from lexls.dialects.rust.modes import Modes
from lexls.dialects.rust.switches import Switches
from lexls.dialects.rust.tree import RustFile
from lexls.errors import Source, SpecError, spec_error
from lexls.spec import actions as act
from lexls.spec.model import INITIAL, Declaration, Hints, Rule, Spec, State
from lexls.spec.patterns import END_OF_TEXT

_DERIVE = re.compile(r"^[^/\n]*?\bderive\s*\([^()]{0,500}\b(Logos)\b", re.MULTILINE)
_UNCLOSED = act.Report("error", UNCLOSED, "opener")


def read(source: Source, hints: Hints, files: Files) -> Spec:
    file, ledger = RustFile(source), Ledger(hints)
    crate = Crate(file, files.project(source))
    enums = _enums(file, crate, ledger)
    spec = Spec(PurePath(source.path).stem, (), {INITIAL: State(False, enums[0].location)})
    languages, switches = Languages(spec), Switches(crate, enums)
    modes = Modes(enums, switches, languages, ledger)
    modes.settle(hints.entry)

    reader = LeafReader(crate, switches, modes, languages, ledger)
    rules = [rule for enum in modes.states for rule in _rules(enum, reader, modes, languages)]
    spec = replace(spec, rules=(*rules, *reader.handwork.rules), states=reader.handwork.states)
    return _without_doubtful_errors(with_unclosed_tokens_coloured(painted(spec, ledger)), modes)


def _enums(file: RustFile, crate: Crate, ledger: Ledger) -> list[TokenEnum]:
    found = [(node, attributes) for node, attributes in crate.enums if derives_logos(attributes)]
    found = [each for each in found if each[0] not in crate.tests] or found
    if len(found) > limits.STATES:
        message = f"a spec may have at most {limits.STATES:,} states"
        raise spec_error(file.place(found[-1][0]), message)
    found.sort(key=lambda each: each[0].start_byte)
    enums = [EnumReader(file, ledger).read(*each) for each in found]
    if not any(enum.leaves for enum in enums):
        raise _no_lexer(file.source, enums)
    for leaf in (leaf for enum in enums for leaf in enum.leaves):
        if leaf.callback:
            crate.add(leaf.callback)
    return [enum for enum in enums if enum.leaves]


def _no_lexer(source: Source, enums: list[TokenEnum]) -> SpecError:
    if enums:
        return spec_error(enums[0].location, "this enum has no #[token] or #[regex]")
    if derive := _DERIVE.search(source.text):
        hint = "an enum that a macro builds cannot be read; write it out"
        return spec_error(source.at(*derive.span(1)), "no enum can be parsed after this", hint)
    hint = "give the file that has the enum of tokens; a hand-written lexer needs a .lexls spec"
    return spec_error(source.at(0), "this Rust file has no enum with #[derive(Logos)]", hint)


def _rules(enum: TokenEnum, reader: LeafReader, modes: Modes, languages: Languages) -> list[Rule]:
    rules: list[Rule] = []
    for leaf in enum.leaves:
        with too_complex_at(leaf.location):
            for pattern, allowed in with_contexts(leaf.pattern):
                made = (
                    reader.rules(enum, leaf, pattern) if allowed and languages.of(pattern) else ()
                )
                context = None if allowed == WHATEVER_FOLLOWS else rx.Chars(allowed)
                rules += (replace(rule, context=context) for rule in made)
    rules = with_plain_line_breaks(rules, languages)
    if enum in modes.entered:
        rules += _last_resorts(enum, modes)
    if any(rule.context for rule in rules):
        # Context counts towards the longest match, so every rule must have as much.
        anything = rx.Chars(WHATEVER_FOLLOWS)
        rules = [
            rule if rule.pattern == END_OF_TEXT else replace(rule, context=rule.context or anything)
            for rule in rules
        ]
    return rules


def _last_resorts(enum: TokenEnum, modes: Modes) -> Iterator[Rule]:
    """The loop around an inner lexer may well take its errors for text."""
    states = (modes.states[enum],)
    if states != (INITIAL,):
        yield Rule(rx.Chars(ANY), (), enum.location, states)
    ending = (_UNCLOSED,) if enum in modes.certain else ()
    yield Rule(END_OF_TEXT, ending, enum.location, states)


def _without_doubtful_errors(spec: Spec, modes: Modes) -> Spec:
    """Past a switch or a callback that was not followed, any text may be valid."""
    actions = (action for rule in spec.rules for action in rule.actions)
    if not (modes.misses_a_switch or GETS_LOST in actions):
        return spec

    def unless_lost(action: act.Action) -> list[act.Action]:
        if isinstance(action, act.Emit) and action.role == "error":
            return [action, act.If(IS_LOST, (act.Emit("text"),))]
        return [act.If(act.Not(IS_LOST), (action,)) if isinstance(action, act.Report) else action]

    place = spec.states[INITIAL].location
    rules = (replace(rule, actions=act.rewrite(rule.actions, unless_lost)) for rule in spec.rules)
    anything = Rule(rx.Chars(ANY), (act.Emit("text"),), place, guard=IS_LOST)
    variables = {IS_LOST.name: Declaration(act.Constant(modes.misses_a_switch), place)}
    return replace(spec, rules=(*rules, anything), variables=variables)
