"""A spec's word lists as they are written, and how to keep a keyword from being lost."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from lexls.compiler.flatten import FlatRule
from lexls.errors import Edit, Fix, Hint, Location, Source
from lexls.spec import actions as act
from lexls.workbench.lint.mending import moving_above
from lexls.workbench.lint.subject import Subject
from lexls.workbench.wording import one_line

_WORD_LIST = re.compile(r"(?im)^[ \t]*%words\b[^=\n]*=((?:.|\n(?![ \t]*(?:%|[\w-]+[ \t]*=)))*+)")
_LISTED_WORD = re.compile(r"""#.*|"[^"\n]*"|'[^'\n]*'|\S+""")


class ListedWord(NamedTuple):
    word: str
    location: Location
    head: Location  # of its list, up to the `=`


def listed_words(source: Source) -> Iterator[ListedWord]:
    for words in _WORD_LIST.finditer(source.text.partition("\n%%")[0]):
        head = source.at(words.start(), words.start(1) - 1)
        for found in _LISTED_WORD.finditer(source.text, *words.span(1)):
            word = found[0][1:-1] if found[0][0] in "\"'" else found[0]
            yield ListedWord(word, source.at(*found.span()), head)


def widening_lists(home: Source, words: Collection[str], owner: FlatRule, thief: FlatRule) -> Hint:
    """For keywords that a list makes of one rule's tokens, and not of another's."""
    role = _role_of(thief)
    edits = []
    for head in dict.fromkeys(each.head for each in listed_words(home) if each.word in words):
        end = head.start + len(head.text.rstrip())
        addition = f", {role}" if "in" in head.text.split() else f" in variable, {role}"
        edits.append(Edit(home.at(end, end), addition))
    fixes = [Fix(f"Let the list look at `{role}` too", tuple(edits))] if edits and role else []
    roles = ", ".join(dict.fromkeys(each or "ROLE" for each in (_role_of(owner), role)))
    advice = f"let the list look at this rule's tokens too: %words keyword in {roles} = ..."
    return Hint(advice, *fixes)


def adding_context(subject: Subject, owners: Iterable[FlatRule], thief: Location) -> Hint:
    """For keywords that have rules of their own."""
    _, slash, context = thief.text.rpartition(" / ")
    shown = one_line(context, 40) if slash else "CONTEXT"
    advice = (
        f"context counts as length; end the keyword's pattern with / ({shown})? and put it first"
    )
    if not slash or context.endswith("$") or subject.is_foreign(thief):
        return Hint(advice)
    addition, edits = f" / ({context})?", list[Edit]()
    for place, has_context in {o.rule.location: bool(o.context) for o in owners}.items():
        here = [Edit(place._replace(start=place.end), addition)]
        is_first = place.source is thief.source and place.start < thief.start
        needed = here if is_first else moving_above(subject.spec, place, thief, addition)
        if has_context or not needed:
            return Hint(advice)
        edits += needed
    return Hint(advice, Fix(f"Add `/ ({shown})?` to the keyword's pattern", tuple(edits)))


def _role_of(rule: FlatRule) -> str | None:
    emits = (action for action in act.walk(rule.rule.actions) if isinstance(action, act.Emit))
    return next((emit.role for emit in emits if emit.role and not emit.capture), None)
