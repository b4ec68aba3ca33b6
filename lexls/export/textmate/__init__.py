"""Writes a spec as a TextMate grammar, stage by stage.

TextMate takes the first regex that matches, sees one line at a time, and remembers nothing but a
stack of open regions. So all that the scanner remembers is worked out ahead of time (`situations`),
and laid out on that stack (`regions`); and each regex is made to match only where its rule has the
longest match (`winners`). What cannot be said in that way is a note.
"""

import json
import re
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import TooComplexError
from lexls.automata.languages import Languages
from lexls.compiler.flatten import Flat, flatten
from lexls.errors import spec_error
from lexls.export.textmate.allowance import TooLargeError, Total
from lexls.export.textmate.contest import Contests
from lexls.export.textmate.lexemes import Lexeme
from lexls.export.textmate.lines import Lines
from lexls.export.textmate.model import Case
from lexls.export.textmate.notes import Notes
from lexls.export.textmate.outcomes import Outcomes
from lexls.export.textmate.rules import Rules
from lexls.export.textmate.scopes import VERBATIM, Scopes, word
from lexls.export.textmate.situations import Node, Situations, TooManySituations
from lexls.export.textmate.spelling import Speller
from lexls.export.textmate.steps import Steps
from lexls.export.textmate.tidying import tidy
from lexls.export.textmate.variables import Variables
from lexls.export.textmate.winners import Winners
from lexls.firstlines import as_regex
from lexls.profile import FIRST_LINE
from lexls.roles import Styles
from lexls.spec import actions as act
from lexls.spec.model import INITIAL, Spec
from lexls.spec.patterns import END_OF_TEXT

__all__ = ["VERBATIM", "Grammar", "default_scope_name", "textmate_grammar"]
_FEW_STATES = 10


class Grammar(NamedTuple):
    content: dict[str, Any]
    notes: tuple[str, ...]  # whole lines for the author, as `FILE:LINE: note: ...`

    def as_bytes(self) -> bytes:
        """With each list or object on one line if it fits, as a formatter would have it."""
        return (_formatted(self.content, "") + "\n").encode()


def default_scope_name(spec: Spec) -> str:
    return f"source.{word(spec.name)}"


def textmate_grammar(spec: Spec, scope_name: str) -> Grammar:
    """The same spec always gives the same grammar. Raises SpecError."""
    flat = flatten(spec)
    try:
        first, entries, notes = _rules(flat, scope_name)
    except (TooLargeError, TooComplexError):
        hint = "export a spec that imports this one, and drops the states that matter least"
        where = spec.states[INITIAL].location
        raise spec_error(where, "this spec is too large for a TextMate grammar", hint) from None
    content: dict[str, Any] = {"name": spec.name, "scopeName": scope_name}
    content["fileTypes"] = [t for glob in spec.files if (t := _file_type(glob))]
    if first_lines := [fact.first for fact in spec.facts if fact.topic == FIRST_LINE]:
        content["firstLineMatch"] = as_regex(first_lines)
    return Grammar(content | {"patterns": [first], "repository": entries}, notes.lines())


def _rules(flat: Flat, scope_name: str) -> tuple[dict[str, Any], dict[str, Any], Notes]:
    languages = Languages(_alphabet(flat), Total())
    contests = Contests(languages)
    lines = Lines(languages)
    winners = Winners(languages)

    @cache
    def is_intricate(case: Case) -> bool:
        """Such a case would also tangle its rivals, so it is left out from the start."""
        if not case.lexeme or len(case.language.dfa) <= _FEW_STATES or case.language.word_count:
            return False
        return winners.is_intricate(lines.within_line(case.language), case.lexeme.pattern)

    nodes, notes = _nodes(flat, languages, lines, contests, is_intricate)
    tidy(nodes, languages, contests, notes)
    scopes = Scopes(Styles(flat.modes[0].scope.spec.facts), scope_name, languages.alphabet)
    rules = Rules(
        Steps(contests, languages.alphabet, notes),
        Speller(languages, lines, winners, notes),
        scopes,
        notes,
    )
    rules.whole(nodes[0])
    return *rules.repository.finished(), notes


def _nodes(
    flat: Flat,
    languages: Languages,
    lines: Lines,
    contests: Contests,
    is_intricate: Callable[[Case], bool],
) -> tuple[list[Node], Notes]:
    """With as many of the variables as there is room for."""
    ignored: set[int] = set()
    lexemes = [Lexeme(rule, number, languages) for number, rule in enumerate(flat.rules)]
    while True:
        variables = Variables(flat, ignored)
        outcomes = Outcomes(flat, lexemes, variables, languages)
        situations = Situations(flat, variables, outcomes, lines, contests, is_intricate)
        try:
            nodes = situations.nodes()
        except TooManySituations as error:
            if error.variable is None:
                raise TooLargeError from None
            ignored.add(error.variable)
            continue
        for lexeme in lexemes:
            for doubt in lexeme.doubts:
                situations.notes.add_at(lexeme.location, doubt)
        return nodes, situations.notes


def _alphabet(flat: Flat) -> Alphabet:
    """Each character that a delimiter is likely to have is a symbol of its own."""
    values = (value for rule in flat.rules for value in rule.rule.expressions())
    quoted = "".join(value.text for value in values if isinstance(value, act.Quoted))
    singled_out = rx.literal("".join(map(chr, range(128))) + quoted + quoted.upper())
    return Alphabet([*flat.expressions(), singled_out, END_OF_TEXT])


def _file_type(glob: str) -> str | None:
    """TextMate knows a suffix, or a whole name."""
    found = re.fullmatch(r"(?:\*\.)?([^*?\[/]+)", glob)
    return found[1] if found else None


def _formatted(value: Any, indent: str) -> str:
    short = json.dumps(value, ensure_ascii=True)
    if not isinstance(value, dict | list) or len(indent) + len(short) <= 90:
        return short
    inner = indent + "\t"
    if isinstance(value, list):
        items, (opener, closer) = [_formatted(each, inner) for each in value], "[]"
    else:
        items = [f"{json.dumps(key)}: {_formatted(each, inner)}" for key, each in value.items()]
        opener, closer = "{}"
    return f"{opener}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{closer}"
