"""The compiler, stage by stage."""

from lexls import effort, limits
from lexls.automata.alphabet import Alphabet
from lexls.automata.budget import Budget, TooComplexError
from lexls.automata.hopcroft import minimise
from lexls.automata.regex import literal
from lexls.automata.subset import determinise
from lexls.automata.thompson import thompson
from lexls.compiler.assembly import assemble
from lexls.compiler.clauses import Clauses, too_complex_at
from lexls.compiler.flatten import Flat, flatten
from lexls.compiler.layout import Layout
from lexls.errors import spec_error
from lexls.machine.tables import Tables
from lexls.machine.verifier import verify
from lexls.spec.model import INITIAL, Spec
from lexls.spec.patterns import END_OF_TEXT


def compile_spec(spec: Spec) -> Tables:
    """Raises SpecError, naming the rule to blame, if the spec is past a limit."""
    budget = Budget()
    with effort.metered(spec.states[INITIAL].location):
        flat = flatten(spec)
        alphabet = alphabet_for(flat)
        layout = Layout(alphabet, budget)
        clauses = Clauses(flat, layout)
    try:
        nfa = thompson(clauses.patterns, alphabet, budget)
        dfa = determinise(nfa, clauses.starts(), clauses.label, budget)
    except TooComplexError as error:
        with too_complex_at(clauses.location(error.pattern)):
            raise
    return verify(assemble(spec, flat, minimise(dfa), clauses, layout))


def alphabet_for(flat: Flat) -> Alphabet:
    alphabet = Alphabet([*flat.expressions(), literal("\n"), END_OF_TEXT])
    if len(alphabet) > limits.CHARACTER_CLASSES:
        largest = max(
            flat.rules, key=lambda rule: len(Alphabet([rule.pattern, *rule.tests.values()]))
        )
        message = (
            f"the patterns tell more than {limits.CHARACTER_CLASSES:,} kinds of character apart"
        )
        raise spec_error(largest.rule.location, message)
    return alphabet
