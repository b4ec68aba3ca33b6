"""The language server. `loop` has its events, `session` its state and `features` its handlers."""
