"""Exports that several tests share."""

from functools import cache
from typing import NamedTuple

from lexls.api import Lexer
from lexls.cli.files import load_spec
from lexls.compiler.pipeline import compile_spec
from lexls.export.textmate import Grammar, textmate_grammar
from lexls.roles import Styles
from tests.export.textmate import engines
from tests.machine.random_specs import read_files


class Export(NamedTuple):
    grammar: Grammar
    lexer: Lexer
    styles: Styles

    @classmethod
    def of(cls, spec):
        return cls(
            textmate_grammar(spec, "source.x"), Lexer(compile_spec(spec)), Styles(spec.facts)
        )

    def differences(self, texts, **options):
        """Each text in which a character does not have its role's scope, with the first such."""
        texts = list(map(engines.as_lines, texts))
        found = engines.characters(self.lexer, self.grammar.content, texts, **options)
        wrong = ([c for c in each if not engines.has_its_scope(c, self.styles)] for each in found)
        return [(text, each[0]) for text, each in zip(texts, wrong, strict=True) if each]

    def regexes(self):
        def within(value):
            if isinstance(value, dict):
                yield from (
                    value[key] for key in ("match", "begin", "end", "while") if key in value
                )
                value = list(value.values())
            for each in value if isinstance(value, list) else ():
                yield from within(each)

        return list(dict.fromkeys(within(self.grammar.content)))


@cache
def bundled(name):
    return Export.of(load_spec(name))


def exported(text, **others):
    files = {f"{name}.lexls": each for name, each in {"x": text, **others}.items()}
    return Export.of(read_files(files))
