"""Names each rule in the overrides that are offered as briefly as the whole spec allows.

A reader writes file, line and column, since it cannot know what else is imported.
"""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from lexls.errors import Location
from lexls.registry import SUFFIX
from lexls.spec.guesses import Guess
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

    def shorten(self, override: str, places: Iterable[Location] = ()) -> str:
        """A rule that is gone is left out, and so is a line for no other.

        A line for some of `places` is for those alone: its other rules have been settled.
        """
        unsettled = set(map(address_of, places)) if " rule " in override else set()
        return "\n".join(filter(None, (self._line(x, unsettled) for x in override.split("\n"))))

    def _line(self, line: str, unsettled: set[str]) -> str:
        if not (found := _BY_RULE.fullmatch(line)):
            return line
        written = _ADDRESS.findall(found[2])
        wanted = [address for address in written if address in unsettled] or written
        names = [self._short[address] for address in wanted if address in self._short]
        return f"{found[1]} {' '.join(names)}{found[3]}" if names else ""


def with_short_addresses(spec: Spec) -> Spec:
    if not spec.guesses:
        return spec
    shorten = Addresses(spec).shorten

    def shortened(guess: Guess) -> Guess:
        readings = (guess.taken, *guess.alternatives)
        taken, *others = (r._replace(override=shorten(r.override, guess.places)) for r in readings)
        alternatives = tuple(other for other in others if other.override)
        template = shorten(guess.template)
        return replace(guess, taken=taken, alternatives=alternatives, template=template)

    return replace(spec, guesses=tuple(map(shortened, spec.guesses)))
