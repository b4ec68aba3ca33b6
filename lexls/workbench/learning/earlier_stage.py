"""Text that is gone before the lexer runs: a preprocessor's lines, and joined lines."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice

from lexls.printing import counted
from lexls.spec.model import INITIAL
from lexls.spec.native.pattern_writer import quote
from lexls.workbench.learning.amendments import Amendment, Burden, Question, either, in_states
from lexls.workbench.learning.free_text import block_comment
from lexls.workbench.learning.macros import marked_names
from lexls.workbench.learning.samples import Sample, are_enough
from lexls.workbench.learning.scans import SampleScan, family, is_code
from lexls.workbench.learning.trials import Trial

# Those of C's preprocessor, which most others copy.
_SURE_WORDS = ("define", "undef", "include", "ifdef", "ifndef", "endif")
_WORDS = (*_SURE_WORDS, "if", "elif", "elsif", "else", "error", "warning", "pragma", "line")
_DIRECTIVE = re.compile(r"^[ \t]*(?:(#)[ \t]*|([`%$@!]))([A-Za-z_]\w*)", re.MULTILINE)
_JOINED_LINES = re.compile(r".*\\\n((?:.*\\\n)*.*)")
_SHARE_OF_C_WORDS = 0.5  # with fewer, the lines are likelier to be comments
_FEW_SAMPLES = 10
_MOST_LINES = 100  # that are looked at in one sample
_STATE = "PREPROCESSOR_LINE"
# As preprocessors write them. `#line` tells nothing: any program that generates text may write it.
_LINE_MARKS = {"#": '# 1 "a.c"\n', "`": '`line 1 "a.v" 0\n'}
_C_DIRECTIVE = re.compile(r'^#(?:include[ \t]*["<]|(?:define|ifdef|ifndef) [A-Z_])', re.MULTILINE)
_JOIN = r"\\ \n -> skip"
_REST_OF_LINE = r"/ ([^\w\n] .*)? (\n | <<EOF>>)"
_INSIDE = (
    r'"//" .* | "/*" ~"*/" -> comment',
    r'\" ([^"\\\n] | \\ [^])* \" -> string',
    r"\w+ | \\ [ \t]* \n | . -> macro",
    r"\n | <<EOF>> -> skip, pop",
)


def directives(trial: Trial) -> Iterator[Question]:
    """Lines such as `#include`, unless the lexer has rules of its own for them."""
    unread = defaultdict[str, defaultdict[str, set[Sample]]](lambda: defaultdict(set))
    read, lines = set[tuple[str, str]](), defaultdict[str, Counter[str]](Counter)
    for scan in trial.scans:
        for found in islice(_DIRECTIVE.finditer(scan.sample.text), _MOST_LINES):
            mark, word, start = found[1] or found[2], found[3], found.start(1 if found[1] else 2)
            token = scan.token_at(start)
            if token.state not in trial.code_states:
                continue
            if (
                scan.has_fault(start, start + 1)
                or (token.text == mark and is_code(token))
                or _is_cut_short(scan, found)
            ):
                unread[mark][word].add(scan.sample)
                lines[mark][word] += 1
            elif not scan.faults:
                read.add((mark, word))
    for mark, seen in unread.items():
        # Only C's mark is never that of a macro, so only there may any word be a directive.
        share = sum(lines[mark][word] for word in _WORDS) / lines[mark].total()
        is_c = mark == "#" and share >= _SHARE_OF_C_WORDS
        others = [word for word in sorted(seen) if is_c and are_enough(seen[word])]
        if (is_c and others) or ((is_c or mark != "#") and _has_sure_words(mark, seen)):
            known = dict.fromkeys([*_WORDS, *others])
            words = [word for word in known if word in seen or (mark, word) not in read]
            commonest = max(seen, key=lambda word: (word in _WORDS, len(seen[word])))
            where = counted(len(set().union(*seen.values())), "sample")
            reason = f"A preprocessor takes lines such as {mark}{commonest}, which are in {where}."
            yield Question([_directive_rules(trial, reason, mark, words)], Burden.CHANGE)


def _is_cut_short(scan: SampleScan, directive: re.Match[str]) -> bool:
    """Whether the lexer passes over a definition's first line, and stumbles in the rest."""
    rest = _JOINED_LINES.match(scan.sample.text, directive.end())
    return directive[3] == "define" and rest is not None and scan.has_fault(*rest.span(1))


def what_a_preprocessor_implies(trial: Trial) -> Iterator[Question]:
    """A few samples do not show all that a preprocessor does, and may not show it at all."""

    def is_refused(text: str) -> bool:
        return any(fault.severity != "echo" for fault in trial.scan(Sample("", text)).faults)

    def is_comment(text: str) -> bool:
        return trial.scan(Sample("", text)).colours.keys() == {"comment"}

    def rule(reason: str, *rules: str) -> Question:
        return Question([Amendment(reason, "", in_states(trial.code_states, *rules))], Burden.NONE)

    for mark, line in _LINE_MARKS.items() if len(trial.samples) <= _FEW_SAMPLES else ():
        if is_refused(f"{mark}define a 1\n") and not is_refused(line):
            reason = f"The lexer reads the line marks of a preprocessor, which takes {mark}define."
            words = [word for word in _WORDS if is_refused(f"{mark}{word} 1\n") and word != "line"]
            yield Question([_directive_rules(trial, reason, mark, words)], Burden.NONE)
    if _STATE not in trial.spec.states and not (is_comment("// a") and _skips_directives(trial)):
        return
    is_like_c = is_comment("// a") or not any(scan.roles["comment"] for scan in trial.scans)
    if is_like_c and not is_comment("/* a *\n b */"):
        yield rule("The preprocessor takes comments too.", *block_comment("/*", "*/"))
    if is_refused("a \\\n b\n"):
        yield rule("The preprocessor joins lines at a backslash.", _JOIN)
    if is_refused("`a1\n") and trial.scan(Sample("", "`define a\n")).token_at(0).role == "macro":
        yield rule("The preprocessor takes the uses of its macros.", marked_names(trial, "`"))


def _skips_directives(trial: Trial) -> bool:
    """Whether the samples have lines for C's preprocessor, and the lexer makes nothing of them."""
    having = []
    for scan in trial.scans:
        if found := _C_DIRECTIVE.search(scan.sample.text):
            tokens = list(scan.tokens(*found.span()))
            if tokens[0].state in trial.code_states and tokens[0].start == found.start():
                having += [] if any(token.name for token in tokens) else [scan.sample]
    return are_enough(having)


def _has_sure_words(mark: str, seen: dict[str, set[Sample]]) -> bool:
    """`$include` or `@define` alone may be a variable, or a call."""
    return sum(word in seen for word in _SURE_WORDS) >= (1 if mark in "#`" else 2)


def _directive_rules(trial: Trial, reason: str, mark: str, words: list[str]) -> Amendment:
    state = trial.new_state(_STATE)
    gap = r" [ \t]*" * (mark == "#")
    # The context is the rest of the line, so that no rule of the lexer's has a longer match.
    opener = f"[ \\t]* {quote(mark)}{gap} {either(words)}\n    {_REST_OF_LINE}"
    rules = (
        in_states(trial.code_states, f"{opener} -> macro, push {state}"),
        in_states([state], *_INSIDE),
    )
    return Amendment(reason, f"%xstate {state}", "\n".join(rules))


def line_marks(trial: Trial) -> Iterator[Question]:
    """A backslash that joins two lines, a page break, and a first line that names a program."""
    if paged := [scan for scan in trial.scans if _has_fault_at(scan, "\f\n")]:
        reason = f"A form feed breaks the page in {counted(len(paged), 'sample')}."
        rule = in_states(trial.code_states, r"\f -> skip")
        yield Question([Amendment(reason, "", rule)], Burden.RELIEF)
    joined = [scan.sample for scan in trial.scans if _has_fault_at(scan, "\\\n")]
    if are_enough(joined) or any("define" in sample.text for sample in joined):
        reason = f"An earlier stage joins lines at a backslash in {counted(len(joined), 'sample')}."
        yield Question([Amendment(reason, "", in_states(trial.code_states, _JOIN))])
    scripts = [
        scan
        for scan in trial.scans
        if re.match(r"#! ?/", scan.sample.text) and scan.token_at(0).end <= 2
        if family(scan.token_at(0).role) != "comment"
    ]
    if scripts:
        reason = f"A first line with #! is for the shell, as in {counted(len(scripts), 'sample')}."
        rule = in_states([INITIAL], '^ "#!" " "? "/" .* -> comment')
        yield Question([Amendment(reason, "", rule)], Burden.CHANGE)


def _has_fault_at(scan: SampleScan, text: str) -> bool:
    return any(scan.sample.text.startswith(text, fault.start) for fault in scan.faults)
