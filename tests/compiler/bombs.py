"""Specs that are small to write and huge to compile, each with a part of its refusal."""

from itertools import islice, product
from string import ascii_lowercase


def _words(count, length=4):
    return map("".join, islice(product(ascii_lowercase, repeat=length), count))


def _spec(*rules, header=()):
    return "\n".join([*header, "%%", *rules, ""])


def _doubling(levels):
    return ["d0 = [ab]", *(f"d{n + 1} = {{d{n}}} {{d{n}}}" for n in range(levels))]


BOMBS = {
    "size": (lambda: _spec("a -> text") + "#" * 2_000_000, "2,000,000 bytes"),
    "nested groups": (lambda: _spec("(" * 50_000 + "a" + ")" * 50_000 + " -> text"), "100 deep"),
    "stacked repeats": (lambda: _spec("a" + "?" * 50_000 + " -> text"), "100 deep"),
    "stacked complements": (lambda: _spec("!" * 50_000 + "a -> text"), "100 deep"),
    "nested conditions": (lambda: _spec("a -> " + "if true { " * 5000), "100 deep"),
    "long condition": (lambda: _spec("a %when " + "1 + " * 50_000 + "1 > 0 -> text"), "100 parts"),
    "chained definitions": (
        lambda: _spec(
            "{d0} -> text", header=[f"d{n} = {{d{n + 1}}}" for n in range(5000)] + ["d5000 = a"]
        ),
        "100 deep",
    ),
    "choices of grammar": (
        lambda: _spec(
            *(f"{word} -> embed text" for word in _words(5000)),
            header=[f"%embed S{n} {'self ' * 50}" for n in range(400)],
        ),
        "too much work",
    ),
    "last tokens": (
        lambda: _spec(*(f"a %when after(string.s{n}) -> text" for n in range(1000))),
        "at most 30 different tests",
    ),
    "count": (lambda: _spec("a{99999999999999999999} -> text"), "at most 1,000"),
    "nested counts": (lambda: _spec("((a{1000}){1000}){1000} -> text"), "500,000 items"),
    "doubling definitions": (lambda: _spec("{d40} -> text", header=_doubling(40)), "500,000 items"),
    "exponential automaton": (
        lambda: _spec("x -> text", "[01]* 1 [01]{24} -> text"),
        ":3:1: error",
    ),
    "exponential complement": (lambda: _spec("!([01]* 1 [01]{24}) -> text"), "this rule needs"),
    "exponential context": (lambda: _spec("a / [01]{24} 1 [01]* -> text"), "this rule needs"),
    "large subsets": (lambda: _spec("((a?){200}){200} b -> text"), "this rule needs"),
    "product of rules": (
        lambda: _spec(*(f"[a-z]* {w} [a-z]* {w} -> text" for w in _words(300, 2))),
        "this rule needs",
    ),
    "rules": (lambda: _spec(*(f"{word} -> text" for word in _words(100_000))), "10,000 rules"),
    "states": (
        lambda: _spec("a -> text", header=[f"%state S{n}" for n in range(100_000)]),
        "1,000 states",
    ),
    "states times rules": (
        lambda: _spec(
            *(f"{word} -> text" for word in _words(9000)),
            header=[f"%state S{n}" for n in range(990)],
        ),
        "too much work",
    ),
    "sharing": (
        lambda: _spec(
            *(f"<S0> {word} -> text" for word in _words(5000)),
            *(f"<S{n + 1}> %use S{n}, S0" for n in range(90) for _ in range(50)),
            header=[f"%xstate S{n}" for n in range(91)],
        ),
        "10,000 rules",
    ),
    "character classes": (
        lambda: _spec(*(f"\\u{{{0x4E00 + n:X}}} -> text" for n in range(9000))),
        "kinds of character",
    ),
    "wide rows": (
        lambda: _spec(*(f"\\u{{{0x4E00 + n:X}}} -> text" for n in range(4900))),
        "table cells",
    ),
    "large sets": (
        lambda: _spec(
            " ".join(f"[\\w\\u{{{0xF0000 + n:X}}}]" for n in range(100_000)) + " -> text"
        ),
        "too much work",
    ),
    "caseless sets": (
        lambda: _spec(
            " ".join(f"[\\u{{100}}-\\u{{{0x200 + n:X}}}]" for n in range(50_000)) + " -> text",
            header=["%caseless"],
        ),
        "too much work",
    ),
    "set operators": (lambda: _spec(r"(\w -- a) " * 100_000 + "-> text"), "too much work"),
    "property names": (
        lambda: _spec(
            " ".join(
                f"\\p{{L{'_' * a}e{'_' * b}t{'-' * c}ter}}"
                for a, b, c in product(range(20), repeat=3)
            )
            + " -> text"
        ),
        "too much work",
    ),
    "one long literal": (lambda: _spec(f'"{"a" * 1_900_000}" -> text'), "too much work"),
    "one long word list": (
        lambda: _spec("[a-z]+ -> variable", header=["%words keyword =", *_words(300_000, 5)]),
        "too much work",
    ),
    "word lists times rules": (
        lambda: _spec(
            *(f"{word} -> variable" for word in _words(5000)),
            header=[f"%words variable = w{n}" for n in range(5000)],
        ),
        "too much work",
    ),
    "overrides times rules": (
        lambda: "\n".join(['%import "c"', *["%role role string = string"] * 60_000]),
        "too much work",
    ),
    "unknown names": (
        lambda: _spec(
            *(f"a -> push {'X' * 90}{n}" for n in range(5000)),
            header=[f"%state {'X' * 80}{n}Y" for n in range(990)],
        ),
        "too much work",
    ),
}
