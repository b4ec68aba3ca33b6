"""The last steps for both tools: line breaks and roles."""

from dataclasses import replace

from lexls.dialects.colours.rules import paint_rules
from lexls.dialects.drafts import Draft
from lexls.dialects.languages import Languages, too_complex_at
from lexls.dialects.line_breaks import replace_carriage_returns
from lexls.dialects.lowering.outcomes import Outcome
from lexls.dialects.rust.ledger import Ledger
from lexls.dialects.syntax.lexer_file import Clause
from lexls.spec import actions as act
from lexls.spec.guesses import grouped
from lexls.spec.model import INITIAL, Rule, Spec


def with_plain_line_breaks(rules: list[Rule], languages: Languages) -> list[Rule]:
    """As `replace_carriage_returns`, whose drafts are told apart here by a number in `kept`."""
    drafts = []
    for index, rule in enumerate(rules):
        report = next((each for each in rule.actions if isinstance(each, act.Report)), None)
        clause = Clause(rule.pattern, rule.location, None, rule.states or (INITIAL,))
        with too_complex_at(rule.location):
            lexemes = languages.of(rule.pattern)
        drafts.append(Draft(clause, lexemes, Outcome(report=report, kept=act.Constant(index))))
    changed = replace_carriage_returns(drafts, languages)
    patterns = {draft.decision: draft.clause.pattern for draft in changed}
    pairs = zip(rules, (patterns.get(draft.decision) for draft in drafts), strict=True)
    return [replace(rule, pattern=pattern) for rule, pattern in pairs if pattern]


def painted(spec: Spec, ledger: Ledger) -> Spec:
    ledger.note_unused_hints(spec.states[INITIAL].location)
    remarks = sorted(dict.fromkeys(ledger.remarks), key=lambda each: each.problem.location.start)
    return paint_rules(
        replace(spec, remarks=tuple(remarks), guesses=grouped(ledger.guesses)), _is_skipped
    )


def _is_skipped(rule: Rule) -> bool:
    names = (action.name for action in rule.actions if isinstance(action, act.Emit))
    return not any(names) and act.More() not in rule.actions
