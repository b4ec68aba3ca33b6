"""Parses a `.g4` file: its declarations, and the head and tail of each rule."""

from lexls import effort, limits
from lexls.dialects.antlr.bodies import BodyParser, read_options
from lexls.dialects.antlr.grammar import DEFAULT_MODE, Grammar, Production, is_token_name
from lexls.dialects.antlr.scanning import NAME, Scanner
from lexls.dialects.syntax.cursor import Cursor
from lexls.errors import Hint, Location, Source, spec_error
from lexls.fixes import insert


def parse(source: Source) -> Grammar:
    return _Parser(source).grammar()


class _Parser:
    def __init__(self, source: Source) -> None:
        self._scanner = scanner = Scanner(Cursor(source))
        kind = scanner.take(r"(?:lexer|parser)\b")
        scanner.expect(r"grammar\b", "`grammar NAME;`")
        self._grammar = Grammar(kind.text if kind else "combined", scanner.name())
        self._grammar.modes[DEFAULT_MODE] = self._grammar.location
        self._mode = DEFAULT_MODE
        self._semicolon()

    def grammar(self) -> Grammar:
        scanner, grammar = self._scanner, self._grammar
        while not scanner.at_end:
            if scanner.sees("options", r"\{"):
                grammar.options |= read_options(scanner)
            elif scanner.take(r"tokens(?=\s*\{)"):
                grammar.tokens += self._names_in_braces()
            elif scanner.take(r"channels(?=\s*\{)"):
                grammar.channels += self._names_in_braces()
            elif scanner.take(r"import\b"):
                self._imports()
            elif scanner.take("@"):
                self._named_action()
            elif keyword := scanner.take(r"mode\b"):
                self._start_mode(keyword)
            else:
                self._add(self._rule())
        return grammar

    def _names_in_braces(self) -> list[str]:
        scanner, names = self._scanner, []
        scanner.take(r"\{")
        while not scanner.take(r"\}"):
            names.append(scanner.expect(NAME, "a name or `}`").text)
            if not scanner.sees(r"\}"):
                scanner.expect(",", "`,` or `}`")
        return names

    def _imports(self) -> None:
        while True:
            name = self._scanner.name()
            self._grammar.imports.append(self._scanner.name() if self._scanner.take("=") else name)
            if not self._scanner.take(","):
                return self._semicolon()

    def _named_action(self) -> None:
        scope, name = self._grammar.kind, self._scanner.name().text
        if self._scanner.take("::"):
            scope, name = name, self._scanner.name().text
        code = self._scanner.block()
        if (scope, name) == ("lexer", "members"):
            self._grammar.members.append(code)

    def _start_mode(self, keyword: Location) -> None:
        if self._grammar.kind != "lexer":
            raise spec_error(keyword, "only a `lexer grammar` can have modes")
        name = self._scanner.name()
        self._mode = name.text
        self._grammar.modes.setdefault(name.text, name)
        self._semicolon()

    def _rule(self) -> Production:
        scanner, start = self._scanner, self._scanner.position
        is_fragment = bool(scanner.take(r"fragment\b"))
        if scanner.sees(r"(?:public|private|protected)\b", rf"(?!(?:returns|locals)\b){NAME}"):
            scanner.name()
        name = scanner.expect(NAME, "a rule")
        effort.blame(name)
        options = self._head()
        scanner.expect(":", f"`:` after {name.text}")
        bodies = BodyParser(scanner, is_token_name(name.text), self._grammar.remarks)
        body = bodies.alternatives()
        self._semicolon()
        while handler := scanner.take(r"(?:catch|finally)\b"):
            if handler.text == "catch":
                scanner.block("[]")
            scanner.block()
        whole, commands = scanner.since(start), tuple(bodies.commands)
        return Production(name.text, name, body, whole, commands, self._mode, is_fragment, options)

    def _head(self) -> dict[str, str]:
        """Passes over all that stands between a rule's name and its colon, but for its options."""
        scanner, options = self._scanner, dict[str, str]()
        while True:
            if scanner.sees("options", r"\{"):
                options |= {key: value.text for key, value in read_options(scanner).items()}
            elif scanner.take(r"(?:returns|locals)\b") or scanner.sees(r"\["):
                scanner.block("[]")
            elif scanner.take(r"throws\b|[,.]"):
                scanner.name()
            elif scanner.take("@"):
                scanner.name()
                scanner.block()
            else:
                return options

    def _add(self, rule: Production) -> None:
        grammar, is_lexical = self._grammar, is_token_name(rule.name)
        rules = grammar.lexer_rules if is_lexical else grammar.parser_rules
        if grammar.kind == ("parser" if is_lexical else "lexer"):
            message = f"a {grammar.kind} grammar cannot have the rule {rule.name}"
            hint = "a lexer rule's name starts with a capital, and a parser rule's does not"
            raise spec_error(rule.location, message, hint)
        if rule.name in rules:
            message = f"{rule.name} is already defined on line {rules[rule.name].location.line}"
            raise spec_error(rule.location, message)
        if len(rules) >= limits.RULES:
            raise spec_error(rule.location, f"a spec may have at most {limits.RULES:,} rules")
        rules[rule.name] = rule

    def _semicolon(self) -> None:
        scanner = self._scanner
        if scanner.take(";"):
            return
        if scanner.at_end or scanner.sees(NAME):
            last = scanner.since(scanner.end - 1)
            hint = Hint("add `;`", insert(last.source, last.end, ";"))
            raise spec_error(last, "a `;` is missing after this", hint)
        raise scanner.unexpected("`;`")
