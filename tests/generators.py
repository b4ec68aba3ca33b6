"""Random specs and texts over a tiny alphabet, so that rules collide often."""

from itertools import zip_longest

HEADER = "%state A\n%xstate B\n%var n = 0\n%var saved = INITIAL\n"
ATOMS = ["a", "a", "b", "b", "c", "[ab]", "[^a]", "[^c]", ".", r"\n", '"ab"', "é", r"\u{1F600}"]
FRAGMENTS = [*"aaabbbcc\n", "ab", "\r\n", "\r", "é", "😀", "\ufeff", "z", "a" * 40, "ab" * 20]
WITH_BLANKS = [*FRAGMENTS, " ", "\n ", "\n  ", "\r\n   ", "\n\t", "\n \f", "A", "É", "2", "10"]
CLOSERS = ["", "c", "z", "^ b", "c [^z]* z"]
STATES = ["INITIAL", "A", "B"]
ROLES = ["keyword", "string", "number as N", "comment", "skip"]
SHAPES = {
    "({} {})": 9,
    "({} | {})": 4,
    "({})*": 3,
    "({})+": 3,
    "({})?": 2,
    "({}){{1,3}}": 1,
    "({}){{2}}": 1,
    "({}){{2,}}": 1,
    "({} && {})": 0.5,
    "({} -- {})": 1,
    "(!{})": 0.5,
    "(~{})": 1,
}


def pattern(random, depth=3):
    if depth == 0 or random.random() < 0.25:
        return random.choice(ATOMS)
    shape = random.choices(list(SHAPES), list(SHAPES.values()))[0]
    return shape.format(pattern(random, depth - 1), pattern(random, depth - 1))


def condition(random):
    return random.choice(
        [
            "n > 0",
            "n == 0",
            "nesting < 2",
            "state == saved",
            "text == delimiter",
            "len(text) > 2",
            f"text is ({pattern(random, 2)})",
            f"n < 2 and not text is ({pattern(random, 1)})",
        ]
    )


def action(random, rich):
    state = random.choice(STATES)
    simple = [f"begin {state}", f"push {state}", "pop", "pop", 'error "e"', 'warning "w" at opener']
    if not rich or random.random() < 0.4:
        return random.choice(simple)
    if random.random() < 0.3:
        then, otherwise = action(random, rich), random.choice(ROLES)
        return f"if {condition(random)} {{ {then} }} else {{ {otherwise} }}"
    changes = ["set n = n + 1", "set n = 0", "set saved = state", "begin saved"]
    return random.choice([*changes, f"push {state} with text", "keep 0", "keep 1", "back 1"])


def rule(random, rich):
    prefix = random.choice(["", "", "", "<A>", "<B>", "<*>", "<*>", "<A,INITIAL>"])
    whole = random.choices(
        ["{}", "^{}", "{} / {}", "{} $", "{} / {} $", "<<EOF>>"], [12, 2, 4, 1, 0.5, 1]
    )[0].format(pattern(random), pattern(random, 2))
    guard = f"%when {condition(random)}" if rich and random.random() < 0.25 else ""
    actions = [action(random, rich) for _ in range(random.choice([0, 0, 1, 1, 2]))]
    return f"{prefix} {whole} {guard} -> {', '.join([random.choice(ROLES), *actions])}"


def spec(random, rich=True):
    return HEADER + "%%\n" + "\n".join(rule(random, rich) for _ in range(random.randint(1, 7)))


def capturing_rule(random):
    shapes = [
        "{} (?<x> {}) (?<y> {})",
        "(?<x> {}) {} {} (?<y> {})?",
        "{} ((?<x> {}) | (?<y> {} {}))",
        "(?<x> {} (?<y> {})) {}",
        "(?<x> {}) (?<y> {}) / {}",
        "{} {} (?<x> {}) (?<y> {} | <<EOF>>)",
    ]
    whole = random.choice(shapes).format(*(pattern(random, random.randint(0, 2)) for _ in range(4)))
    tests = ["x == y", "x != delimiter", "len(x) >= len(y)", f"y is ({pattern(random, 1)})"]
    actions = [
        *["x: type", "x: label as X", 'y: macro as "{TEXT}"', "x: type, y: macro", "y: as Y"],
        *[
            "push A with x",
            "push B with y",
            "set n = len(y) - n",
            'error "{text}"',
            "pop",
            "indent",
        ],
        f"if {random.choice(tests)} {{ x: builtin }}",
    ]
    guard = f"%when {random.choice(tests)}" if random.random() < 0.3 else ""
    chosen = [random.choice(ROLES), *random.choices(actions, k=random.randint(1, 3))]
    return f"<*> {whole} {guard} -> {', '.join(chosen)}"


def remembering_rules(random):
    """Rules for the last token, the queue, and texts that a program makes."""
    state, role = random.choice(STATES), random.choice(ROLES)
    carried = random.choice(["lower(text)", '"a"', '"éb"', '""', "text", "delimiter"])
    then = random.choice(["", "", ", pop", ", keep 0"])
    after = random.choice(["keyword, string", "N", "comment, type", "W_a, W_ab, X", "A, macro"])
    test = random.choice(
        ["lower(text) == delimiter", 'delimiter != "a"', 'lower(text) == "é"', "int(delimiter) > 1"]
    )
    return [
        f"<*> {pattern(random, 1)} %when {random.choice(['', 'not'])} after({after}) -> label",
        f"<*> {pattern(random, 1)} -> {role}, if after({after}) {{ as AFTER }}",
        f"<*> ([A2É] | {pattern(random, 1)}) -> {role}, queue {state} with {carried}",
        f"<*> {pattern(random, 1)} -> {role}, dequeue{then}",
        f"<*> [aA2éÉ]+ -> {role}, push {state} with {carried}",
        f"<*> [aAbéÉ]+ %when {test} -> namespace, pop",
        "<*> [0-9a]+ -> number, set n = int(text), if n > 1 { as BIG }",
    ]


def full_spec(random, embeds=None):
    """With every feature. Its state E embeds the spec `embeds`."""
    extras = ["more", "more", "indent", "back len(text) - n", "pop, begin A, push B"]
    extras += ['warning "p" at pusher']
    extras += ["push E", "begin E"] * bool(embeds)
    lines = [rule(random, True) for _ in range(random.randint(1, 6))]
    lines = [
        f"{line}, {random.choice(extras)}" if random.random() < 0.4 else line for line in lines
    ]
    lines += [capturing_rule(random) for _ in range(random.choice([0, 1, 1, 2]))]
    usual = [
        rf"<*> \n [ \t]* -> skip, indent{random.choice(['', ', more', ', pop'])}",
        r"<*> ^ [ \t]* [abz] -> skip, back 1, indent, begin A",
        '<*> [a-z]+ -> variable as "W_{text}"',
        "<*> [^] -> text",
    ]
    lines += random.sample(usual, random.randint(0, 3))
    if random.random() < 0.5:
        lines += random.sample(remembering_rules(random), random.randint(2, 6))
        lines.append('<*> "!" (?<x> "!") (?<y> "!") -> as N, x: as "{TEXT}", y: as "W_{text}"')
    random.shuffle(lines)
    if embeds:
        lines = [line.replace("<*>", "<A,B,INITIAL>") for line in lines]
        ways = random.sample(["pop", "pop", "type", "more", "keep 0, pop"], random.randint(1, 2))
        lines += [
            f"<E> {random.choice(CLOSERS)} {pattern(random, 2)} -> macro, {way}" for way in ways
        ]
        lines[:0] = ["[abc] -> label, push E", "<E> <<EOF>> -> pop"][: random.randint(1, 2)]
    header = f'%embed E "{embeds}"' if embeds else ""
    if embeds and random.random() < 0.5:
        header = random.choice([f"{header} self", f"{header} else string", "%embed E self"])
        if header != "%embed E self":
            lines.insert(0, "[abcA] -> label, push E, embed text")
    header += " quiet" * bool(embeds and random.random() < 0.3)
    return f"%aliases {random.choice('ab')}\n{header}\n" + HEADER + "%%\n" + "\n".join(lines)


def spec_files(random):
    """A spec with every feature, first; then those that it embeds, up to two deep."""
    names = ["outer.lexls", "middle.lexls", "inner.lexls"][: random.choice([1, 1, 2, 3])]
    return {name: full_spec(random, inner) for name, inner in zip_longest(names, names[1:])}


def text(random, pieces=14, fragments=FRAGMENTS):
    return "".join(random.choices(fragments, k=random.randint(0, pieces)))[:120]
