"""Random edits to an example, each followed by a comparison with a fresh scan."""

from random import Random
from typing import NamedTuple

from lexls.api import Lexer, Token
from lexls.workbench.wording import quoted

EDITED_LENGTH = 10_000  # of an example, since each edit costs a whole scan
_EDITS_IN_A_ROW = 10  # before starting again from the example, while it is still recognisable
_ODD = ["\n", "\r\n", "\r", " ", "\t", "\\", '"', "\0", "\xe9", "\U0001f600", "\ufeff"]


class Edit(NamedTuple):
    start: int
    end: int
    text: str

    def __str__(self) -> str:
        return f"{self.start}..{self.end} by {quoted(self.text)}"


def failing_edits(lexer: Lexer, text: str, count: int, seed: int) -> list[Edit]:
    """The edits that take `text` to where re-lexing goes wrong; none if it never does."""
    random, original = Random(seed), text[:EDITED_LENGTH]
    tokens = list(lexer.scan(original))
    lexemes = sorted({token.text[:40] for token in tokens} - {""}) or _ODD
    for done in range(0, count, _EDITS_IN_A_ROW):
        document, text, edits = lexer.open(original), original, []
        undoing: list[Edit] = []  # mending what an edit broke is where re-lexers go wrong
        for _ in range(min(_EDITS_IN_A_ROW, count - done)):
            if undoing and random.random() < 0.35:
                edit = undoing.pop()
            else:
                edit = _random_edit(random, text, tokens, lexemes)
                undoing.append(
                    Edit(edit.start, edit.start + len(edit.text), text[edit.start : edit.end])
                )
            edits.append(edit)
            document.edit(*edit)
            text = text[: edit.start] + edit.text + text[edit.end :]
            scan, tokens = lexer.scan(text), document.tokens()
            is_tiled = "".join(token.text for token in tokens) == text
            if not is_tiled or tokens != list(scan) or document.diagnostics != scan.diagnostics:
                return edits
    return []


def _random_edit(random: Random, text: str, tokens: list[Token], lexemes: list[str]) -> Edit:
    """What is typed comes mostly from the example, so that it opens and closes things."""

    def piece() -> str:
        lexeme = random.choice(lexemes if random.random() < 0.8 else _ODD)
        return lexeme if random.random() < 0.6 else lexeme[: random.randint(1, 3)]

    start = random.randint(0, len(text))
    if tokens and random.random() < 0.5:  # at the edge of a token, or on its last character
        start = max(0, min(len(text), random.choice(tokens).end - random.randint(0, 1)))
    removed = random.choice([0, 0, 0, 1, 1, 2, 5, 40])
    pieces = random.choice([1, 1, 1, 2, 5] + [0, 0, 0] * bool(removed))
    return Edit(start, min(len(text), start + removed), "".join(piece() for _ in range(pieces)))
