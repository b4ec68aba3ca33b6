"""Runs tables over text. Uses the standard library alone, so that it can be exported."""
