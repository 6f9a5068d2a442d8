"""How many hitting set problems of the PACE Challenge 2025 are proved in ten seconds each."""

import argparse
import gzip
import time
from pathlib import Path

import setpart
from benchmarks.common.display import duration, table, verdict

SECONDS = 10.0
TARGET = 0.72  # the part of the problems


def read_edges(path: Path) -> list[set[int]]:
    # Not setpart.read: a fault there would change the problem for the judge as well.
    content = path.read_bytes()
    lines = (gzip.decompress(content) if path.suffix == ".gz" else content).splitlines()
    return [set(map(int, line.split())) for line in lines if line.strip()[:1].isdigit()]


def measure(path: Path, seconds: float) -> tuple[setpart.Result, float]:
    problem = setpart.read(path, format="pace")
    started = time.perf_counter()
    result = setpart.solve(problem, time_limit=seconds)
    elapsed = time.perf_counter() - started
    if result.selected is not None:
        chosen = {position + 1 for position in result.selected.tolist()}
        if len(chosen) != result.objective or not all(edge & chosen for edge in read_edges(path)):
            raise SystemExit(f"{path.name}: the solution is not a hitting set of its stated size")
    return result, elapsed


def main(folder: Path, seconds: float = SECONDS) -> None:
    results = {path.name: measure(path, seconds) for path in sorted(folder.glob("*.hgr*"))}
    if not results:
        raise SystemExit(f"{folder} has no .hgr files")
    rows = (
        (name, result.status, result.objective, result.bound, duration(elapsed))
        for name, (result, elapsed) in results.items()
    )
    print(table(("Problem", "Status", "Size", "Bound", "Time"), rows), end="\n\n")
    proved = sum(result.status == "optimal" for result, _ in results.values())
    met = verdict(proved >= TARGET * len(results))
    print(f"Proved: {proved} of {len(results)} (target: at least {TARGET:.0%}, {met})")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.single.hitting_sets", description=__doc__
    )
    parser.add_argument("folder", type=Path, help="of .hgr files, which may be gzipped")
    main(parser.parse_args().folder)
