"""The automaton of ordered paths accepts what following every path, one by one, does."""

from itertools import product
from random import Random

import pytest

from lexls.automata import regex as rx
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.charset import CharSet
from lexls.automata.ordered import Call, Lazy, Paths
from lexls.automata.pushdown import Bounds, Descent, levels

A, B, C = map(rx.literal, "abc")
ANY = rx.Chars(CharSet.of("abc"))
TEXTS = ["".join(letters) for letters in product("abc", repeat=6)]


def unfold(path, is_lazy, patterns):
    """A path is the patterns that it has yet to match. Gives, in order, those at a character."""
    match path:
        case [] | [rx.Chars(), *_]:
            yield path, is_lazy
            return
        case [Call(name), *rest]:
            ways = [(patterns[name], *rest)]
        case [rx.Concat(parts), *rest]:
            ways = [(*parts, *rest)]
        case [rx.Choice(options), *rest]:
            ways = [(option, *rest) for option in options]
        case [rx.Repeat(body, 1) as loop, *rest]:
            ways = [(body, type(loop)(body, 0, None), *rest)]
        case [rx.Repeat(body, 0, most) as loop, *rest]:
            ways = [(body, *rest) if most else (body, loop, *rest), tuple(rest)]
            if isinstance(loop, Lazy):
                ways, is_lazy = ways[::-1], True
    for way in ways:
        yield from unfold(way, is_lazy, patterns)


def plain_ends(patterns, text):
    """The lengths at which the pattern `main` matches."""
    ends, paths = [], [((Call("main"),), False)]
    for length in range(len(text) + 1):
        alive = []
        for path, is_lazy in (each for pair in paths for each in unfold(*pair, patterns)):
            if not path:
                ends += [length] * (length not in ends)
            elif not (is_lazy and length in ends):
                alive.append((path, is_lazy))
        symbol = ord(text[length]) if length < len(text) else -1
        paths = dict.fromkeys((path[1:], lazy) for path, lazy in alive if symbol in path[0].set)
    return ends


def labelled(paths, dfa, text, start):
    """Each position from `start` on at which the automaton has a label, with that label."""
    state = 0
    for position in range(start, len(text) + 1):
        yield from [(position, dfa.labels[state])] * bool(dfa.labels[state])
        symbol = paths.alphabet.symbol(ord(text[position : position + 1] or "z"))
        if (state := dfa.step(state, symbol)) is None:
            return


def automaton_ends(patterns, texts):
    paths = Paths(patterns, Budget())
    [level] = levels(paths, "main", Bounds(1, 5000))
    return [[end for end, _ in labelled(paths, level.dfa, text, 0)] for text in texts]


def nested_end(patterns, text, depth):
    """As a scanner finds it: by the longest match in each level."""
    paths = Paths(patterns, Budget())
    found, stack, position = levels(paths, "main", Bounds(depth, 5000)), [0], 0
    while stack:
        *_, (position, label) = labelled(paths, found[stack.pop()].dfa, text, position)
        stack += [label.resume, label.inner] if isinstance(label, Descent) else []
    return position


def solid(random, depth, atoms):
    """A pattern that cannot match the empty text."""
    if depth == 0 or random.random() < 0.15:
        return random.choice(atoms)
    one, other = solid(random, depth - 1, atoms), solid(random, depth - 1, atoms)
    loop = random.choice([rx.Repeat, Lazy, Lazy])(
        other, *random.choice([(0, None), (1, None), (0, 1)])
    )
    return random.choice([rx.choice(one, other), rx.concat(one, loop), rx.concat(loop, one)])


@pytest.mark.parametrize("seed", range(60))
def test_a_random_pattern(seed):
    random, atoms = Random(seed), [A, B, C, ANY]
    patterns = {"part": solid(random, 1, atoms), "main": solid(random, 3, [*atoms, Call("part")])}
    texts = random.sample(TEXTS, 40)
    assert automaton_ends(patterns, texts) == [plain_ends(patterns, text) for text in texts]


@pytest.mark.parametrize(
    ("last", "expected"),
    [(rx.choice(B, rx.concat(B, C)), [2]), (rx.choice(rx.concat(B, C), B), [2, 3])],
)
def test_it_is_not_the_shortest_match(last, expected):
    patterns = {"main": rx.concat(Lazy(ANY, 0, None), last)}
    assert automaton_ends(patterns, ["abcb"]) == [expected] == [plain_ends(patterns, "abcb")]


def test_tail_recursion_needs_no_stack():
    patterns = {"main": rx.choice(B, rx.concat(A, Call("main")))}
    assert automaton_ends(patterns, ["a" * 50 + "b"]) == [[51]]


@pytest.mark.parametrize("depth", [1, 2])
@pytest.mark.parametrize(
    "inside",
    [Lazy(rx.choice(Call("main"), ANY), 0, None), rx.Repeat(rx.choice(C, Call("main")), 0, None)],
)
def test_nesting_that_closes_ends_where_the_paths_do(inside, depth):
    def nested(random, levels_left):
        parts = (
            nested(random, levels_left - 1) for _ in range(random.randint(0, 2) * bool(levels_left))
        )
        return "a" + "c" * random.randint(0, 1) + "".join(parts) + "b"

    patterns = {"main": rx.concat(A, inside, B)}
    texts = [nested(Random(seed), 4) + "cbb" for seed in range(30)]
    longest = [nested_end(patterns, text, depth) for text in texts]
    assert longest == [plain_ends(patterns, text)[-1] for text in texts]


def test_the_states_are_bounded():
    patterns = {"main": rx.concat(rx.Repeat(ANY, 0, None), A, *[ANY] * 20)}
    with pytest.raises(TooComplexError, match="more than 100 states"):
        levels(Paths(patterns, Budget()), "main", Bounds(1, 100))
