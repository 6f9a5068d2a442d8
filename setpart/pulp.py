"""setpart as a solver for PuLP: `prob.solve(setpart.pulp.Solver())`.

PuLP 4 keeps its model in Rust and returns statistics, where PuLP 3 returns a status. Both work.
"""

from __future__ import annotations

import copy
import threading
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from ._adapters import pulp_model
from ._base.errors import InputError
from ._linear.model import Translation, translate
from ._problem.drafts import build
from ._problem.problem import Problem
from ._results.result import Interrupted, Result
from ._solving.solve import solve

try:
    import pulp
except ImportError as error:
    raise ImportError("setpart.pulp needs PuLP: pip install 'setpart[pulp]'") from error

__all__ = ["Solver"]

_HAS_STATS = hasattr(pulp.LpSolver, "buildStats")
_STATUSES = {  # members of PuLP 4's LpSolveStatus
    "optimal": "Optimal",
    "infeasible": "Infeasible",
    "gap_limit": "GapLimit",
    "time_limit": "TimeLimit",
    "node_limit": "NodeLimit",
    "memory_limit": "MemoryLimit",
    "cancelled": "GapLimit",  # only gapAbs cancels
}


class _RefusalError(InputError, pulp.PulpSolverError):  # type: ignore[misc]
    """Caught both by those who expect setpart's errors and by those who expect PuLP's."""


class Solver(pulp.LpSolver):  # type: ignore[misc]
    """Solves a PuLP model that is set partitioning, covering or packing.

    The arguments mean what they do for PuLP's CBC. Any other model is refused with an error that
    names the constraint or variable, and is both an InputError and a PulpSolverError.
    """

    name = "SETPART"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        gapRel: float | None = None,
        gapAbs: float | None = None,
        *,
        warmStart: bool = False,
        threads: int | None = None,
        maxNodes: int | None = None,
        logPath: str | None = None,
        **others: Any,
    ) -> None:
        if ignored := [name for name, value in others.items() if value is not None]:
            warnings.warn(f"setpart ignores {', '.join(ignored)}", RuntimeWarning, stacklevel=2)
        super().__init__(
            mip=mip,
            msg=msg,
            timeLimit=timeLimit,
            gapRel=gapRel,
            gapAbs=gapAbs,
            warmStart=warmStart,
            threads=threads,
            maxNodes=maxNodes,
            logPath=logPath,
        )

    def available(self) -> bool:
        """Tell PuLP that there is nothing more to install."""
        return True

    def copy(self) -> Solver:
        """Give a solver with the same options."""
        twin = copy.copy(self)
        twin.optionsDict = dict(self.optionsDict)
        return twin

    def actualSolve(self, lp: Any, **_: Any) -> Any:
        """Solve the model and store its values. PuLP calls this from `prob.solve`."""
        clocks = pulp.apis.core.clocks() if _HAS_STATS else None
        if path := self.optionsDict.get("logPath"):
            Path(path).write_bytes(b"")  # so that a bad path fails before the solve
        try:
            if not self.mip:
                raise InputError("mip=False is not supported; setpart.relax solves the relaxation")
            extracted = pulp_model.extract(lp)
            translation = translate(extracted.model)
            problem = build(translation.draft)
            result = self._search(problem, self._start(problem, translation, extracted))
        except InputError as error:
            raise _RefusalError(str(error)) from None
        except Interrupted as stop:
            extracted.assign(translation.values(stop.result.selected))
            raise
        extracted.assign(translation.values(result.selected))
        self._log(result)

        solved = result.selected is not None
        if _HAS_STATS:
            status = pulp.LpSolveStatus[_STATUSES[result.status]]
            return self.buildStats(lp, status, solved, start=clocks, best_bound=result.bound)
        # As with CBC, any solution is "Optimal", and sol_status tells if a limit cut it short.
        if result.status == "infeasible":
            lp.assignStatus(pulp.LpStatusInfeasible)
        elif not solved:
            lp.assignStatus(pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)
        elif _STATUSES[result.status] in ("Optimal", "GapLimit"):
            lp.assignStatus(pulp.LpStatusOptimal)
        else:
            lp.assignStatus(pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
        return lp.status

    def actualResolve(self, lp: Any, **keywords: Any) -> Any:
        """Solve again from the start. PuLP 3's own version loses the status."""
        return self.actualSolve(lp, **keywords)

    def _start(
        self, problem: Problem, translation: Translation, extracted: pulp_model.Extracted
    ) -> list[int] | None:
        """Give the variables' values as a start. Like CBC, go on without one that is invalid."""
        if not self.optionsDict.get("warmStart"):
            return None
        start: list[int] = np.flatnonzero(extracted.values()[translation.variables] > 0.5).tolist()
        try:
            problem.check(start)
        except InputError as error:
            if self.msg:
                print(f"setpart: the warm start is not used: {error}")
            return None
        return start

    def _search(self, problem: Problem, start: list[int] | None) -> Result:
        options, close_enough = self.optionsDict, threading.Event()

        def watch(info: Any) -> None:
            known = info.objective is not None and info.bound is not None
            if known and abs(info.objective - info.bound) <= options["gapAbs"]:
                close_enough.set()

        return solve(
            problem,
            time_limit=self.timeLimit,
            node_limit=options.get("maxNodes"),
            gap=options.get("gapRel", 0.0),
            start=start,
            threads=options.get("threads") or 1,
            progress=watch if options.get("gapAbs") else None,
            cancel=close_enough if options.get("gapAbs") else None,
        )

    def _log(self, result: Result) -> None:
        within = f"Stopped within gapAbs of the best, with objective {result.objective}."
        line = f"setpart: {within if result.status == 'cancelled' else result.message}"
        if path := self.optionsDict.get("logPath"):
            Path(path).write_text(line + "\n", encoding="utf-8")
        elif self.msg:
            print(line)
