"""Splits a lexer file into patterns and unread host code, by each tool's own manual."""
