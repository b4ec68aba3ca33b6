"""Puts an explanation into words."""

from collections.abc import Iterator
from itertools import groupby

from lexls.automata import regex as rx
from lexls.errors import Location
from lexls.lines import fold_line_breaks
from lexls.printing import printable
from lexls.scanner.tokens import Token
from lexls.spec import actions as act
from lexls.spec.native.writer import write_actions, write_expression
from lexls.workbench.explain import Explanation
from lexls.workbench.explain.effects import Branch
from lexls.workbench.explain.race import Attempt
from lexls.workbench.specimens import words_of
from lexls.workbench.wording import columns, line_of, listed, one_line, quoted

Section = tuple[str, list[str]]  # a heading, and the lines under it
_MOST_RULES = 20
_TEXT_WIDTH = 30


class Narrator:
    def __init__(self, explanation: Explanation) -> None:
        self._of, self._race, self._match = explanation, explanation.race, explanation.race.match
        self._source = explanation.source

    def sections(self) -> list[Section]:
        sections = [
            self._token(),
            ("State stack, innermost last", list(self._stack())),
            ("First, consuming nothing", list(self._earlier())),
            (f"Rules tried at {self._position(self._match.start)}", self._attempts()),
            ("Why", list(self._reasons())),
            ("Then", list(self._outcome())),
        ]
        return [(printable(head), list(map(printable, body))) for head, body in sections if body]

    def _token(self) -> Section:
        explanation = self._of
        token = next((token for token in explanation.tokens if token.text), None)
        if token is None:
            place, what = self._source.at(explanation.offset), "the end of the text"
        else:
            place = self._source.at(token.start, token.end)
            what = f"{quoted(fold_line_breaks(token.text))} is {_described(token)}"
        lines = list(place.excerpt())
        if names := [each.name for each in explanation.tokens if each.name and not each.text]:
            lines.append(f"tokens of no length that come first: {listed(names)}")
        for found in explanation.diagnostics:
            lines.append(f"{found.severity} at {self._position(found.start)}: {found.message}")
        return f"{place}: {what}", lines

    def _stack(self) -> Iterator[str]:
        situation = self._of.situation
        if hidden := situation.depth - len(situation.frames):
            yield f"({hidden:,} more)"
        rows = []
        for state, delimiter, offset in situation.frames:
            notes = [f"entered at {self._position(offset)}"] if offset is not None else []
            notes += [f"with the delimiter {quoted(delimiter)}"] if delimiter else []
            rows.append([state, " ".join(notes)])
        yield from columns(rows)
        for state, delimiter, _ in situation.queue:
            yield f"queued: {state}" + (
                f" with the delimiter {quoted(delimiter)}" if delimiter else ""
            )
        for test in situation.after:
            yield f"holds: {one_line(write_expression(test), 80)}"
        if situation.variables:
            yield "variables: " + ", ".join(f"{n} = {v}" for n, v in situation.variables.items())
        if situation.indentation:
            yield "indentation: " + ", ".join(map(str, situation.indentation[-20:]))

    def _earlier(self) -> Iterator[str]:
        for state, race in self._of.earlier:
            if race.winner:
                rule = race.winner.rule
                actions = one_line(write_actions(rule.actions), 60)
                written = one_line(rule.location.text, 40)
                yield f"in {state}, {self._line(rule.location)}: {written} -> {actions}"

    def _attempts(self) -> list[str]:
        race = self._race
        ranked = sorted(race.attempts, key=lambda a: (a is not race.winner, -a.read))
        shown = {id(attempt) for attempt in ranked[:_MOST_RULES]}
        lines = columns(
            [
                "*" if attempt is race.winner else " ",
                self._line(attempt.rule.location),
                one_line(attempt.rule.location.text, 32),
                self._result(attempt),
            ]
            for attempt in race.attempts
            if id(attempt) in shown
        )
        if ranked[_MOST_RULES:]:
            lines.append(f"{len(ranked) - _MOST_RULES:,} more got no further")
        first = self._character(self._match.start)
        if lines and race.idle:
            noun = "rule" if race.idle == 1 else "rules"
            lines.append(f"{race.idle:,} other {noun} cannot start with {first}")
        return lines or [f"no rule of this state can start with {first}"]

    def _result(self, attempt: Attempt) -> str:
        match = self._match
        if not attempt.may_start:
            return "is only for the start of a line"
        failure = f"fails at {self._character(attempt.read)}"
        if attempt.matched is None:
            return f"reads {self._text(attempt.read)}, then {failure}"
        result = f"matches {self._text(attempt.matched)}"
        if self._is_refused(attempt):
            result += ", but its guard fails"
            if attempt is self._race.winner:
                result += f"; it holds for {self._text(match.end)}"
        elif attempt.read > attempt.matched:
            result += f", reads on to {self._position(attempt.read)}, {failure} and rolls back"
        return result

    def _is_refused(self, attempt: Attempt) -> bool:
        """A match that would have won by length or order can only have failed its guard."""
        winner, end = self._race.winner, self._match.end
        if attempt.matched is None or not attempt.may_start:
            return False
        if winner is None or attempt.matched != end:
            return attempt.matched > end
        return next(a for a in self._race.attempts if a is attempt or a is winner) is not winner

    def _reasons(self) -> Iterator[str]:
        race, match = self._race, self._match
        refused = list(filter(self._is_refused, race.attempts))
        yield from map(self._refusal, refused[:5])
        if race.winner is None:
            result = ", so the text up to the next match is an error" * (match.start < match.limit)
            yield f"No rule matches{result}."
            return
        line = "L" + self._line(race.winner.rule.location).removeprefix("l")
        others = (a for a in race.attempts if a is not race.winner and a.may_start and a.matched)
        rivals = [attempt for attempt in others if not self._is_refused(attempt)]
        ties = [self._line(a.rule.location) for a in rivals if a.matched == match.end]
        if ties:
            yield f"{line} ties with {listed(ties)} for the longest match, and comes first."
        elif rivals:
            second = self._length(max(attempt.matched or 0 for attempt in rivals))
            lengths = f"{self._length(match.end):,} characters against {second:,}"
            yield f"{line} has the longest match: {lengths}."
        else:
            other = " other" * any(a is not race.winner for a in refused)
            yield f"{line} is the only{other} rule that matches."
        if context := fold_line_breaks(
            self._source.text[match.head_end : min(match.end, match.limit)]
        ):
            yield f"Its trailing context {quoted(context)} counts as length, but is scanned again."

    def _refusal(self, attempt: Attempt) -> str:
        guard, end = attempt.rule.guard, attempt.matched or 0
        assert guard, "only a guard keeps the best match from winning"
        written = one_line(write_expression(guard), 60)
        line = self._line(attempt.rule.location)
        text = f"The guard of {line}, `{written}`, fails on {self._text(end)}"
        if act.Current("delimiter") in act.subexpressions(guard):
            return f"{text}; the delimiter is {quoted(self._of.situation.delimiter)}."
        return f"{text}."

    def _outcome(self) -> Iterator[str]:
        steps = (step for step in self._of.actions if not _is_missed_list(step))
        for are_branches, group in groupby(steps, lambda step: isinstance(step, Branch)):
            run = list(group)
            yield from (_decision(step) for step in run if isinstance(step, Branch))
            if not are_branches:
                actions = write_actions(step for step in run if not isinstance(step, Branch))
                yield "-> " + one_line(actions, 200)
        if self._of.after != [frame.state for frame in self._of.situation.frames]:
            yield "the stack becomes " + " > ".join(self._of.after)

    def _line(self, rule: Location) -> str:
        return line_of(rule, self._of.home)

    def _position(self, offset: int) -> str:
        return "{}:{}".format(*self._source.position(min(offset, len(self._source.text))))

    def _length(self, end: int) -> int:
        start, limit = self._match.start, self._match.limit
        return len(fold_line_breaks(self._source.text[start : min(end, limit)])) + (end > limit)

    def _text(self, end: int) -> str:
        match = self._match
        text = fold_line_breaks(self._source.text[match.start : min(end, match.limit)])
        parts = [quoted(text, _TEXT_WIDTH)] * bool(text) + [self._end()] * (end > match.limit)
        return " and ".join(parts)

    def _character(self, offset: int) -> str:
        if offset >= self._match.limit:
            return self._end()
        return quoted(fold_line_breaks(self._source.text[offset]))

    def _end(self) -> str:
        is_whole = self._match.limit == len(self._source.text)
        return "the end of the text" if is_whole else "the end of the region"


def _is_missed_list(step: act.Action | Branch) -> bool:
    """Most tokens are in none of the word lists, which is not worth a line each."""
    if not isinstance(step, Branch) or not isinstance(step.condition, act.Matches):
        return False
    return not step.holds and _is_word_list(step.condition)


def _is_word_list(test: act.Matches) -> bool:
    return isinstance(test.pattern, rx.Choice) and words_of(test.pattern) is not None


def _decision(branch: Branch) -> str:
    condition = branch.condition
    if isinstance(condition, act.Matches) and _is_word_list(condition):
        words = one_line(" ".join(words_of(condition.pattern) or ()), 50)
        return f"the {condition.text.capture or 'text'} is in the word list: {words}"
    return f"`{one_line(write_expression(condition), 70)}` is {str(branch.holds).lower()}"


def _described(token: Token) -> str:
    return token.role + (f" as {token.name}" if token.name else "")
