"""What a pattern matches and captures, found by trying everything."""

from lexls.automata import regex as rx
from lexls.automata.charset import END_OF_TEXT


def matcher(codes):
    """A function from (pattern, start) to every position where a match of it can end."""
    known = {}

    def ends(node, start):
        if (id(node), start) not in known:
            known[id(node), start] = node, compute(node, start)
        return known[id(node), start][1]

    def onward(node, starts):
        return {end for start in starts for end in ends(node, start)}

    def compute(node, start):
        match node:
            case rx.Chars(members):
                return {start + 1} if start < len(codes) and codes[start] in members else set()
            case rx.Concat(parts):
                reached = {start}
                for part in parts:
                    reached = onward(part, reached)
                return reached
            case rx.Choice(options):
                return set().union(*(ends(option, start) for option in options))
            case rx.Intersection(parts):
                wanted = [ends(p, start) for p in parts if not isinstance(p, rx.Complement)]
                unwanted = [ends(p.body, start) for p in parts if isinstance(p, rx.Complement)]
                return set.intersection(*wanted or [ends(parts[0], start)]).difference(*unwanted)
            case rx.Complement(body):
                spans = range(start, len(codes) + 1)
                return {end for end in spans if END_OF_TEXT not in codes[start:end]} - ends(
                    body, start
                )
            case rx.Capture(body):
                return ends(body, start)
            case rx.Repeat(body, least, most):
                reached = {start}
                for _ in range(least):
                    reached = onward(body, reached)
                frontier = reached
                for _ in range(len(codes) if most is None else most - least):
                    frontier = onward(body, frontier) - reached
                    if not frontier:
                        break
                    reached = reached | frontier
                return reached

    return ends


def captures(ends, node, start, end):
    """Each capture in a match as (name, start, end). Each part from the left takes all it can."""
    match node:
        case rx.Capture(body, name):
            yield name, start, end
            yield from captures(ends, body, start, end)
        case rx.Concat(parts):
            for index, part in enumerate(parts):
                rest = rx.Concat(parts[index + 1 :])
                cut = max(at for at in ends(part, start) if at <= end and end in ends(rest, at))
                yield from captures(ends, part, start, cut)
                start = cut
        case rx.Choice(options):
            taken = next(option for option in options if end in ends(option, start))
            yield from captures(ends, taken, start, end)
        case rx.Repeat(body, _, 1) if end in ends(body, start):
            yield from captures(ends, body, start, end)
        case rx.Intersection(parts):
            for part in parts:
                yield from captures(ends, part, start, end)
