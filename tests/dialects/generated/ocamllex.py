"""Random ocamllex files. Their texts are ASCII, for ocamllex cuts other characters into bytes."""

from tests.dialects.generated.grammar import Grammar, Piece


class Ocamllex(Grammar):
    suffix = ".mll"
    alphabet = Grammar.alphabet + "\\'\""

    def __init__(self, random, options):
        super().__init__(random)
        self.options = options

    def gap(self):
        return self.pick(*[" "] * 12, "\n", ' (* (* \'"\' *) "*)" *) ', "\n# 7\n", ' #9 "a"\n')

    def escaped(self, character, quote):
        code = ord(character)
        plain = {"\n": "\\n", " ": self.pick(" ", "\\ ")}.get(character)
        plain = plain or "\\" * (character in ("\\", quote)) + character
        return self.pick(*[plain] * 9, f"\\{code:03}", f"\\x{code:02x}", f"\\o{code:03o}")

    def single(self):
        character = self.character()
        return Piece("'" + self.escaped(character, self.pick("'", "")) + "'", character)

    def string(self):
        pieces = [Piece(self.escaped(c, '"'), c) for c in self.characters(0, 3)]
        odd = ("\\.", "\\."), ("\\z", "\\z"), ("\\u{61}", "a"), ("\\\n  b", "b"), ("\\9-", "\\9-")
        pieces += [Piece(*self.pick(*odd))] * self.chance(0.3)
        source, example = ("".join(piece[side] for piece in pieces) for side in (0, 1))
        return Piece(f'"{source}"', example)

    def atom(self, depth):
        match self.random.randrange(11 if depth else 7):
            case 0 | 1:
                return self.string()
            case 2:
                # ocamllex takes a range on the right from only one range on the left.
                left, right = self.pick((Piece("_"), self.set()), (self.set(), self.single()))
                return self.joined(Piece("("), left, Piece("#"), Piece(right.source + ")"))
            case 3 | 4 | 5 | 6:
                return self.set()
            case 7 | 8:
                piece = self.choice(depth - 1)
                name = self.pick("d", "D'", "_d") + str(len(self.definitions))
                return Piece(self.define(name, piece), piece.example)
            case 9:
                source, example = self.atom(0)
                return Piece(f"({source} as x {self.pick('', '+', '_', '| _ _')})", example)
        source, example = self.choice(depth - 1)
        return Piece(f"({source})", example)

    def set(self):
        match self.random.randrange(5):
            case 0:
                return Piece("_", self.character())
            case 1 | 2:
                return self.single()
        members = [self.single() for _ in range(self.pick(1, 2, 3))]
        ranges = (m.source + f"-{self.single().source}" * self.chance(0.4) for m in members)
        return Piece(f"[{self.pick('', '', '^')}{' '.join(ranges)}]", members[0].example)

    def rule(self):
        """Each takes some text, or the scanner would never get on."""
        source, example = self.choice(1)
        end = self.pick(*[""] * 6, "eof", "('\\n' | eof)")
        return self.joined(self.set(), Piece(f"({source})", example), Piece(end))

    def text(self, rules):
        return self.changed(self.pick(*rules).example)

    def file(self, lexers):
        """After one token, a scanner is back in its first rule."""
        lines = ["{ open Tokens }"]
        lines += [f"let {name} = {piece.source}" for name, piece in self.definitions.items()]
        lines.append("rule token = parse eof { T_EOF } | _ { T_OTHER }")
        lines += [f'| "{number}\\n" {{ l{number} lexbuf }}' for number in range(len(lexers))]
        for number, rules in enumerate(lexers):
            lines.append(f"and l{number} = {self.options}")
            lines += [f"| {source} {{ {token} }}" for source, token in rules]
            lines += ["| _ { T_OTHER }"] * (self.options == "parse") + ["| eof { T_EOF }"]
        return "\n".join([*lines, ""])
