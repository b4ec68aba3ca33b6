"""All that a lexer file takes from its project, in the order in which it is needed."""

import os
import re
from dataclasses import dataclass, replace
from typing import Any

from lexls.automata.charset import ANY
from lexls.automata.regex import Chars
from lexls.dialects import words
from lexls.dialects.drafts import Draft
from lexls.dialects.host import code
from lexls.dialects.host.parser import HostParser
from lexls.dialects.languages import Languages
from lexls.dialects.lowering.clause_reader import ClauseReader
from lexls.dialects.lowering.outcomes import Outcome
from lexls.dialects.lowering.run import Setting
from lexls.dialects.project import keyword_lists, look_ups
from lexls.dialects.project.c_files import CFiles
from lexls.dialects.project.definitions import movers_of
from lexls.dialects.project.frames import with_frames
from lexls.dialects.project.java_classes import JavaClasses
from lexls.dialects.project.linker import Linker
from lexls.dialects.project.modules import Resolver
from lexls.dialects.project.ocaml_modules import OcamlModules
from lexls.dialects.project.parser_calls import cues_in
from lexls.dialects.project.parser_file import find_parser
from lexls.dialects.project.parser_moves import ParserMoves
from lexls.dialects.readers import Project
from lexls.dialects.syntax.lexer_file import Clause, LexerFile
from lexls.errors import Source
from lexls.spec.guesses import Guess, Reading
from lexls.spec.model import Hints

_SCANNER_CALLS = ("BEGIN", "yybegin", "yy_push_state", "yy_pop_state")
_IGNORES_CASE = re.compile(r"(?i)casecmp|stricmp|ignore_?case")


@dataclass
class NoProject:
    problems: list[str]
    size: int = 0

    def at(self, path: str, near: Source | None = None) -> None:
        return None

    def find(self, *names: str, near: Source | None = None) -> None:
        return None

    def beside(self, *suffixes: str, near: Source | None = None) -> list[Any]:
        return []

    names_beside = beside


class Surroundings:
    def __init__(self, file: LexerFile, source: Source, project: Project, hints: Hints) -> None:
        self._file, self._source, self._project = file, source, project
        self._hints = hints
        self._parser = find_parser(project, source, file.language)
        self._tokens = self._parser.tokens if self._parser else {}
        self._resolver = self._resolver_for_host()
        self._problems: list[str] = []
        self._word_code: list[code.Node] = []  # all that may see a word, here or elsewhere
        self._moves: ParserMoves | None = None

    def _resolver_for_host(self) -> Resolver:
        file, project, source = self._file, self._project, self._source
        if file.language == "java":
            return JavaClasses(project, source, [piece.text for piece in file.declarations])
        if file.language == "ocaml":
            return OcamlModules(project, source)
        return CFiles(project, source, file.states, self._tokens)

    def included(self, name: str, is_fragment: bool) -> str:
        """The text that stands for an `#include` of the lexer file."""
        files = self._resolver
        return files.included(name, is_fragment) if isinstance(files, CFiles) else ""

    def link(
        self, languages: Languages, program: code.Program, actions: list[code.Node]
    ) -> list[code.Node]:
        """Adds to `program`, and gives the actions with the names that it has there."""
        reserved = {
            *self._file.states,
            *self._hints.helpers,
            *self._hints.constants,
            *self._hints.severities,
        }
        linker = Linker(self._resolver, program, reserved, isinstance(self._resolver, CFiles))
        on_words = look_ups.word_actions(self._file, actions, languages)
        on_words = look_ups.with_helpers(on_words, program)
        linked = linker.link(
            actions, {n for root in on_words for n in look_ups.look_ups_in(root, self._file.host)}
        )
        self._word_code = [*on_words, *(f for each in linker.look_ups for f in each.functions)]
        self._problems += linker.problems
        program.tokens.update(self._tokens)
        return linked

    def complete(
        self, drafts: list[Draft], parser: HostParser, setting: Setting, languages: Languages
    ) -> list[Draft]:
        """With the keywords that were not found by following code, and the parser's moves."""
        drafts = with_frames(self._with_keywords(drafts), setting)
        if not self._parser or self._file.host.has_entry_points:
            return drafts

        def follow(call: str) -> Outcome | None:
            clause = Clause(Chars(ANY), self._file.location, None, tuple(self._file.states))
            reader = ClauseReader(setting, languages, clause, parser.read_action(call)[0])
            reader.read()
            effect = reader.drafts[-1].decision
            return effect if isinstance(effect, Outcome) and not reader.findings.guesses else None

        cues = cues_in(self._parser, {*movers_of(setting.program), *_SCANNER_CALLS})
        self._moves = ParserMoves(drafts, cues, follow)
        return self._moves.made()

    def guesses(self) -> list[Guess]:
        """Those of the file, with what the project adds to them."""
        problems = [*self._project.problems, *self._problems]
        notes = [_unread_file(self._file, problem) for problem in problems]
        return [*map(self._with_parser_readings, self._file.guesses), *notes]

    def _with_parser_readings(self, guess: Guess) -> Guess:
        if guess.name != "state-entered-outside" or not self._moves:
            return guess
        readings = (*self._moves.readings(guess.cause), *guess.alternatives)
        return replace(guess, alternatives=readings)

    def _with_keywords(self, drafts: list[Draft]) -> list[Draft]:
        doubts = [guess for guess in self._file.guesses if guess.name == "unknown-keywords"]
        if not doubts:
            return drafts
        source, keywords = keyword_lists.keywords_listed(self._resolver.texts(), self._tokens)
        if self._parser and not keywords:
            source = self._parser.source
            keywords = keyword_lists.keywords_declared(self._tokens, self._source.text)
        if not (source and keywords):
            return drafts
        places = tuple(dict.fromkeys(place for guess in doubts for place in guess.places))
        names = {code.name_of(node) or "" for root in self._word_code for node in root.walk()}
        is_caseless = any(map(_ignores_case, names))
        taken = f"the {len(keywords)} words in {os.path.basename(source.path)} are the keywords"
        taken += ", in any case" * is_caseless
        message = "it cannot be followed how words are looked up"
        note = Guess("listed-keywords", "words", places, message, Reading(taken), severity="note")
        self._file.guesses[:] = [*(g for g in self._file.guesses if g not in doubts), note]
        last = {d.clause.location: d for d in drafts if d.lexemes.words(1) is None and not d.is_end}
        general = [last[place] for place in places if place in last]
        completed: list[Draft] = []
        for draft in drafts:
            if any(draft is each for each in general):
                completed += keyword_lists.keyword_drafts(draft, keywords, is_caseless)
            completed.append(draft)
        return completed


def _unread_file(file: LexerFile, problem: str) -> Guess:
    taken = Reading("what is defined there stays unknown")
    return Guess("unread-file", problem, (file.location,), problem, taken, severity="note")


def _ignores_case(name: str) -> bool:
    is_test = words.mentions(name, words.TESTS)
    folds = words.mentions(name, words.LOWERS, words.UPPERS) and not is_test
    return folds or _IGNORES_CASE.search(name) is not None
