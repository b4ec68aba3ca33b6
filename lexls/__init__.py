"""One lexer spec gives editor colours, live lexical errors and a Pygments lexer."""

__version__ = "0.1.0"
