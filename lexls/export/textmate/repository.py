"""A grammar's named lists of rules. Equal lists become one, and so do rules that several have."""

import json
import re
from collections import Counter
from collections.abc import Callable, Hashable
from typing import Any

from lexls import limits
from lexls.export.textmate.allowance import TooLargeError
from lexls.export.textmate.scopes import word

Json = dict[str, Any]
_REFERENCE = re.compile(r'\{"include": (\d+)\}')


class Repository:
    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._wanted: list[tuple[str, Callable[[], list[Json]]]] = []

    def include(self, key: Hashable, name: str, rules: Callable[[], list[Json]]) -> Json:
        """The rules are asked for later, so they can include themselves."""
        if key not in self._numbers:
            self._numbers[key] = len(self._wanted)
            self._wanted.append((name, rules))
        return {"include": self._numbers[key]}

    def finished(self) -> tuple[Json, Json]:
        """The rule that includes the first list, and all the entries."""
        lists, size = [], 0
        for _, rules in self._wanted:  # grows
            lists.append([json.dumps(rule) for rule in rules()])
            if (size := size + sum(map(len, lists[-1]))) > limits.TEXTMATE_CHARACTERS:
                raise TooLargeError
        classes, taken = _classes(lists), Counter[str]()
        firsts = {each: number for number, each in reversed(list(enumerate(classes)))}
        names = {each: _unique(self._wanted[n][0], taken) for each, n in sorted(firsts.items())}

        def named(rule: str) -> str:
            return _REFERENCE.sub(
                lambda m: json.dumps({"include": "#" + names[classes[int(m[1])]]}), rule
            )

        kept = {names[each]: list(map(named, lists[n])) for each, n in sorted(firsts.items())}
        uses = Counter(rule for rules in kept.values() for rule in rules)
        shared = {rule: _unique(_name_of(rule), taken) for rule, count in uses.items() if count > 1}
        entries: Json = {
            name: {
                "patterns": [
                    {"include": "#" + shared[r]} if r in shared else json.loads(r) for r in rules
                ]
            }
            for name, rules in kept.items()
        }
        entries |= {name: json.loads(rule) for rule, name in shared.items()}
        return {"include": "#" + names[classes[0]]}, entries


def _classes(lists: list[list[str]]) -> list[int]:
    """Lists are alike if they differ only in including lists that are alike."""
    texts = ["\n".join(rules) for rules in lists]
    references = [list(map(int, _REFERENCE.findall(text))) for text in texts]
    signatures: list[Hashable] = [_REFERENCE.sub("", text) for text in texts]
    classes: list[int] = []
    while True:
        numbers: dict[Hashable, int] = {}
        refined = [numbers.setdefault(each, len(numbers)) for each in signatures]
        if refined == classes:
            return classes
        classes = refined
        signatures = [
            (own, *(classes[n] for n in each))
            for own, each in zip(classes, references, strict=True)
        ]


def _name_of(rule: str) -> str:
    """That of the definition which is its whole pattern, or else its scope."""
    definition = re.match(r'\{"comment": "\S+ \{([\w-]+)\}"', rule)
    scope = re.search(r'"name": "(?:[^" ]* )*([^" ]*)\.[^". ]*"', rule)
    return word(found[1]) if (found := definition or scope) else "plain"


def _unique(name: str, taken: Counter[str]) -> str:
    name = re.sub(r"[^\w.-]", "-", name)
    taken[name] += 1
    return name if taken[name] == 1 else _unique(f"{name}-{taken[name]}", taken)
