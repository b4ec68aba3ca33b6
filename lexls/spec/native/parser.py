"""Turns the text of a native spec into a `Spec`, and reports all the errors it can in one run."""

import re
from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import PurePath

from lexls import effort, limits
from lexls.errors import Hint, Location, Problem, Source, SpecError
from lexls.fixes import declare, suggest
from lexls.roles import Styles
from lexls.spec.checks import check
from lexls.spec.imports import merge
from lexls.spec.model import INITIAL, Embedding, Hints, Remark, Spec, State
from lexls.spec.names import captures_of, resolve_names
from lexls.spec.native.actions import MISSPELT_ROLE
from lexls.spec.native.cursor import CAPTURE, DEFINITION, STATE, VARIABLE, Cursor
from lexls.spec.native.header import HeaderParser
from lexls.spec.native.hints import unclosed_block
from lexls.spec.native.patterns import HEADER_LINE
from lexls.spec.native.rules import RuleParser
from lexls.spec.overrides import Words, apply_overrides
from lexls.spec.sharing import share_rules

Importer = Callable[[str, Location, Hints], Spec]
_HEADER_END = re.compile(r"%%|\Z")
_END = re.compile(r"\Z")
_NEXT_HEADER_LINE = re.compile(rf"\Z|[ \t]*(?:{HEADER_LINE.pattern})")
_NEXT_RULE = re.compile(r"(?![ \t]*(?:[|,)]|->))")


class Parser:
    """Reads a spec's own text, and leaves the names in it unchecked."""

    def __init__(self, source: Source) -> None:
        self.cursor, self.problems = Cursor(source), list[Problem]()
        self._header_parser, self.rules = HeaderParser(self.cursor), RuleParser(self.cursor)
        self.header = self._header_parser.header
        self.rules_start = len(source.text)

    @property
    def hints(self) -> Hints:
        return self._header_parser.hint_parser.hints

    def items(self) -> Iterator[None]:
        """Pauses after each directive, definition or rule. Raises SpecError at too many errors."""
        cursor, source = self.cursor, self.cursor.source
        yield from self._items(self._header_parser.item, _HEADER_END, _NEXT_HEADER_LINE)
        self.rules_start = cursor.at
        if not cursor.take("%%") and not self.header.imports and not self.problems:
            end, rule = source.at(len(source.text)), "[0-9]+ -> number"
            fix = declare(f"%%\n{rule}", source)._replace(title="Add `%%` and a rule")
            hint = Hint(f"add a line with %%, then rules such as: {rule}", fix)
            self.problems.append(Problem(end, "this spec has no rules", hint))
        yield from self._items(self.rules.item, _END, _NEXT_RULE)
        for block in self.rules.open_blocks[: limits.PROBLEMS_PER_SPEC]:
            hint = unclosed_block(block.opener)
            self.problems.append(Problem(block.opener, "this block is never closed", hint))

    def _items(
        self, item: Callable[[], None], end: re.Pattern[str], next_item: re.Pattern[str]
    ) -> Iterator[None]:
        cursor = self.cursor
        cursor.skip_space()
        while not cursor.sees(end):
            effort.blame(cursor.source.at(cursor.at))
            effort.spend(50)
            try:
                item()
            except SpecError as error:
                self.problems += error.problems
                if len(self.problems) >= limits.PROBLEMS_PER_SPEC:
                    raise _failure(self.problems) from None
                cursor.skip_line()
                while not cursor.sees(next_item):
                    cursor.skip_line()
            cursor.skip_space()
            yield


def parse(source: Source, load: Importer) -> Spec:
    """`load` gives the spec that an `%import` or `%embed` names."""
    parser = Parser(source)
    for _ in parser.items():
        pass
    cursor, problems = parser.cursor, parser.problems
    try:
        spec = _assemble(parser, load)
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


def _assemble(parser: Parser, load: Importer) -> Spec:
    source, header, problems = parser.cursor.source, parser.header, parser.problems
    states = {INITIAL: State(False, source.at(0, 0)), **header.states}
    for name, (paths, otherwise, is_quiet) in header.embeds.items():
        grammars = tuple(load(*path, Hints()) if path else None for path in paths)
        states[name] = replace(states[name], embeds=Embedding(grammars, otherwise, is_quiet))
    hints = parser.hints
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
        extents=parser.cursor.extents,
    )
    spec = merge(own, imported)
    spec = replace(spec, indent_names=header.indent_names or spec.indent_names)
    spec = apply_overrides(spec, changes, problems)
    unknown = list(islice(_unknown_names(spec, parser), limits.PROBLEMS_PER_SPEC))
    spec = resolve_names(share_rules(spec, parser.rules.rules))
    spec = apply_overrides(spec, word_lists, [] if problems else problems)
    if not spec.rules and not problems:
        problems.append(Problem(source.at(len(source.text)), "this spec has no rules"))
    problems += unknown + check(spec, types=not unknown)
    return spec


def _unknown_names(spec: Spec, parser: Parser) -> Iterator[Problem]:
    declared = {
        STATE: spec.states.keys(),
        VARIABLE: spec.variables.keys(),
        CAPTURE: captures_of(spec, parser.rules.rules),
    }
    known = {name for names in declared.values() for name in names}
    for name, kinds, declares in parser.cursor.mentions:
        if declares or name.start < parser.rules_start or kinds == (DEFINITION,):
            continue
        if name.text not in (spec.states if kinds == (STATE,) else known):
            is_state = STATE in kinds and (CAPTURE not in kinds or name.text.isupper())
            what = "state" if is_state else "variable or capture"
            line = f"%xstate {name.text}" if is_state else f"%var {name.text} = 0"
            hint: str = Hint(f"declare it before %%: {line}", declare(line, name.source))
            if kinds == (CAPTURE,):
                hint = f"name a part of the pattern: (?<{name.text}> ...)"
            fitting = [each for kind in kinds for each in sorted(declared[kind])]
            yield Problem(
                name, f"unknown {what} {name.text}", suggest(name.text, fitting, hint, name)
            )


def _failure(problems: list[Problem]) -> SpecError:
    unique = dict.fromkeys(problems)
    ordered = sorted(unique, key=lambda p: (p.location.source.path, p.location.start))
    return SpecError(ordered[: limits.PROBLEMS_PER_SPEC])
