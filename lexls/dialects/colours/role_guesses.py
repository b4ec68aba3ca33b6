"""Records the roles for which there was neither a shape nor a name to go by."""

from collections.abc import Callable, Iterator, Mapping

from lexls.dialects import words
from lexls.dialects.colours import shapes
from lexls.dialects.colours.regions import Case, opener_role
from lexls.dialects.syntax.lexer_file import native_name
from lexls.spec.guesses import Guess, Reading
from lexls.spec.native import override_lines as lines

_NAME = "guessed-role"
_OF_TOKENS = ("variable", "keyword", "string", "constant", "text")
_OF_SKIPPED_TEXT = ("comment", "string", "macro", "decorator", "text")
_TELLING = (words.COMMENT_STATE, words.STRING_STATE, words.REGEX_STATE)


def token_guess(case: Case, role: str) -> Guess | None:
    """For a token of plain code, all of whose texts have `role`."""
    outcome, lexemes, draft = case
    name, place = outcome.name, draft.clause.location
    if lexemes.length == 1:
        return None
    if name and role == "text":
        taken, others = _readings(role, _OF_TOKENS, lambda each: lines.role("token", name, each))
        message = f"neither its shape nor its name tells the role of {name}"
        return Guess(_NAME, name, (place,), message, taken, others)
    is_skipped = not (outcome.is_token or name) and draft.clause.code is not None
    is_marked = opener_role(case)[0] or lexemes.example.startswith("#!")
    if is_skipped and role in ("comment", "text") and shapes.is_prose(lexemes) and not is_marked:
        taken, others = _readings(role, _OF_SKIPPED_TEXT, lambda r: lines.rule_role(place, r))
        message = "nothing tells what this skipped text is"
        return Guess(_NAME, str(place), (place,), message, taken, others, severity="note")
    return None


def region_guesses(
    cases: Mapping[str, list[Case]], regions: Mapping[str, str | None]
) -> Iterator[Guess]:
    """For each state that has one role throughout, though no quote or comment mark opens it."""
    openers: dict[str, list[Case]] = {}
    for case in (case for state in cases if regions[state] is None for case in cases[state]):
        for target in case.outcome.targets[-1:]:
            openers.setdefault(target, []).append(case)
    for state, entering in openers.items():
        if not (role := regions.get(state)):
            continue
        names = [state, *(case.outcome.name for case in cases[state])]
        is_named = any(words.mentions(name, *_TELLING) for name in names)
        if not is_named and not any(opener_role(case)[0] for case in entering):
            yield _region_guess(native_name(state), role, entering)


def _region_guess(state: str, role: str, openers: list[Case]) -> Guess:
    places = tuple(dict.fromkeys(case.draft.clause.location for case in openers))
    taken, others = _readings(role, _OF_SKIPPED_TEXT, lambda each: lines.role("state", state, each))
    message = f"nothing tells what the text of state {state} is"
    return Guess(_NAME, state, places, message, taken, others, severity="note", states=(state,))


def _readings(
    role: str, likely: tuple[str, ...], line: Callable[[str], str]
) -> tuple[Reading, tuple[Reading, ...]]:
    roles = dict.fromkeys([role, *likely])
    taken, *others = (Reading(f"its role is {each}", line(each)) for each in roles)
    return taken, tuple(others)
