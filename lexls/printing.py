"""Pieces of messages: users' text made safe to show, and counts."""


def printable(text: str) -> str:
    """`text` with control and invisible characters spelt as escapes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
