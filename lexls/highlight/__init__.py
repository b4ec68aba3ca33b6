"""Pygments lexers that run lexls tables."""

from lexls.highlight.lexer import lexer_class

__all__ = ["lexer_class"]
