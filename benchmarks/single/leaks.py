"""Whether memory grows over 100,000 solves, cancelled and refused ones among them. Linux only."""

import gc
import math
import sys
import threading
from collections import Counter
from collections.abc import Callable
from itertools import cycle, islice

import setpart
from benchmarks.common.display import table, verdict
from benchmarks.common.generated import TINY_COSTS, TINY_SETS, scattered
from benchmarks.common.memory import resident_bytes
from benchmarks.common.ours import arguments

# In bytes a solve. The smallest block, lost by just one kind of call, would come to more.
TARGET = 1.0


class _ProgressError(Exception):
    pass


def _fail(_: object) -> None:
    raise _ProgressError


def _calls() -> list[Callable[[], setpart.Result]]:
    """One call for each way in which a solve can end."""
    given = arguments(scattered(12, 60, size=3, seed=1))
    cancelled = threading.Event()
    cancelled.set()

    def problem() -> setpart.Problem:
        return setpart.Problem.from_csc(**given)

    def cancel_part_way() -> setpart.Result:
        event = threading.Event()
        return setpart.solve(problem(), progress=lambda _: event.set(), cancel=event)

    return [
        lambda: setpart.solve(setpart.Problem(TINY_SETS, TINY_COSTS)),
        lambda: setpart.solve(problem(), num_solutions=3),
        lambda: setpart.solve(setpart.Problem([[0, 1], [1, 2], [0, 2]])),
        lambda: setpart.solve(problem(), cancel=cancelled),
        cancel_part_way,
        lambda: setpart.solve(problem(), time_limit=0),
        lambda: setpart.solve(problem(), progress=_fail),
        lambda: setpart.solve(problem(), start=[0]),
        lambda: setpart.solve(setpart.Problem([[0, 1], [1, 1]])),
        lambda: setpart.solve(setpart.Problem([[0], [1]], [1, math.nan])),
    ]


def _ending(call: Callable[[], setpart.Result]) -> str:
    try:
        return str(call().status)
    except setpart.InputError:
        return "refused"
    except _ProgressError:
        return "error in progress"


def main(solves: int = 100_000) -> None:
    calls = cycle(_calls())
    endings: Counter[str] = Counter()
    readings = []
    # The first stretch is not counted: allocators and caches fill up during it.
    for count in (solves // 10, solves):
        endings = Counter(map(_ending, islice(calls, count)))
        gc.collect()
        readings.append((resident_bytes(), sys.getallocatedblocks()))
    (bytes_before, blocks_before), (bytes_after, blocks_after) = readings
    growth = bytes_after - bytes_before
    print(table(("Ending", "Solves"), sorted(endings.items())), end="\n\n")
    print(f"Python's allocated blocks grew by {blocks_after - blocks_before:,}")
    print(
        f"Memory grew by {growth:,} bytes over {solves:,} solves "
        f"(target: under {TARGET:g} byte a solve, {verdict(growth < TARGET * solves)})"
    )


if __name__ == "__main__":
    main()
