"""Makes a Problem from the plain record that readers and the translation of models give."""

from __future__ import annotations

import dataclasses
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from .._base import labels
from .._base.errors import InputError, show
from .._base.rules import OVERRIDES
from .._linear.draft import Draft
from .problem import Problem


def build(draft: Draft, **overrides: Any) -> Problem:
    """Make the problem, with any of OVERRIDES in place of the draft's own."""
    if (items := overrides.pop("items", None)) is not None:
        labels.require_order(items, overrides.get("lower", 1), overrides.get("upper", 1))
        draft = _with_items(draft, labels.given_items(items))
    arguments = {name: getattr(draft, name) for name in OVERRIDES}
    arguments["items"] = None if draft.items == range(len(draft.items)) else draft.items
    return Problem._from_arrays(
        draft.starts,
        draft.members,
        num_items=len(draft.items),
        names=None if draft.names == range(len(draft.names)) else draft.names,
        **(arguments | overrides),
    )


def _with_items(draft: Draft, items: Sequence[Hashable]) -> Draft:
    """Put the items in a given order, among new ones that are to be covered once."""
    index = labels.index_of(items, "item")
    if missing := [item for item in draft.items if item not in index]:
        raise InputError(f"the file has item {show(missing[0])}, which is not one of the items")
    places = np.array([index[item] for item in draft.items], np.intp)
    lower, upper = np.ones((2, len(items)), np.int64)
    lower[places], upper[places] = draft.lower, draft.upper
    members = places[draft.members]
    return dataclasses.replace(draft, members=members, items=items, lower=lower, upper=upper)
