"""Lets a code sample say `...` for what it leaves out, in a language that has no such token."""

from collections.abc import Collection, Iterable, Iterator
from itertools import groupby
from typing import Any, ClassVar

from pygments.filter import Filter
from pygments.lexer import Lexer
from pygments.token import Comment, Error

from lexls.highlight.lexer import Pair, SpecLexer


class ElidingLexer(SpecLexer):
    ellipses: ClassVar[Collection[str]] = ()

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.add_filter(_Elisions(self.ellipses))


class _Elisions(Filter):
    """Turns an ellipsis that would be an error into a comment. Other errors stay errors."""

    def __init__(self, ellipses: Collection[str]) -> None:
        super().__init__()
        self._ellipses = ellipses

    def filter(self, lexer: Lexer | None, stream: Iterable[Pair]) -> Iterator[Pair]:
        for is_error, run in groupby(stream, lambda pair: pair[0] is Error):
            if is_error:
                text = "".join(text for _, text in run)
                yield Comment if text in self._ellipses else Error, text
            else:
                yield from run
