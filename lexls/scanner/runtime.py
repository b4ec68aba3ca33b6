"""The runtime in use: the one in C if it was built, and otherwise the one in Python."""

from typing import TYPE_CHECKING

from lexls.native import compiled

if compiled and not TYPE_CHECKING:
    Scanner = compiled.Scanner
else:
    from lexls.machine.python.scanner import Scanner

__all__ = ["Scanner"]
