"""Reads a folder of problems: index.csv, and the orlib files that it lists."""

import csv
import gzip
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.common.instance import Instance


@dataclass(frozen=True)
class Entry:
    """A problem, and what is known of it before the run."""

    name: str
    family: str
    best: float
    proved: bool  # whether `best` is the optimum
    peer: str
    peer_seconds: float  # infinite if no peer finished
    load: Callable[[], Instance]


def read_index(folder: Path) -> list[Entry]:
    with (folder / "index.csv").open(newline="", encoding="utf-8") as file:
        return [_entry(folder, row) for row in csv.DictReader(file)]


def _entry(folder: Path, row: dict[str, str]) -> Entry:
    if row["rule"] not in ("exact", "cover"):
        raise ValueError(f"{row['name']} has the rule {row['rule']!r}, not exact or cover")
    seconds = row["peer_seconds"]
    return Entry(
        name=row["name"],
        family=row["family"],
        best=float(row["best"]),
        proved=row["proved"] == "yes",
        peer=row["peer"],
        peer_seconds=math.inf if seconds.startswith(">") else float(seconds),
        load=partial(_load, folder, row),
    )


def _load(folder: Path, row: dict[str, str]) -> Instance:
    instance = _read_orlib(folder / row["file"])
    if row["rule"] == "cover":
        instance = replace(instance, upper=np.full(instance.num_items, np.inf))
    if row["start"]:
        start = (folder / row["start"]).read_text(encoding="utf-8")
        instance = replace(instance, start=tuple(map(int, start.split())))
    return instance


def _read_orlib(path: Path) -> Instance:
    # Not setpart.read: a fault there would change the problem for the judge as well.
    content = path.read_bytes()
    words = iter((gzip.decompress(content) if path.suffix == ".gz" else content).split())
    num_items, num_sets = int(next(words)), int(next(words))
    costs, sets = [], []
    for _ in range(num_sets):
        costs.append(float(next(words)))
        sets.append([int(next(words)) - 1 for _ in range(int(next(words)))])
    return Instance.partitioning(num_items, sets, costs)
