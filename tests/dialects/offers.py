"""Pastes each override that lint offers for a lexer file. As a program, it takes any such files."""

import sys
from pathlib import Path

from lexls.compiler.loader import Loader
from lexls.compiler.sources import Sources
from lexls.errors import Source, SpecError
from lexls.spec.native.pattern_writer import quote
from lexls.workbench.lint import findings


def broken_offers(path, most=None):
    """How many overrides were pasted, and what is wrong with any. `most` are tried of a finding."""
    loader, path = Loader(Sources()), Path(path).absolute()

    def importing(override=""):
        text = f"%import {quote(path.name)}\n{override}\n"
        return loader.read(Source(str(path.with_name("importer.lexls")), text))

    plain, count, faults = importing(), 0, []
    for finding in findings(plain):
        offers = [fix.override for fix in finding.problem.fixes if fix.override]
        if finding.guess and not offers:
            faults.append((finding.name, finding.problem.message, "offers nothing"))
        for override in dict.fromkeys(offers[:most] + offers[-1:]):
            count += 1
            try:
                fault = _fault(finding, importing(override), override)
            except SpecError as error:
                fault = str(error)
            faults += [(finding.name, override, fault)] if fault else []
    return count, faults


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
        pasted, found = broken_offers(name, most=3)
        print(f"{name}: {pasted} pasted", *found, sep="\n  ", flush=True)
