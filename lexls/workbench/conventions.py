"""What an editor needs to know of a language in order to comment, close and indent its text."""

import re
from typing import Any, NamedTuple

from lexls.machine.tables import Tables
from lexls.profile import BRACKETS, COMMENT, QUOTES, stated_marks
from lexls.spec.model import Spec
from lexls.workbench.marks import MarkFinder, Pair

_BLOCK_OPENER = ":"


class Conventions(NamedTuple):
    line_comment: str | None = None
    block_comment: Pair | None = None
    brackets: tuple[Pair, ...] = ()  # they may be words, like `begin` and `end`
    quotes: tuple[str, ...] = ()
    block_opener: str | None = None  # at the end of a line, it starts an indented block


def conventions_of(spec: Spec, tables: Tables) -> Conventions:
    """The marks that the spec states, and of each kind that it does not, those worked out."""
    finder = MarkFinder(spec, tables)
    finders = {COMMENT: finder.comments, BRACKETS: finder.brackets, QUOTES: finder.quotes}

    def marks(topic: str) -> list[Pair]:
        stated = stated_marks(spec.facts, topic)
        return finders[topic]() if stated is None else list(dict.fromkeys(stated))

    comments = marks(COMMENT)
    return Conventions(
        line_comment=next((opener for opener, closer in comments if not closer), None),
        block_comment=next(((opener, closer) for opener, closer in comments if closer), None),
        brackets=tuple(marks(BRACKETS)),
        quotes=tuple(quote for quote, _ in marks(QUOTES)),
        block_opener=_BLOCK_OPENER if finder.opens_indented_block(_BLOCK_OPENER) else None,
    )


def language_configuration(conventions: Conventions) -> dict[str, Any]:
    """The content of VS Code's `language-configuration.json`."""
    line, block, brackets, quotes, block_opener = conventions
    comments = {"lineComment": line, "blockComment": block and list(block)}
    # Typing `do` may be the start of `done` or `double`, so a word is not closed.
    pairs = [list(pair) for pair in brackets if not re.search(r"\w$", pair[0])]
    pairs += ([quote, quote] for quote in quotes)
    configuration = {
        "comments": {name: value for name, value in comments.items() if value},
        "brackets": list(map(list, brackets)),
        "autoClosingPairs": [
            {"open": opener, "close": closer, "notIn": ["string", "comment"]}
            for opener, closer in pairs
        ],
        "surroundingPairs": pairs,
    }
    if block_opener:
        not_a_comment = f"(?!\\s*{_escaped(line)})" if line else ""
        before = f"^{not_a_comment}.*{_escaped(block_opener)}\\s*$"
        configuration["onEnterRules"] = [{"beforeText": before, "action": {"indent": "indent"}}]
    return configuration


def _escaped(mark: str) -> str:
    """For a JavaScript regex, where `re.escape` would escape too much."""
    return re.sub(r"[\\^$.*+?()[\]{}|]", r"\\\g<0>", mark)
