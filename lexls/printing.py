"""Users' text, made safe to show in a message."""


def printable(text: str) -> str:
    """`text` with control and invisible characters spelt as escapes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
