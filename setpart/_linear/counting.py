"""What it takes to read a row as an item: one coefficient, whole ends, and a name of its own."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np

from .draft import UNLIMITED, Floats, Integers
from .model import Entries, Mask

COUNT_ROW = "number_of_sets"  # what the writers call the row that holds min_sets and max_sets
ROUNDING = 1e-9  # by which a row may be missed, since 0.1 + 0.2 is not quite 0.3
LARGEST_COUNT = 2.0**31 - 2  # above any number of sets
_RELATIVE_ROUNDING = 1e-11  # writers keep as few as 12 digits


def row_scales(entries: Entries, num_rows: int) -> tuple[Floats, Mask]:
    """Give one coefficient of each row, and whether all its others are the same."""
    scale, even = np.ones(num_rows), np.ones(num_rows, np.bool_)
    if not (entries.values == 1).all():
        scale[entries.rows] = entries.values
        even[entries.rows[entries.values != scale[entries.rows]]] = False
    return scale, even


def divided(lower: Floats, upper: Floats, scale: Floats) -> tuple[Floats, Floats]:
    return np.where(scale > 0, lower, upper) / scale, np.where(scale > 0, upper, lower) / scale


def whole(lower: Floats, upper: Floats, scale: Floats | float = 1.0) -> tuple[Floats, Floats]:
    """Give the least and the greatest whole number between limits that were divided by `scale`."""

    def leeway(limit: Floats) -> Floats:
        relative = _RELATIVE_ROUNDING * np.minimum(np.abs(limit), LARGEST_COUNT)
        return np.maximum(ROUNDING / np.maximum(np.abs(scale), 1), relative)

    return np.ceil(lower - leeway(lower)), np.floor(upper + leeway(upper))


def as_upper(most: Floats) -> Integers:
    """Give whole upper ends as a Draft holds them."""
    limited = most <= LARGEST_COUNT
    return np.where(limited, np.where(limited, most, 0).astype(np.int64), UNLIMITED)


def take_count_limits(
    items: Mask, full: Mask, ends: tuple[Floats, Floats], row_names: Sequence[Hashable]
) -> tuple[int, int | None]:
    """Turn the items that are `full`, or in every set, into limits on the number of sets.

    Those that are taken are cleared in `items`.
    """
    least, most = 0.0, np.inf
    for row in np.flatnonzero(items & full).tolist():
        lower, upper = ends[0][row], ends[1][row]
        # In a small problem, an ordinary item may happen to be in every set.
        ordinary = lower <= 1 and upper in (1, np.inf)
        if ordinary and not str(row_names[row]).startswith(COUNT_ROW):
            continue
        if max(least, lower) <= min(most, upper):
            least, most = max(least, lower), min(most, upper)
            items[row] = False
    return int(least), int(most) if most <= LARGEST_COUNT else None


def contradictions(
    row_names: Sequence[Hashable], crossed: Mask, names: Sequence[Hashable], clashing: Mask
) -> list[str]:
    """A problem's ends cannot cross, so an item in no set stands in for each pair that does."""
    return [
        *(f"{name} (a row that can never hold)" for name in picked(row_names, crossed)),
        *(f"{name} (no value fits its bounds)" for name in picked(names, clashing)),
    ]


def picked(labels: Sequence[Hashable], keep: Mask) -> Sequence[Hashable]:
    return labels if keep.all() else [labels[k] for k in np.flatnonzero(keep).tolist()]


def distinct(labels: list[Hashable]) -> list[Hashable]:
    """Tell apart rows of one name, which an LP file may have, by their places."""
    if len(taken := set(labels)) == len(labels):
        return labels
    seen = set()
    for place, label in enumerate(labels):
        if label in seen:
            while labels[place] in taken:
                labels[place] = f"{labels[place]} #{place + 1}"
            taken.add(labels[place])
        seen.add(label)
    return labels
