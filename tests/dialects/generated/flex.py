"""Random flex files. Their texts are ASCII, for flex would cut other characters into bytes."""

import re

from tests.dialects.generated.grammar import Grammar, Piece

POSIX_CLASSES = {
    "alnum": "9",
    "alpha": "b",
    "blank": " ",
    "cntrl": "\n",
    "digit": "0",
    "graph": "@",
    "lower": "a",
    "print": " ",
    "punct": "-",
    "space": "\n",
    "upper": "A",
    "xdigit": "b",
}
RANGES = ("a-k", "A-K", "0-9", "@-B", "A-b", "_-{", "Z-a", "!-~", "\\0-\\x20", "k-\\377", "b-b")


class Flex(Grammar):
    suffix = ".l"
    repeats = (*Grammar.repeats, ("{2}", 2), ("{1,}", 2), ("{0,2}", 1), ("{2,3}", 3))

    def __init__(self, random, options):
        super().__init__(random)
        self.options = options
        self.is_lex = "compat" in options
        self.is_spaced = False

    def gap(self):
        return self.pick("", " ", "\t", " /* | */") if self.is_spaced else ""

    def item(self, depth):
        item = super().item(depth)
        return item if self.is_lex or self.chance(0.97) else Piece(f"{item.source}(?# ( )", item[1])

    def escaped(self, character, special):
        code = ord(character)
        plain = "\\n" if character == "\n" else "\\" * (character in special) + character
        return self.pick(*[plain] * 6, f"\\{code:03o}", f"\\x{code:02x}")

    def literal(self, least=1):
        text = self.characters(least, 3)
        return Piece('"' + "".join(self.escaped(c, "") for c in text) + '"', text)

    def atom(self, depth):
        match self.random.randrange(11 if depth else 7):
            case 0 | 1 | 2:
                character = self.character()
                return Piece(self.escaped(character, " ^$"), character)
            case 3:
                return self.literal(least=0)
            case 4:
                return Piece(".", self.character())
            case 5 | 6:
                return self.class_expression()
            case 7 | 8:
                return self.use(depth)
            case 9 if not self.is_lex:
                return self.with_flags(depth)
        source, example = self.choice(depth - 1)
        return Piece(f"({self.pick('', '', 'a^', '$b|')}{source})", example)

    def use(self, depth, start=""):
        source, example = self.choice(depth - 1)
        # flex strips a last blank, even if escaped, and lex allows no `*` after a count.
        if source.endswith(" ") or (self.is_lex and re.search(r"\{[\d,]+\}$", source)):
            source += '""'
        source += self.pick(*[""] * 9, "|\\$")  # this too is pasted in without parentheses
        name = f"{self.pick('D', 'd-', '_')}{len(self.definitions)}"
        return Piece(f"{{{self.define(name, Piece(start + source))}}}", example)

    def with_flags(self, depth):
        on, off = ("".join(self.random.sample("isx", self.pick(0, 1, 1, 2))) for _ in range(2))
        outer, self.is_spaced = self.is_spaced, ("x" in on or self.is_spaced) and "x" not in off
        source, example = self.choice(depth - 1)
        self.is_spaced = outer
        return Piece(f"(?{on}{off and '-' + off}:{source})", example)

    def class_expression(self):
        source, example = self.bracketed(may_negate=True)
        operators = self.pick(*[()] * 6, ("{-}",), ("{-}", "{-}"), ("{-}", "{+}"))
        for operator in operators:
            # flex forgets the `^` of a class beside `{+}`.
            source += operator + self.bracketed(may_negate=operator == "{-}").source
        return Piece(source, example)

    def bracketed(self, may_negate):
        members = [self.member() for _ in range(self.pick(1, 2, 3))]
        start = self.pick("", "", "^" * may_negate) + self.pick(*[""] * 8, "]", "-")
        source = "".join(member.source for member in members) + self.pick(*[""] * 8, "^", "-")
        return Piece(f"[{start}{source}]", self.pick(*members).example)

    def member(self):
        match self.random.randrange(4):
            case 0:
                name, example = self.pick(*POSIX_CLASSES.items())
                return Piece(f"[:{self.pick('', '', '^')}{name}:]", example)
            case 1:
                return Piece(written := self.pick(*RANGES), written[0].replace("\\", " "))
        character = self.character()
        return Piece(self.escaped(character, "]^-"), character)

    def rule(self):
        """One side of a `/` has a fixed length, since flex may misplace the end otherwise."""
        start = self.pick(*[""] * 6, "^")
        match self.random.randrange(12):
            case 0 | 1:
                tail = self.joined(self.item(0), self.use(1)) if self.chance(0.5) else None
                pieces = self.literal(), Piece("/"), tail or self.choice(2)
            case 2 if not self.is_lex:
                pieces = self.literal(), self.sequence(0), Piece("/"), self.literal()
            case 3 if not self.is_lex:
                pieces = self.literal(), self.sequence(0), Piece("$", "\n")
            case 4:
                start, pieces = "", (self.use(2, start="^"), self.sequence(1))
            case 5:
                name = self.define(f"E{len(self.definitions)}", Piece("a|bk$"))
                pieces = self.literal(), Piece(f"{{{name}}}{self.pick('', '', 'z')}", "a\nbk\n")
            case _:
                pieces = (self.choice(2),)
        return self.joined(Piece(start), *pieces)

    def file(self, lexers):
        lines = [f"%option noyywrap {self.options}", "%{", '#include "tokens.h"', "%}"]
        lines += [f"{name} {piece.source}" for name, piece in self.definitions.items()]
        lines += [*(f"%x L{number}" for number in range(len(lexers))), "%%"]
        for number, rules in enumerate(lexers):
            lines.append(f"{number}\\n BEGIN(L{number});")
            lines += [f"<L{number}>{source} return {token};" for source, token in rules]
        return "\n".join([*lines, "<*>.|\\n return T_OTHER;", ""])
