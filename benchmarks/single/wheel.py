"""Whether a wheel, given by its path, solves as fast as the local build."""

import argparse
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from statistics import geometric_mean

import numpy as np

import setpart
from benchmarks.common.display import at_most, duration, table, times
from benchmarks.common.generated import pairings, scattered
from benchmarks.common.instance import Instance

TARGET = 1.05  # equal, but for noise

_SOLVE = """
import sys, time, numpy, setpart
assert setpart.__file__.startswith(sys.argv[2]), setpart.__file__
arrays = dict(numpy.load(sys.argv[1]))
began = time.process_time()
result = setpart.solve(setpart.Problem.from_csc(**arrays), node_limit=int(sys.argv[3]))
print(time.process_time() - began, result.stats.nodes)
"""


def _cases() -> list[tuple[str, Instance, int]]:
    """A name, a problem and a node limit, which gives both builds exactly the same work."""
    return [
        ("wide", pairings(60, 500_000, seed=1), 1_000_000),
        ("search", scattered(60, 5000, size=8, seed=1), 200_000),
        ("LP tree", scattered(300, 3000, size=5, seed=1), 5),
    ]


def _solve(package_folder: Path, arrays: Path, node_limit: int) -> tuple[float, int]:
    command = [sys.executable, "-P", "-c", _SOLVE, *map(str, (arrays, package_folder, node_limit))]
    variables = {**os.environ, "PYTHONPATH": str(package_folder)}
    seconds, nodes = subprocess.check_output(command, env=variables).split()
    return float(seconds), int(nodes)


def report(wheel: Path, cases: list[tuple[str, Instance, int]], runs: int = 7) -> str:
    rows, ratios = [], []
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(wheel) as archive:
        archive.extractall(scratch)
        builds = (Path(setpart.__file__).parent.parent, Path(scratch))
        arrays = Path(scratch, "arrays.npz")
        for name, case, node_limit in cases:
            np.savez(
                arrays, indptr=case.indptr, indices=case.indices, costs=case.costs,
                num_items=case.num_items,
            )  # fmt: skip
            # In turns, so that a slow spell of the machine falls on both.
            found = [_solve(build, arrays, node_limit) for _ in range(runs) for build in builds]
            if len({nodes for _, nodes in found}) > 1:
                raise SystemExit(f"{name}: the searches differ; build both from one commit")
            local, packed = min(found[::2])[0], min(found[1::2])[0]
            ratios.append(packed / local)
            rows.append((name, duration(local), duration(packed), times(ratios[-1])))
    verdict = at_most("The wheel's time over the local build's", geometric_mean(ratios), TARGET)
    return f"{table(('Problem', 'Local build', 'Wheel', 'Ratio'), rows)}\n\n{verdict}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.single.wheel", description=__doc__)
    parser.add_argument("wheel", type=Path)
    print(report(parser.parse_args().wheel, _cases()))
