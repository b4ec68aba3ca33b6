"""The markdown grammar against markdown-it-py: what each line is, and the spans within lines."""

from collections import Counter
from dataclasses import dataclass, field

from markdown_it import MarkdownIt

from tests.grammars.judges.verdict import read
from tests.grammars.samples import grammar

_BLOCKS = {"heading_open": "heading", "fence": "code", "code_block": "code"}
_SPANS = {"code_inline": "code span", "strong_open": "bold", "em_open": "italic"}
_OPENERS = {"markup.bold": "bold", "markup.italic": "italic"}


@dataclass
class Tally:
    """Markdown has no errors, and a lexer cannot read all of it, so differences are counted."""

    inputs: int = 0
    counts: dict = field(default_factory=dict)  # by kind: theirs, missed, and ours alone
    places: list = field(default_factory=list)

    def add(self, kind, theirs, ours, path):
        row = self.counts.setdefault(kind, Counter())
        row.update(
            theirs=theirs.total(), missed=(theirs - ours).total(), extra=(ours - theirs).total()
        )
        self.places += [
            f"{path}:{line + 1}: {kind}" for line in [*(theirs - ours), *(ours - theirs)][:1]
        ]

    @property
    def unexplained(self):
        """The kinds in which more than one in fifty is missed or added."""
        rows = self.counts.items()
        return [kind for kind, row in rows if 50 * (row["missed"] + row["extra"]) > row["theirs"]]

    def __str__(self):
        lines = [f"{self.inputs:,} inputs"]
        for kind, row in self.counts.items():
            lines.append(
                f"{row['theirs']:8,}  {kind}: {row['missed']:,} missed, {row['extra']:,} added"
            )
        return "\n".join(lines)


def judge(files, lexer=None):
    lexer, tally, parser = lexer or grammar("markdown"), Tally(), MarkdownIt("commonmark")
    for path in files:
        text = read(path)
        lines = text.split("\n")
        theirs, blocks = _theirs(parser.parse(text), lines)
        ours = _ours(lexer.scan(text), blocks)
        tally.inputs += 1
        for kind in dict.fromkeys([*_BLOCKS.values(), *_SPANS.values()]):
            tally.add(kind, _lines_of(theirs, kind), _lines_of(ours, kind), path)
    return tally


def _lines_of(found, kind):
    return Counter(line for line, each in found if each == kind)


def _theirs(tokens, lines):
    """Each find with its line; a span has the first line of its paragraph, which is also given."""
    found, blocks = [], {}
    for token in tokens:
        span = range(*token.map or (0, 0))
        if token.type == "heading_open":
            found.append((span[0], "heading"))
        elif token.type in _BLOCKS:
            first = span[0] + (token.type == "fence")
            content = range(first, first + len(token.content.split("\n")) - 1)
            found += [(line, "code") for line in content if lines[line].strip(" \t>")]
        elif token.type == "inline":
            blocks |= dict.fromkeys(span, span[0])
            is_heading = found and found[-1] == (span[0], "heading")  # which has one colour here
            children = () if is_heading else token.children
            found += [(span[0], _SPANS[child.type]) for child in children if child.type in _SPANS]
    return found, blocks


def _ours(scan, blocks):
    found, code, line, fence = [], set(), 0, None
    for token in scan:
        block = blocks.get(line, line)
        if token.name == "FENCE_START":
            fence = line
        elif token.state == "FENCE" and token.role != "markup.quote":
            fence = None
        if (fence is not None and line > fence) or (token.state, token.role) == (
            "BLOCK",
            "markup.raw",
        ):
            code |= {
                at for at, text in enumerate(token.text.split("\n"), line) if text.strip(" \t>")
            }
        elif token.role == "markup.heading":
            found += [(block, "heading")] * bool(token.text.strip())
        elif token.role == "markup.raw":
            found.append((block, "code span"))
        elif token.role in _OPENERS and token.name:
            found.append((block, _OPENERS[token.role]))
        line += token.text.count("\n")
    return found + [(line, "code") for line in code]
