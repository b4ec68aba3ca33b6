"""From a spec's rules to a grammar's, stage by stage."""

from collections.abc import Callable
from functools import cache
from typing import Any

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.languages import Languages
from lexls.compiler.flatten import Flat
from lexls.export.textmate.allowance import TooLargeError, Total
from lexls.export.textmate.contest import Contests
from lexls.export.textmate.lexemes import Lexeme
from lexls.export.textmate.lines import Lines
from lexls.export.textmate.model import Case
from lexls.export.textmate.notes import Notes
from lexls.export.textmate.outcomes import Outcomes
from lexls.export.textmate.rules import Rules
from lexls.export.textmate.scopes import Scopes
from lexls.export.textmate.situations import Node, Situations, TooManySituations
from lexls.export.textmate.spelling import Speller
from lexls.export.textmate.steps import Steps
from lexls.export.textmate.tidying import tidy
from lexls.export.textmate.variables import Variables
from lexls.export.textmate.winners import Winners
from lexls.roles import Styles
from lexls.spec import actions as act
from lexls.spec.patterns import END_OF_TEXT

_FEW_STATES = 10


def grammar_rules(flat: Flat, scope_name: str) -> tuple[dict[str, Any], dict[str, Any], Notes]:
    """The first rule, the repository and the notes. Raises TooLargeError and TooComplexError."""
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
