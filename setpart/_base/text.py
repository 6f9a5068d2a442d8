"""Labels and numbers as text that is safe to show."""

from __future__ import annotations

import unicodedata

_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling of Persian words and of emoji


def printable(text: str) -> str:
    """Spell out every character that a terminal would obey rather than show."""
    if text.isprintable():
        return text
    return "".join(
        c if c.isprintable() or c in _JOINERS or unicodedata.category(c) == "Zs" else ascii(c)[1:-1]
        for c in text
    )


def exact_number(value: float) -> str:
    """Give the shortest text that reads back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0")
