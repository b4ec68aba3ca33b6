"""The machine's host in Python: tokens, diagnostics, and a document that follows its edits."""
