"""The whole way from a flex, JFlex or ocamllex file to a spec."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import PurePath

from lexls import effort
from lexls.dialects import defaults, line_breaks
from lexls.dialects.assembly import Assembly
from lexls.dialects.bare_openers import finish_openers
from lexls.dialects.colours.painting import paint
from lexls.dialects.drafts import Draft
from lexls.dialects.entry_points import EntryPoints, main_entry
from lexls.dialects.hints import by_last_names, unused_hints
from lexls.dialects.host_parsers import host_parser
from lexls.dialects.languages import Languages, too_complex_at
from lexls.dialects.lowering import line_starts
from lexls.dialects.lowering.file_reader import FileReader
from lexls.dialects.lowering.outcomes import outcomes
from lexls.dialects.preparation import prepare_patterns
from lexls.dialects.project.surroundings import NoProject, Surroundings
from lexls.dialects.readers import Files
from lexls.dialects.syntax.flex import read_flex
from lexls.dialects.syntax.jflex import read_jflex
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.dialects.syntax.ocamllex import read_ocamllex
from lexls.errors import Source, spec_error
from lexls.spec import actions as act
from lexls.spec.guesses import Guess, Reading, grouped
from lexls.spec.model import Hints, Spec


def flex(source: Source, hints: Hints, files: Files) -> Spec:
    return _read(lambda: read_flex(source), source, hints, files)


def jflex(source: Source, hints: Hints, files: Files) -> Spec:
    return _read(lambda: read_jflex(source, files.beside), source, hints, files)


def ocamllex(source: Source, hints: Hints, files: Files) -> Spec:
    return _read(lambda: read_ocamllex(source), source, hints, files)


def _read(syntax: Callable[[], LexerFile], source: Source, hints: Hints, files: Files) -> Spec:
    """Nothing in the project may keep a lexer from loading."""
    file, hints = syntax(), by_last_names(hints)
    project = files.project(source)

    def alone() -> Spec:
        file = syntax()
        nothing = NoProject(["with the code of other files, the lexer is too much to follow"])
        return _translate(file, source, hints, Surroundings(file, source, nothing, hints))

    in_project = partial(
        _translate, file, source, hints, Surroundings(file, source, project, hints)
    )
    return effort.attempt(in_project, alone, lambda: project.size > 0)


def _translate(file: LexerFile, source: Source, hints: Hints, surroundings: Surroundings) -> Spec:
    spec = prepare_patterns(file, PurePath(source.path).stem)
    languages = Languages(spec)
    defaults.name_states(file, languages.budget)

    parser = host_parser(file, hints, surroundings.included)
    reader = FileReader(file, parser, hints, languages, partial(surroundings.link, languages))
    with too_complex_at(file.location):
        drafts = surroundings.complete(reader.read(), parser, reader.setting, languages)
    drafts = line_breaks.replace_carriage_returns(drafts, languages)
    if file.host.has_entry_points:
        first = main_entry(file, drafts, hints.entry)
        drafts = EntryPoints(file, drafts, first).resolve()
    else:
        drafts, first = reader.entry_code.applied(drafts, _first_state(file, drafts, hints.entry))
        first = hints.entry or first
        _note_unreached_states(file, drafts, first)
    with too_complex_at(file.location):
        drafts = finish_openers(file, drafts, languages)
        if file.echoes:
            drafts += defaults.echo_rules(file, drafts, languages)
        drafts = paint(file, defaults.settle_endings(file, drafts, languages, first), first)
    drafts = line_starts.enforced(drafts, file.states)
    file.remarks += unused_hints(
        hints, reader.setting.hints_used | parser.flags_used, file.location
    )

    assembly = Assembly(file, drafts, reader.variables, first, _assigned_by(hints))
    return replace(
        spec,
        rules=tuple(assembly.rules()),
        states=assembly.states(),
        variables=assembly.declarations(),
        extents=file.extents,
        remarks=tuple(sorted(dict.fromkeys(file.remarks), key=lambda r: r.problem.location.start)),
        guesses=grouped(surroundings.guesses()),
    )


def _assigned_by(hints: Hints) -> set[str]:
    actions = (action for helper in hints.helpers.values() for action in act.walk(helper))
    return {action.variable for action in actions if isinstance(action, act.Assign)}


def _first_state(file: LexerFile, drafts: list[Draft], wanted: str | None) -> str:
    """The one that `%entry` names, or that the scanner's start-up code begins."""
    if wanted is not None and wanted not in file.states:
        raise spec_error(file.location, f"%entry names {wanted}, which is not a state of this file")
    home = next(iter(file.states))
    at_home = (draft for draft in drafts if home in draft.clause.states and not draft.is_end)
    ends = (end for draft in at_home for end in outcomes(draft.decision))
    # If nothing can happen in the first state, then `main` or the like must leave it.
    is_idle = not any(end.moves or (end.is_token and not end.is_error) for end in ends)
    pieces = [*file.initialisers, *file.declarations] if is_idle else file.initialisers
    code = "".join(piece.text for piece in pieces)
    begun = [
        name for name in re.findall(r"\b(?:yybegin|BEGIN)\b[ (]*(\w+)", code) if name in file.states
    ]
    return wanted or [*begun, home][0]


def _note_unreached_states(file: LexerFile, drafts: list[Draft], first: str) -> None:
    ends = [end for draft in drafts for end in outcomes(draft.decision)]
    saved = (value for end in ends for _, value in end.assigned)
    reached = {first, *(target for end in ends for target in end.targets)}
    reached.update(value.name for value in saved if isinstance(value, act.StateName))
    for name, state in file.states.items():
        if name not in reached and state.location.start:
            message = f"no action is known to enter {name}"
            taken = Reading("it is left to the parser or a header")
            file.guesses.append(
                Guess("state-entered-outside", name, (state.location,), message, taken)
            )
