"""Random specs and texts over a tiny alphabet, so that rules collide often."""

ATOMS = ["a", "a", "b", "b", "c", "[ab]", "[^a]", "[^c]", ".", r"\n", '"ab"', "é", r"\u{1F600}"]
FRAGMENTS = [*"aaabbbcc\n", "ab", "\r\n", "\r", "é", "😀", "\ufeff", "z", "a" * 40, "ab" * 20]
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


def rule(random, rich, extra=()):
    prefix = random.choice(["", "", "", "<A>", "<B>", "<*>", "<*>", "<A,INITIAL>"])
    whole = random.choices(
        ["{}", "^{}", "{} / {}", "{} $", "{} / {} $", "<<EOF>>"], [12, 2, 4, 1, 0.5, 1]
    )[0].format(pattern(random), pattern(random, 2))
    guard = f"%when {condition(random)}" if rich and random.random() < 0.25 else ""
    actions = [action(random, rich) for _ in range(random.choice([0, 0, 1, 1, 2]))]
    if extra and random.random() < 0.4:
        actions.append(random.choice(extra))
    return f"{prefix} {whole} {guard} -> {', '.join([random.choice(ROLES), *actions])}"


def spec(random, rich=True, extra=()):
    header = "%state A\n%xstate B\n%var n = 0\n%var saved = INITIAL\n%%\n"
    return header + "\n".join(rule(random, rich, extra) for _ in range(random.randint(1, 7)))


def text(random, pieces=14):
    return "".join(random.choices(FRAGMENTS, k=random.randint(0, pieces)))[:120]
