"""The html grammar against `html.parser`: where tags and comments are, and what a tag holds."""

from html.parser import HTMLParser
from itertools import accumulate, zip_longest

from tests.grammars.judges.verdict import Verdict, place, read
from tests.grammars.samples import grammar


class _Parser(HTMLParser):
    CDATA_CONTENT_ELEMENTS = ("script", "style", "textarea", "title", "xmp")  # as in browsers

    def __init__(self, text):
        super().__init__(convert_charrefs=False)
        self.lines = list(accumulate((len(line) + 1 for line in text.split("\n")), initial=0))
        self.found = []
        self.feed(text)
        self.close()

    def add(self, *item):
        line, column = self.getpos()
        self.found.append((self.lines[line - 1] + column, *item))

    def handle_starttag(self, tag, attrs):
        self.add(tag, *(name for name, _ in attrs))

    handle_startendtag = handle_starttag

    def handle_endtag(self, tag):
        self.add("/" + tag)

    def handle_comment(self, data):
        self.add("!")


def judge(files, lexer=None):
    lexer, verdict = lexer or grammar("html"), Verdict("tags and comments")
    for path in files:
        text = read(path)
        scan = lexer.scan(text)
        theirs = _Parser(text).found
        verdict.inputs += 1
        verdict.compared += len(theirs)
        for their, our in zip_longest(theirs, _items(scan)):
            if their != our:
                start = (their or our)[0]
                is_template = (
                    their
                    and our
                    and their[:2] == our[:2]
                    and "==" in text[start : text.find(">", start)]
                )
                reason = "html.parser reads `a==b` in a tag as `a=b`" if is_template else None
                verdict.differ(reason, f"{place(path, text, start)}: {their} {our}")
                if not reason:
                    break
        verdict.unexplained += [
            f"{place(path, text, d.start)}: {d.message}" for d in scan.diagnostics[:1]
        ]
    return verdict


def _items(scan):
    items, opener = [], None
    for token in (token for token in scan if "." not in token.state):  # not an embedded grammar's
        if token.role == "comment":
            items.append((token.start, "!"))
        elif token.role == "tag":
            items.append((opener.start, opener.text[1:] + token.text.lower()))
        elif token.role == "attribute" and not items[-1][1].startswith("/"):
            items[-1] += (token.text.lower(),)
        opener = token
    return items
