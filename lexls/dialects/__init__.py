"""Reads other tools' lexer files as specs. Their actions are read, never run.

`readers` lists the dialects. For the lex family, start at `translation`: `syntax` splits a file
into patterns and host code, `host` parses that code into one small tree, `lowering` works out
what each action does, and `colours` guesses the roles.
"""
