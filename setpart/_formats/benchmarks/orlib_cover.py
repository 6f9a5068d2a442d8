"""OR-Library set covering: `items sets`, all costs, then per item a count and its sets from 1."""

from __future__ import annotations

import numpy as np

from ..._linear.draft import MAX_COST, UNLIMITED, Draft, group
from ..common.source import Source
from .numeric import Numbers


def read(source: Source) -> Draft:
    """Read the file. Items and sets go by its numbers."""
    numbers = Numbers(source, header_size=2)
    num_items, num_sets = numbers.num_items, numbers.num_sets
    item_starts, sets, _ = numbers.lists(2 + num_sets, "item", first=1)
    costs = numbers.values[2 : 2 + num_sets]
    if len(huge := np.flatnonzero(np.abs(costs) > MAX_COST)):
        raise numbers.huge_cost(2 + int(huge[0]))
    starts, members = group(sets, np.repeat(np.arange(num_items), np.diff(item_starts)), num_sets)
    draft = Draft.partition(starts, members, costs, range(1, num_items + 1), range(1, num_sets + 1))
    draft.upper[:] = UNLIMITED
    return draft
