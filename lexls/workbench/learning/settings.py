"""What the build or the calling program sets: the first state, and whether case counts."""

from collections.abc import Iterator
from itertools import groupby

from lexls.scanner.tokens import Token
from lexls.spec.model import INITIAL
from lexls.spec.native import override_lines
from lexls.workbench.learning.amendments import Amendment, Burden, Question
from lexls.workbench.learning.probes import Probe
from lexls.workbench.learning.scans import SampleScan, family
from lexls.workbench.learning.trials import Trial
from lexls.workbench.specimens import words_of

_OPENINGS = 6
_MOST_ENTRIES = 2


def entry(trial: Trial) -> Iterator[Question]:
    """States in which the samples start with no more faults, and far more kinds of token."""
    if len(trial.spec.states) < 2 or not (probe := Probe.of(trial)):
        return
    texts = [sample.text for sample in trial.samples[:_OPENINGS]]

    def standing(state: str) -> tuple[int, int]:
        """Faults, and kinds of token. Those of other states say nothing for this one."""
        runs = [probe.run(state, text, 0) for text in texts]
        own = ([t for t in run.tokens if state in (t.state, INITIAL)] for run in runs)
        kinds = ({(t.rule, t.name) for t in tokens if t.role != "error"} for tokens in own)
        return sum(run.fault is not None for run in runs), sum(map(len, kinds))

    faults, variety = standing(INITIAL)
    others = {state: standing(state) for state in probe.states if state != INITIAL}
    better = [
        state
        for state, (own_faults, own_variety) in others.items()
        if own_faults <= faults
        and own_variety >= variety * (1 if 2 * own_faults < faults > len(texts) / 2 else 2)
    ]
    better.sort(key=lambda state: (others[state][0], -others[state][1]))
    if better:
        lines = ((state, override_lines.entry(state)) for state in better[:_MOST_ENTRIES])
        yield Question([Amendment(f"scanning starts in {state}", line) for state, line in lines])


def letter_case(trial: Trial) -> Iterator[Question]:
    """A flag of the build can make a lexer ignore case. Then most keywords are spelt otherwise."""
    if trial.spec.caseless:
        return
    fixed = {word for rule in trial.spec.rules for word in words_of(rule.pattern) or ()}
    words = {word.lower() for word in fixed if word.isalpha() and len(word) > 1}
    tokens = [t for tokens in trial.tokens for t in tokens if t.text.lower() in words]
    found = sum(token.text in fixed or family(token.role) == "keyword" for token in tokens)
    missed = [t.text for t in tokens if t.text not in fixed and t.role in ("variable", "error")]
    missed += (text for each in trial.tokens for text in _spelt_out(each) if text.lower() in words)
    if len(missed) > found and len({text.lower() for text in missed}) >= min(3, len(words)):
        reason = f"Most keywords, such as {missed[0]}, are not in the case that the rules have."
        yield Question([Amendment(reason, "%caseless")], Burden.CHANGE)
    elif 2 * sum(map(_fails_at_a_letter, trial.scans)) > len(trial.scans):
        yield Question([Amendment("letter case does not count", "%caseless")], Burden.CURE)


def _spelt_out(tokens: list[Token]) -> Iterator[str]:
    """Words whose letters fall one by one to a rule for any character, which reports nothing."""
    runs = groupby(tokens, lambda t: t.role == "text" and len(t.text) == 1 and t.text.isalpha())
    return ("".join(token.text for token in run) for is_letter, run in runs if is_letter)


def _fails_at_a_letter(scan: SampleScan) -> bool:
    letters = sum(scan.sample.text[error.start].isalpha() for error in scan.errors)
    return 2 * letters > len(scan.errors)
