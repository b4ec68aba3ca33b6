"""Uses of macros: names with a mark in front, for which the lexer has only an error."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lexls.printing import counted
from lexls.spec.native.pattern_writer import quote
from lexls.workbench.learning.amendments import Amendment, Burden, Question, either, in_states
from lexls.workbench.learning.samples import Sample, are_enough
from lexls.workbench.learning.scans import SampleScan
from lexls.workbench.learning.trials import Trial
from lexls.workbench.specimens import words_of

_USE = re.compile(r"(?P<mark>[`$@#%?])(?P<name>[A-Za-z_]\w*)")
_ENDING = re.compile(r"\.?(?:\([^()\n]*\))?")
_MOST_USES = 200  # that are looked at in one sample
_FEW_WORDS = 3


class _Use(NamedTuple):
    scan: SampleScan
    found: re.Match[str]

    @property
    def is_defined(self) -> bool:
        """In its sample, or else other names are, with the same mark."""
        text, mark, name = self.scan.sample.text, self.found["mark"], self.found["name"]
        return f"{mark}define" in text or bool(re.search(rf"[#%!@]define[ \t]+{name}\b", text))


def macros(trial: Trial) -> Iterator[Question]:
    seen = defaultdict[str, list[_Use]](list)
    for scan in trial.scans:
        for fault in scan.faults:
            if found := _USE.match(scan.sample.text, fault.start):
                seen[found["mark"]].append(_Use(scan, found))
    for mark, uses in seen.items():
        samples, are_defined = {use.scan.sample for use in uses}, any(u.is_defined for u in uses)
        # If the lexer has a rule for each such word, then one that it does not know is misspelt.
        is_open = len(_own_words(trial, mark)) <= _FEW_WORDS
        if are_defined or (is_open and are_enough(samples, len(trial.samples))):
            name = Counter(use.found["name"] for use in uses).most_common(1)[0][0]
            where = counted(len(samples), "sample")
            reason = f"An earlier stage takes names such as {mark}{name}, which are in {where}."
            rule = marked_names(trial, mark)
            answer = Amendment(reason, "", in_states(trial.code_states, rule))
            yield Question([answer], Burden.RELIEF if are_defined else Burden.CURE)


def marked_names(trial: Trial, mark: str) -> str:
    own = _own_words(trial, mark)
    pattern = rf"{quote(mark)} [A-Za-z_] \w*" + (f"\n    -- {either(own)}" if own else "")
    return f"{pattern} -> {'decorator' if mark == '@' else 'macro'}"


def macro_endings(trial: Trial) -> Iterator[Question]:
    """A dot that ends a macro's name, and its arguments, if the lexer cannot read them."""
    seen = defaultdict[str, set[Sample]](set)
    for scan in (scan for scan in trial.scans if scan.faults):
        for found in islice(_USE.finditer(scan.sample.text), _MOST_USES):
            token = scan.token_at(found.start())
            is_use = (token.role, token.start, token.end) == ("macro", *found.span())
            ending = _ENDING.match(scan.sample.text, found.end()) if is_use else None
            if ending and ending[0] and scan.has_fault(*ending.span()):
                seen[found["mark"]].add(scan.sample)
    for mark, samples in seen.items():
        if are_enough(samples) and not _own_words(trial, mark):
            where = counted(len(samples), "sample")
            reason = f"A macro takes its arguments, and a dot that ends its name, as in {where}."
            rule = rf'{quote(mark)} [A-Za-z_] \w* "."? ("(" [^()\n]* ")")? -> macro'
            yield Question([Amendment(reason, "", in_states(trial.code_states, rule))])


def _own_words(trial: Trial, mark: str) -> list[str]:
    texts = {word for rule in trial.imported_rules for word in words_of(rule.pattern) or ()}
    return sorted(text for text in texts if re.fullmatch(re.escape(mark) + r"\w\w+", text))
