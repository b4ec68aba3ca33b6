"""`Grammar`: one `.g4` file as it is written. A rule's body is a regex with four more nodes."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lexls.automata.charset import CharSet
from lexls.automata.ordered import Call
from lexls.automata.regex import Regex
from lexls.errors import Location
from lexls.spec.model import Remark

DEFAULT_MODE = "DEFAULT_MODE"
EOF = "EOF"


@dataclass(frozen=True)
class Literal(Regex):
    text: str
    location: Location  # with its quotes


@dataclass(frozen=True)
class Set(Regex):
    """Its ranges stay as written, since ANTLR finds the other case of each from its two ends."""

    ranges: tuple[tuple[int, int], ...] = ()
    properties: CharSet = field(default_factory=CharSet)
    is_negated: bool = False


@dataclass(frozen=True)
class Invocation(Call):
    location: Location


@dataclass(frozen=True)
class Code(Regex):
    """An action or a predicate."""

    location: Location  # without its braces
    is_predicate: bool


class Command(NamedTuple):
    name: Location
    argument: Location | None


@dataclass(frozen=True, eq=False)
class Production:
    """A rule of the lexer or of the parser."""

    name: str
    location: Location  # of the name
    body: Regex
    whole: Location
    commands: tuple[Command, ...] = ()
    mode: str = DEFAULT_MODE
    is_fragment: bool = False
    options: dict[str, str] = field(default_factory=dict)

    @property
    def is_implicit(self) -> bool:
        """Whether it stands for a literal in a parser rule, which is then its name."""
        return self.name.startswith("'")


@dataclass
class Grammar:
    kind: str  # lexer, parser or combined
    location: Location  # of its name
    options: dict[str, Location] = field(default_factory=dict)
    imports: list[Location] = field(default_factory=list)
    tokens: list[str] = field(default_factory=list)
    channels: list[str] = field(default_factory=list)
    members: list[Location] = field(default_factory=list)  # code in the lexer's class
    modes: dict[str, Location] = field(default_factory=dict)
    lexer_rules: dict[str, Production] = field(default_factory=dict)
    parser_rules: dict[str, Production] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)

    def option(self, name: str) -> str | None:
        return self.options[name].text.strip("'") if name in self.options else None


def is_token_name(name: str) -> bool:
    return name[0].isupper()
