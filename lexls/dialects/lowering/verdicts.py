"""Whether a call or a token is a report: as `%severity` says, or else as its name suggests."""

from lexls.dialects.lowering.run import Run
from lexls.spec.guesses import Reading
from lexls.spec.model import Severity
from lexls.spec.native import override_lines as lines

_DEFINED_BY_PARSERS = ("yyerror", "YYerror", "YYUNDEF")  # bison's manual says what these are


def judged(run: Run, name: str, suggested: Severity | None) -> Severity | None:
    given = run.setting.hints.severities
    if name in given:
        run.setting.hints_used.add(name)
        return given[name]
    if suggested and name not in _DEFINED_BY_PARSERS and lines.can_name(name):
        meaning = f"`{name}` is taken for {'an error' if suggested == 'error' else 'a warning'}"
        run.guess(
            "guessed-error",
            f"only its wording tells what `{name}` is",
            Reading(meaning, lines.severity(name, suggested)),
            Reading(f"`{name}` reports nothing", lines.severity(name, None)),
            cause=name,
            severity="note",
        )
    return suggested
