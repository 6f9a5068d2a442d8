"""What the writers have in common: refusing what a format cannot hold, and keeping names text."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from urllib.parse import unquote

import numpy as np

from ..._base.errors import InputError, show
from ..._linear.draft import Draft
from .source import Source

# The comment that marks a file whose names must be decoded. Other tools' names may hold % too.
ENCODED = "setpart: names are percent-encoded"
_EMPTY_NAME = "%"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def cannot_hold(format: str, what: str) -> InputError:
    """Make the error for a problem that does not fit a format."""
    return InputError(f"the {format} format cannot hold {what}; json holds every problem")


def need_plain_objective(draft: Draft, format: str) -> None:
    """Refuse all but minimising a sum of costs, over any number of sets that are each used once."""
    if draft.limits:
        raise cannot_hold(format, f"a limit such as {show(draft.limits.names[0])}")
    if not draft.is_binary():
        least, most, divisible = draft.uses()
        name = show(draft.names[int(np.argmax((least != 0) | (most != 1) | divisible))])
        raise cannot_hold(format, f"the min_uses, max_uses or divisible of set {name}")
    if draft.maximize:
        raise cannot_hold(format, "an objective to maximise")
    if draft.offset:
        raise cannot_hold(format, "a constant in the objective")
    if draft.min_sets or draft.max_sets is not None:
        raise cannot_hold(format, "a limit on the number of sets")


def need_partition(draft: Draft, format: str) -> None:
    """Refuse an item that is not to be covered exactly once."""
    if len(other := np.flatnonzero((draft.lower != 1) | (draft.upper != 1))):
        item = show(draft.items[other[0]])
        raise cannot_hold(format, f"item {item}, which is not to be covered exactly once")


def as_text(labels: Sequence[Hashable], format: str) -> list[str]:
    """Give labels as text, refusing two that would then be the same."""
    texts = list(map(str, labels))
    if len(set(texts)) < len(texts):
        seen: set[str] = set()
        for text in texts:
            if text in seen:
                raise cannot_hold(format, f"two labels that are both spelled {show(text)}")
            seen.add(text)
    return texts


def encoded(
    labels: Sequence[Hashable], prefix: str, unsafe: re.Pattern[str], format: str
) -> tuple[list[str], bool]:
    """Give labels with what `unsafe` matches percent-encoded, and whether that changed any.

    Labels that are all whole numbers get `prefix` instead, which is easier to read.
    """
    texts = as_text(labels, format)
    if all(type(label) is int for label in labels):
        texts = [prefix + text for text in texts]

    def encode(text: str) -> str:
        text = unsafe.sub(_percent, text)
        if not text.isprintable():
            text = _ANY.sub(lambda c: c[0] if c[0].isprintable() else _percent(c), text)
        return text or _EMPTY_NAME

    names = list(map(encode, texts))
    return names, names != texts


_ANY = re.compile(r".", re.DOTALL)


def _percent(match: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in match[0].encode("utf-8", "surrogatepass"))


def is_encoded(source: Source) -> bool:
    """Tell whether the first line is the comment that marks encoded names."""
    return source.data[:200].lstrip().partition(b"\n")[0][1:].strip() == ENCODED.encode()


def decoded(names: Sequence[Hashable], source: Source) -> list[str]:
    """Undo `encoded`."""
    try:
        texts = [
            "" if name == _EMPTY_NAME else unquote(str(name), errors="surrogatepass")
            for name in names
        ]
    except UnicodeError:
        texts = []
    if len(set(texts)) != len(set(names)):
        raise source.error("the names are not percent-encoded as this line says", 1)
    return texts


def guarded(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return "'" + text if text.lstrip("' ").startswith(_FORMULA_STARTS) else text


def unguarded(text: str) -> str:
    """Undo `guarded`."""
    return text[1:] if text.startswith("'") and guarded(text) != text else text
