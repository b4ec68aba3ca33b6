"""Reads the lexers of two Rust tools, which share the regex crate's syntax (`regexes`).

Start at `logos` or at `lalrpop`.
"""
