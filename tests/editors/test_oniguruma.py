"""A DFA, written as a backtracking pattern, must find the DFA's own longest match."""

import re
from itertools import product
from random import Random

import pytest

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget
from lexls.automata.charset import CharSet
from lexls.automata.dfa import Dfa
from lexls.export.textmate.oniguruma import NEVER, character_class, longest_match

LETTERS = "a]*"  # two of them need escaping, and are how a class and a repeat end
ALPHABET = Alphabet([rx.literal(LETTERS)])
TEXTS = ["".join(text) for length in range(6) for text in product(LETTERS, repeat=length)]


def random_dfa(random):
    dfa = Dfa(starts=[0])
    for _ in range(random.randint(1, 6)):
        dfa.add_state(random.choice([None, None, "wanted", "wanted", "rival"]))
    for state, letter in product(range(len(dfa)), LETTERS):
        if random.random() < 0.7:
            dfa.add_edge(state, ALPHABET.mask(CharSet.of(letter)), random.randrange(len(dfa)))
    return dfa


def wanted_length(dfa, text):
    state, label, length = 0, dfa.labels[0], 0
    for index, letter in enumerate(text, 1):
        if (state := dfa.step(state, ALPHABET.symbol(ord(letter)))) is None:
            break
        if dfa.labels[state]:
            label, length = dfa.labels[state], index
    return length if label == "wanted" else None


@pytest.mark.parametrize("seed", range(4))
def test_the_pattern_agrees_with_the_automaton(seed):
    random = Random(seed)
    for _ in range(100):
        dfa = random_dfa(random)
        written = longest_match(dfa, {"wanted"}, ALPHABET, Budget())
        pattern = re.compile(NEVER if written is None else written)
        for text in TEXTS:
            found = pattern.match(text)
            assert (found and found.end()) == wanted_length(dfa, text), (written, text)


@pytest.mark.parametrize(
    ("characters", "written"),
    [
        (CharSet.of("1"), "[1]"),
        (CharSet.of("&-^"), r"[\&\-\^]"),
        (CharSet.of("abcxy😀"), r"[a-cxy\x{1F600}]"),
        (~CharSet.of('"\n'), r'[^\n"]'),
        (~CharSet(), r"[\s\S]"),
    ],
)
def test_character_classes(characters, written):
    assert character_class(characters) == written
