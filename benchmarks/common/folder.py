"""Reads a folder of problems: index.csv, and the orlib or model files that it lists."""

import csv
import gzip
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.common.instance import Instance
from benchmarks.common.linear import Linear
from benchmarks.common.model_files import read_model


@dataclass(frozen=True)
class Entry:
    """A problem, and what is known of it before the run."""

    name: str
    family: str
    best: float  # infinite if there is no solution
    proved: bool  # whether `best` is the optimum
    peer: str
    peer_seconds: float  # infinite if no peer finished
    load: Callable[[], Instance | Linear]
    is_model: bool = False

    def instance(self) -> Instance:
        """The problem, for a benchmark that takes no linear models."""
        if not isinstance(loaded := self.load(), Instance):
            raise SystemExit(f"{self.name} is a linear model, and this needs orlib problems")
        return loaded


def read_index(folder: Path) -> list[Entry]:
    with (folder / "index.csv").open(newline="", encoding="utf-8") as file:
        return [_entry(folder, row) for row in csv.DictReader(file)]


def _entry(folder: Path, row: dict[str, str]) -> Entry:
    is_model = "rule" not in row
    if not is_model and row["rule"] not in ("exact", "cover"):
        raise ValueError(f"{row['name']} has the rule {row['rule']!r}, not exact or cover")
    seconds = row["peer_seconds"]
    return Entry(
        name=row["name"],
        family=row["family"],
        best=math.inf if row["best"] == "infeasible" else float(row["best"]),
        proved=row["proved"] == "yes",
        peer=row["peer"],
        peer_seconds=math.inf if seconds[:1] in (">", "") else float(seconds),
        load=partial(read_model, folder / row["file"]) if is_model else partial(_load, folder, row),
        is_model=is_model,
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
