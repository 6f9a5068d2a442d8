"""Writes the model that HiGHS, SCIP and CBC read. It always minimises, and set j is `xj`."""

import math
from collections.abc import Iterator
from pathlib import Path

from benchmarks.common.instance import Instance
from benchmarks.common.linear import Linear
from benchmarks.common.model_files import right_sides, write_model


def write_mps(instance: Instance | Linear, path: Path) -> None:
    if isinstance(instance, Linear):
        write_model(instance, path)
    else:
        path.write_text("\n".join(_lines(instance)) + "\n", encoding="ascii")


def _lines(instance: Instance) -> Iterator[str]:
    limits = list(zip(instance.lower.tolist(), instance.upper.tolist(), strict=True))
    count_row = []
    if instance.min_sets > 0 or instance.max_sets is not None:
        count_row = [len(limits)]
        most = math.inf if instance.max_sets is None else instance.max_sets
        limits.append((instance.min_sets, most))
    kinds = [_kind(lower, upper) for lower, upper in limits]

    yield from ("NAME benchmark FREE", "ROWS", " N cost")
    yield from (f" {kind} r{i}" for i, kind in enumerate(kinds))
    yield from ("COLUMNS", " m 'MARKER' 'INTORG'")
    costs = (instance.sense * instance.costs).tolist()
    for j, items in enumerate(instance.sets()):
        yield f" x{j} cost {costs[j]!r}"
        yield from (f" x{j} r{i} 1" for i in items + count_row)
    yield from (" m 'MARKER' 'INTEND'", "RHS")
    yield from right_sides(limits, kinds)
    yield "BOUNDS"
    yield from (f" UP bound x{j} 1" for j in range(instance.num_sets))
    yield "ENDATA"


def _kind(lower: float, upper: float) -> str:
    """The row as a modeller would write it, so that a peer sees packing rows for what they are."""
    if lower == upper:
        return "E"
    return "L" if lower == 0 and upper < math.inf else "G"
