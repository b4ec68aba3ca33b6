"""Follows a lexer file into the rest of its project. Start at `surroundings.py`."""
