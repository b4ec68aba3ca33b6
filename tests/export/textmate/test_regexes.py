"""A regex that was written from an automaton, or proved against one, finds its longest match."""

import re
from itertools import product
from random import Random

import pytest

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.backtracking import first_match_is_longest
from lexls.automata.budget import Budget
from lexls.automata.charset import CharSet
from lexls.automata.dfa import Dfa
from lexls.automata.hopcroft import minimise
from lexls.automata.languages import Languages
from lexls.automata.unicode import property_set
from lexls.export.textmate.classes import character_class
from lexls.export.textmate.longest import Writer
from lexls.export.textmate.trees import written

LETTERS = "a]*"  # two of them need escaping, and are how a class and a repeat end
ALPHABET = Alphabet([rx.literal(LETTERS)])
TEXTS = ["".join(text) for length in range(6) for text in product(LETTERS, repeat=length)]


def random_dfa(random):
    dfa = Dfa(starts=[0])
    for _ in range(random.randint(1, 6)):
        dfa.add_state(random.choice([None, None, True, True, False]))
    for state, letter in product(range(len(dfa)), LETTERS):
        if random.random() < 0.7:
            dfa.add_edge(state, ALPHABET.mask(CharSet.of(letter)), random.randrange(len(dfa)))
    return dfa


def random_pattern(random, depth=3):
    if depth == 0 or random.random() < 0.2:
        return rx.Chars(CharSet.of(random.sample(LETTERS, random.randint(1, 2))))
    one, other = random_pattern(random, depth - 1), random_pattern(random, depth - 1)
    repeat = rx.Repeat(one, *random.choice([(0, None), (1, None), (0, 1), (1, 3)]))
    return random.choice([rx.concat(one, other), rx.choice(one, other), repeat])


def assert_finds_the_longest(regex, dfa):
    for text in TEXTS:
        state, label, length = 0, dfa.labels[0], 0
        for index, letter in enumerate(text, 1):
            if (state := dfa.step(state, ALPHABET.symbol(ord(letter)))) is None:
                break
            if dfa.labels[state] is not None:
                label, length = dfa.labels[state], index
        found = re.match(regex, text)
        assert (found and found.end()) == (length if label else None), (regex, text)


def test_a_written_automaton():
    random = Random(0)
    for _ in range(400):
        dfa = minimise(random_dfa(random))
        assert_finds_the_longest(Writer(dfa, ALPHABET, Budget()).longest(), dfa)


def test_a_proved_pattern():
    random, languages, proved = Random(0), Languages(ALPHABET, Budget()), 0
    for _ in range(300):
        pattern = random_pattern(random)
        dfa = languages.of(pattern).dfa
        if first_match_is_longest(pattern, dfa, 0, ALPHABET, Budget()):
            assert_finds_the_longest(written(pattern), dfa)
            proved += 1
    assert 100 < proved < 300


def test_a_pattern_that_backtracks_far_is_not_proved():
    run = rx.Repeat(rx.literal("a"), 0, None)
    pattern = rx.concat(run, run, rx.literal("]"))
    dfa = Languages(ALPHABET, Budget()).of(pattern).dfa
    assert not first_match_is_longest(pattern, dfa, 0, ALPHABET, Budget())


@pytest.mark.parametrize(
    ("characters", "spelt"),
    [
        (CharSet.of("&-^"), r"[\&\-\^]"),
        (CharSet.of("abcxy😀"), r"[a-cxy\x{1F600}]"),
        (~CharSet.of('"\n'), r'[^\n"]'),
        (~CharSet(), r"[\s\S]"),
        (property_set("L") | CharSet.of("_"), r"[\p{L}_]"),
        (~property_set("L"), r"[^\p{L}]"),
        (property_set("L") - CharSet.of("e"), r"(?:(?!e)\p{L})"),
    ],
)
def test_character_classes(characters, spelt):
    assert character_class(characters) == spelt
