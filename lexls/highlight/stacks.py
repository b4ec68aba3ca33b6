"""Pygments' stack of state names, as a state of the machine."""

from collections.abc import Sequence

from lexls.machine.python.saving import save_state
from lexls.machine.python.state import States
from lexls.machine.records import State
from lexls.machine.tables import Tables


def saved_state(tables: Tables, stack: Sequence[str]) -> bytes:
    """`root` is INITIAL. Raises KeyError for a name that is no state, as a `RegexLexer` does."""
    modes = {tables.strings[mode.name]: number for number, mode in enumerate(tables.modes)}
    bottom, *pushed = ((modes | {"root": 0})[name] for name in stack)
    states, state = States(tables), State(bottom)
    for mode in pushed:
        state = states.pushed(state, mode, 0)
    return save_state(states, states.number(state))
