"""A delimiter that is kept in the objects on a stack, as the scanner's own stack keeps one."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from lexls.automata import regex as rx
from lexls.dialects.drafts import Draft
from lexls.dialects.lowering.outcomes import Decision, Outcome, choose, revise
from lexls.dialects.lowering.run import Setting
from lexls.dialects.project.modules import ELEMENT
from lexls.spec import actions as act


def with_frames(drafts: list[Draft], setting: Setting) -> list[Draft]:
    variables = setting.variables
    if any(f"{ELEMENT}." in name and variables.kind(name) == "text" for name in variables.tracked):
        drafts = [replace(d, decision=revise(d.decision, _in_top_frame)) for d in drafts]
    for name in sorted(variables.tracked):
        is_flag = f"{ELEMENT}." in name and variables.kind(name) == "bool"
        if is_flag and len(usual := variables.constants(name)) == 1:
            reset = partial(_with_usual_flag, name, bool(usual[0]))
            drafts = [replace(d, decision=revise(d.decision, reset)) for d in drafts]
    if setting.partners:
        partnered = partial(_with_partner, setting.partners)
        drafts = [replace(d, decision=revise(d.decision, partial(partnered, d))) for d in drafts]
    return drafts


def _in_top_frame(end: Outcome) -> Outcome:
    """To pop and push again changes nothing of a frame but its delimiter."""
    match end.moves:
        case [act.Begin(state)] if end.delimiter:
            return end._replace(moves=(act.Pop(), act.Push(state)), may_pop_empty_stack=True)
    return end


def _with_usual_flag(name: str, usual: bool, end: Outcome) -> Outcome:
    """One variable stands for the flag of every frame, so no frame may leave its own behind."""
    leaves = bool(end.moves) and not any(isinstance(move, act.Push) for move in end.moves)
    return end.assigning(name, act.Constant(usual)) if end.closes_delimiter and leaves else end


def _with_partner(partners: Mapping[str, str], draft: Draft, end: Outcome) -> Decision:
    """Where a table gives the closer for the opener that was stored, the closer is stored."""
    decision: Decision = end
    for opener, closer in partners.items() if end.delimiter == act.Text() else ():
        if opener != closer and opener in draft.lexemes:
            is_opener = act.Matches(act.Text(), rx.literal(opener))
            decision = choose(is_opener, end._replace(delimiter=act.Quoted(closer)), decision)
    return decision
