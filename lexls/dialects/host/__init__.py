"""Parses the C, C++, Java and OCaml in a lexer file into one small kind of tree."""
