"""The language server. `main` is its loop, `session` its state, and `features` its handlers."""
