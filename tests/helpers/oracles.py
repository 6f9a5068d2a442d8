"""Answers worked out without setpart, and the checks that hold a result against them."""

import math
import warnings

import numpy as np
import pytest
import scipy.optimize

# On problems as small as the tests', these take HiGHS longer than its proof does.
SLOW_HEURISTICS = [
    f"mip_heuristic_run_{name}"
    for name in ("feasibility_jump", "rens", "rins", "root_reduced_cost")
]


def objective_of(case, selected):
    """Exact, and then rounded once."""
    return math.fsum([case.offset, *(case.costs[at] for at in selected)])


def is_solution(case, selected):
    matrix, lower, upper = case.rows()
    counts = matrix[:, list(selected)].sum(axis=1)
    is_distinct = len(set(selected)) == len(selected)
    return is_distinct and bool(np.all((lower <= counts) & (counts <= upper)))


def feasible_choices(case):
    """A row of zeros and ones for each solution, found by trying every subset of the sets."""
    matrix, lower, upper = case.rows()
    num_sets = len(case.sets)
    choices = (np.arange(2**num_sets)[:, None] >> np.arange(num_sets)) & 1
    counts = choices @ matrix.T
    return choices[np.all((lower <= counts) & (counts <= upper), axis=1)]


def brute_force(case, keep=None):
    """The `keep` best solutions, or all, best first, as (objective, positions)."""
    choices = feasible_choices(case)
    sign = -1 if case.maximize else 1
    order = np.argsort(sign * (choices @ np.array(case.costs, float)), kind="stable")[:keep]
    selections = [tuple(np.flatnonzero(choice).tolist()) for choice in choices[order]]
    return [(objective_of(case, selected), selected) for selected in selections]


def _highs(case, integral):
    sign = -1 if case.maximize else 1
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Unrecognized options")
        answer = scipy.optimize.milp(
            sign * np.array(case.costs, float),
            constraints=scipy.optimize.LinearConstraint(*case.rows()),
            integrality=int(integral),
            bounds=(0, 1),
            options={"mip_rel_gap": 0, **dict.fromkeys(SLOW_HEURISTICS, False)},
        )
    assert answer.status in (0, 2), answer.message
    return None if answer.status == 2 else answer


def highs_selection(case):
    """The positions of an optimal selection, or None if there is none."""
    answer = _highs(case, integral=True)
    return None if answer is None else np.flatnonzero(answer.x > 0.5).tolist()


def highs_optimum(case, integral=True):
    """The optimum of the problem or of its linear relaxation, or None if there is none."""
    answer = _highs(case, integral)
    if answer is None:
        return None
    if integral:
        return objective_of(case, np.flatnonzero(answer.x > 0.5))
    return (-answer.fun if case.maximize else answer.fun) + case.offset


def promised(case, value):
    """`value` with the tolerance that setpart promises: none for integer costs, else 1e-9."""
    if all(isinstance(cost, int) for cost in case.costs):
        return value
    return pytest.approx(value, rel=1e-9, abs=0)


def largest_shortfall(case, optimum):
    """How far the proved bound of an optimal result may lie from its objective."""
    if all(isinstance(cost, int) for cost in case.costs) and abs(optimum) < 2**53:
        return 0
    smallest = min((abs(cost) for cost in case.costs if cost), default=0)
    return 1e-9 * max(abs(optimum), smallest)


def assert_sound(case, result, optimum):
    """What holds of any result, however the solve ended. `optimum` is None if there is none."""
    for solution in result.solutions:
        selected = solution.selected.tolist()
        assert selected == sorted(selected)
        assert is_solution(case, selected)
        assert solution.objective == promised(case, objective_of(case, selected))
    if result.solutions:
        assert result.selected.tolist() == result.solutions[0].selected.tolist()
        assert result.objective == result.solutions[0].objective
    else:
        assert (result.selected, result.names, result.objective) == (None, None, None)

    if result.status == "infeasible":
        assert optimum is None
    if result.status == "optimal":
        assert result.objective == promised(case, optimum)
        assert abs(result.bound - result.objective) <= largest_shortfall(case, optimum)
        assert result.gap == 0
    if optimum is not None and result.bound is not None:
        overshoot = optimum - result.bound if case.maximize else result.bound - optimum
        # Decimal costs are exact as they were typed, and the doubles differ from that by rounding.
        assert overshoot <= (1e-15 * abs(optimum) if result.bound == result.objective else 0)


def assert_proved(case, result, optimum):
    assert result.status == ("infeasible" if optimum is None else "optimal")
    assert_sound(case, result, optimum)


def brute_force_optimum(case):
    best = brute_force(case, keep=1)
    return best[0][0] if best else None
