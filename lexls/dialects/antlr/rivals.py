"""Lets a token that nests win against a rule that would stop inside it.

The rule that leads a level deeper matches only up to the inner opener. So a rival, such as one for
`'/**' .*? '*/'`, would be longer. Trailing context carries it past the first inner closer.
"""

from lexls.automata import regex as rx
from lexls.automata.charset import ANY
from lexls.automata.pushdown import Descent
from lexls.dialects.antlr.grammar import Literal
from lexls.dialects.antlr.variants import Variant
from lexls.dialects.languages import Languages, too_complex_at
from lexls.spec.model import Spec

_CHARACTER = rx.Chars(ANY)


class Rivals:
    def __init__(self, outline: Spec, variants: list[Variant]) -> None:
        self._languages = Languages(outline)
        self._variants = [each for each in variants if not isinstance(each.rule.body, Literal)]

    def context(self, variant: Variant, opening: rx.Regex, descent: Descent) -> rx.Regex | None:
        """None if there is no rival, since context costs time and hinders some exports."""
        inner, resumed = variant.stretches[descent.inner], variant.stretches[descent.resume]
        if not inner.ending or inner.is_nullable or not self._has_rival(variant, opening):
            return None
        deeper = rx.Repeat(rx.choice(*(pattern for pattern, _ in inner.descents)), 0, None)
        return rx.concat(deeper, inner.ending, *[_CHARACTER] * (not resumed.is_nullable))

    def _has_rival(self, variant: Variant, opening: rx.Regex) -> bool:
        languages = self._languages
        with too_complex_at(variant.rule.location):
            text = languages.of(opening).example
            for other in self._variants:
                ending, is_near = other.stretches[0].ending, other.rule.mode == variant.rule.mode
                if ending and is_near and other.rule is not variant.rule:
                    texts = languages.of(languages.expand(ending))
                    may_start = text and ord(text[0]) in texts.first_characters
                    if may_start and texts & rx.concat(opening, rx.ANYTHING):
                        return True
        return False
