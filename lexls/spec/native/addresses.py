"""Names each rule in the overrides that are offered as briefly as the whole spec allows.

A reader writes file, line and column, since it cannot know what else is imported.
"""

import re
from collections import Counter
from dataclasses import replace

from lexls.registry import SUFFIX
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import INITIAL, Spec
from lexls.spec.native.override_lines import address_of, selector_word
from lexls.spec.selection import addresses

_ADDRESS = re.compile(r'"(?:\\.|[^"\\])*:[0-9]+:[0-9]+"|[\w.]+:[0-9]+:[0-9]+')
_BY_RULE = re.compile(rf"(%\w+ rule)((?: (?:{_ADDRESS.pattern}))+)(.*)")


class Addresses:
    def __init__(self, spec: Spec) -> None:
        # Overrides apply to imported rules alone.
        home = spec.states[INITIAL].location.source
        importer = home if home.path.lower().endswith(SUFFIX) else None
        places = {rule.location for rule in spec.rules if rule.location.source is not importer}
        uses = Counter(address for place in places for address in addresses(place))
        self._short = {
            address_of(place): selector_word(min(addresses(place), key=uses.__getitem__))
            for place in places
        }

    def shorten(self, override: str) -> str:
        """A rule that is gone is left out, and so is a line for no other."""
        return "\n".join(filter(None, map(self._line, override.split("\n"))))

    def _line(self, line: str) -> str:
        if not (found := _BY_RULE.fullmatch(line)):
            return line
        names = list(filter(None, map(self._short.get, _ADDRESS.findall(found[2]))))
        return f"{found[1]} {' '.join(names)}{found[3]}" if names else ""


def with_short_addresses(spec: Spec) -> Spec:
    if not spec.guesses:
        return spec
    shorten = Addresses(spec).shorten

    def reading(each: Reading) -> Reading:
        return each._replace(override=shorten(each.override))

    def guess(each: Guess) -> Guess:
        others = tuple(other for other in map(reading, each.alternatives) if other.override)
        template = shorten(each.template)
        return replace(each, taken=reading(each.taken), alternatives=others, template=template)

    return replace(spec, guesses=tuple(map(guess, spec.guesses)))
