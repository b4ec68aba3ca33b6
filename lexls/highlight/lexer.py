"""A Pygments lexer for a spec.

It is no `RegexLexer`, which takes the first match and not the longest. Pygments imports every
plugin to look up any file name, so the engine is imported only when text is to be coloured.
"""

import copyreg
import os
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, chain
from typing import TYPE_CHECKING, Any, ClassVar

from pygments.filter import apply_filters
from pygments.lexer import Lexer, LexerMeta
from pygments.token import Error, Whitespace, _TokenType

if TYPE_CHECKING:
    from lexls.machine.tables import Tables

Pair = tuple[_TokenType, str]
Run = tuple[list[_TokenType], list[str]]


class _SpecLexerMeta(LexerMeta):
    """Lets `pickle` take a class that was made at run time, and that no module holds."""


def _reduce_class(cls: _SpecLexerMeta) -> Any:
    is_in_module = getattr(sys.modules.get(cls.__module__), cls.__qualname__, None) is cls
    return cls.__qualname__ if is_in_module else vars(cls).get("recipe", cls.__qualname__)


copyreg.pickle(_SpecLexerMeta, _reduce_class)


class SpecLexer(Lexer, metaclass=_SpecLexerMeta):
    spec: ClassVar[str]  # a path, or a grammar's name
    recipe: ClassVar[tuple[Any, ...]]  # a function and its arguments, to make this class again
    _compiled: ClassVar["Tables | None"] = None

    def tables(self) -> "Tables":
        cls = type(self)
        if cls._compiled is None:
            from lexls.compiler.cache import tables_for

            cls._compiled = tables_for(cls.spec)
        return cls._compiled

    def get_tokens(self, text: str | bytes | bytearray, unfiltered: bool = False) -> Iterator[Pair]:
        # As `Lexer.get_tokens`, without a generator frame for each token.
        prepared: str = self._preprocess_lexer_input(text)  # type: ignore[attr-defined]
        unprocessed = self.get_tokens_unprocessed
        if getattr(unprocessed, "__func__", None) is SpecLexer.get_tokens_unprocessed:
            runs = self._runs(prepared)
        else:  # it is overridden
            runs = (([kind], [lexeme]) for _, kind, lexeme in unprocessed(prepared))
        runs = _excusing_last_newline(runs) if self.ensurenl else runs
        stream = chain.from_iterable(zip(*run, strict=True) for run in runs)
        return (
            apply_filters(stream, self.filters, self) if self.filters and not unfiltered else stream
        )

    def get_tokens_unprocessed(
        self, text: str, stack: Sequence[str] = ()
    ) -> Iterator[tuple[int, _TokenType, str]]:
        """`stack` has the states to start in, outermost first; `root` stands for INITIAL."""
        start = 0
        for types, texts in self._runs(text, stack):
            starts = list(accumulate(map(len, texts), initial=start))
            start = starts.pop()
            yield from zip(starts, types, texts, strict=True)

    def _runs(self, text: str, stack: Sequence[str] = ()) -> Iterator[Run]:
        from lexls.highlight.runs import runs

        return runs(self.tables(), text, stack)


def _excusing_last_newline(runs: Iterator[Run]) -> Iterator[Run]:
    """Pygments ends every text with a line break, so it is no error if the spec rejects that."""
    last: Run = [], []
    for run in runs:
        if run[0]:
            yield last
            last = run
    types, texts = last
    if types and types[-1] is Error and texts[-1].endswith("\n"):
        rest = texts[-1][:-1]
        types[-1:] = [Error, Whitespace] if rest else [Whitespace]
        texts[-1:] = [rest, "\n"] if rest else ["\n"]
    yield last


def lexer_class(spec: str | os.PathLike[str]) -> type[Lexer]:
    """A Pygments lexer class for a path or a grammar's name. Raises `lexls.SpecError`."""
    from lexls.compiler.cache import tables_for

    return class_for_tables(tables_for(os.fspath(spec)))


def class_for_tables(
    tables: "Tables", base: type[SpecLexer] = SpecLexer, **more: Any
) -> type[SpecLexer]:
    from lexls import firstlines
    from lexls.highlight.claims import file_name_globs

    aliases = list(dict.fromkeys(alias.lower() for alias in (tables.name, *tables.aliases)))
    filenames = file_name_globs(tables.files)
    more = {"analyse_text": partial(firstlines.claims, tables.first_lines), **more}
    return make_class(tables.name, aliases, filenames, base, _compiled=tables, **more)


def make_class(
    name: str,
    aliases: list[str],
    filenames: list[str],
    base: type[SpecLexer] = SpecLexer,
    **more: Any,
) -> type[SpecLexer]:
    words = "".join(c if c.isalnum() else " " for c in name).title().split()
    members = {"__doc__": f"The lexls lexer for {name}.", "__module__": base.__module__}
    claims = {"name": name, "aliases": aliases, "filenames": filenames}
    return _new_class("".join(words) + "Lexer", base, {**members, **claims, **more})


def _new_class(name: str, base: type[SpecLexer], members: dict[str, Any]) -> type[SpecLexer]:
    return type(name, (base,), {**members, "recipe": (_new_class, (name, base, members))})
