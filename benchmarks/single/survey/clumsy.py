"""The clumsy ways in which people write a model. None changes its optimum."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from benchmarks.common.linear import Floats, Linear

PENALTY = 1e6  # more than breaking rules can save in any shape
_LONGEST_CLASH = 16  # nobody writes a longer row pair by pair


def pairs(model: Linear) -> Linear | None:
    """`At most one of these` is written for each two of them."""
    rows = model.matrix.tocsr()
    sizes = np.diff(rows.indptr)
    split = _counting(model) & (model.row_upper == 1) & (sizes > 2) & (sizes <= _LONGEST_CLASH)
    if not split.any():
        return None
    members = np.split(rows.indices, rows.indptr[1:-1])
    clashes = np.array(
        [pair for i in np.flatnonzero(split) for pair in combinations(members[i], 2)]
    )
    count = len(clashes)
    entries = np.ones(2 * count), clashes.ravel(), 2 * np.arange(count + 1)
    matrix = sparse.csr_array(entries, shape=(count, model.num_sets))
    loosened = replace(model, row_upper=np.where(split, np.inf, model.row_upper))
    rest = _only_rows(loosened, ~split | (model.row_lower > 0))
    return rest.with_rows(matrix, np.full(count, -np.inf), np.ones(count))


def duplicates(model: Linear) -> Linear:
    """Every third row comes twice, as does every other variable that gains nothing by a twin."""
    holds, counting = abs(model.matrix).T, _counting(model)
    exclusive = holds @ (counting & (model.row_upper == 1)) > 0
    covering = counting & (model.row_lower <= 1) & (model.row_upper == np.inf)
    only_covers = (holds @ ~covering == 0) & (model.costs >= 0)
    twins = np.flatnonzero(exclusive | only_covers | (model.upper == np.inf))[::2]
    model = _with_variables(
        model, model.matrix[:, twins], model.costs[twins], model.upper[twins], model.integer[twins]
    )
    return model.with_rows(model.matrix[::3], model.row_lower[::3], model.row_upper[::3])


def redundant(model: Linear) -> Linear:
    """Equations are two inequalities, neighbouring rows are also summed, and bounds are rows."""
    rows, lower, upper = model.matrix.tocsr(), model.row_lower, model.row_upper
    equal = lower == upper
    first = np.arange(0, model.num_items - 1, 2)
    sum_lower, sum_upper = lower[first] + lower[first + 1], upper[first] + upper[first + 1]
    binding = np.isfinite(sum_lower) | np.isfinite(sum_upper)
    sums = (rows[first] + rows[first + 1])[binding]
    bounded = np.isfinite(model.upper)
    bounds = sparse.csr_array(sparse.identity(model.num_sets))[bounded]
    return (
        replace(model, row_upper=np.where(equal, np.inf, upper))
        .with_rows(rows[equal], np.full(equal.sum(), -np.inf), upper[equal])
        .with_rows(sums, sum_lower[binding], sum_upper[binding])
        .with_rows(bounds, np.full(bounded.sum(), -np.inf), model.upper[bounded])
    )


def penalties(model: Linear) -> Linear:
    """Each demand may be missed at a huge price. Without demands, each ceiling may be passed."""
    soft, sign = model.row_lower > 0, 1.0
    if not soft.any():
        soft, sign = np.isfinite(model.row_upper), -1.0
    count = int(soft.sum())
    slacks = sign * sparse.csc_array(sparse.identity(model.num_items))[:, soft]
    costs, upper = np.full(count, PENALTY), np.full(count, np.inf)
    return _with_variables(model, slacks, costs, upper, np.ones(count, bool))


# Each gives None for a model that offers no occasion for it.
WRITINGS: dict[str, Callable[[Linear], Linear | None]] = {
    "plain": lambda model: model,
    "pairs": pairs,
    "duplicates": duplicates,
    "redundant": redundant,
    "penalties": penalties,
}


def _counting(model: Linear) -> NDArray[np.bool_]:
    """The rows that are plain sums of binary variables."""
    entries = model.matrix.tocoo()
    odd = (entries.data != 1) | ~(model.integer & (model.upper == 1))[entries.col]
    return ~np.isin(np.arange(model.num_items), entries.row[odd])


def _only_rows(model: Linear, keep: NDArray[np.bool_]) -> Linear:
    lower, upper = model.row_lower[keep], model.row_upper[keep]
    return replace(model, matrix=model.matrix[keep], row_lower=lower, row_upper=upper)


def _with_variables(
    model: Linear, columns: Any, costs: Floats, upper: Floats, integer: NDArray[np.bool_]
) -> Linear:
    return replace(
        model,
        matrix=sparse.hstack([model.matrix, columns], format="csc"),
        costs=np.concatenate((model.costs, costs)),
        lower=np.concatenate((model.lower, np.zeros(len(costs)))),
        upper=np.concatenate((model.upper, upper)),
        integer=np.concatenate((model.integer, integer)),
    )
