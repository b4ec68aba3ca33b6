"""Parses what stands between a rule's colon and its semicolon."""

from lexls import limits
from lexls.automata import regex as rx
from lexls.automata.charset import CharSet
from lexls.automata.ordered import Lazy
from lexls.dialects.antlr.characters import read_literal, read_set, span
from lexls.dialects.antlr.grammar import Code, Command, Invocation, Literal, Set
from lexls.dialects.antlr.scanning import NAME, Scanner
from lexls.errors import Location, spec_error
from lexls.spec.model import Remark

_ELEMENT = rf"(?!(?:fragment|mode)\b)(?:{NAME}|['\[({{.~])"
_WILDCARD = Set(is_negated=True)


def read_options(scanner: Scanner) -> dict[str, Location]:
    options = {}
    scanner.take(r"options\s*\{")
    while not scanner.take(r"\}"):
        name = scanner.expect(NAME, "an option or `}`").text
        scanner.expect("=", "`=`")
        options[name] = _option_value(scanner)
        scanner.expect(";", "`;`")
    return options


def _option_value(scanner: Scanner) -> Location:
    if scanner.sees("'"):
        return scanner.literal()
    return scanner.block() if scanner.sees(r"\{") else scanner.expect(r"[\w.]+", "a value")


class BodyParser:
    def __init__(self, scanner: Scanner, is_lexical: bool, remarks: list[Remark]) -> None:
        self._scanner, self._is_lexical, self._remarks = scanner, is_lexical, remarks
        self._depth = 0
        self.commands: list[Command] = []

    def alternatives(self) -> rx.Regex:
        options = [self._alternative()]
        while self._scanner.take(r"\|"):
            options.append(self._alternative())
        if self.commands and (self._depth or options[1:]):
            message = "a command must end the rule's only alternative"
            raise spec_error(self.commands[0].name, message, "write ( a | b ) -> command")
        return rx.choice(*options)

    def _alternative(self) -> rx.Regex:
        scanner, parts = self._scanner, []
        self._element_options()
        while scanner.sees(_ELEMENT) and not scanner.sees(NAME, ":"):
            parts.append(self._element())
        if self._is_lexical and scanner.take("->"):
            self._command()
            while scanner.take(","):
                self._command()
        elif not self._is_lexical and scanner.take("#"):
            scanner.name()
        return rx.concat(*parts)

    def _command(self) -> None:
        name, argument = self._scanner.expect(NAME, "a command"), None
        if self._scanner.take(r"\("):
            argument = self._scanner.expect(rf"{NAME}|[0-9]{{1,9}}", "a name or a number")
            self._scanner.expect(r"\)", "`)`")
        self.commands.append(Command(name, argument))

    def _element(self) -> rx.Regex:
        scanner = self._scanner
        if scanner.sees(r"\{"):
            code = Code(scanner.block(), is_predicate=bool(scanner.take(r"\?")))
            self._element_options()
            return code
        if scanner.sees(NAME, r"\+?="):
            scanner.name()
            scanner.take(r"\+?=")
        atom = self._atom()
        self._element_options()
        if sign := scanner.take("[*+?]"):
            return (Lazy if scanner.take(r"\?") else rx.Repeat)(atom, *rx.REPEATS[sign.text])
        return atom

    def _atom(self) -> rx.Regex:
        scanner = self._scanner
        if name := scanner.take(NAME):
            if not self._is_lexical and scanner.sees(r"\["):
                scanner.block("[]")
            return Invocation(name.text, name)
        if scanner.sees("'"):
            return self._literal_or_range()
        if self._is_lexical and scanner.sees(r"\["):
            return read_set(scanner.set(), self._remarks)
        if scanner.take(r"\."):
            return _WILDCARD
        opener = scanner.expect("[(~]", "a literal, a set, a name or `(`")
        self._depth += 1
        if 2 * self._depth > limits.NESTING:
            raise spec_error(opener, f"groups may nest at most {limits.NESTING // 2} deep")
        inside = self._group(opener) if opener.text == "(" else self._negation(opener)
        self._depth -= 1
        return inside

    def _group(self, opener: Location) -> rx.Regex:
        scanner = self._scanner
        if scanner.sees("options", r"\{"):
            read_options(scanner)
        scanner.take(":")
        inside = self.alternatives()
        if scanner.sees(r";|\Z"):
            raise spec_error(opener, "this `(` is never closed")
        scanner.expect(r"\)", "`)`")
        return rx.Concat((inside,))  # `('a')` is not the literal's alias, as `'a'` is

    def _negation(self, sign: Location) -> rx.Regex:
        operand = self._atom()
        if not self._is_lexical:
            return rx.Complement(operand)
        if isinstance(operand, rx.Concat):
            operand = operand.parts[0]
        ranges, properties = list[tuple[int, int]](), CharSet()
        for member in operand.parts if isinstance(operand, rx.Choice) else [operand]:
            if isinstance(member, Literal):
                ranges.append((_character(member),) * 2)
            elif isinstance(member, Set) and not member.is_negated:
                ranges, properties = [*ranges, *member.ranges], properties | member.properties
            else:
                message = "`~` takes only single characters, ranges and sets"
                raise spec_error(self._scanner.since(sign.start), message)
        return Set(tuple(ranges), properties, is_negated=True)

    def _literal_or_range(self) -> rx.Regex:
        first = read_literal(self._scanner.literal())
        if not self._scanner.take(r"\.\."):
            return first
        last = read_literal(self._scanner.literal())
        whole = self._scanner.since(first.location.start)
        return Set((span(_character(first), _character(last), whole, self._remarks),))

    def _element_options(self) -> None:
        scanner = self._scanner
        if scanner.take("<"):
            while not scanner.take(">"):
                scanner.expect(r"[\w.]+", "an option or `>`")
                if scanner.take("="):
                    _option_value(scanner)
                scanner.take(",")


def _character(literal: Literal) -> int:
    if len(literal.text) != 1:
        raise spec_error(literal.location, "only a single character can stand here")
    return ord(literal.text)
