"""Finds the real benchmark problems, which are not part of the repository.

They are looked for in $SETPART_SHARED/instances, or else in ../shared/instances.
"""

import csv
import gzip
import os
from pathlib import Path

import numpy as np
import pytest

import setpart
from tests.helpers.processes import ROOT

FOLDER = Path(os.environ.get("SETPART_SHARED", ROOT.parent / "shared")) / "instances"


def listed(*families):
    """A pytest parameter per problem of these families, or one that skips if they are absent."""
    index = FOLDER / "index.csv"
    if not index.exists():
        reason = f"{index} is absent; set SETPART_SHARED to the folder that holds instances/"
        return [pytest.param(None, marks=pytest.mark.skip(reason=reason))]
    with index.open(newline="") as lines:
        rows = [row for row in csv.DictReader(lines) if row["family"] in families]
    return [pytest.param(row, id=row["name"]) for row in rows]


def load(row):
    """Reads the file without setpart.read, so that a fault there cannot hide one in the solver."""
    words = gzip.decompress((FOLDER / row["file"]).read_bytes()).split()
    num_items, num_sets = int(words[0]), int(words[1])
    costs, indptr, indices, at = [], [0], [], 2
    for _ in range(num_sets):
        end = at + 2 + int(words[at + 1])
        costs.append(float(words[at]))
        indices += map(int, words[at + 2 : end])
        indptr.append(len(indices))
        at = end
    upper = None if row["rule"] == "cover" else 1
    return setpart.Problem.from_csc(
        indptr, np.array(indices) - 1, costs, num_items=num_items, upper=upper
    )
