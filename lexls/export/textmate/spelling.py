"""The regex for a case: where it wins, and how its match is cut into captures and context."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.budget import TooComplexError
from lexls.automata.charset import ANY
from lexls.automata.languages import Language, Languages
from lexls.export.textmate import notes, trees
from lexls.export.textmate.classes import ANY_CHARACTER, NEVER, character_class
from lexls.export.textmate.lexemes import Lexeme
from lexls.export.textmate.lines import Lines
from lexls.export.textmate.longest import shallow
from lexls.export.textmate.model import Case
from lexls.export.textmate.winners import Rival, Winners

ECHO = "\0"  # where the back-reference goes, once the opener is known
_FEW_STATES = 20  # of a rival that is still guarded against, when they are too much together
Rivals = tuple[tuple[Case, bool], ...]  # each with whether it is earlier


class Spelt(NamedTuple):
    regex: str
    groups: tuple[str | None, ...] = ()  # the capture in each numbered group; None is the token


class Speller:
    def __init__(
        self, languages: Languages, lines: Lines, winners: Winners, found: notes.Notes
    ) -> None:
        self._languages, self._lines, self._notes = languages, lines, found
        self._winners = winners
        self._spelt = cache(self._spell)

    def spell(self, case: Case, rivals: Rivals) -> Spelt:
        """It fails where one of the rivals wins."""
        if spelt := self._spelt(case, rivals):
            return spelt
        simple = tuple(each for each in rivals if len(each[0].language.dfa) <= _FEW_STATES)
        unguarded = self._spelt(case, simple) or self._spelt(case, ())
        self._note(case, notes.UNGUARDED if unguarded else notes.INTRICATE)
        return unguarded or Spelt(NEVER)

    def test(self, case: Case, rivals: Rivals) -> str:
        """Matches at the same places, but may consume anything."""
        if case.echo or (case.split and not rivals and not case.lexeme):
            return self.spell(replace(case, captures=(), carries=None), rivals).regex
        whole = Case(case.language, "", case.lexeme, case.anchor, origins=case.origins)
        return self.spell(whole, rivals).regex

    def not_after(self, symbols: int) -> str:
        characters = self._languages.alphabet.characters(symbols)
        return f"(?<!{character_class(characters)})" if characters else ""

    def _spell(self, case: Case, rivals: Rivals) -> Spelt | None:
        try:
            regex, groups = (
                self._echo(case, rivals) if case.echo else self._unanchored(case, rivals)
            )
            return Spelt(shallow(case.anchor + regex), groups)
        except TooComplexError:
            return None

    def _unanchored(self, case: Case, rivals: Rivals) -> Spelt:
        names = [name for name, _ in case.captures]
        wanted = (*names, case.carries.capture) if case.carries else tuple(names)
        if not wanted and (case.is_whole or case.keep is not None):
            spelt = Spelt(self._winner(case, rivals))
        else:
            regex, groups = self._divided(case, wanted)
            is_all = case.lexeme and case.language is self._language_of(case.lexeme.rule.pattern)
            if rivals or (groups and not is_all):
                regex = f"(?={self._winner(case, rivals)}){regex}"
            spelt = Spelt(regex, groups)
        if case.keep is None:
            return spelt
        kept = ANY_CHARACTER + f"{{{case.keep}}}" * (case.keep > 1) if case.keep else ""
        return spelt._replace(regex=f"(?={spelt.regex}){kept}")

    def _winner(self, case: Case, rivals: Rivals) -> str:
        def among(barred: str) -> str:
            found = (self._rival(c, earlier, case) for c, earlier in rivals if c.anchor != barred)
            pattern = case.lexeme.pattern if case.lexeme else None
            return self._winners.regex(case.language, pattern, tuple(found))

        if case.anchor:
            return among("(?!^)" if case.anchor == "^" else "^")
        within, at_start = among("^"), among("(?!^)")
        return within if within == at_start else f"(?:^{at_start}|(?!^){within})"

    def _rival(self, case: Case, is_earlier: bool, of: Case) -> Rival:
        if not (lexeme := case.lexeme):
            return Rival(case.language, is_earlier)
        is_sure = is_earlier and lexeme not in of.origins and not lexeme.rule.rule.guard
        whole = self._language_of(lexeme.rule.pattern) if is_sure else None
        return Rival(case.language, is_earlier, lexeme.pattern, whole)

    def _divided(self, case: Case, wanted: tuple[str | None, ...]) -> Spelt:
        """Takes a match of the case apart, wherever there is one."""
        lexeme = case.lexeme
        if lexeme and (spelt := self._own(case, lexeme, wanted)):
            return spelt
        if lexeme and wanted and (case.split or not case.back):
            return self._by_segments(case, lexeme, wanted)
        if case.split:
            if not self._languages.longest_front_is_best(*case.split):
                self._note(case, notes.DIVISION)
            head = self._lines.within_line(case.split[0])
            own = [origin.rule.context for origin in case.origins if origin.rule.context]
            contexts = {self._language_of(each): each for each in own}
            after = "|".join(self._winners.regex(*each, ()) for each in contexts.items())
            token = self._winners.longest_first(head, lexeme.rule.head if lexeme else None)
            return Spelt(f"{token}(?={after})")
        languages, dfa = self._languages, case.language.dfa
        last = languages.of(rx.Repeat(rx.Chars(ANY), case.back, case.back))
        rests = (languages.both(languages.rest(case.language, s), last) for s in range(len(dfa)))
        endings = [f"(?={self._winners.regex(rest, None, ())})" if rest else None for rest in rests]
        return Spelt(self._winners.writer(dfa).longest_first(endings))

    def _own(self, case: Case, lexeme: Lexeme, wanted: tuple[str | None, ...]) -> Spelt | None:
        rule, languages = lexeme.rule, self._languages
        # With no guard, the rule's cases share its matches, so this one wins only with the longest.
        is_sure = wanted and not rule.rule.guard
        language = self._language_of(lexeme.rule.pattern) if is_sure else case.language
        whole = self._winners.own(rx.Concat((rule.head, rule.context or rx.EMPTY)), language)
        if not isinstance(whole, rx.Concat):
            return None
        head, context = whole.parts
        if case.back and not case.split:
            parts, given_back = trees.items(whole), list[rx.Regex]()
            while parts and (rx.fixed_length(rx.Concat(tuple(given_back))) or 0) < case.back:
                given_back.insert(0, parts.pop())
            head, context = rx.concat(*parts), rx.concat(*given_back)
            if rx.fixed_length(context) != case.back:
                return None
        elif case.split and not case.back:
            after = case.split[1]
            if languages.is_ambiguous(lexeme.token, after) and not self._is_proved(head):
                return None
        groups = trees.captures_in(head, wanted)
        if groups != trees.captures_in(rule.head, wanted):
            return None
        if lexeme.is_ambiguous(wanted):
            is_as_written = head == trees.plain(rule.head, languages)
            if not is_as_written or not self._is_orderly(lexeme, head, wanted):
                return None
        regex = f"({trees.bare(head, wanted)})" if None in wanted else trees.written(head, wanted)
        if not wanted and self._ends_before(head, context):
            regex = f"(?>{trees.bare(head)})"
        regex += f"(?={trees.bare(context)})" if context != rx.EMPTY else ""
        return Spelt(regex, (*[None] * (None in wanted), *groups))

    def _ends_before(self, head: rx.Regex, context: rx.Regex) -> bool:
        """Whether the context can follow only its longest match, so it need not try the others."""
        if rx.fixed_length(head) is not None or rx.nullable(context) or not self._is_proved(head):
            return False
        if trees.is_lazy(context):
            return False
        dfa, firsts = self._language_of(head).dfa, self._language_of(context).firsts
        onward = (sum(edges.values()) for edges, x in zip(dfa.edges, dfa.labels, strict=True) if x)
        return not any(mask & firsts for mask in onward)

    def _is_orderly(self, lexeme: Lexeme, node: rx.Regex, wanted: tuple[str | None, ...]) -> bool:
        """Whether each of its segments takes all that it can."""
        if isinstance(node, rx.Capture):
            return self._is_orderly(lexeme, node.body, wanted)
        parts = trees.segments(node, wanted) if trees.captures_in(node, wanted) else []
        if len(parts) == 1:
            return not trees.is_lazy(node) and not lexeme.is_ambiguous(wanted, node)
        return all(self._is_proved(p) and self._is_orderly(lexeme, p, wanted) for p in parts)

    def _is_proved(self, pattern: rx.Regex) -> bool:
        return not trees.is_lazy(pattern) and self._winners.is_proved(
            pattern, self._language_of(pattern)
        )

    def _by_segments(self, case: Case, lexeme: Lexeme, wanted: tuple[str | None, ...]) -> Spelt:
        """Each offers its matches from the longest. An echo is written as one of them."""
        rule, echo, of = lexeme.rule, case.echo, self._languages.of
        named = (*wanted, echo.part.capture) if echo else wanted
        parts = [rule.head] if echo and not echo.part.capture else _flat_segments(rule.head, named)
        regex, groups, is_exact = "", list[str | None](), not rx.nullable(rule.head) or bool(echo)
        for place, part in enumerate(parts):
            name = part.name if isinstance(part, rx.Capture) else None
            rest = rx.concat(*parts[place + 1 :], rule.context or rx.EMPTY)
            if echo and echo.part.capture in (name, None):
                piece = f"(?i:{ECHO})" if echo.part.is_lowered else ECHO
                if echo.may_be_longer:
                    piece += (
                        character_class(self._languages.alphabet.characters(of(part).symbols))
                        + "*+"
                    )
                is_exact &= not self._languages.is_ambiguous(of(part), of(rest))
            else:
                piece = self._winners.longest_first(self._language_of(part), part)
                is_exact &= self._languages.longest_front_is_best(of(part), of(rest))
                is_exact &= not (echo and self._languages.is_ambiguous(of(part), of(rest)))
            is_exact &= trees.captures_in(part, named) == [name] * (
                name is not None and name in named
            )
            regex += f"({piece})" if name and name in wanted else piece
            groups += [name] * bool(name and name in wanted)
        if not is_exact or (
            rule.rule.guard
            and not echo
            and case.language is not self._language_of(lexeme.rule.pattern)
        ):
            self._note(case, notes.DIVISION)
        regex, groups = (f"({regex})", [None, *groups]) if None in wanted else (regex, groups)
        if rule.context:
            regex += f"(?={self._winners.regex(self._language_of(rule.context), rule.context, ())})"
        return Spelt(regex, tuple(groups))

    def _echo(self, case: Case, rivals: Rivals) -> Spelt:
        lexeme, languages = case.lexeme, self._languages
        assert lexeme
        regex, groups = self._by_segments(case, lexeme, tuple(name for name, _ in case.captures))
        whole = self._language_of(lexeme.rule.pattern)
        if case.language is not whole:
            regex = f"(?={self._winners.regex(case.language, None, ())}){regex}"
        is_unique = not any(
            edges and x for edges, x in zip(whole.dfa.edges, whole.dfa.labels, strict=True)
        )
        if (case.language is not whole and not is_unique) or (case.back and not case.split):
            self._note(case, notes.UNLIKE)
        others = languages.either(*(each.language for each, _ in rivals))
        dfa, accepted = languages.product((case.language, others))
        ends = (replace(dfa, starts=[state]) for state, each in enumerate(accepted) if 0 in each)
        longer = (languages.where(each, lambda state: 1 in accepted[state]) for each in ends)
        tails = list(
            dict.fromkeys(languages.without(each, languages.of(rx.EMPTY)) for each in longer)
        )
        loses_tie = any(
            e and languages.both(c.language, case.language) for c, e in rivals if not c.echo
        )
        if loses_tie or len(tails) > 1 or (tails[0] and lexeme.rule.context):
            self._note(case, notes.UNGUARDED)
        else:
            regex += self._winners.guard(tails[0])
        if case.keep is not None:
            regex = f"(?={regex})" + ANY_CHARACTER * case.keep
        return Spelt(regex, groups)

    def _language_of(self, pattern: rx.Regex) -> Language:
        return self._lines.within_line(self._languages.of(pattern))

    def _note(self, case: Case, message: str) -> None:
        self._notes.add([case], message)


def _flat_segments(pattern: rx.Regex, names: Sequence[str | None]) -> list[rx.Regex]:
    parts = trees.segments(pattern, names)
    if not isinstance(pattern, rx.Concat) or not trees.captures_in(pattern, names):
        return [pattern]
    return [each for part in parts for each in _flat_segments(part, names)]
