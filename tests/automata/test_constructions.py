"""Thompson, Glushkov and Brzozowski agree, and state elimination gives the language back."""

from itertools import product
from random import Random

import pytest

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.brzozowski import brzozowski
from lexls.automata.budget import TooComplexError
from lexls.automata.charset import END_OF_TEXT
from lexls.automata.elimination import eliminate
from lexls.automata.glushkov import glushkov
from lexls.automata.hopcroft import minimise
from lexls.automata.subset import determinise
from lexls.automata.thompson import thompson
from lexls.workbench.automaton.items import from_patterns
from tests import generators
from tests.judge.patterns import matcher

CORNERS = [
    '""',
    "a{0}",
    "a && b",
    "(a?){3}",
    "(a*)*",
    "(a+)?",
    "(a?)+",
    "(a{2,})?",
    "(a{0,2})*",
    "(a+){2}",
    "(a|){2,4} b",
    "!a",
    "!!a",
    "!(a*) b",
    "!a && !b",
    "a $",
    "!(!a) <<EOF>>",
    "(?<x> a | b)+",
    '"/*" ~"*/"',
]


def parsed(*texts):
    return [item.pattern for item in from_patterns(texts).items]


def random_vectors(count):
    for seed in range(count):
        random = Random(seed)
        texts = [generators.pattern(random, 4 - seed % 2) for _ in range(random.randint(1, 4))]
        yield [text + " $" * (random.random() < 0.1) for text in texts]


def by_thompson(patterns, alphabet):
    return minimise(determinise(thompson(patterns, alphabet)))


def test_all_three_constructions_give_the_same_minimal_dfa():
    corners = [*CORNERS, "([^] | <<EOF>>)+ -- a"]
    for texts in [*([text] for text in corners), corners, *random_vectors(400)]:
        patterns = parsed(*texts)
        alphabet = Alphabet(patterns)
        expected = by_thompson(patterns, alphabet)
        assert minimise(determinise(glushkov(patterns, alphabet))) == expected, texts
        assert minimise(brzozowski(patterns, alphabet).dfa) == expected, texts


def test_derivatives_agree_with_brute_force_matching():
    words = [word for length in range(4) for word in product("abc\n", repeat=length)]
    for texts in [CORNERS, *random_vectors(40)]:
        patterns = parsed(*texts)
        alphabet = Alphabet(patterns)
        dfa = brzozowski(patterns, alphabet, label=tuple).dfa
        for word in words:
            codes = [*map(ord, word), END_OF_TEXT]
            ends, state = matcher(codes), dfa.starts[0]
            for length, code in enumerate(codes, 1):
                state = None if state is None else dfa.step(state, alphabet.symbol(code))
                expected = tuple(i for i, p in enumerate(patterns) if length in ends(p, 0))
                assert (() if state is None else dfa.labels[state]) == expected, (texts, word)


def test_glushkov_has_a_state_for_each_position_and_no_empty_move():
    patterns = parsed("(a|b)*abb")
    nfa = glushkov(patterns, Alphabet(patterns))
    assert [[target for _, target in edges] for edges in nfa.edges] == [
        *([[1, 2, 3]] * 3),
        [4],
        [5],
        [],
    ]
    assert not any(nfa.epsilons)
    assert nfa.accepts == {5: 0}


@pytest.mark.parametrize("source", ["dfa", "thompson", "glushkov"])
def test_state_elimination_gives_the_language_back(source):
    for text in [*CORNERS, *(texts[0] for texts in random_vectors(200))]:
        patterns = parsed(text)
        alphabet = Alphabet(patterns)
        dfa = by_thompson(patterns, alphabet)
        if source == "dfa":
            edges = [(s, mask, t) for s, row in enumerate(dfa.edges) for t, mask in row.items()]
            finals = [state for state, label in enumerate(dfa.labels) if label is not None]
        else:
            nfa = (thompson if source == "thompson" else glushkov)(patterns, alphabet)
            edges = [(s, mask, t) for s, row in enumerate(nfa.edges) for mask, t in row if mask]
            edges += [(s, 0, t) for s, targets in enumerate(nfa.epsilons) for t in targets]
            finals = nfa.accepts
        again = eliminate(edges, 0, finals, lambda mask, a=alphabet: rx.Chars(a.characters(mask)))
        assert by_thompson([again], alphabet) == dfa, text


def test_each_construction_gives_up_on_what_would_be_too_large(monkeypatch):
    monkeypatch.setattr("lexls.limits.COMPILE_WORK", 300_000)
    exponential, quadratic = parsed("[01]* 1 [01]{24}"), parsed("(a?){1000}")
    with pytest.raises(TooComplexError):
        brzozowski(exponential, Alphabet(exponential))
    with pytest.raises(TooComplexError):
        glushkov(quadratic, Alphabet(quadratic))
    complete = [(s, 1 << (14 * s + t), t) for s, t in product(range(14), repeat=2)]
    with pytest.raises(TooComplexError, match="too large to read"):
        eliminate(complete, 0, [13], lambda mask: rx.EMPTY)
