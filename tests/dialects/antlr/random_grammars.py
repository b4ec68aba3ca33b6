"""Random lexer grammars over a tiny alphabet, so that rules and their paths collide often."""

ATOMS = ["'a'", "'a'", "'b'", "'b'", "'c'", "'ab'", "[ab]", "~'a'", "~[bc]", ".", ".", "'a'..'c'"]
COMMANDS = [
    *("skip", "more", "type(T)", "channel(HIDDEN)", "popMode", "more, pushMode(M)"),
    *("pushMode(M)", "mode(M)", "mode(DEFAULT_MODE)", "pushMode(DEFAULT_MODE)", "skip, popMode"),
]


def solid(random, depth, atoms):
    """A pattern that cannot match the empty text, as the body of a loop must not."""
    choice = random.random()
    if depth == 0 or choice < 0.25:
        return random.choice(atoms)
    one, other = solid(random, depth - 1, atoms), solid(random, depth - 1, atoms)
    if choice < 0.45:
        return f"({one} | {other})"
    if choice < 0.55:
        return f"({one}){random.choice(['+', '+?'])}"
    other = f"({other}){random.choice(['', '', '*', '*?', '*?', '?', '??', '+?'])}"
    return f"{one} {other}" if random.random() < 0.5 else f"{other} {one}"


def grammar(random, name):
    lines = [f"lexer grammar {name};", "tokens { T }"]
    lines += ["options { caseInsensitive = true; }"] * (random.random() < 0.2)
    lines.append(f"fragment F : {solid(random, 2, ATOMS)} ;")
    atoms = [*ATOMS, "F"]
    for mode in ("D", "M"):
        lines += ["mode M;"] * (mode == "M")
        for index in range(random.randint(1, 4)):
            body = solid(random, 3, atoms)
            shape = random.choices(
                ["{}", "{} EOF", "{} ('c' | EOF)", "({})?", "{} | EOF"], [12, 1, 1, 1, 1]
            )
            command = f" -> {random.choice(COMMANDS)}" * (random.random() < 0.5)
            lines.append(f"{mode}{index} : ({shape[0].format(body)}){command} ;")
            atoms += [f"{mode}{index}"] * (shape == ["{}"] and len(body) < 30)
        lines += [f"{mode}X : . ;"] * (random.random() < 0.7)
    return "\n".join(lines) + "\n"


def text(random):
    return "".join(random.choices("aaabbbccA\n", k=random.randint(1, 12)))
