"""How fast files are read, and how time and memory grow with their size. Linux only."""

import multiprocessing
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import highspy
import numpy as np

import setpart
from benchmarks.common.display import at_least, at_most, duration, table, times
from benchmarks.common.generated import pairings
from benchmarks.common.instance import Instance
from benchmarks.common.memory import peak_bytes, resident_bytes
from benchmarks.common.ours import arguments
from benchmarks.common.timing import best_seconds
from benchmarks.peers.mps import write_mps

MPS_TARGET = 1
ORLIB_TARGET = 5
GROWTH_TARGET = 15  # "about ten times", as for a solve in scaling.py

FORMATS = ("orlib", "mps", "lp", "dlx", "csv", "json")
_ITEMS = 60


def written(instance: Instance, folder: Path, format: str) -> Path:
    """A file that has been shown to read back as the instance."""
    path = folder / f"{instance.num_sets}.{'txt' if format == 'orlib' else format}"
    if format == "mps":
        write_mps(instance, path)
    else:
        setpart.Problem.from_csc(**arguments(instance)).write(path)
    problem = setpart.read(path)
    singles = range(instance.num_sets - instance.num_items, instance.num_sets)
    same_costs = np.array_equal(problem.costs, instance.costs)
    if not same_costs or problem.check(singles) != instance.objective(singles):
        raise SystemExit(f"{path.name} does not read back as it was written")
    return path


def _seconds(work: Callable[[], object]) -> float:
    """A long read is repeated too, or its noise would pass for growth."""
    return min(best_seconds(work) for _ in range(2))


def seconds_to_read(path: Path) -> float:
    """From the path to a Problem, with no format given."""
    return _seconds(lambda: setpart.read(path))


def seconds_for_highs(path: Path) -> float:
    highs = highspy.Highs()
    highs.silent()
    if highs.readModel(str(path)) != highspy.HighsStatus.kOk:
        raise SystemExit(f"HiGHS cannot read {path.name}")
    return _seconds(lambda: highs.readModel(str(path)))


def seconds_for_split(path: Path) -> float:
    text = path.read_text(encoding="ascii")
    return _seconds(lambda: [int(w) for w in text.split()])


def bytes_to_read(path: Path) -> int:
    # In a fresh process, where no freed memory lies about to hide what reading takes.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_extra_bytes, path).result()


def _extra_bytes(path: Path) -> int:
    read = setpart.read  # which loads the readers
    before = resident_bytes()
    read(path)
    return max(peak_bytes() - before, 1)


def main(num_items: int = _ITEMS, few: int = 30_000, formats: tuple[str, ...] = FORMATS) -> None:
    instances = pairings(num_items, few, seed=1), pairings(num_items, 10 * few, seed=1)
    rows, slower, larger, gains = [], [], [], {}
    with tempfile.TemporaryDirectory() as folder:
        for format in formats:
            small, large = (written(instance, Path(folder), format) for instance in instances)
            short, long = seconds_to_read(small), seconds_to_read(large)
            if peer := {"mps": seconds_for_highs, "orlib": seconds_for_split}.get(format):
                gains[format] = min(peer(small) / short, peer(large) / long)
            # More sets are also longer ones, so the growth is scaled to ten times the bytes.
            tenfold = 10 * small.stat().st_size / large.stat().st_size
            slower.append(tenfold * long / short)
            larger.append(tenfold * bytes_to_read(large) / bytes_to_read(small))
            size = f"{large.stat().st_size / 1e6:.1f} MB"
            rows.append((format, size, duration(long), times(slower[-1]), times(larger[-1])))
    header = ("Format", f"{10 * few:,} sets", "Time", "Time for 10x", "Memory for 10x")
    print(table(header, rows), end="\n\n")
    print(at_least("Speed on MPS, against highspy's readModel", gains["mps"], MPS_TARGET))
    print(at_least("Speed on orlib, against int() of each word", gains["orlib"], ORLIB_TARGET))
    print(at_most("Time for ten times the file", max(slower), GROWTH_TARGET))
    print(at_most("Memory for ten times the file", max(larger), GROWTH_TARGET))


if __name__ == "__main__":
    main()
