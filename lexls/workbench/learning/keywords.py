"""Keywords that the lexer gives as identifiers, because something else tells them apart."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from textwrap import fill

from lexls.scanner.tokens import Token
from lexls.spec.guesses import Guess
from lexls.workbench.learning.amendments import Amendment, Burden, Question, either
from lexls.workbench.learning.keyword_tables import Table, keyword_tables
from lexls.workbench.learning.scans import family
from lexls.workbench.learning.trials import Trial

_WORD = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_FEW_KEYWORDS = 0.03  # as a share of all words
_SHARE_OF_A_TABLE = 0.08
_WORDS_OF_A_TABLE = 5
_WORDS_OF_A_LANGUAGE = 10
_SHARE_IN_OTHER_CASES = 0.05
_SAMPLES_FOR_COUNTING = 5
_WIDESPREAD = 0.15
_AFTER_A_NAME = set(".,=)]:[<>+*/|&")


def keywords(trial: Trial) -> Iterator[Question]:
    tokens = [token for tokens in trial.tokens for token in tokens if _WORD.fullmatch(token.text)]
    names = [token for token in tokens if token.role == "variable"]
    known = sum(family(token.role) == "keyword" for token in tokens)
    guess = next((g for g in trial.spec.guesses if g.name == "unknown-keywords"), None)
    if not names or any("%words" in each.header for each in trial.amendments):
        return
    if known > len(names) * (10 * _FEW_KEYWORDS if guess else _FEW_KEYWORDS):
        return
    if table := _best_table(trial, names, guess):
        reason = f"The words that {table.path} lists are keywords: the samples are full of them."
        yield Question([Amendment(reason, _override(table.words, names))], Burden.CHANGE)
    elif guess and _has_few_keywords(tokens) and (words := _placed_like_keywords(trial)):
        reason = "No table of keywords was found. These words stand where keywords do: check them."
        yield Question([Amendment(reason, _override(words, names))], Burden.CHANGE)


def _has_few_keywords(tokens: list[Token]) -> bool:
    """If the lexer knows many, what else stands where they do is likelier to be a command."""
    known = {token.text for token in tokens if family(token.role) == "keyword"}
    return len(known) < _WORDS_OF_A_LANGUAGE


def _best_table(trial: Trial, names: list[Token], guess: Guess | None) -> Table | None:
    counts = Counter(token.text.lower() for token in names)
    rule = trial.rules_at(names[0].rule, names[0].state)[:1]
    tables = (
        list(keyword_tables(rule[0].location.source.path, looks_far=bool(guess))) if rule else []
    )

    def uses(table: Table) -> list[int]:
        return [counts[word] for word in {word.lower() for word in table.words} if counts[word]]

    # Of two that cover about as much, the shorter has fewer words that are no keywords.
    most = max((sum(uses(table)) for table in tables), default=0)
    best = min(
        (table for table in tables if sum(uses(table)) >= 0.9 * most > 0),
        key=lambda table: len(table.words),
        default=None,
    )
    least = min(_WORDS_OF_A_TABLE, len(counts) // 4) if guess else _WORDS_OF_A_TABLE
    if best and len(uses(best)) >= least and most >= _SHARE_OF_A_TABLE * len(names):
        return best
    return None


def _placed_like_keywords(trial: Trial) -> list[str]:
    """Words of many samples that lead a line or another word, and are seldom used as names are."""
    if len(trial.tokens) < _SAMPLES_FOR_COUNTING:
        return []
    spread = defaultdict[str, set[int]](set)
    uses, as_keyword, as_name = Counter[str](), Counter[str](), Counter[str]()
    for index, (scan, tokens) in enumerate(zip(trial.scans, trial.tokens, strict=False)):
        visible = [t for t in tokens if t.text.strip() and family(t.role) != "comment"]
        for token, following in pairwise(visible):
            if token.role == "variable" and token.text.isalpha() and token.text.isascii():
                spread[word := token.text.lower()].add(index)
                uses[word] += 1
                as_name[word] += following.text[0] in _AFTER_A_NAME
                leads = following.text[0].isalnum() and following.start > token.end
                as_keyword[word] += leads or scan.sample.starts_line(token.start)
    least = max(3, _WIDESPREAD * len(trial.tokens))
    return sorted(
        word
        for word, count in uses.items()
        if len(word) > 1 and len(spread[word]) >= least
        if as_keyword[word] >= 0.6 * count and as_name[word] <= 0.2 * count
    )


def _override(words: list[str], names: list[Token]) -> str:
    folded = {word.lower() for word in words}
    used = [token for token in names if token.text.lower() in folded]
    spellings = Counter(token.text for token in used)
    exact = sum(spellings[word] for word in words)
    if len(used) - exact <= _SHARE_IN_OTHER_CASES * len(used):
        return fill("%words keyword = " + " ".join(words), 100, subsequent_indent="  ")
    line = Counter(token.rule for token in used).most_common(1)[0][0]
    return f"%replace rule {line} -> ..., if text is (?i: {either(words)}) {{ keyword }}"
