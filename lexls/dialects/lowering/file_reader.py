"""Follows all the actions of a file, again and again until it is clear which variables matter."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager

from lexls.automata.charset import ANY
from lexls.automata.regex import Chars
from lexls.dialects.drafts import Draft
from lexls.dialects.host import code
from lexls.dialects.host.parser import HostParser, TooMuchCodeError
from lexls.dialects.host.word_tables import word_tables
from lexls.dialects.languages import Languages, too_complex_at
from lexls.dialects.lowering import carrying, entry_code, line_starts
from lexls.dialects.lowering.clause_reader import ClauseReader
from lexls.dialects.lowering.doubts import branch_guesses
from lexls.dialects.lowering.outcomes import outcomes
from lexls.dialects.lowering.routes import Routes, survey
from lexls.dialects.lowering.run import Findings, Setting
from lexls.dialects.lowering.token_names import token_codes
from lexls.dialects.lowering.user_action import with_user_action
from lexls.dialects.lowering.variables import Variables
from lexls.dialects.syntax.lexer_file import LexerFile
from lexls.errors import Location, spec_error
from lexls.spec.model import Hints
from lexls.spec.patterns import END_OF_TEXT

_MOST_PASSES = 16

# Adds to a program what it uses of other files, and gives its actions with those names in them.
Link = Callable[[code.Program, list[code.Node]], list[code.Node]]


def _plain(host_code: Location) -> str:
    """A pasted no-break space can only have been meant as a space."""
    return host_code.text.replace("\N{NO-BREAK SPACE}", " ")


@contextmanager
def _too_long_at(location: Location) -> Iterator[None]:
    try:
        yield
    except TooMuchCodeError as error:
        raise spec_error(location, str(error), "move some into a file of its own") from None


class FileReader:
    def __init__(
        self, file: LexerFile, parser: HostParser, hints: Hints, languages: Languages, link: Link
    ) -> None:
        self._file = file
        self._half_parsed: set[Location] = set()
        for declarations in file.declarations:
            with _too_long_at(declarations):
                parser.read_declarations(_plain(declarations))
        actions = self._actions(parser)
        if macro := file.host.user_action:
            with _too_long_at(file.location):
                actions = with_user_action(parser.read_action(macro)[0], file.clauses, actions)
        clauses = [*file.clauses, *entry_code.clauses_of(file)]
        for clause in clauses[len(actions) :]:
            with _too_long_at(clause.location):
                actions.append(entry_code.parse(parser, file, clause.location))
        actions = link(parser.program, actions)
        self._program = program = parser.program
        self.variables = Variables(self._initial_value)
        tables = word_tables(program)
        codes = token_codes(program, tables)
        self.setting = Setting(file, program, tables, hints, self.variables, codes)
        self._readers = []
        for clause, action in zip(clauses, actions, strict=True):
            with too_complex_at(clause.location):
                self._readers.append(ClauseReader(self.setting, languages, clause, action))

    def _actions(self, parser: HostParser) -> list[code.Node]:
        actions: list[code.Node] = []
        parsed: dict[str, tuple[code.Node, bool]] = {}
        for clause in reversed(self._file.clauses):
            if clause.code is None:
                if not actions:
                    raise spec_error(
                        clause.location, "there is no next rule to share an action with"
                    )
                actions.append(actions[-1])
                continue
            if (text := _plain(clause.code)) not in parsed:
                with _too_long_at(clause.location):
                    parsed[text] = parser.read_action(text)
            actions.append(parsed[text][0])
            if not parsed[text][1]:
                self._half_parsed.add(clause.location)
        return actions[::-1]

    def _initial_value(self, name: str) -> int | str:
        """A number, or the name that the variable is declared with."""
        declaration = self._program.variables.get(name)
        match declaration and declaration.value:
            case code.Literal(int(value)):
                return value
            case code.Unary("-", code.Literal(int(value))):
                return -value
            case code.Name(other) | code.Member(_, other) | code.Construct(other, []):
                known = self._program.variables.get(other)
                literal = known.value if known and other not in self._file.states else None
                is_number = isinstance(literal, code.Literal) and isinstance(literal.value, int)
                return self._initial_value(other) if is_number else other
        return 0

    @property
    def findings(self) -> list[Findings]:
        return [reader.findings for reader in self._readers]

    def read(self) -> list[Draft]:
        views: dict[ClauseReader, Hashable] = {}
        self._read_until_stable(views)
        if doubtful := [r for r in self._rule_readers if r.findings.doubts and r.drafts]:
            self.setting.routes = self._survey(doubtful)
            self._read_until_stable({r: views[r] for r in views if not self._may_reroute(r)})
        return self._finish()

    @property
    def _rule_readers(self) -> list[ClauseReader]:
        return self._readers[: len(self._file.clauses)]

    def _survey(self, doubtful: list[ClauseReader]) -> Routes:
        drafts = [draft for reader in self._rule_readers for draft in reader.drafts]
        marks = {
            state: reader.drafts[0].lexemes.example
            for reader in doubtful
            for doubt in reader.findings.doubts
            for state in doubt.forgone
        }
        routes = survey(drafts, next(iter(self._file.states)), marks)
        return routes._replace(distances=None) if self._file.host.has_entry_points else routes

    def _may_reroute(self, reader: ClauseReader) -> bool:
        is_away = next(iter(self._file.states)) not in reader.clause.states
        doubts = (doubt for doubt in reader.findings.doubts if not doubt.hides_error)
        return any(is_away or doubt.forgone & self.setting.routes.stranded for doubt in doubts)

    def _read_until_stable(self, views: dict[ClauseReader, Hashable]) -> None:
        for number in range(2 * _MOST_PASSES):
            stale = [r for r in self._readers if views.get(r) != self._view(r)]
            for reader in stale:
                self._read(reader)
                views[reader] = self._view(reader)
            tracked = set(self.variables.tracked)
            self.variables.learn([reader.findings.usage for reader in self._readers])
            if number >= _MOST_PASSES:
                self.variables.give_up_all()
            self._note_continued_states()
            is_current = all(views[r] == self._view(r) for r in self._readers)
            if is_current and not stale and tracked == self.variables.tracked:
                break

    def _view(self, reader: ClauseReader) -> Hashable:
        return (
            reader.is_continued,
            *sorted(reader.carried_starts),
            self.variables.view(reader.findings.usage.touched),
        )

    def _read(self, reader: ClauseReader) -> None:
        with too_complex_at(reader.clause.location):
            reader.read()
        if reader.clause.location in self._file.initialisers:
            entry_code.keep_only_known(reader.findings)

    def _note_continued_states(self) -> None:
        """The states that `yymore()` carries text into."""
        ends = (end for r in self._readers for d in r.drafts for end in outcomes(d.decision))
        continued = {target for end in ends if end.more for target in end.targets}
        continued.discard(next(iter(self._file.states)))
        starts = carrying.starts_by_state([d for r in self._readers for d in r.drafts])
        for reader in self._readers:
            reader.is_continued |= continued.issuperset(reader.clause.states)
            reader.carried_starts.update(*(starts.get(s, ()) for s in reader.clause.states))

    def _finish(self) -> list[Draft]:
        entry_readers = self._readers[len(self._file.clauses) :]
        self.entry_code = entry_code.EntryCode(self._file, entry_readers, self.variables)
        drafts = []
        for reader in self._rule_readers:
            location = reader.clause.location
            if location in self._half_parsed:
                reader.findings.unread("only part of this action could be parsed")
            reports = any(end.report for d in reader.drafts for end in outcomes(d.decision))
            guesses = reader.findings.guesses
            self._file.guesses += (g for g in guesses if reports or g.name != "guessed-error")
            for draft in reader.drafts:
                self._file.declare_state(draft.clause.states[0], location, exclusive=True)
            drafts += reader.drafts
        self._file.guesses += branch_guesses(self.findings)
        drafts = carrying.with_bookkeeping(drafts)
        if self._file.host.flags_line_starts:
            drafts = line_starts.flagged(drafts, self._file.states)
        self.variables.tracked |= {carrying.LENGTH, carrying.START, line_starts.FLAG}
        anything = (Chars(ANY), END_OF_TEXT)
        return sorted(
            drafts, key=lambda draft: draft.is_fallback and draft.clause.pattern in anything
        )
