"""Reads and writes the `.lexls` syntax."""
