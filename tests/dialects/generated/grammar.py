"""Makes random patterns, each with a text that it is likely to match.

One file holds many small lexers, each in a state of its own, so that a tool runs once for them
all. A text starts with a line that has the number of its lexer.
"""

from typing import NamedTuple

TOKENS = ("T_A", "T_B", "T_C")
TEXTS_PER_LEXER = 12
MOST_WEIGHT = 14  # of a rule; a larger one may need a vast automaton


class Piece(NamedTuple):
    source: str
    example: str = ""


class Grammar:
    """What the dialects share. Each adds `atom`, `rule` and `file`."""

    alphabet = "aaabbABkKsz09_- \n@]^$"
    repeats = (("*", 0), ("*", 2), ("+", 1), ("+", 3), ("?", 0), ("?", 1))

    def __init__(self, random):
        self.random = random
        self.definitions = {}
        self.weight = 0

    def chance(self, odds):
        return self.random.random() < odds

    def pick(self, *options):
        return self.random.choice(options)

    def character(self):
        return self.random.choice(self.alphabet)

    def characters(self, least, most):
        return "".join(self.character() for _ in range(self.random.randint(least, most)))

    def gap(self):
        """What may stand between two items."""
        return ""

    def choice(self, depth):
        options = [self.sequence(depth) for _ in range(self.pick(1, 1, 1, 2, 3))]
        source = f"{self.gap()}|{self.gap()}".join(option.source for option in options)
        return Piece(source, self.pick(*options).example)

    def sequence(self, depth):
        return self.joined(*(self.item(depth) for _ in range(self.pick(1, 1, 2, 2, 3))))

    def joined(self, *pieces):
        source = self.gap().join(piece.source for piece in pieces)
        return Piece(source, "".join(piece.example for piece in pieces))

    def item(self, depth):
        before = self.weight
        atom = self.atom(depth)
        self.weight += 1
        if self.chance(0.7):
            return atom
        operator, times = self.pick(*self.repeats)
        self.weight += 2 * (self.weight - before) * operator.startswith("{")
        return Piece(atom.source + self.gap() + operator, atom.example * times)

    def define(self, name, piece):
        self.definitions[name] = piece
        return name

    def small_rule(self):
        while True:
            self.weight, definitions = 0, dict(self.definitions)
            rule = self.rule()
            if self.weight <= MOST_WEIGHT:
                return rule
            self.definitions = definitions

    def lexers(self, count):
        """The text of the file, and for each lexer in it, its rules and some texts."""
        lexers = [[self.small_rule() for _ in TOKENS] for _ in range(count)]
        cases = [
            (
                [rule.source for rule in rules],
                [f"{number}\n{self.text(rules)}" for _ in range(TEXTS_PER_LEXER)],
            )
            for number, rules in enumerate(lexers)
        ]
        return self.file([zip(rules, TOKENS, strict=True) for rules, _ in cases]), cases

    def text(self, rules):
        examples = [self.pick(*rules).example for _ in range(3)]
        return "".join(self.changed(example) + self.characters(0, 1) for example in examples)

    def changed(self, text):
        place = self.random.randint(0, len(text))
        doubled = text[:place] + text[max(place - 1, 0) :]
        replaced = text[:place] + self.character() + text[place + 1 :]
        other_case = "".join(c.swapcase() if c.isascii() else c for c in text)
        return self.pick(text, text, text, other_case, doubled, replaced)
