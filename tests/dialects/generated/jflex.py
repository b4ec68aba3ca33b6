"""Random JFlex files, and the part of their syntax that JLex has too."""

from tests.dialects.generated.grammar import Grammar, Piece

NAMED_SETS = {
    "[:jletter:]": "$",
    "[:jletterdigit:]": "\x01",
    "[:letter:]": "é",
    "[:digit:]": "9",
    "[:uppercase:]": "É",
    "[:lowercase:]": "a",
    "\\d": "0",
    "\\D": "a",
    "\\s": "\f",
    "\\S": "-",
    "\\w": "_",
    "\\W": "@",
    "\\p{Lu}": "\u212a",
    "\\P{Letter}": "0",
    "\\p{Age:2.0}": "é",
    "\\p{ Script = latin }": "\u017f",
    "\\p{Block:Basic_Latin}": "z",
    "\\P{ASCII}": "😀",
}
RANGES = ("a-k", "A-K", "0-9", "@-B", "A-b", "\\0-\\x20", "k-\\u007f")


class JLex(Grammar):
    suffix = ".lex"
    ranges = RANGES

    def __init__(self, random, options):
        super().__init__(random)
        self.options = options

    def escapes(self, code):
        return f"\\{code:03o}", f"\\x{code:02x}", f"\\u{code:04x}"

    def escaped(self, character, special):
        plain = {"\n": "\\n", "\f": "\\f", "\x01": "\\001", "\u2028": "\\u2028"}.get(character)
        plain = plain or "\\" * (character in special) + character
        return plain if self.chance(0.75) else self.pick(*self.escapes(ord(character)))

    def literal(self):
        text = self.characters(1, 3)
        return Piece('"' + "".join(self.escaped(c, "") for c in text) + '"', text)

    def atom(self, depth):
        match self.random.randrange(10 if depth else 7):
            case 0 | 1 | 2:
                character = self.character()
                return Piece(self.escaped(character, " ^$]"), character)
            case 3:
                return self.literal()
            case 4:
                return Piece(".", self.character())
            case 5 | 6:
                return self.bracketed(depth)
            case 7 | 8:
                return self.use(self.choice(depth - 1))
        source, example = self.choice(depth - 1)
        return Piece(f"({source})", example)

    def use(self, piece):
        return Piece(f"{{{self.define(f'M{len(self.definitions)}', piece)}}}", piece.example)

    def bracketed(self, depth):
        source, example = self.members(depth)
        return Piece(f"[{self.pick('', '', '^')}{source}]", example)

    def members(self, depth):
        members = [self.member(depth) for _ in range(self.pick(1, 2, 3))]
        return Piece("".join(member.source for member in members), self.pick(*members).example)

    def member(self, depth):
        if self.chance(0.3):
            return Piece(written := self.pick(*self.ranges), written[0].replace("\\", " "))
        character = self.character()
        return Piece(self.escaped(character, "]^-"), character)

    def rule(self):
        return self.joined(Piece(self.pick(*[""] * 6, "^")), self.choice(2))

    def action(self, token):
        return f"{{ return Tokens.{token}; }}"

    def file(self, lexers):
        macros = [f"{name} = {piece.source}" for name, piece in self.definitions.items()]
        states = [f"L{number}" for number in range(len(lexers))]
        lines = ["%%", "%class Lexer", "%integer", "%char", "%unicode"]
        lines += [*macros[: len(macros) // 4], self.options, *macros[len(macros) // 4 :]]
        lines += [f"%state {', '.join(states)}", "%%"]
        for number, rules in enumerate(lexers):
            lines.append(f"<YYINITIAL> {number}\\n {{ yybegin(L{number}); }}")
            lines += self.lexer(f"L{number}", rules)
        return "\n".join([*lines, "(.|\\n|[^a]) { return Tokens.T_OTHER; }", ""])

    def lexer(self, state, rules):
        return [f"<{state}> {source} {self.action(token)}" for source, token in rules]


class JFlex(JLex):
    suffix = ".flex"
    alphabet = JLex.alphabet + "éÉi\u212a\u017f\u0130\u0131\f\u2028\x01😀"
    ranges = (*RANGES, "à-\\u00ff", "k-\\U01FFFF")
    repeats = (*Grammar.repeats, ("{2}", 2), ("{ 0, 2 }", 1), ("{2,3}", 3))

    def gap(self):
        return self.pick(*[""] * 6, " ", " ", "\t", " /* a /* | */ b */ ")

    def escapes(self, code):
        short = super().escapes(code) if code < 256 else ()
        return *short, f"\\U{code:06x}", f"\\u{{{code:x}}}"

    def joined(self, *pieces):
        if len(pieces) == 2 and pieces[1].source[:1] in ('"', "[", "(", ".") and self.chance(0.3):
            return Piece("\n  ".join(p.source for p in pieces), "".join(p.example for p in pieces))
        return super().joined(*pieces)

    def item(self, depth):
        if self.chance(0.9):
            return super().item(depth)
        self.weight += 4
        source, example = self.pick(self.atom(0), super().item(0), Piece('"aa"', "aaa"))
        return Piece(self.pick("!", "~", "~") + source, self.characters(0, 2) + example)

    def atom(self, depth):
        match self.random.randrange(20):
            case 0 | 1:
                return Piece(*self.pick(*NAMED_SETS.items()))
            case 2:
                text = self.characters(1, 2)
                escape = f"\\u{{ {' '.join(f'{ord(c):x}' for c in text)} }}"
                return Piece(self.pick(escape, f'"{escape}"'), text)
            case 3:
                odd = ("\\R", "\f"), ("[^]", "z"), ("[a-]", "-")
                pairs = [('"\\uD83D\\uDE00"', "😀")] * ("😀" in self.alphabet)
                return Piece(*self.pick(*odd, *pairs))
        return super().atom(depth)

    def use(self, piece):
        name = self.define(f"{self.pick('M', 'M$', '_', 'é')}{len(self.definitions)}", piece)
        return Piece(self.pick(f"{{{name}}}", f"{{ {name} }}"), piece.example)

    def bracketed(self, depth):
        if self.chance(0.7):
            return super().bracketed(depth)
        (left, example), right = self.members(depth), self.members(depth).source
        operator = self.pick("&&", "--", "~~", "||")
        return Piece(f"[{self.pick('', '', '^')}{left}{operator}{right}]", example)

    def member(self, depth):
        match self.random.randrange(10):
            case 0 | 1:
                return Piece(*self.pick(*NAMED_SETS.items()))
            case 2 if depth:
                return self.bracketed(depth - 1)
            case 3:
                return self.literal()
        return super().member(depth)

    def rule(self):
        if self.chance(0.6):
            return self.choice(2)
        # JFlex misplaces a token's end if it counts an astral character, or has a choice of ends.
        self.alphabet = JLex.alphabet + "é\f"
        head = self.joined(self.literal(), self.bracketed(0), Piece(self.pick("", "+", "*")))
        pieces = self.pick(
            (self.literal(), Piece(" / "), self.choice(0)),
            (head, Piece(" / "), self.literal()),
            (head, Piece(" $", self.pick("\n", "\f", "\u2028"))),
        )
        del self.alphabet
        return self.joined(*pieces)

    def lexer(self, state, rules):
        """JFlex would cut a token short by the context of the rule whose action it shares."""
        rules = list(rules)
        may_share = not any(" / " in source or source.endswith(" $") for source, _ in rules)
        lines = []
        for source, token in rules:
            is_shared = may_share and token != "T_C" and self.chance(0.5)
            lines.append(f"{source} {'|' if is_shared else self.action(token)}")
        return [f"<{state}> {{", *lines, "}"]
