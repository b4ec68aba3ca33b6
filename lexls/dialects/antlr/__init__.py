"""Reads ANTLR 4 grammars. Start at `reader`."""
