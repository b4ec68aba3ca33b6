"""Turns the text of a native spec into a `Spec`, and reports all the errors it can in one run."""

import re
from collections.abc import Callable, Container
from dataclasses import replace
from pathlib import PurePath

from lexls import effort, limits
from lexls.errors import Location, Problem, Source, SpecError
from lexls.roles import Styles
from lexls.spec.checks import check
from lexls.spec.imports import merge
from lexls.spec.model import INITIAL, Embedding, Hints, Remark, Spec, State
from lexls.spec.names import captures_of, resolve_names
from lexls.spec.native.actions import MISSPELT_ROLE
from lexls.spec.native.cursor import Cursor, suggest
from lexls.spec.native.header import Header, HeaderParser
from lexls.spec.native.patterns import HEADER_LINE
from lexls.spec.native.rules import RuleParser
from lexls.spec.overrides import Words, apply_overrides
from lexls.spec.sharing import share_rules

Importer = Callable[[str, Location, Hints], Spec]
_HEADER_END = re.compile(r"%%|\Z")
_END = re.compile(r"\Z")
_NEXT_HEADER_LINE = re.compile(rf"\Z|[ \t]*(?:{HEADER_LINE.pattern})")
_NEXT_RULE = re.compile(r"(?![ \t]*(?:[|,)]|->))")


def parse(source: Source, load: Importer) -> Spec:
    """`load` gives the spec that an `%import` or `%embed` names."""
    cursor, problems = Cursor(source), list[Problem]()
    header_parser, rules = HeaderParser(cursor), RuleParser(cursor)
    header = header_parser.header
    _parse_items(cursor, header_parser.item, _HEADER_END, _NEXT_HEADER_LINE, problems)
    if not cursor.take("%%") and not header.imports and not problems:
        hint = "add a line with %%, then rules such as: [0-9]+ -> number"
        problems.append(Problem(source.at(len(source.text)), "this spec has no rules", hint))
    _parse_items(cursor, rules.item, _END, _NEXT_RULE, problems)
    for block in rules.open_blocks:
        problems.append(Problem(block.opener, "this block is never closed", "end it with }"))

    try:
        spec = _assemble(source, header, rules, load, problems)
    except SpecError as error:
        raise _failure([*problems, *error.problems]) from None
    if problems:
        raise _failure(problems)
    styled = Styles(spec.facts).own
    remarks = (r for r in cursor.remarks if not _is_about(r, styled))
    return replace(spec, remarks=(*remarks, *spec.remarks))


def _is_about(remark: Remark, roles: Container[str]) -> bool:
    """A role that has a `%style` is meant, however it is spelt."""
    return remark.name == MISSPELT_ROLE and remark.problem.location.text in roles


def _parse_items(
    cursor: Cursor,
    item: Callable[[], None],
    end: re.Pattern[str],
    next_item: re.Pattern[str],
    problems: list[Problem],
) -> None:
    cursor.skip_space()
    while not cursor.sees(end):
        effort.blame(cursor.source.at(cursor.at))
        effort.spend(50)
        try:
            item()
        except SpecError as error:
            problems += error.problems
            if len(problems) >= limits.PROBLEMS_PER_SPEC:
                raise _failure(problems) from None
            cursor.skip_line()
            while not cursor.sees(next_item):
                cursor.skip_line()
        cursor.skip_space()


def _assemble(
    source: Source, header: Header, rules: RuleParser, load: Importer, problems: list[Problem]
) -> Spec:
    states = {INITIAL: State(False, source.at(0, 0)), **header.states}
    for name, (paths, otherwise, is_quiet) in header.embeds.items():
        grammars = tuple(load(*path, Hints()) if path else None for path in paths)
        states[name] = replace(states[name], embeds=Embedding(grammars, otherwise, is_quiet))
    hints = Hints(header.helpers, header.constants, header.entry)
    imported = [load(path, where, hints) for path, where in header.imports]
    word_lists = [override for override in header.overrides if isinstance(override, Words)]
    changes = [override for override in header.overrides if not isinstance(override, Words)]
    own = Spec(
        name=header.name or PurePath(source.path).stem,
        rules=(),
        states=states,
        definitions=header.definitions,
        variables=header.variables,
        files=tuple(header.files),
        aliases=tuple(header.aliases),
        facts=tuple(header.facts),
        caseless=header.caseless,
    )
    spec = merge(own, imported)
    spec = replace(spec, indent_names=header.indent_names or spec.indent_names)
    spec = apply_overrides(spec, changes, problems)
    unknown = _unknown_names(spec, rules)
    spec = resolve_names(share_rules(spec, rules.rules))
    spec = apply_overrides(spec, word_lists, [] if problems else problems)
    if not spec.rules and not problems:
        problems.append(Problem(source.at(len(source.text)), "this spec has no rules"))
    problems += unknown + check(spec, types=not unknown)
    return spec


def _unknown_names(spec: Spec, rules: RuleParser) -> list[Problem]:
    problems: list[Problem] = []
    for name in rules.state_mentions:
        if name.text not in spec.states and len(problems) < limits.PROBLEMS_PER_SPEC:
            hint = suggest(name.text, spec.states, f"declare it before %%: %xstate {name.text}")
            problems.append(Problem(name, f"unknown state {name.text}", hint))
    known = {*spec.states, *spec.variables, *captures_of(spec, rules.rules)}
    for name in rules.action_mentions:
        if name.text not in known and len(problems) < limits.PROBLEMS_PER_SPEC:
            before = name.source.text[max(0, name.start - 20) : name.start].split()
            is_state = before[-1:] in (["push"], ["begin"], ["queue"]) or name.text.isupper()
            what = "state" if is_state else "variable or capture"
            declaration = f"%xstate {name.text}" if is_state else f"%var {name.text} = 0"
            hint = suggest(name.text, known, f"declare it before %%: {declaration}")
            problems.append(Problem(name, f"unknown {what} {name.text}", hint))
    return problems


def _failure(problems: list[Problem]) -> SpecError:
    unique = dict.fromkeys(problems)
    ordered = sorted(unique, key=lambda p: (p.location.source.path, p.location.start))
    return SpecError(ordered[: limits.PROBLEMS_PER_SPEC])
