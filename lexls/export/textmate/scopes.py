"""What the rules are called: scopes for themes, and comments for whoever reads the grammar."""

import os
import re
from collections.abc import Sequence
from typing import Any

from lexls.automata.alphabet import Alphabet
from lexls.automata.charset import CharSet
from lexls.export.textmate.model import Case
from lexls.export.textmate.spelling import Spelt
from lexls.printing import printable
from lexls.roles import Styles

Json = dict[str, Any]
VERBATIM = "meta.verbatim"  # free text that is no string or comment: its brackets do not count
_QUOTED = ("string", "comment")  # hosts know these by their scopes, and match no brackets in them
_LONGEST_QUOTATION = 60
_MOST_LINES = 3


class Scopes:
    def __init__(self, styles: Styles, scope_name: str, alphabet: Alphabet) -> None:
        self._styles, self._suffix = styles, word(scope_name.partition(".")[2] or scope_name)
        self._letter = alphabet.mask(CharSet.of("q"))
        self._brackets = alphabet.mask(CharSet.of("()[]{}"))

    def token(self, cases: Sequence[tuple[Case, Spelt]]) -> Json:
        options, captures = self.alternatives(cases)
        rule: Json = {"match": "|".join(options)} | captures.pop("0", {})
        return rule | ({"captures": captures} if captures else {})

    def alternatives(self, cases: Sequence[tuple[Case, Spelt]]) -> tuple[list[str], Json]:
        """The options of one regex, each in a group if it needs one, and their captures."""
        names = {self._of_case(case) for case, _ in cases if case.keep != 0}
        if len(cases) == 1 or (len(names) == 1 and not any(spelt.groups for _, spelt in cases)):
            captures = self._of_groups(cases[0][0], cases[0][1].groups, 1)
            return [spelt.regex for _, spelt in cases], _whole("".join(names)) | captures
        options, captures, count = [], {}, 0
        for case, (regex, groups) in cases:
            if name := self._of_case(case):
                count += 1
                captures[str(count)] = {"name": name}
            options.append(f"({regex})" if name else regex)
            captures |= self._of_groups(case, groups, count + 1)
            count += len(groups)
        return options, captures

    def embedded(self, grammar: str) -> str:
        return f"meta.embedded.block.{word(grammar)}"

    def described(self, cases: Sequence[Case], rule: Json) -> Json:
        """With the place and the wording of the spec's rules."""
        if not (origins := [origin for case in cases for origin in case.origins]):
            return {"comment": "what no rule matches"} | rule
        first = origins[0].location
        lines = list(dict.fromkeys(origin.location.line for origin in origins))
        listed = ",".join(map(str, lines[:_MOST_LINES])) + ",..." * (len(lines) > _MOST_LINES)
        quotation = " ".join(first.text.split()) if len(lines) == 1 else ""
        if len(quotation) > _LONGEST_QUOTATION:
            quotation = quotation[: _LONGEST_QUOTATION - 3] + "..."
        comment = f"{os.path.basename(first.source.path)}:{listed} {quotation}"
        return {"comment": printable(comment.strip())} | rule

    def _of_groups(self, case: Case, groups: Sequence[str | None], first: int) -> Json:
        """A capture lies inside its token's scope, so even one with no colour has to say so."""
        roles, outer = dict[str | None, str](case.captures), self._of_case(case)
        names = (
            (
                number,
                self._of_role(roles[name])
                or (f"meta.{word(roles[name])}.{self._suffix}" if outer or len(roles) > 1 else ""),
            )
            for number, name in enumerate(groups, first)
            if name in roles
        )
        return {str(number): {"name": name} for number, name in names if name}

    def _of_case(self, case: Case) -> str:
        if case.keep == 0:
            return ""
        name, language = self._of_role(case.role), case.language
        is_long = language.word_count is None or case.role == "whitespace"
        is_free = is_long and language.symbols & self._letter and language.symbols & self._brackets
        if is_free and case.is_whole and not name.startswith(_QUOTED):
            return f"{VERBATIM} {name}".strip()
        return name

    def _of_role(self, role: str) -> str:
        """An escape, say, is also given the scope of the string around it."""
        names = self._styles.of(role).textmate.split()
        family = role.partition(".")[0]
        if names and family in _QUOTED and not names[0].startswith(family):
            names[:0] = self._styles.of(family).textmate.split() if role != family else []
        return " ".join(f"{name}.{self._suffix}" for name in names)


def _whole(name: str) -> Json:
    return {"0": {"name": name}} if name else {}


def word(text: str) -> str:
    """Fit to be part of a scope."""
    return re.sub(r"[^\w.+-]+", "-", text.lower(), flags=re.ASCII).strip("-.") or "language"
