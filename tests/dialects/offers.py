"""Pastes each override that lint offers for a lexer file. As a program, it takes any such files."""

import json
import sys
from collections import Counter
from pathlib import Path

from lexls.compiler.loader import Loader
from lexls.compiler.sources import Sources
from lexls.errors import Source, SpecError
from lexls.spec.native.parser import Parser
from lexls.spec.native.pattern_writer import quote
from lexls.workbench.lint import findings


def broken_offers(path, most=None):
    """Lint's findings, and what is wrong with any override that they offer.

    Each is parsed. The first `most` of a finding are also applied, and so is its last.
    """
    loader, path = Loader(Sources()), Path(path).absolute()

    def importing(override=""):
        text = f"%import {quote(path.name)}\n{override}\n"
        return loader.read(Source(str(path.with_name("importer.lexls")), text))

    found, faults = findings(importing()), []
    for finding in found:
        offers = [fix.override for fix in finding.problem.fixes if fix.override]
        parser = Parser(Source("offers.lexls", "\n".join(['%import "a"', *offers])))
        list(parser.items())
        faults += [(finding.name, str(problem)) for problem in parser.problems]
        if finding.guess and not offers:
            faults.append((finding.name, finding.problem.message, "offers nothing"))
        for override in dict.fromkeys(offers[:most] + offers[-1:]):
            try:
                fault = _fault(finding, importing(override), override)
            except SpecError as error:
                fault = str(error)
            faults += [(finding.name, override, fault)] if fault else []
    return found, faults


def _fault(finding, spec, override):
    if unused := [each for each in spec.remarks if each.name == "unused-hint"]:
        return unused[0].problem.message
    if finding.name == "state-entered-outside" and not override.startswith("%drop"):
        return None  # lint sees for itself that the state is reached
    for guess in spec.guesses if finding.guess else ():
        offered = [each.override for each in (guess.taken, *guess.alternatives)]
        if (guess.name, guess.cause) == (finding.name, finding.guess.cause) and override in offered:
            return "it is offered again"
    return None


if __name__ == "__main__":
    for name in sys.argv[1:]:
        found, faults = broken_offers(name, most=1)
        counts = Counter(f"{each.name} ({each.problem.severity})" for each in found)
        print(f"{name}: {json.dumps(counts)}", *faults, sep="\n  ", flush=True)
