"""The generated scanner's own variables: the lexeme, the state and the reading position."""

from lexls.automata.charset import CharSet
from lexls.dialects.lowering import values as v
from lexls.dialects.lowering.comparisons import as_state
from lexls.dialects.lowering.lexeme import WHOLE
from lexls.dialects.lowering.outcomes import Move, StateAfter
from lexls.dialects.lowering.paths import Path
from lexls.dialects.lowering.run import Run
from lexls.dialects.lowering.values import Piece, Runtime, Symbol, Unknown, Value
from lexls.spec import actions as act

_ANY_TEXT = CharSet.of("az \"'")
_STATE = ("YY_START", "YYSTATE", "zzLexicalState", "yy_lexical_state")
_END = ("lex_curr_pos", "zzMarkedPos", "yy_buffer_index", "yy_buffer_end")
_START = ("lex_start_pos", "zzStartRead", "yy_buffer_start")


def read(run: Run, path: Path, name: str) -> Value:
    """None if `name` is not the scanner's."""
    if name in ("yytext", f"{run.file.prefix}text"):
        return text(run, path)
    if name in ("yyleng", f"{run.file.prefix}leng"):
        return length(run, path)
    if name in _STATE:
        return path.state
    if name in _END or name in _START:
        return v.Position(length(run, path) if name in _END else 0)
    if name == "yy_start_stack_ptr":
        return v.NESTING
    if name in run.file.states:
        return v.EntryPointCall(name) if run.file.host.has_entry_points else v.state(name)
    return None


def write(run: Run, path: Path, name: str, value: Value) -> Path | None:
    """None if `name` is not the scanner's."""
    if name in _STATE:
        return begin(run, path, value)
    if name in _END and path.inputs and run.open_borrowed:  # see `lookahead`
        return path._replace(store={**path.store, name: value})
    if name in _END:
        return keep(run, path, value.offset if isinstance(value, v.Position) else Unknown())
    prefix = run.file.prefix
    if name in _START or name in ("yytext", "yyleng", f"{prefix}text", f"{prefix}leng"):
        return path._replace(has_lexeme=False)
    return None


def text(run: Run, path: Path) -> Value:
    """`yytext`, which is shorter once characters have been given back."""
    run.findings.reads_text = True
    if not path.has_lexeme:
        return Unknown()
    return run.lexeme.part(WHOLE, 0, _kept(path)) if path.outcome.kept else WHOLE


def length(run: Run, path: Path) -> Value:
    if not path.has_lexeme:
        return Unknown()
    return _kept(path) if path.outcome.kept else run.lexeme.length(Piece())


def _kept(path: Path) -> Value:
    kept = path.outcome.kept
    if isinstance(kept, act.Constant):
        return kept.value
    return Runtime(kept, "int") if kept else None


def keep(run: Run, path: Path, count: Value) -> Path:
    if count == length(run, path) and not isinstance(count, Unknown):
        return path
    known = v.number(count)
    if known is not None and 0 <= known < 2**31:
        return path.doing(path.outcome._replace(kept=act.Constant(int(known))))
    if isinstance(count, Runtime) and count.kind == "int":
        texts = (e for e in act.subexpressions(count.expression) if isinstance(e, act.Text))
        if not any(part.capture for part in texts):
            return path.doing(path.outcome._replace(kept=count.expression))
    run.want(count)
    return keep_unknown(run, path)


def keep_unknown(run: Run, path: Path) -> Path:
    """A rule that takes a whole line, only to give some back, keeps its shortest match."""
    message = "it cannot be known how much text is given back"
    run.guess_move("unknown-length", message, "the amount is guessed")
    outcome, lexemes = path.outcome._replace(is_lost=True), path.lexemes
    if lexemes.length is None and lexemes.leaves_open(_ANY_TEXT) and not outcome.kept:
        outcome = outcome._replace(kept=act.Constant(len(lexemes.example)))
    return path._replace(outcome=outcome, has_lexeme=False)


def begin(run: Run, path: Path, target: Value) -> Path:
    if is_from_stack(run, target):
        popped = pop(path)
        return popped.doing(popped.outcome._replace(may_pop_empty_stack=True))
    if (entered := _known_state(run, target)) is None:
        # With no way to know where the scanner goes back to, the first state is the best bet.
        entered = v.state(next(iter(run.file.states)))
    return _moved(path, act.Begin(entered.expression), entered)


def push(run: Run, path: Path, target: Value) -> Path:
    entered = _known_state(run, target) or Runtime(act.Current("state"), "state")
    return _moved(path, act.Push(entered.expression), entered)


def pop(path: Path) -> Path:
    uncovered = StateAfter("state", (*path.outcome.moves, act.Pop()))
    return _moved(path, act.Pop(), Runtime(uncovered, "state"))


def put_on_stack(run: Run, path: Path, stack: str, saved: Runtime) -> Path:
    """A state goes into a container of the file's own, which the scanner's stack stands in for."""
    run.usage.stacks.add(stack)
    if saved == path.state:
        return push(run, path, saved)
    return push(run, begin(run, path, saved), path.state)


def rule_for(run: Run, holder: str | None, mode: Value) -> str | None:
    """The ocamllex rule that the driver calls while `holder`, or else a stack, has `mode`."""
    rule = run.setting.program.modes.get((holder, mode.name)) if isinstance(mode, Symbol) else None
    return rule if rule in run.file.states else None


def is_from_stack(run: Run, value: Value) -> bool:
    return isinstance(value, Unknown) and bool(value.sources & run.variables.stacks)


def _known_state(run: Run, target: Value) -> Runtime | None:
    if (entered := as_state(run, target)) is None:
        run.want(target)
        message = "it cannot be known which state is entered"
        run.guess_move("unknown-state", message, "one is guessed")
    return entered


def _moved(path: Path, move: Move, state: Value) -> Path:
    return path._replace(outcome=path.outcome.moved(move), state=state)
