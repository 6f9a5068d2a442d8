"""A stand-in for scipy.optimize.milp."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.errors import InputError
from .._linear.draft import Floats
from .._linear.model import Mask, Model
from .._linear.translation import translate
from .._problem.drafts import build
from .._solving.solve import solve

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_OPTIONS = ("disp", "presolve", "time_limit", "node_limit", "mip_rel_gap")
# SciPy's code and words for each status. The node limit is 1 as in its manual, though it gives 4.
_OUTCOMES = {
    "optimal": (0, "Optimization terminated successfully. "),
    "gap_limit": (0, "Optimization terminated successfully. "),
    "time_limit": (1, "Time limit reached. "),
    "node_limit": (1, "Iteration limit reached. "),
    "infeasible": (2, "The problem is infeasible. "),
    "unbounded": (3, "The problem is unbounded. "),
}


def milp(
    c: ArrayLike,
    *,
    integrality: ArrayLike | None = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
) -> Any:
    """Minimise `c @ x`, with the arguments and the OptimizeResult of `scipy.optimize.milp`.

    A semi-continuous or semi-integer variable with a gap above or below 0 is not linear, and is an
    InputError that names it, counting from 0.
    """
    try:
        from scipy.optimize import OptimizeResult
    except ImportError as error:
        raise ImportError("setpart.milp needs SciPy: pip install 'setpart[scipy]'") from error

    options = dict(options or {})
    if unknown := set(options) - set(_OPTIONS):
        message = f"Unrecognized options detected: {unknown}. setpart ignores them."
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    translation = translate(_model(c, integrality, bounds, constraints))
    result = solve(
        build(translation.draft),
        time_limit=options.get("time_limit"),
        node_limit=options.get("node_limit"),
        gap=options.get("mip_rel_gap") or 0.0,
    )
    if options.get("disp"):
        print(f"setpart: {result.message}")
    status, words = _OUTCOMES.get(result.status, (4, ""))
    solved = result.selected is not None and result.status != "unbounded"
    return OptimizeResult(
        status=status,
        message=f"{words}(setpart: {result.message})",
        success=status == 0,
        x=translation.values(result.selected, result.uses) if solved else None,
        fun=result.objective if solved else None,
        # SciPy gives these only beside a solution.
        mip_node_count=result.stats.nodes if solved else None,
        mip_dual_bound=_known(result.bound, -np.inf) if solved else None,
        mip_gap=_known(result.gap, np.inf) if solved else None,
    )


def _known(value: float | None, otherwise: float) -> float:
    return otherwise if value is None else value


def _model(c: ArrayLike, integrality: ArrayLike | None, bounds: Any, constraints: Any) -> Model:
    from scipy import sparse

    if sparse.issparse(c) or sparse.issparse(integrality):
        raise InputError("`c` and `integrality` must be dense arrays")
    costs = np.atleast_1d(c).astype(np.float64)
    if costs.ndim != 1 or not costs.size or not np.isfinite(costs).all():
        raise InputError("`c` must be a one-dimensional array of at least one finite number")
    lower, upper, integer = _variables(integrality, bounds, len(costs))
    blocks = _constraints(constraints)
    for block in blocks:
        if block.A.shape[1] != len(costs):
            shape = f"it is {block.A.shape} and `c` has {len(costs)} elements"
            raise InputError(f"the shape of `A` must be (len(b_l), len(c)), but {shape}")
    matrices = [sparse.csc_array(block.A) for block in blocks] or [
        sparse.csc_array((0, len(costs)))
    ]
    matrix = matrices[0] if len(matrices) == 1 else sparse.vstack(matrices, format="csc")
    return Model(
        rows=matrix.indices,
        columns=np.repeat(np.arange(len(costs)), np.diff(matrix.indptr)),
        values=matrix.data.astype(np.float64, copy=False),
        row_lower=np.concatenate([[], *(block.lb for block in blocks)]),
        row_upper=np.concatenate([[], *(block.ub for block in blocks)]),
        row_names=range(matrix.shape[0]),
        costs=costs,
        lower=lower,
        upper=upper,
        integer=integer,
        names=range(len(costs)),
    )


def _variables(
    integrality: ArrayLike | None, bounds: Any, size: int
) -> tuple[Floats, Floats, Mask]:
    from scipy.optimize import Bounds

    try:
        kinds = np.broadcast_to(0 if integrality is None else integrality, size).astype(np.int64)
        if kinds.min() < 0 or kinds.max() > 3:
            raise ValueError
    except (TypeError, ValueError):
        message = "`integrality` must contain integers 0-3 and be broadcastable to `c.shape`"
        raise InputError(message) from None
    try:
        if not isinstance(bounds, Bounds):
            bounds = Bounds(*((0, np.inf) if bounds is None else bounds))
        lower, upper = (np.broadcast_to(b, size).astype(np.float64) for b in (bounds.lb, bounds.ub))
    except (TypeError, ValueError) as error:
        message = "`bounds` must be convertible into Bounds of reals, broadcastable to `c.shape`"
        raise InputError(message) from error

    # A semi-continuous or semi-integer variable may also be 0, which need not leave a gap.
    semi, integer = kinds >= 2, (kinds % 2 == 1) | ((kinds == 2) & (lower == 1) & (upper == 1))
    reach = np.where(integer, 1, 0)
    if len(bad := np.flatnonzero(semi & ~((lower <= reach) & (upper >= -reach)))):
        kind = "semi-continuous" if kinds[bad[0]] == 2 else "semi-integer"
        raise InputError(f"not a linear model: variable {bad[0]} is {kind}")
    lower[semi], upper[semi] = np.minimum(lower[semi], 0), np.maximum(upper[semi], 0)
    return lower, upper, integer


def _constraints(constraints: Any) -> list[Any]:
    """Accept a LinearConstraint, a tuple of its arguments, or a sequence of either."""
    from scipy.optimize import LinearConstraint

    if isinstance(constraints, LinearConstraint):
        return [constraints]
    try:
        parts = list(constraints or ())
        if len(parts) == 3:
            with contextlib.suppress(TypeError, ValueError):
                return [LinearConstraint(*parts)]
        return [p if isinstance(p, LinearConstraint) else LinearConstraint(*p) for p in parts]
    except (TypeError, ValueError) as error:
        message = "`constraints`, or each of its elements, must convert into a LinearConstraint"
        raise InputError(message) from error
