"""CSPLib's driver scheduling: `items sets best`, then per set its cost, size and items from 0."""

from __future__ import annotations

from ..._linear.draft import Draft
from ..common.source import Source
from .numeric import Numbers


def read(source: Source) -> Draft:
    """Read the file. The third number notes the best known solution, and is no rule."""
    return Numbers(source, header_size=3).sets(first_item=0)
