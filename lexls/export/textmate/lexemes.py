"""What can be asked about the text that a rule matches, and which answers can occur together.

A question is the language of the matches for which the answer is yes.
"""

from collections.abc import Iterator
from functools import cache, cached_property

from lexls.automata import regex as rx
from lexls.automata.alphabet import symbols_in
from lexls.automata.charset import ANY, END
from lexls.automata.languages import Language, Languages
from lexls.compiler.flatten import FlatMode, FlatRule
from lexls.export.textmate.trees import captures_in, segments
from lexls.spec import actions as act

_MOST_SPELLINGS = 16
Answers = frozenset[Language]  # the questions to which the answer is yes


class NewQuestion(Exception):
    """The answers so far do not settle it. It has been added, so ask again with the new ones."""


class Lexeme:
    def __init__(self, rule: FlatRule, number: int, languages: Languages) -> None:
        self.rule, self._number, self._languages = rule, number, languages
        self.location = rule.rule.location
        self.pattern = rx.concat(rule.head, rule.context) if rule.context else rule.head
        self.doubts: dict[str, None] = {}  # about its guard, where that was taken to fail
        self._questions: list[Language] = []
        self._tests: dict[int, tuple[act.Matches, Language]] = {}
        self.fillings = cache(lambda emit: list(rule.scope.fillings(emit)))
        self.choices = cache(self._choices)
        self.segments = cache(lambda names: segments(rule.head, names))
        self.captures = captures_in(rule.head, rule.rule.captures_used())
        self._question, self.texts = cache(self._matches_with), cache(self._texts)
        self.spellings, self._answers = cache(self._spellings), cache(self._combinations)
        self._matches = cache(self._with_answers)

    def __hash__(self) -> int:
        return self._number

    @cached_property
    def token(self) -> Language:
        return self._languages.of(self.rule.token)

    def answers(self) -> list[Answers]:
        """Each combination that some match has, those with fewer yeses first."""
        return self._answers(len(self._questions))

    def matches(self, wanted: list[Answers]) -> Language:
        """Those that have one of the combinations."""
        is_all = len(wanted) == len(self.answers())
        return self.token if is_all else self._matches(frozenset(wanted), len(self._questions))

    def _combinations(self, count: int) -> list[Answers]:
        _, accepted = self._languages.product((self.token, *self._questions[:count]))
        found = sorted({each[1:] for each in accepted if 0 in each}, key=lambda x: (len(x), x))
        return [frozenset(self._questions[index - 1] for index in each) for each in found]

    def _with_answers(self, chosen: frozenset[Answers], count: int) -> Language:
        members = (self.token, *self._questions[:count])
        dfa, accepted = self._languages.product(members)
        good = {
            x for x in set(accepted) if 0 in x and frozenset(members[i] for i in x[1:]) in chosen
        }
        return self._languages.where(dfa, lambda state: accepted[state] in good)

    def holds(self, answers: Answers, capture: str | None, texts: Language) -> bool:
        """Whether the part is one of `texts`. Raises NewQuestion."""
        if self._is_new(capture, texts):
            raise NewQuestion
        question = self._question(capture, texts)
        return question is self.token or question in answers

    def tested(self, test: act.Matches) -> Language:
        if id(test) not in self._tests:  # to hash a word list takes long
            self._tests[id(test)] = test, self._languages.of(self.rule.tests[test])
        return self._tests[id(test)][1]

    def foresee(self, test: act.Matches) -> None:
        """Add a question before it is asked, which saves an automaton for each."""
        self._is_new(test.text.capture, self.tested(test))

    def possible(self, answers: Answers, capture: str | None) -> Language:
        """All that a part can be, given the answers to the rule's own tests of it; or more."""
        found = self.texts(capture)
        for test, texts in list(self._tests.values()):
            if test.text.capture == capture:
                narrow = (
                    self._languages.both
                    if self.holds(answers, capture, texts)
                    else self._languages.without
                )
                found = narrow(found, texts)
        return found

    def _choices(self, name: act.Text) -> list[tuple[FlatMode, list[tuple[act.Matches, int]]]]:
        """For each state that `embed` chooses for: the tests of a name, with their first modes."""
        modes = self.rule.scope.choosers
        return [(m, [(act.Matches(name, names), n) for names, n in m.choices]) for m in modes]

    def _is_new(self, capture: str | None, texts: Language) -> bool:
        question = self._question(capture, texts)
        is_new = bool(question) and question is not self.token and question not in self._questions
        self._questions += [question] * is_new
        return is_new

    def _texts(self, capture: str | None) -> Language:
        """All that a part can be, or more."""
        if capture is None:
            return self.token
        nodes = (node for node in self.rule.head.walk() if isinstance(node, rx.Capture))
        bodies = [node.body for node in nodes if node.name == capture]
        is_sure = _always_has(self.rule.head, capture)
        return self._languages.of(rx.choice(*bodies, *[rx.EMPTY] * (not is_sure)))

    def _spellings(self, texts: Language, is_lowered: bool) -> list[str] | None:
        """Each of the texts, if they are few."""
        if texts.word_count is None or texts.word_count > _MOST_SPELLINGS:
            return None
        found: dict[str, None] = {}
        for word in texts.words():
            spelt = [""]
            for mask in word:
                letters = dict.fromkeys(x.lower() if is_lowered else x for x in self._letters(mask))
                spelt = [text + letter for text in spelt for letter in letters]
                if "" in letters or len(found) + len(spelt) > _MOST_SPELLINGS:
                    return None
            found |= dict.fromkeys(spelt)
        return list(found)

    def is_ambiguous(self, names: tuple[str | None, ...], node: rx.Regex | None = None) -> bool:
        """Whether some match can be divided between these captures in several ways."""
        node, of = node or self.rule.head, self._languages.of
        if not captures_in(node, names):
            return False
        match node:
            case rx.Concat():
                parts = segments(node, names)
                cuts = (
                    (of(parts[n]), of(rx.concat(*parts[n + 1 :]))) for n in range(len(parts) - 1)
                )
                if any(self._languages.is_ambiguous(*cut) for cut in cuts):
                    return True
                return any(self.is_ambiguous(names, part) for part in parts)
            case rx.Choice(options):
                _, accepted = self._languages.product(tuple(map(of, options)))
                if any(len(each) > 1 for each in accepted):
                    return True
        return any(self.is_ambiguous(names, child) for child in node.children())

    def _letters(self, mask: int) -> Iterator[str]:
        """An empty text stands for a symbol that is not just one character."""
        for symbol in symbols_in(mask):
            characters = self._languages.alphabet.characters(1 << symbol)
            yield chr(characters.bounds[0]) if len(characters) == 1 and characters & ANY else ""

    def _matches_with(self, capture: str | None, texts: Language) -> Language:
        languages = self._languages
        texts = languages.concat(texts, languages.of(rx.Repeat(rx.Chars(END), 0, 1)))
        if capture is not None:
            texts = self._with_capture(self.rule.head, capture, texts)
        return languages.both(self.token, texts)

    def _with_capture(self, node: rx.Regex, name: str, texts: Language) -> Language:
        """The matches of `node` in which the capture is one of `texts`."""
        languages, whole = self._languages, self._languages.of(node)
        if not captures_in(node, [name]):
            return whole if texts.is_nullable else languages.of(rx.NOTHING)
        match node:
            case rx.Capture(_, own) if own == name:
                return languages.both(whole, texts)
            case rx.Concat() if len(parts := segments(node, self.rule.rule.captures_used())) > 1:
                first, rest = parts[0], rx.concat(*parts[1:])
                front, back = languages.of(first), languages.of(rest)
                if captures_in(rest, [name]):
                    return languages.cut_where(
                        front, front, back, self._with_capture(rest, name, texts)
                    )
                return languages.cut_where(
                    front, self._with_capture(first, name, texts), back, back
                )
            case rx.Choice(options):
                found = taken = languages.of(rx.NOTHING)
                for option in options:
                    new = languages.without(self._with_capture(option, name, texts), taken)
                    found, taken = (
                        languages.either(found, new),
                        languages.either(taken, languages.of(option)),
                    )
                return found
            case rx.Repeat(body, least):
                return self._with_capture(rx.choice(body, *[rx.EMPTY] * (not least)), name, texts)
        holder = next(child for child in node.children() if captures_in(child, [name]))
        return languages.both(whole, self._with_capture(holder, name, texts))


def _always_has(node: rx.Regex, name: str) -> bool:
    found = [_always_has(child, name) for child in node.children()]
    match node:
        case rx.Capture(_, own) if own == name:
            return True
        case rx.Choice():
            return all(found)
        case rx.Repeat(_, 0) | rx.Complement():
            return False
    return any(found)
