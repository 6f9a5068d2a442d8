"""setpart as a solver for PuLP: `prob.solve(setpart.pulp.Solver())`, or by the name "SETPART".

PuLP 4 keeps its model in Rust and returns statistics, where PuLP 3 returns a status. Both work.
"""

from __future__ import annotations

import copy
import warnings
from pathlib import Path
from typing import Any

from ._adapters import pulp_model
from ._adapters.answers import Answer, Settings, answer
from ._base.errors import InputError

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
    "unbounded": "Unbounded",
    "feasible": "NumericalError",
    "unknown": "NumericalError",
}


class _RefusalError(InputError, pulp.PulpSolverError):  # type: ignore[misc]
    """Caught both by those who expect setpart's errors and by those who expect PuLP's."""


class Solver(pulp.LpSolver):  # type: ignore[misc]
    """Solves any linear PuLP model. With `mip=False`, or no integers, it fills `pi` and `dj` too.

    The arguments mean what they do for PuLP's CBC. A refusal names the constraint or variable, and
    is both an InputError and a PulpSolverError.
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
            extracted = pulp_model.extract(lp)
            extracted.model.integer &= bool(self.mip)
            start = extracted.values() if self.optionsDict.get("warmStart") else None
            found = answer(extracted.model, self._settings(), start)
        except InputError as error:
            raise _RefusalError(str(error)) from None
        extracted.assign(found.values)
        extracted.assign_duals(found.duals, found.reduced_costs)
        if found.interrupt is not None:
            raise found.interrupt
        self._log(found)
        if _HAS_STATS:
            status, solved = pulp.LpSolveStatus[_STATUSES[found.status]], found.values is not None
            return self.buildStats(lp, status, solved, start=clocks, best_bound=found.bound)
        lp.assignStatus(*_statuses_3(found))
        return lp.status

    def actualResolve(self, lp: Any, **keywords: Any) -> Any:
        """Solve again from the start. PuLP 3's own version loses the status."""
        return self.actualSolve(lp, **keywords)

    def _settings(self) -> Settings:
        option = self.optionsDict.get
        return Settings(
            time_limit=self.timeLimit,
            node_limit=option("maxNodes"),
            gap=option("gapRel"),
            abs_gap=option("gapAbs"),
            threads=option("threads"),
        )

    def _log(self, found: Answer) -> None:
        text = "".join(f"setpart: {line}\n" for line in (found.unused_start, found.message) if line)
        if path := self.optionsDict.get("logPath"):
            Path(path).write_text(text, encoding="utf-8")
        elif self.msg:
            print(text, end="")


def _statuses_3(found: Answer) -> tuple[int, int]:
    """As with CBC, any solution is "Optimal", and sol_status tells if a limit cut it short."""
    if found.status == "infeasible":
        return pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible
    if found.status == "unbounded":
        return pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded
    if found.values is None:
        return pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound
    if found.status in ("optimal", "gap_limit"):
        return pulp.LpStatusOptimal, pulp.LpSolutionOptimal
    return pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible


# This lets getSolver and getSolverFromDict find it. PuLP 3 has the list, but no way to add to it.
getattr(pulp, "addSolver", pulp.apis._all_solvers.append)(Solver)
