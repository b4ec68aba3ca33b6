"""What a parse and an edit cost, in steps and bytes."""

from collections import Counter
from random import Random
from statistics import mean, quantiles

import pytest

from lexls.api import Lexer
from lexls.cli.files import load_tables
from tests.export.treesitter.parsers import edit_randomly, scanned, tables_of


def program(lines):
    return "".join(f'let x{n} = f({n}) + "a${{b}}" // and {n * n}\n' for n in range(lines))


def steps_of_edit(document, start, end, new):
    steps = Counter()
    document.parser.logger = lambda _, message: steps.update(message.split()[:1])
    document.edit(start, end, new)
    document.parser.logger = None
    return steps


@pytest.mark.parametrize(("new", "most"), [(b"x", 150), (b"\n", 300)])
def test_an_edit_rebuilds_about_as_few_nodes_in_a_long_text_as_in_a_short_one(new, most, parser):
    """A new line also moves the later lines of its group, and those are rebuilt."""

    def steps(lines):
        document, random = parser.load(load_tables("mylang")).open(program(lines)), Random(0)
        places = [random.randrange(len(document.data)) for _ in range(20)]
        edits = (steps_of_edit(document, at, at, new) for at in places)
        total = sum(edits, Counter())
        assert total["cant_reuse_node_is_fragile"] <= len(places) * lines // 2000
        return (total["shift"] + total["reduce"]) / len(places)

    assert steps(20_000) < 2 * steps(500) < 2 * most


def test_a_query_can_skip_all_but_a_few_nodes(parser):
    """As can the search for changed ranges. Both visit each child of a node that they enter."""
    root = parser.load(load_tables("mylang")).open(program(20_000)).tree.root_node
    for place in Random(0).sample(range(root.end_byte), 20):
        node, visited = root.descendant_for_byte_range(place, place), 0
        while node:
            node, visited = node.parent, visited + node.child_count
        assert visited < 700 < root.descendant_count / 300


@pytest.mark.parametrize("new", [b"x", b" ", b"\n", b"\nlet y\n", b""])
def test_an_edit_at_either_end_of_a_line_scans_little(new, parser):
    """A line's node ends with real text, and no state holds an offset.

    A line takes 15 scans. One that starts a large group takes those of the first group within it.
    """
    document = parser.load(load_tables("mylang")).open(program(2000))
    breaks = [at for at, byte in enumerate(document.data) if byte == ord("\n")]
    scans = []
    for at in sorted(Random(0).sample(breaks, 400), reverse=True):
        for place in (at + 1, at - (not new)):
            parser.counter("scans").value = 0
            document.edit(place, place + (not new), new)
            scans.append(parser.counter("scans").value)
    assert 0 < mean(scans) < 4 * 15
    assert quantiles(scans, n=20)[-1] < 6 * 15


def test_reused_nodes_are_taken_apart_with_no_error(parser):
    """Only a text this long has a repetition at the top."""
    tables, random = load_tables("mylang"), Random(0)
    document = parser.load(tables).open("".join(f"x{n}\n" for n in range(60_000)))
    assert steps_of_edit(document, 0, 0, b"x")["cant_reuse_node_is_fragile"] > 3
    for _ in range(300):
        start = random.randrange(len(document.data))
        end = min(len(document.data), start + random.choice([0, 1, 40]))
        if random.random() < 0.05:
            end = len(document.data) - (len(document.data) - start) * 49 // 50
        document.edit(start, end, random.choice([b"", b"\n", b"y\nz"]))
        assert not document.tree.root_node.has_error
    document.edit(len(document.data), len(document.data), b"y")
    assert document.tokens() == scanned(Lexer(tables), document.data)


def test_the_repetition_can_be_taken_apart_after_any_group(parser):
    """Tree-sitter follows the shift that stands beside a reduction, though it never takes it."""
    language = parser.language
    start, group = (
        next(s for s in range(language.node_kind_count) if language.node_kind_for_id(s) == name)
        for name in ("_group_4_start", "group_4")
    )
    after_two = language.next_state(language.next_state(1, group), group)
    assert language.next_state(after_two, start) == language.next_state(1, start) != 0


FAR_READS = {
    "unclosed openers": (['"/*" ~"*/" -> comment', "[^] -> operator"], "/* a\n", ""),
    "far context": (['"a" / [^]* "b" -> keyword', "[^] -> operator"], "a\n", "b"),
    "text given back": (["[^]+ -> keyword, keep 2"], "a\n", ""),
    "one long token": (["[^]+ -> keyword"], "a\n", ""),
    "one long line": (["[^] -> keyword"], "ab", ""),
    "blank lines": (["\\n -> skip"], "\n", ""),
    "waiting text": (["[^] -> more", "<<EOF>> -> keyword"], "a\n", ""),
    "a window": (['"a" / [^]{1000} -> keyword', "[^] -> operator"], "a\n", ""),
}


@pytest.mark.parametrize("name", FAR_READS)
def test_time_is_linear_and_edits_stay_exact_however_far_rules_look(name, parser):
    rules, line, last = FAR_READS[name]
    tables = tables_of(*rules)
    document = parser.load(tables).open(line * 20_000 + last)
    assert parser.counter("advances").value < 12 * len(document.data)
    assert document.tokens() == scanned(Lexer(tables), document.data)
    document = parser.open(line * 700 + last)
    edit_randomly(Lexer(tables), document, ["*/", "/*", "a", "b", "\n"], Random(0), 30)


def test_a_region_is_not_searched_to_its_end_for_each_line(parser):
    tables = load_tables("markdown")
    document = parser.load(tables).open("```json\n" + '{"a": 1}\n' * 20_000 + "```\n")
    assert parser.counter("advances").value < 4 * len(document.data)
    assert document.tokens() == scanned(Lexer(tables), document.data)


def test_states_that_are_no_longer_needed_are_freed(parser):
    tables = tables_of("[a-z] -> variable, set n = n + 1", "\\n -> skip", header="%var n = 0")
    document = parser.load(tables).open("abc\n" * 50_000)
    assert parser.counter("most_bytes").value < 500_000
    assert document.tokens() == scanned(Lexer(tables), document.data)


def test_a_line_allocates_nothing(parser):
    """Some hosts of WebAssembly have a heap of 4 MB, and seldom reuse what is freed."""
    text = "```mylang\n{}```\n```lua\n{}```\n"
    counts = []
    for lines in (100, 5000):
        parser.load(load_tables("markdown")).open(text.format(program(lines), "a = 1\n" * lines))
        counts.append(parser.counter("allocated").value)
    assert 0 < counts[1] < counts[0] + 5
