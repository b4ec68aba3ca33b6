"""Character sets, regular expressions and finite automata, one algorithm to a module."""
