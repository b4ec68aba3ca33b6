"""Brzozowski's derivatives: a DFA straight from the patterns, with no NFA on the way.

The derivative of a pattern by a character is the pattern for what may follow that character. A
state is a vector of derivatives, one for each rule (Owens, Reppy and Turon, 2009), and accepts
where one of them matches the empty string. Intersection and complement need nothing special. The
result is often minimal already, and exponential at worst.
"""

from collections.abc import Iterable
from typing import NamedTuple

from lexls.automata import regex as rx
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget
from lexls.automata.dfa import Dfa
from lexls.automata.subset import Labeller, earliest
from lexls.automata.terms import EMPTY, NOTHING, Op, Terms

Vector = tuple[tuple[int, int], ...]  # (index, term), without the terms that match nothing


class Derived(NamedTuple):
    dfa: Dfa
    vectors: list[Vector]  # what each state stands for
    terms: Terms


def brzozowski(
    patterns: Iterable[rx.Regex],
    alphabet: Alphabet,
    starts: Iterable[Iterable[int]] | None = None,
    label: Labeller = earliest,
    budget: Budget | None = None,
) -> Derived:
    """`starts` and `label` are as for the subset construction."""
    deriver = _Deriver(alphabet, budget or Budget())
    terms = deriver.terms
    roots = list(map(deriver.term, patterns))
    dfa, vectors = Dfa(), list[Vector]()
    numbers: dict[Vector, int] = {}

    def state_for(vector: Vector) -> int:
        if vector not in numbers:
            terms.budget.add_state(len(dfa))
            accepted = tuple(index for index, term in vector if terms.nullable[term])
            numbers[vector] = dfa.add_state(label(accepted))
            vectors.append(vector)
        return numbers[vector]

    for group in [range(len(roots))] if starts is None else starts:
        dfa.starts.append(state_for(tuple((i, roots[i]) for i in group if roots[i] != NOTHING)))
    for state, vector in enumerate(vectors):  # grows as new vectors are found
        for mask, derived in deriver.together(vector):
            dfa.add_edge(state, mask, state_for(derived))
    return Derived(dfa, vectors, terms)


class _Deriver:
    """Symbols that give the same derivative are handled together, as one mask."""

    def __init__(self, alphabet: Alphabet, budget: Budget) -> None:
        self.terms = Terms(budget)
        self._alphabet = alphabet
        self._known: dict[int, dict[int, int]] = {}

    def term(self, node: rx.Regex) -> int:
        terms = self.terms
        match node:
            case rx.Chars(characters):
                return terms.chars(self._alphabet.mask(characters))
            case rx.Concat(parts):
                return terms.concat(map(self.term, parts))
            case rx.Choice(parts):
                return terms.choice(map(self.term, parts))
            case rx.Repeat(body, least, most):
                return terms.repeat(self.term(body), least, most)
            case rx.Capture(body):
                return self.term(body)
            case rx.Complement():
                return self.term(rx.Intersection((node,)))
            case rx.Intersection(parts):
                wanted = [part for part in parts if not isinstance(part, rx.Complement)]
                unwanted = [self.term(p.body) for p in parts if isinstance(p, rx.Complement)]
                required = map(self.term, wanted or [rx.ANYTHING])
                return terms.both([*required, *map(terms.negation, unwanted)])
        raise TypeError(f"{type(node).__name__} must be expanded first")

    def together(self, vector: Iterable[tuple[int, int]]) -> list[tuple[int, Vector]]:
        """Disjoint masks, each with the derivatives of the vector's terms by its symbols."""
        classes: dict[int, Vector] = {}
        for index, term in vector:
            for derivative, mask in self._derivatives(term).items():
                for known in [known for known in classes if known & mask]:
                    earlier = classes.pop(known)
                    classes[known & mask] = (*earlier, (index, derivative))
                    if known & ~mask:
                        classes[known & ~mask] = earlier
                    mask &= ~known
                    self.terms.budget.spend(6 + len(earlier) // 4)
                if mask:
                    classes[mask] = ((index, derivative),)
                self.terms.budget.spend(6 + len(classes) // 2)
        return sorted(classes.items(), key=lambda item: item[0] & -item[0])

    def _derivatives(self, term: int) -> dict[int, int]:
        """Each derivative that matches something, with the symbols that give it."""
        if term not in self._known:
            masks: dict[int, int] = {}
            for mask, derivative in self._derive(term):
                if mask and derivative != NOTHING:
                    masks[derivative] = masks.get(derivative, 0) | mask
            self._known[term] = masks
        return self._known[term]

    def _derive(self, term: int) -> list[tuple[int, int]]:
        terms, node = self.terms, self.terms.nodes[term]
        parts = node.parts
        if node.op is Op.CONCAT:  # a character can start any part up to the first that needs one
            needed = (index for index, part in enumerate(parts) if not terms.nullable[part])
            parts = parts[: next(needed, len(parts)) + 1]
        classes = self.together(enumerate(parts))

        def combined(derived: Vector) -> int:
            match node.op:
                case Op.CONCAT:
                    return terms.choice(terms.concat((d, *node.parts[i + 1 :])) for i, d in derived)
                case Op.REPEAT:
                    most = None if node.most is None else node.most - 1
                    rest = terms.repeat(parts[0], max(0, node.least - 1), most)
                    return terms.concat((derived[0][1], rest))
                case Op.NOT:
                    return terms.negation(derived[0][1] if derived else NOTHING)
                case Op.BOTH:
                    whole = len(derived) == len(parts)
                    return terms.both(d for _, d in derived) if whole else NOTHING
            return terms.choice(derivative for _, derivative in derived)

        if node.op is Op.NOT:
            every_symbol = (1 << len(self._alphabet)) - 1
            classes.append((every_symbol - sum(mask for mask, _ in classes), ()))
        return [(node.mask, EMPTY), *((mask, combined(derived)) for mask, derived in classes)]
