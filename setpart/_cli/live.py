"""Progress on stderr: one line that a terminal redraws, or a plain line now and then in a log."""

from __future__ import annotations

import math
import os
import sys
from typing import Any

from .._results.result import number_text
from . import console

_QUIET_SECONDS = 0.5  # a shorter solve shows nothing
_REDRAW_SECONDS = 0.1
_LOG_SECONDS = 10.0


class LiveLine:
    """A `progress` callback."""

    def __init__(self) -> None:
        self._redraws = console.width(sys.stderr) is not None and os.environ.get("TERM") != "dumb"
        self._due = _QUIET_SECONDS if self._redraws else _LOG_SECONDS
        self._drawn = 0

    def __call__(self, info: Any) -> None:
        """Show the time, the best solution, the bound and the gap."""
        if info.seconds < self._due:
            return
        self._due = info.seconds + (_REDRAW_SECONDS if self._redraws else _LOG_SECONDS)
        line = describe(info.seconds, info.objective, info.bound)
        if not self._redraws:
            console.tell(line + "\n")
            return
        # A line that wraps could not be redrawn. Spaces erase, as they work on every console.
        line = line[: (console.width(sys.stderr) or 80) - 1]
        console.tell("\r" + line.ljust(self._drawn))
        self._drawn = len(line)

    def clear(self) -> None:
        """Leave the terminal as it was."""
        if self._drawn:
            console.tell("\r" + " " * (self._drawn + len("^C")) + "\r")
            self._drawn = 0


def describe(seconds: float, objective: float | None, bound: float | None) -> str:
    """Give the state of a solve as a line."""
    best = "none yet" if objective is None else number_text(objective)
    line = f"{seconds:.1f} s   best {best}"
    if bound is not None and math.isfinite(bound):
        line += f"   bound {bound:.9g}"
        if objective:
            line += f"   gap {abs(objective - bound) / abs(objective):.2%}"
    return line
