"""Text that is gone before the lexer runs: a preprocessor's lines, macros and joined lines."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

from lexls.spec.model import INITIAL
from lexls.spec.native.pattern_writer import quote
from lexls.workbench.learning.amendments import Amendment, Question, counted, either, in_states
from lexls.workbench.learning.samples import Sample, are_enough
from lexls.workbench.learning.scans import FREE_TEXT, SampleScan, family
from lexls.workbench.learning.trials import Trial
from lexls.workbench.specimens import words_of

# Those of C's preprocessor, which most others copy.
_SURE_WORDS = ("define", "undef", "include", "ifdef", "ifndef", "endif")
_WORDS = (*_SURE_WORDS, "if", "elif", "elsif", "else", "error", "warning", "pragma", "line")
_DIRECTIVE = re.compile(r"^[ \t]*(?:(#)[ \t]*|([`%$@!]))([A-Za-z_]\w*)", re.MULTILINE)
_MARKED_NAME = re.compile(r"([`$@#%?])[A-Za-z_]\w*")
_MOST_LINES = 100  # that are looked at in one sample
_STATE = "PREPROCESSOR_LINE"
_INSIDE = (
    r'"//" .* | "/*" ~"*/" -> comment',
    r'\" ([^"\\\n] | \\ [^])* \" -> string',
    r"\w+ | \\ [ \t]* \n | . -> macro",
    r"\n | <<EOF>> -> skip, pop",
)


def directives(trial: Trial) -> Iterator[Question]:
    """Lines such as `#include`, unless the lexer has rules of its own for them."""
    unread = defaultdict[str, defaultdict[str, set[Sample]]](lambda: defaultdict(set))
    read, states = Counter[tuple[str, str]](), dict.fromkeys(trial.code_states)
    for scan in trial.scans:
        for found in islice(_DIRECTIVE.finditer(scan.sample.text), _MOST_LINES):
            mark, start = found[1] or found[2], found.start(1 if found[1] else 2)
            token = scan.token_at(start)
            if scan.has_fault(start, start + 1) or (
                found[3] in _WORDS and token.text == mark and family(token.role) not in FREE_TEXT
            ):
                unread[mark][found[3]].add(scan.sample)
                states |= {token.state: None} if token.state == INITIAL else {}
            elif token.state in states and token.role != "error":
                read[mark, found[3]] += len(scan.faults) < 10
    for mark, seen in unread.items():
        # Only C's mark is never that of a macro, so only there is any word a directive.
        others = [word for word in sorted(seen) if mark == "#" and are_enough(seen[word])]
        if any(word in seen for word in _SURE_WORDS) or any(word in _WORDS for word in others):
            words = [w for w in dict.fromkeys([*_WORDS, *others]) if w in seen or not read[mark, w]]
            yield Question([_directive_rules(trial, mark, words, seen, states)], is_evident=True)


def _directive_rules(
    trial: Trial, mark: str, words: list[str], seen: dict[str, set[Sample]], states: Iterable[str]
) -> Amendment:
    commonest = max(seen, key=lambda word: (word in _WORDS, len(seen[word])))
    where = counted(len(set().union(*seen.values())), "sample")
    reason = f"A preprocessor takes lines such as {mark}{commonest}, which are in {where}."
    state = next(
        name
        for name in (_STATE + "_" * n for n in range(len(trial.spec.states) + 1))
        if name not in trial.spec.states
    )
    gap = r" [ \t]*" * (mark == "#")
    # The context is the rest of the line, so that no rule of the lexer's has a longer match.
    opener = rf"[ \t]* {quote(mark)}{gap} {either(words)} " + r"/ ([^\w\n] .*)? (\n | <<EOF>>)"
    rules = [in_states(states, f"{opener} -> macro, push {state}"), in_states([state], *_INSIDE)]
    return Amendment(reason, f"%xstate {state}", "\n".join(rules))


def macros(trial: Trial) -> Iterator[Question]:
    """Names with a mark in front, for which the lexer has only an error."""
    seen = defaultdict[str, dict[Sample, str]](dict)
    for scan in trial.scans:
        for fault in scan.faults:
            if found := _MARKED_NAME.match(scan.sample.text, fault.start):
                seen[found[1]].setdefault(scan.sample, found[0])
    for mark, names in seen.items():
        if not _is_usual(trial, mark, names):
            continue
        own = [word for word in _fixed_texts(trial) if re.fullmatch(re.escape(mark) + r"\w+", word)]
        if len(own) > 3 and not any(f"{mark}define" in sample.text for sample in trial.samples):
            continue  # the lexer knows all such words, so this is a misspelt one
        example = Counter(names.values()).most_common(1)[0][0]
        where = counted(len(names), "sample")
        reason = f"An earlier stage takes names such as {example}, which are in {where}."
        role = "decorator" if mark == "@" else "macro"
        pattern = rf"{quote(mark)} [A-Za-z_] \w*" + (f"\n    -- {either(own)}" if own else "")
        yield Question(
            [Amendment(reason, "", in_states(trial.code_states, f"{pattern} -> {role}"))]
        )


def _is_usual(trial: Trial, mark: str, names: dict[Sample, str]) -> bool:
    """A few invalid files may have one slip in common, but then they do not define it."""
    if any(f"{mark}define" in sample.text for sample in names):
        return True
    return are_enough(names.keys(), len(trial.samples))


def _fixed_texts(trial: Trial) -> list[str]:
    imported = (rule for rule in trial.spec.rules if rule.location.source is not trial.source)
    return sorted({word for rule in imported for word in words_of(rule.pattern) or ()})


def line_marks(trial: Trial) -> Iterator[Question]:
    """A backslash that joins two lines, and a first line that names a program."""
    has_preprocessor = _STATE in trial.spec.states
    joined = [scan.sample for scan in trial.scans if _has_fault_at(scan, "\\\n")]
    if are_enough(joined) or (joined and has_preprocessor):
        reason = f"An earlier stage joins lines at a backslash in {counted(len(joined), 'sample')}."
        yield Question([Amendment(reason, "", in_states(trial.code_states, r"\\ \n -> skip"))])
    scripts = [
        scan
        for scan in trial.scans
        if re.match(r"#! ?/", scan.sample.text) and scan.token_at(0).end <= 2
        if family(scan.token_at(0).role) != "comment"
    ]
    if scripts:
        reason = f"A first line with #! is for the shell, as in {counted(len(scripts), 'sample')}."
        rule = in_states([INITIAL], '^ "#!" " "? "/" .* -> comment')
        yield Question([Amendment(reason, "", rule)], is_evident=True)


def _has_fault_at(scan: SampleScan, text: str) -> bool:
    return any(scan.sample.text.startswith(text, fault.start) for fault in scan.faults)
