"""Keywords for a rule whose look-up cannot be followed, as when it uses a generated hash.

They come from a list in the files that the lexer leads to, or from the parser's `%token` lines.
A list counts if most of its words are spelt like the tokens beside them.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from lexls.automata import regex as rx
from lexls.dialects import bounds
from lexls.dialects.drafts import Draft
from lexls.dialects.lowering.outcomes import revise
from lexls.errors import Source
from lexls.spec.patterns import Caseless

_WORD = r'"(?P<word>[A-Za-z_]\w*+)"'
_TOKEN = r"\b(?P<token>[A-Za-z_]\w*+)(?![.:])"
_ROWS = (
    re.compile(rf"{_WORD}\s*+(?:,|->|\]\s*+=)\s*+(?:\w++(?:\.|::))*+{_TOKEN}"),
    re.compile(rf"{_TOKEN}\s*+[(,]\s*+{_WORD}"),
)
_FEWEST = 3

Keywords = dict[str, str]  # the token for each word


def keywords_listed(
    texts: Iterable[tuple[Source, str]], tokens: Mapping[str, object]
) -> tuple[Source | None, Keywords]:
    """The longest list. If there are `tokens`, it has no others."""
    lists = ((source, words) for source, text in texts for words in _lists(text, tokens))
    return max(lists, key=lambda found: len(found[1]), default=(None, {}))


def keywords_declared(aliases: Mapping[str, str | None], lexer: str) -> Keywords:
    """By `%token KW_IF "if"`, for the tokens that the lexer itself does not name."""
    named = set(re.findall(r"\w+", lexer))
    words = {alias.strip("'`"): token for token, alias in aliases.items() if alias}
    return {
        word: token
        for word, token in words.items()
        if word.isidentifier() and token not in named and _are_alike(word, token)
    }


def _lists(text: str, tokens: Mapping[str, object]) -> Iterator[Keywords]:
    for row in _ROWS:
        rows = {found["word"]: found["token"] for found in row.finditer(text)}
        alike = {word: token for word, token in rows.items() if _are_alike(word, token)}
        declared = {word: token for word, token in rows.items() if token in tokens}
        words = declared if tokens else {w: t for w, t in alike.items() if t != t.lower()}
        if _FEWEST <= len(words) <= min(2 * len(alike), bounds.KEYWORDS):
            yield words


def _are_alike(word: str, token: str) -> bool:
    return word.lower().replace("_", "") in token.lower().replace("_", "")


def keyword_drafts(draft: Draft, keywords: Keywords, is_caseless: bool) -> Iterator[Draft]:
    """They go before `draft`, and do what it does under another name."""
    for word, token in keywords.items():
        if word in draft.lexemes:
            pattern = Caseless(rx.literal(word)) if is_caseless else rx.literal(word)
            decision = revise(draft.decision, lambda end: end._replace(name=token, is_token=True))  # noqa: B023
            clause = replace(draft.clause, pattern=pattern)
            yield replace(
                draft, clause=clause, lexemes=draft.lexemes.of_word(word), decision=decision
            )
