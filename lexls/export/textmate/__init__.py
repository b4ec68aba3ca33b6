"""Writes a spec as a TextMate grammar; `pipeline` has the stages.

TextMate takes the first regex that matches, sees one line at a time, and remembers nothing but a
stack of open regions. So all that the scanner remembers is worked out ahead of time (`situations`),
and laid out on that stack (`regions`); and each regex is made to match only where its rule has the
longest match (`winners`). What cannot be said in that way is a note.
"""

import json
import re
from typing import Any, NamedTuple

from lexls.automata.budget import TooComplexError
from lexls.compiler.flatten import flatten
from lexls.errors import SpecError, spec_error
from lexls.export.textmate.allowance import TooLargeError
from lexls.export.textmate.pipeline import grammar_rules
from lexls.export.textmate.scopes import VERBATIM, word
from lexls.firstlines import as_regex
from lexls.printing import printable
from lexls.profile import FIRST_LINE
from lexls.spec.model import INITIAL, Spec

__all__ = ["VERBATIM", "Grammar", "default_scope_name", "grammar_or_blank", "textmate_grammar"]


class Grammar(NamedTuple):
    content: dict[str, Any]
    notes: tuple[str, ...]  # whole lines for the author, as `FILE:LINE: note: ...`

    def as_bytes(self) -> bytes:
        """With each list or object on one line if it fits, as a formatter would have it."""
        return (_formatted(self.content, "") + "\n").encode()


def default_scope_name(spec: Spec) -> str:
    return f"source.{word(spec.name)}"


def textmate_grammar(spec: Spec, scope_name: str) -> Grammar:
    """The same spec always gives the same grammar. Raises SpecError."""
    flat = flatten(spec)
    try:
        first, entries, notes = grammar_rules(flat, scope_name)
    except (TooLargeError, TooComplexError):
        hint = "export a spec that imports this one, and drops the states that matter least"
        where = spec.states[INITIAL].location
        raise spec_error(where, "this spec is too large for a TextMate grammar", hint) from None
    content: dict[str, Any] = {"name": spec.name, "scopeName": scope_name}
    content["fileTypes"] = [t for glob in spec.files if (t := _file_type(glob))]
    if first_lines := [fact.first for fact in spec.facts if fact.topic == FIRST_LINE]:
        content["firstLineMatch"] = as_regex(first_lines)
    return Grammar(content | {"patterns": [first], "repository": entries}, notes.lines())


def grammar_or_blank(spec: Spec, scope_name: str, loss: str) -> Grammar:
    """For an export that is of use without it. `loss` says what its readers then lack."""
    try:
        return textmate_grammar(spec, scope_name)
    except SpecError as error:
        notes = (f"{p.location}: note: {loss}: {printable(p.message)}" for p in error.problems)
        return Grammar({"scopeName": scope_name, "patterns": [], "repository": {}}, tuple(notes))


def _file_type(glob: str) -> str | None:
    """TextMate knows a suffix, or a whole name."""
    found = re.fullmatch(r"(?:\*\.)?([^*?\[/]+)", glob)
    return found[1] if found else None


def _formatted(value: Any, indent: str) -> str:
    short = json.dumps(value, ensure_ascii=True)
    if not isinstance(value, dict | list) or len(indent) + len(short) <= 90:
        return short
    inner = indent + "\t"
    if isinstance(value, list):
        items, (opener, closer) = [_formatted(each, inner) for each in value], "[]"
    else:
        items = [f"{json.dumps(key)}: {_formatted(each, inner)}" for key, each in value.items()]
        opener, closer = "{}"
    return f"{opener}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{closer}"
