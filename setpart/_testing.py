"""A solve under the core's private switches, so that tests reach every path on small problems.

This is not part of the interface, and may change in any release.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import core
from ._problem.problem import Problem
from ._results.result import Result
from ._solving.options import Start
from ._solving.solve import solve_under

TECHNIQUES = core._techniques()


def _bits(names: Iterable[str]) -> int:
    chosen = set(names)
    if unknown := chosen.difference(TECHNIQUES):
        raise ValueError(f"unknown techniques {sorted(unknown)}; the core has {TECHNIQUES}")
    return sum(1 << TECHNIQUES.index(name) for name in chosen)


def switches(
    off: Iterable[str] = (),
    force: Iterable[str] = (),
    stop_at_point: int = 0,
    fail_allocation: int = 0,
    witness: Start | None = None,
) -> core._Switches:
    return core._Switches(_bits(off), _bits(force), stop_at_point, fail_allocation, witness)


def solve(
    problem: Problem,
    *,
    off: Iterable[str] = (),
    force: Iterable[str] = (),
    stop_at_point: int = 0,
    fail_allocation: int = 0,
    witness: Start | None = None,
    **options: Any,
) -> Result:
    """`setpart.solve`, with these keywords besides.

    Args:
        off: Names from TECHNIQUES to do without.
        force: Names from TECHNIQUES to use even where they would not pay.
        stop_at_point: Cancel at this stopping point, counting from 1.
        fail_allocation: Fail this allocation, counting from 1.
        witness: An optimal solution, in any form of `start`. Losing it raises RuntimeError.
    """
    chosen = switches(off, force, stop_at_point, fail_allocation, witness)
    return solve_under(chosen, problem, options)
