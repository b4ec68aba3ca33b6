"""What differs between the languages that actions are written in, and between their tools."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

HostLanguage = Literal["c", "java", "ocaml"]


class Host(NamedTuple):
    # The language
    is_functional: bool = False  # code gives its last value; functions are values, and curried
    has_variants: bool = False  # a constant starts with a capital, and may carry values
    has_pointers: bool = False  # into text, buffers and tables
    has_streams: bool = False  # `<<` prints and `>>` reads
    keeps_constants_in_classes: bool = False
    raising_look_ups: Mapping[str, str] = {}  # methods, with what each throws for a missing key
    # The tool
    matches_bytes: bool = True
    has_entry_points: bool = False  # rules call one another, in place of changing a state
    has_default_rule: bool = False  # for any one character, so an empty match never wins
    has_input: bool = False  # `input()` reads on from inside an action
    numbers_states_in_order: bool = False
    inherits_scanner: bool = False  # a method that the file does not define is the scanner's own
    flags_line_starts: bool = False  # `^` asks a flag, which giving text back leaves alone
    user_action: str = ""  # a macro that runs before each action


HOSTS: Mapping[HostLanguage, Host] = {
    "c": Host(
        has_pointers=True,
        has_streams=True,
        raising_look_ups={"at": "Unknown_word"},
        has_default_rule=True,
        has_input=True,
        numbers_states_in_order=True,
        flags_line_starts=True,
        user_action="YY_USER_ACTION",
    ),
    "java": Host(keeps_constants_in_classes=True, matches_bytes=False, inherits_scanner=True),
    "ocaml": Host(
        is_functional=True,
        has_variants=True,
        raising_look_ups=dict.fromkeys(
            ["find", "find_exn", "assoc", "index", "rindex"], "Not_found"
        ),
        has_entry_points=True,
    ),
}
