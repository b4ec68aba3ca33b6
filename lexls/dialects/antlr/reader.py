"""The whole way from a `.g4` file to a spec."""

from dataclasses import replace
from pathlib import PurePath

from lexls.dialects.antlr import remarks, roles
from lexls.dialects.antlr.behaviour import Behaviour
from lexls.dialects.antlr.calls import CallGraph
from lexls.dialects.antlr.composition import compose
from lexls.dialects.antlr.host_code import HostCode
from lexls.dialects.antlr.lexer_class import Setting
from lexls.dialects.antlr.line_breaks import with_line_feeds
from lexls.dialects.antlr.patterns import Patterns
from lexls.dialects.antlr.rules import RuleWriter
from lexls.dialects.antlr.variants import variants
from lexls.dialects.antlr.vocabulary import Vocabulary
from lexls.dialects.hints import by_last_names
from lexls.dialects.readers import Files
from lexls.errors import Source
from lexls.spec.guesses import grouped
from lexls.spec.model import INITIAL, Hints, Spec, State


def read(source: Source, hints: Hints, files: Files) -> Spec:
    project = files.project(source)
    grammar = compose(source, project)
    grammar.lexer_rules = with_line_feeds(grammar.lexer_rules)
    graph = CallGraph(grammar.lexer_rules)
    vocabulary = Vocabulary(grammar, hints.entry)

    setting = Setting(HostCode(grammar, project), vocabulary, by_last_names(hints))
    behaviour = Behaviour(grammar, setting)
    doubtful = {code for code, each in behaviour.conditions.items() if not each.always_holds}
    patterns = Patterns(grammar, graph, doubtful)
    found = list(variants(grammar, graph, behaviour, patterns))

    states = {INITIAL: State(False, source.at(0))}
    for mode, state in vocabulary.states.items():
        states.setdefault(state, State(True, grammar.modes[mode]))
    name = PurePath(source.path).stem
    outline = Spec(name, (), states, patterns.definitions, behaviour.declarations())
    painting = roles.paint(outline, grammar, setting, found)

    writer = RuleWriter(outline, found, vocabulary.states)
    for variant, style in zip(found, painting.styles, strict=True):
        writer.add(variant, style)
    return replace(
        writer.spec(painting.endings),
        remarks=(
            *remarks.on_names(source, grammar, graph, setting),
            *remarks.on_inexact_rules(found, patterns.narrowed),
        ),
        guesses=grouped([*behaviour.doubts.guesses, *painting.guesses]),
    )
