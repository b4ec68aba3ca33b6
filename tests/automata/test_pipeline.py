"""NFA simulation, the DFA and the minimal DFA, against a brute-force matcher and the textbooks."""

from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.charset import CharSet
from lexls.automata.hopcroft import minimise
from lexls.automata.subset import determinise, earliest
from lexls.automata.thompson import thompson
from lexls.errors import Source
from lexls.spec.native.cursor import Cursor
from lexls.spec.native.patterns import PatternParser
from tests.judge.patterns import matcher

LETTERS = "ab😀"


def _compound(inner):
    parts = st.lists(inner, min_size=2, max_size=3).map(tuple)
    counts = st.sampled_from([(0, None), (1, None), (0, 1), (2, 3), (2, None)])
    repeats = st.builds(lambda body, count: rx.Repeat(body, *count), inner, counts)
    nodes = [parts.map(node) for node in (rx.Concat, rx.Concat, rx.Choice, rx.Intersection)]
    return st.one_of(*nodes, repeats, inner.map(rx.Complement))


sets = st.text(LETTERS, min_size=1).map(CharSet.of)
patterns = st.recursive(
    (sets | sets.map(CharSet.__invert__)).map(rx.Chars), _compound, max_leaves=7
)
rule_lists = st.lists(patterns, min_size=1, max_size=3)


def winner(dfa, symbols):
    state = dfa.starts[0]
    for symbol in symbols:
        if (state := dfa.step(state, symbol)) is None:
            return None
    return dfa.labels[state]


@given(rule_lists, st.lists(st.text(LETTERS + "z", max_size=6), min_size=5, max_size=15))
def test_every_stage_picks_the_rule_that_brute_force_does(rules, texts):
    alphabet = Alphabet(rules)
    nfa = thompson(rules, alphabet)
    dfa = determinise(nfa)
    for text in texts:
        ends = matcher([ord(c) for c in text])
        expected = next((i for i, rule in enumerate(rules) if len(text) in ends(rule, 0)), None)
        symbols, states = [alphabet.symbol(ord(c)) for c in text], nfa.closure(nfa.entries)
        for symbol in symbols:
            states = nfa.step(states, symbol)
        assert earliest(nfa.accepted(states)) == expected
        assert winner(dfa, symbols) == winner(minimise(dfa), symbols) == expected


@given(rule_lists)
def test_no_two_states_of_the_minimal_dfa_are_alike(rules):
    alphabet = Alphabet(rules)
    dfa = minimise(determinise(thompson(rules, alphabet)))
    marks, symbols = dict(enumerate(dfa.labels)), range(len(alphabet))
    for _ in range(len(dfa)):  # Moore's algorithm
        after = {
            s: (marks[s], *(marks.get(dfa.step(s, x), "dead") for x in symbols)) for s in marks
        }
        marks = {state: list(after.values()).index(mark) for state, mark in after.items()}
    assert all(first != second for first, second in combinations(marks.values(), 2))


@pytest.mark.parametrize(
    ("text", "states"), [("(a|b)*abb", 4), ("b*ab*a", 3), ("(a|b)*a(a|b){3}", 16)]
)
def test_textbook_sizes(text, states):
    pattern = PatternParser(Cursor(Source("", text))).pattern()
    assert len(minimise(determinise(thompson([pattern], Alphabet([pattern]))))) == states


@given(*[st.sets(st.integers(0, 20) | st.just(0x10FFFF))] * 2)
def test_sets_of_characters_behave_as_sets(left, right):
    a, b = (CharSet.of(map(chr, members)) for members in (left, right))
    for result, expected in [(a | b, left | right), (a & b, left & right), (a - b, left - right)]:
        assert result == CharSet.of(map(chr, expected))
    assert len(~a) == 0x110000 - len(left)


def test_characters_that_no_pattern_tells_apart_share_a_symbol():
    letters = rx.Chars(CharSet.from_ranges([(97, 122), (0x400, 0x4FF)]))
    alphabet = Alphabet([letters, rx.literal("if")])
    assert len({alphabet.symbol(ord(c)) for c in "azж"}) == 1
    assert len({alphabet.symbol(ord(c)) for c in "aif!"}) == 4
