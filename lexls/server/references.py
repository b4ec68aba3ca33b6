"""Which mentions, in the files of one or more specs, are of the same thing.

A *unit* is a spec with all that it imports. Its states, variables and definitions are known
throughout, so units that share a file which names one share that thing. A capture is known in
its rule, or in the rules that use its definition.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple, TypeVar

from lexls.server.mentions import FileMentions, Item
from lexls.spec.model import INITIAL
from lexls.spec.native.cursor import CAPTURE, DEFINITION, STATE, Mention

Member = TypeVar("Member")


class Occurrence(NamedTuple):
    path: str
    item: Item
    mention: Mention
    kind: str


class Names:
    def __init__(self, files: Mapping[str, FileMentions], units: list[set[str]]) -> None:
        self.files, self._units = files, units
        self._by_name: dict[str, list[tuple[str, Item, Mention]]] = defaultdict(list)
        for path, file in files.items():
            for item in file.items:
                for mention in item.mentions:
                    self._by_name[mention.location.text].append((path, item, mention))

    def at(self, path: str, offset: int) -> Occurrence | None:
        for item in self.files[path].items:
            for mention in item.mentions:
                if mention.location.start <= offset <= mention.location.end:
                    found = self.named(mention.location.text, self.around([path]))
                    return next(each for each in found if each.mention is mention)
        return None

    def same_as(self, target: Occurrence) -> list[Occurrence]:
        """In the order of the text, file by file."""
        named = self.named(target.mention.location.text, self.files)
        alike = [each for each in named if each.kind == target.kind]
        paths = {each.path for each in alike}
        sharing = _connected(target.path, [unit & paths for unit in self._units])
        alike = [each for each in alike if each.path in sharing]
        if target.kind != CAPTURE:
            return alike
        holders = {id(each.item) for each in alike}
        scopes = [holders.intersection(map(id, scope)) for scope in self._scopes(alike)]
        together = _connected(id(target.item), scopes)
        return [each for each in alike if id(each.item) in together]

    def clash(self, occurrences: list[Occurrence], name: str) -> Occurrence | None:
        """What has that name already, and could not be told from these if they had it too."""
        kind, paths = occurrences[0].kind, self.around(each.path for each in occurrences)
        rivals = [
            r for r in self.named(name, paths) if (r.kind == DEFINITION) == (kind == DEFINITION)
        ]
        if kind == CAPTURE:
            own = {id(each.item) for each in occurrences}
            scopes = ({*map(id, scope)} for scope in self._scopes(occurrences))
            near = own.union(*(scope for scope in scopes if scope & own))
            rivals = [each for each in rivals if each.kind != CAPTURE or id(each.item) in near]
        return min(rivals, key=lambda each: not each.mention.declares, default=None)

    def around(self, paths: Iterable[str]) -> set[str]:
        """The files of every unit that has one of these."""
        own = set(paths)
        return own.union(*(unit for unit in self._units if unit & own))

    def named(self, name: str, paths: Collection[str]) -> Iterator[Occurrence]:
        mentions = self._by_name.get(name, ())
        declared = {(path, m.kinds[0]) for path, _, m in mentions if m.declares}
        in_sight: dict[str, set[str]] = {}
        for path, item, mention in (each for each in mentions if each[0] in paths):
            if path not in in_sight:
                around = self.around([path])
                in_sight[path] = {kind for where, kind in declared if where in around}
                in_sight[path] |= {STATE} if name == INITIAL else set()
            known = (kind for kind in mention.kinds if kind in in_sight[path])
            yield Occurrence(path, item, mention, next(known, mention.kinds[0]))

    def _scopes(self, occurrences: list[Occurrence]) -> Iterator[list[Item]]:
        """The groups of items that share their captures."""
        paths = self.around(each.path for each in occurrences)
        items = [item for path in paths for item in self.files[path].items]
        definitions = defaultdict(list)
        for item in items:
            definitions[item.defines].append(item)
        for item in items:
            if item.is_rule:
                yield _with_definitions(item, definitions)
            elif not item.defines and any(item is each.item for each in occurrences):
                yield items  # an override, which may be for any rule


def _with_definitions(rule: Item, definitions: Mapping[str | None, list[Item]]) -> list[Item]:
    items, seen = [rule], set()
    for item in items:  # grows
        for name, kinds, _ in item.mentions:
            if kinds == (DEFINITION,) and name.text not in seen:
                seen.add(name.text)
                items += definitions.get(name.text, ())
    return items


def _connected(first: Member, groups: list[set[Member]]) -> set[Member]:
    """All that is joined to `first` by a chain of groups that overlap."""
    found = {first}
    while fresh := [group for group in groups if group & found and not group <= found]:
        found.update(*fresh)
    return found
