"""Times a peer's solve call, and ends a peer that ignores its time limit."""

import signal
import time
from collections.abc import Callable


def patience(cap: float) -> float:
    """When to end a peer: late enough for one that is wrapping up to hand over its solution."""
    return 1.5 * cap + 1


def timed(solve: Callable[[], object], cap: float) -> float:
    # Some presolvers overrun by minutes. Unhandled, the alarm ends this process even there.
    signal.setitimer(signal.ITIMER_REAL, patience(cap))
    began = time.perf_counter()
    solve()
    seconds = time.perf_counter() - began
    signal.setitimer(signal.ITIMER_REAL, 0)
    return seconds
