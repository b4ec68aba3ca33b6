"""Scanners that flex, re2c and Pygments make from the rules of one of our specs.

The C ones are compiled with -O3 and called in this process. They scan a buffer in place, and store
each token's end and rule in arrays that already exist.
"""

import ctypes
import re
import subprocess
import tempfile
from array import array
from pathlib import Path

from pygments.lexer import RegexLexer
from pygments.token import string_to_tokentype

from lexls.automata import regex as rx
from lexls.compiler.flatten import flatten
from lexls.compiler.loader import read_spec
from lexls.compiler.sources import Sources
from lexls.roles import Styles
from tests.benchmarks.report import tool

SPECS = Path(__file__).with_name("specs")
_FLEX = """\
%option noyywrap nounput noinput never-interactive batch 8bit
%{{
static int *ends, *rules, count;
static char *text;
#define TOKEN(rule) ends[count] = yytext + yyleng - text; rules[count++] = rule;
%}}
%%
{rules}
%%
int scan(char *buffer, int size, int *all_ends, int *all_rules) {{
    text = buffer, ends = all_ends, rules = all_rules, count = 0;
    YY_BUFFER_STATE state = yy_scan_buffer(buffer, size + 2);
    yylex();
    yy_delete_buffer(state);
    return count;
}}
"""
_RE2C = """\
#define TOKEN(rule) ends[count] = YYCURSOR - text; rules[count++] = rule; continue;
int scan(const unsigned char *text, int size, int *ends, int *rules) {{
    const unsigned char *YYCURSOR = text, *YYMARKER;
    int count = 0;
    for (;;) {{ /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;
        {rules}
        * {{ return count; }}
    */ }}
}}
"""


def rules_of(name):
    """Each rule as (pattern, role, line)."""
    sources = Sources()
    flat = flatten(read_spec(sources.main(str(SPECS / f"{name}.lexls")), sources))
    return [(r.pattern, r.rule.actions[0].role, r.rule.location.line) for r in flat.rules]


def spell(node, last="\\xff", group="("):
    """A pattern in the syntax that all three share. A set has all that is past ASCII, or none."""
    match node:
        case rx.Chars(characters):
            ranges = [(max(a, 1), min(b, 0x7F)) for a, b in characters.ranges() if a < 0x80]
            items = [f"\\x{a:02x}" + (f"-\\x{b:02x}" if a < b else "") for a, b in ranges]
            return f"[{''.join(items)}" + (f"\\x80-{last}]" if 0x80 in characters else "]")
        case rx.Concat(parts) | rx.Choice(parts):
            between = "|" if isinstance(node, rx.Choice) else ""
            return f"{group}{between.join(spell(part, last, group) for part in parts)})"
        case rx.Repeat(body, least, most):
            signs = {(0, None): "*", (1, None): "+", (0, 1): "?"}
            return spell(body, last, group) + signs.get((least, most), f"{{{least},{most}}}")
    raise TypeError(node)


class Compiled:
    def __init__(self, generator, name, text):
        template, options = {"flex": (_FLEX, ["-Cf"]), "re2c": (_RE2C, ["-b"])}[generator]
        rules = [f"{spell(pattern)} {{ TOKEN({line}) }}" for pattern, _, line in rules_of(name)]
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "rules").write_text(template.format(rules="\n".join(rules)))
            # Hidden symbols and no semantic interposition make it as fast as in a program.
            Path(folder, "exports").write_text("{ global: scan; local: *; };")
            compiler = [tool("gcc"), "-O3", "-shared", "-fPIC", "-fno-semantic-interposition"]
            for command in (
                [tool(generator), *options, "-o", "scanner.c", "rules"],
                [*compiler, "-Wl,--version-script=exports", "-o", "scanner.so", "scanner.c"],
            ):
                subprocess.run(command, cwd=folder, check=True, capture_output=True)
            self._scan = ctypes.CDLL(f"{folder}/scanner.so").scan
        self.data = text.encode()
        self._buffer = ctypes.create_string_buffer(self.data, len(self.data) + 2)
        self._arrays = [array("i", [0]) * len(self.data) for _ in range(2)]
        self._pointers = [ctypes.c_void_p(each.buffer_info()[0]) for each in self._arrays]

    def scan(self):
        return self._scan(self._buffer, len(self.data), *self._pointers)

    def tokens(self):
        """Each token as (text, rule)."""
        count = self.scan()
        ends, rules = (each[:count] for each in self._arrays)
        spans = zip([0, *ends], ends, rules, strict=False)
        return [(self.data[start:end].decode(), rule) for start, end, rule in spans]


def _python_rules(name):
    for pattern, role, _ in rules_of(name):
        boundary = r"(?![0-9A-Za-z_\x80-\U0010ffff])" if role == "keyword" else ""
        yield spell(pattern, r"\U0010ffff", "(?:") + boundary, role


def regex_lexer(name):
    root = [(p, string_to_tokentype(Styles().of(role).pygments)) for p, role in _python_rules(name)]
    return type("Peer", (RegexLexer,), {"tokens": {"root": root}})()


def one_regex(name):
    """With one named group for each rule."""
    rules = enumerate(_python_rules(name))
    return re.compile("|".join(f"(?P<{role}{index}>{pattern})" for index, (pattern, role) in rules))
