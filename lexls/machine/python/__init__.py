"""The Python runtime: docs/machine.md made runnable. Start at `scanner.py`."""
