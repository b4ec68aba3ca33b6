"""Tools for people who write a lexer or study automata: lint, explain, test and automaton."""
