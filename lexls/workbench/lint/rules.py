"""Rules that never win, never match, or never get anywhere."""

from collections.abc import Iterator

from lexls.automata import regex as rx
from lexls.automata.charset import ASCII, NEWLINE, CharSet
from lexls.compiler.flatten import FlatRule
from lexls.errors import Fix, Hint
from lexls.fixes import change, declare_in_importer
from lexls.spec import actions as act
from lexls.spec.native import override_lines
from lexls.workbench.lint.finding import Example, Finding, note, warning
from lexls.workbench.lint.mending import deleting, in_actions, moving_above
from lexls.workbench.lint.standings import Standings
from lexls.workbench.lint.subject import Subject
from lexls.workbench.wording import line_of, listed

_DELETE = "Delete this rule"
_CR = CharSet.of("\r")


def idle_rules(subject: Subject, shared: set[str]) -> Iterator[Finding]:
    """A rule as written is idle if every copy of it is. `shared` states only lend their rules."""
    contest = subject.contest
    states = [state for state in contest.rules_in if state not in shared]
    standings = Standings(contest, states) if shared else subject.standings
    active = {rule for state in states for rule in contest.rules_in[state]}
    for location, copies in subject.copies.items():
        if active.isdisjoint(copies) or any(rule in standings.wins for rule in copies):
            continue
        if subject.is_foreign(location) and _may_win_elsewhere(subject, copies):
            continue
        if matching := [rule for rule in copies if rule in standings.matches]:
            yield _shadowed(subject, standings, matching)
        else:
            yield _unmatchable(subject, subject.contest.rules[copies[0]])


def endless_rules(subject: Subject) -> Iterator[Finding]:
    harmless = (act.Emit, act.Report)
    for index, arrival in subject.standings.wins_before_end.items():
        rule = subject.spec.rules[index]
        effects = [action for action in rule.actions if not isinstance(action, harmless)]
        if effects == [act.Keep(act.Constant(0))]:
            state, text = subject.standings.winning_text(arrival)
            example = subject.prover.example(state, text, rule.location)
            if example.lead is not None:
                message = (
                    f"this rule consumes nothing and changes nothing, so it loops on {example}"
                )
                zeros = in_actions(subject.spec, [rule.location], r"\bkeep[ \t]+(0)\b")
                fixes = (change(zero, "1", "Keep one character") for zero in zeros)
                hint = Hint("add `begin`, `push` or `pop`, or keep a character", *fixes)
                yield Finding("endless-rule", warning(rule.location, message, hint), example)


def _shadowed(subject: Subject, standings: Standings, copies: list[int]) -> Finding:
    rules = subject.spec.rules
    location = rules[copies[0]].location
    state, text = min((standings.path(standings.matches[c]) for c in copies), key=_length)
    taker, is_longer = _taker(subject, state, text, copies)
    rival = rules[taker].location
    example = subject.prover.example(state, text, rival)
    beaters = {rule for copy in copies for rule in standings.beaten_by[copy]}
    others = [rules[rule].location for rule in sorted(beaters)]
    lines = list(dict.fromkeys(line_of(each, location.source) for each in [rival, *others]))

    message = f"this rule never wins: {example} is taken by {lines[0]}"
    message += f", and other texts by {listed(lines[1:])}" if lines[1:] else ""
    if rival.source is not location.source and location.source is not subject.home:
        line = subject.addresses.shorten(override_lines.drop(location))
        hint = Hint(f"{line}  # if that is meant", declare_in_importer(line))
        return Finding("overridden-rule", note(location, message, hint), example, rival)
    fixes = deleting(subject.spec, _DELETE, location)
    if is_longer:
        advice = f"{lines[0]} matches more, since context and the end of the text count as length"
    else:
        advice = (
            f"of equal matches the earliest wins: move this rule above {lines[0]}, or delete it"
        )
        if rival.start < location.start and (edits := moving_above(subject.spec, location, rival)):
            fixes.insert(0, Fix(f"Move this rule above {lines[0]}", tuple(edits)))
    hint = Hint(advice, *fixes)
    return Finding("shadowed-rule", warning(location, message, hint), example, rival)


def _taker(subject: Subject, state: str, text: str, copies: list[int]) -> tuple[int, bool]:
    """The rule that gets `text` if every open guard fails, and whether it does so by length."""
    contest = subject.contest
    path = [contest.line_starts[state], *contest.run(contest.line_starts[state], text)]
    field = contest.after_end(path[-1])
    if not field.is_decided:
        field = contest.fields[path[-1]]
    return field.contenders[-1], not any(copy in field.matching for copy in copies)


def _unmatchable(subject: Subject, flat: FlatRule) -> Finding:
    location, automaton_of = flat.rule.location, subject.contest.automaton_of
    head, fixes = automaton_of(flat.head), deleting(subject.spec, _DELETE, location)
    if rx.nullable(flat.head) and not head.edges[0]:
        message = 'this rule matches only the empty text "", and a pattern must match a character'
        hint = Hint("to act without consuming anything, match a character and `keep 0`", *fixes)
        return Finding("empty-rule", warning(location, message, hint), Example("", lead=None))
    if not automaton_of(flat.pattern).edges[0]:
        reason = "no text fits its pattern"
    elif _CR in _sets(flat):
        reason = "every line break is one \\n to a pattern, so no text holds \\r"
    elif flat.rule.guard:
        reason = "no text fits both its pattern and its guard"
    else:
        reason = "nothing can follow the end of the text"
    hint = Hint("mend its pattern, or delete it", *fixes)
    return Finding("impossible-rule", warning(location, f"this rule never matches: {reason}", hint))


def _may_win_elsewhere(subject: Subject, copies: list[int]) -> bool:
    """Whether the rule may be for what only the tool that it was written for can see.

    That is a CR, a byte that is no UTF-8, or a match of no length.
    """
    standings, rule = subject.standings, subject.contest.rules[copies[0]]
    if copies[0] not in standings.matches or rx.nullable(rule.head):
        return True
    text = standings.path(standings.matches[copies[0]])[1]
    sets = _sets(rule)
    has_break = NEWLINE in sets or any(each & _CR and len(each) < 8 for each in sets)
    return not text or has_break or not text.isascii() or _is_catch_all(rule)


def _is_catch_all(rule: FlatRule) -> bool:
    return isinstance(rule.head, rx.Chars) and bool(rule.head.set - ASCII)


def _sets(rule: FlatRule) -> set[CharSet]:
    return {node.set for node in rule.pattern.walk() if isinstance(node, rx.Chars)}


def _length(path: tuple[str, str]) -> int:
    return len(path[1])
