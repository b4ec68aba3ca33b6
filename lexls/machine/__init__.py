"""The machine that runs a compiled spec: its tables, their verifier, and two runtimes."""
