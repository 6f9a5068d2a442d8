"""setpart as a solver for CVXPY: `problem.solve(solver=setpart.cvxpy.Solver())`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ._adapters.answers import Answer, Settings, answer
from ._base.errors import InputError
from ._linear.draft import Floats
from ._linear.model import Model

try:
    from cvxpy import settings as keys
    from cvxpy.error import SolverError
    from cvxpy.reductions.solution import Solution, failure_solution
    from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
    from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values
except ImportError as error:
    raise ImportError("setpart.cvxpy needs CVXPY: pip install 'setpart[cvxpy]'") from error

__all__ = ["Solver"]

_STATUSES = {
    "optimal": keys.OPTIMAL,
    "gap_limit": keys.OPTIMAL,
    "infeasible": keys.INFEASIBLE,
    "unbounded": keys.UNBOUNDED,
    "time_limit": keys.USER_LIMIT,
    "node_limit": keys.USER_LIMIT,
    "memory_limit": keys.USER_LIMIT,
    "feasible": keys.OPTIMAL_INACCURATE,
}
_NUM_VARIABLES = "setpart_num_variables"


class _RefusalError(InputError, SolverError):  # type: ignore[misc]
    """Caught both by those who expect setpart's errors and by those who expect CVXPY's."""


class Solver(ConicSolver):  # type: ignore[misc]
    """Solves any problem that CVXPY reduces to a linear one, with or without integers.

    Its options are keywords of `problem.solve`: `time_limit`, `node_limit`, `memory_limit`, `gap`,
    `abs_gap` and `threads`.
    """

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True
    MI_SUPPORTED_CONSTRAINTS: ClassVar[list[Any]] = ConicSolver.SUPPORTED_CONSTRAINTS

    def name(self) -> str:
        return "SETPART"

    def import_solver(self) -> None:
        """There is nothing more to import."""

    def cite(self, data: Any) -> str:
        return "@misc{setpart, title = {setpart: an exact solver for set partitioning}}"

    # CVXPY reuses its compiled problem only if the solver equals that of the last solve.
    def __eq__(self, other: object) -> bool:
        return type(other) is type(self)

    def __hash__(self) -> int:
        return hash(type(self))

    def apply(self, problem: Any) -> tuple[dict[str, Any], Any]:
        """Add the integers and the objective's constant to what CVXPY hands to any solver."""
        data, inverse_data = super().apply(problem)
        data[keys.BOOL_IDX] = [place[0] for place in problem.x.boolean_idx]
        data[keys.INT_IDX] = [place[0] for place in problem.x.integer_idx]
        data[keys.OFFSET] = float(inverse_data[keys.OFFSET])
        inverse_data[_NUM_VARIABLES] = len(data[keys.C])
        return data, inverse_data

    def solve_via_data(
        self,
        data: Mapping[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: Mapping[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Answer:
        """Solve, from the problem's last solution if `warm_start` is set and that still fits."""
        cache = {} if solver_cache is None else solver_cache
        options = {name: value for name, value in solver_opts.items() if name != "use_quad_obj"}
        try:
            start = cache.get(self.name()) if warm_start else None
            found = answer(_model(data), Settings().updated(options), start)
        except InputError as error:
            raise _RefusalError(str(error)) from None
        if found.interrupt is not None:
            raise found.interrupt
        cache[self.name()] = found.values
        if verbose:
            print(f"setpart: {found.message}")
        return found

    def invert(self, solution: Answer, inverse_data: Any) -> Any:
        """Give the answer as CVXPY's Solution."""
        status = _STATUSES.get(solution.status, keys.SOLVER_ERROR)
        stats = {
            keys.SOLVE_TIME: solution.seconds,
            keys.NUM_ITERS: solution.nodes,
            keys.EXTRA_STATS: {"status": solution.status, "message": solution.message},
        }
        if status not in keys.SOLUTION_PRESENT:
            return failure_solution(status, stats, self._duals(solution.ray, inverse_data))
        values, objective = solution.values, solution.objective
        if values is None:  # CVXPY has no status for a limit that came before any solution
            values, objective = np.full(inverse_data[_NUM_VARIABLES], np.nan), np.nan
        duals = self._duals(solution.duals, inverse_data)
        return Solution(status, objective, {inverse_data[self.VAR_ID]: values}, duals, stats)

    def _duals(self, by_row: Floats | None, inverse_data: Any) -> Any:
        if by_row is None:
            return {}
        constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
        return get_dual_values(0.0 - by_row, extract_dual_value, constraints)


def _model(data: Mapping[str, Any]) -> Model:
    """The rows are `A @ x == b` for the first few, and `A @ x <= b` for the rest."""
    matrix, sides, costs = data[keys.A].tocsc(), np.asarray(data[keys.B], np.float64), data[keys.C]
    lower, upper = (
        np.array(np.broadcast_to(none if data[key] is None else data[key], len(costs)), np.float64)
        for key, none in ((keys.LOWER_BOUNDS, -np.inf), (keys.UPPER_BOUNDS, np.inf))
    )
    boolean, integer = np.array(data[keys.BOOL_IDX], np.intp), np.zeros(len(costs), np.bool_)
    lower[boolean], upper[boolean] = np.maximum(lower[boolean], 0), np.minimum(upper[boolean], 1)
    integer[boolean] = integer[np.array(data[keys.INT_IDX], np.intp)] = True
    return Model(
        rows=matrix.indices,
        columns=np.repeat(np.arange(len(costs)), np.diff(matrix.indptr)),
        values=matrix.data.astype(np.float64, copy=False),
        row_lower=np.where(np.arange(len(sides)) < data[keys.DIMS].zero, sides, -np.inf),
        row_upper=sides,
        row_names=range(len(sides)),
        costs=np.asarray(costs, np.float64),
        lower=lower,
        upper=upper,
        integer=integer,
        names=range(len(costs)),
        offset=data[keys.OFFSET],
    )
