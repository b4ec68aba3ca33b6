"""Tests a grammar on example files: caret assertions, golden tokens and random edits."""
