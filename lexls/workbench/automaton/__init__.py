"""Shows the automata of a spec or a pattern: `items` to `stages` to a `Diagram`, then a format."""
