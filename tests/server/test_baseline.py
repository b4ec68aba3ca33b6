"""Deltas, positions and folds, with pages so small that every boundary case comes up."""

import random
import re

import pytest

from lexls.compiler.cache import tables_for_text
from lexls.server.baseline import Baseline
from lexls.server.document import Document
from lexls.server.positions import ENCODINGS
from tests.server.client import apply_edits

SPEC = r"""
%xstate S
%%
[a-zé😀]+       -> variable
[ \n] | "_"+    -> skip
[(){}]          -> punctuation
"/*" ~"*/"      -> comment
\"              -> string, push S
<S> [^"]        -> string
<S> \"          -> string, pop
"""
FRAGMENTS = [*'a é😀\n\r(){}"@', "\r\n", "/*", "*/", "\n" * 9, " " * 30, "_" * 40, "b c d " * 12]


def opened(text, encoding):
    document = Document("untitled:1", "", ENCODINGS[encoding])
    document.replace(text)
    document.use(tables_for_text(SPEC))
    return document


def everything(document, baseline):
    return [value for page in baseline.fill(document.pieces()) for value in page]


def folds(document):
    search = document.fold_finder.search(document.relexer, 999)
    try:
        while True:
            next(search)
    except StopIteration as end:
        return end.value


def place(text, offset, encoding):
    *above, before = re.split(r"\r\n|\r|\n", text[:offset])
    return len(above), ENCODINGS[encoding].length(before)


@pytest.mark.usefixtures("tiny_blocks")
@pytest.mark.parametrize("seed", range(45))
def test_an_edited_document_equals_a_fresh_one(seed, monkeypatch):
    monkeypatch.setattr("lexls.server.baseline.PAGE_LENGTH", 3)
    monkeypatch.setattr("lexls.server.baseline._MOST_DAMAGED_PAGES", 4)
    dice, encoding = random.Random(seed), list(ENCODINGS)[seed % 3]
    text = "".join(dice.choices(FRAGMENTS, k=dice.choice([0, 5, 40])))
    document = opened(text, encoding)
    baseline = document.baselines["1"] = Baseline()
    held = everything(document, baseline)
    for _ in range(25):
        for _ in range(dice.choice([0, 1, 1, 2, 3, 8])):
            start = dice.randint(0, len(text))
            end = min(len(text), start + dice.choice([0, 0, 1, 2, 10, 60]))
            start, end = (at - (at > 0 and text.startswith("\r\n", at - 1)) for at in (start, end))
            new = "".join(dice.choices(FRAGMENTS, k=dice.randint(0, 2)))
            assert document.lines.place(start) == place(text, start, encoding)
            document.edit(place(text, start, encoding), place(text, end, encoding), new)
            text = text[:start] + new + text[end:]
        edits = baseline.catch_up(document.pieces())
        held = apply_edits(held, [{"start": s, "deleteCount": n, "data": d} for s, n, d in edits])
        fresh = opened(text, encoding)
        assert document.text == text
        assert held == everything(fresh, Baseline())
        with monkeypatch.context() as one_segment:
            one_segment.setattr("lexls.scanner.relexer.SEGMENT_LENGTH", 10**6)
            whole = opened(text, encoding)
        assert folds(document) == folds(whole)
