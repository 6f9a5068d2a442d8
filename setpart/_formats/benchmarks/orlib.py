"""OR-Library set partitioning: `items sets`, then per set its cost, size and items from 1."""

from __future__ import annotations

from collections.abc import Iterator

from ..._base.text import exact_number
from ..._linear.draft import Draft
from ..common import limits
from ..common.source import Source
from ..common.writing import cannot_hold, need_partition, need_plain_objective
from .numeric import Numbers


def read(source: Source) -> Draft:
    """Read the file. Items are labelled by its numbers."""
    return Numbers(source, header_size=2).sets(first_item=1)


def write(draft: Draft) -> Iterator[str]:
    """Give the lines of the file, in which labels become numbers and names are left out."""
    need_plain_objective(draft, "orlib")
    need_partition(draft, "orlib")
    if len(draft.items) > len(draft.members) + limits.MAX_UNSEEN_ITEMS:
        raise cannot_hold("orlib", "so many items that are in no set")
    yield f"{len(draft.items)} {len(draft.costs)}\n"
    numbers = [str(item + 1) for item in range(len(draft.items))]
    for cost, items in zip(draft.costs.tolist(), draft.sets_of(numbers), strict=True):
        yield " ".join([exact_number(cost), str(len(items)), *items]) + "\n"
