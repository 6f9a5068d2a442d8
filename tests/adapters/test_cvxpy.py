"""setpart.cvxpy.Solver beside CVXPY's own HiGHS."""

import cvxpy as cp
import numpy as np
import pytest

import setpart
from setpart.cvxpy import Solver
from tests.helpers.layers import endless, in_cvxpy
from tests.helpers.linear import KINDS, assert_duals_prove, close_to, judged

pytestmark = pytest.mark.filterwarnings("ignore:Solution may be inaccurate")


@pytest.mark.parametrize("kind", KINDS)
def test_the_outcome_is_that_of_highs(kind):
    for seed in range(20 if kind in ("mixed", "open_ranges", "continuous") else 5):
        case, verdict = judged(kind, seed)
        problem, x, _ = in_cvxpy(case)
        value = problem.solve(solver=Solver())
        assert problem.status == verdict.status
        if verdict.status == "optimal":
            assert value == close_to(verdict.objective)
            assert problem.solution.opt_val == close_to(verdict.objective)
            assert all(each.violation().max() < 1e-6 for each in problem.constraints)
        else:
            assert x.value is None
            assert value == (
                np.inf if case.maximize == (verdict.status == "unbounded") else -np.inf
            )


def test_duals_prove_the_optimum():
    for seed in range(40):
        case, verdict = judged("continuous", seed)
        if verdict.status == "optimal":
            problem, _, blocks = in_cvxpy(case)
            problem.solve(solver=Solver())
            matrix = case.arrays()[0]
            duals = np.zeros(len(matrix))
            for rows, sign, block in blocks:
                duals[rows] += (-sign if case.maximize else sign) * block.dual_value
            assert_duals_prove(case, verdict.objective, duals, case.costs - duals @ matrix)


@pytest.mark.parametrize("maximize", [False, True])
def test_duals_have_the_signs_of_highs(maximize):
    def duals(solver):
        x = cp.Variable(4, nonneg=True)
        cost = np.array([2, -1, 1, 9]) @ x
        rules = [2 * x[0] + 2 * x[3] >= 6, 2 * x[1] + x[3] <= 5, x[2] - x[0] == 1]
        cp.Problem(cp.Maximize(-cost) if maximize else cp.Minimize(cost), rules).solve(solver)
        return [float(rule.dual_value) for rule in rules]

    assert duals(Solver()) == pytest.approx(duals(cp.HIGHS))
    assert duals(Solver()) == pytest.approx([1.5, 0.5, -1])


def test_an_infeasible_linear_problem_has_a_certificate():
    x = cp.Variable(2)
    rules = [x[0] + 2 * x[1] >= 4, x <= 1]
    assert cp.Problem(cp.Minimize(0), rules).solve(solver=Solver()) == np.inf
    scale = rules[0].dual_value
    assert scale > 0
    assert rules[1].dual_value == pytest.approx([scale, 2 * scale])


def test_atoms_matrices_and_parameters():
    rng = np.random.default_rng(1)
    assigned, spare = cp.Variable((3, 5), boolean=True), cp.Variable(integer=True)
    times = cp.Parameter((3, 5))
    loads = cp.sum(cp.multiply(times, assigned), axis=1)
    goal = cp.Minimize(cp.max(loads) + cp.abs(spare - 2.4) + cp.norm1(loads - 9))
    ours, theirs = (cp.Problem(goal, [cp.sum(assigned, axis=0) == 1]) for _ in range(2))
    for _ in range(4):
        times.value = rng.integers(1, 20, (3, 5))
        assert ours.solve(solver=Solver()) == pytest.approx(theirs.solve(solver=cp.HIGHS))
    assert ours.solver_stats.solver_name == "SETPART"


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({"time_limit": 0.5}, "user_limit"),
        ({"node_limit": 1}, "user_limit"),
        ({"gap": 0.9, "threads": 2}, "optimal"),
        ({"mip_rel_gap": 0.9}, "optimal"),
        ({"abs_gap": 200}, "optimal"),
    ],
)
def test_limits_with_a_solution(options, status):
    problem, x, _ = in_cvxpy(endless())
    problem.solve(solver=Solver(), gap=1)
    assert problem.solve(solver=Solver(), **options) == x.value.sum()
    assert problem.status == status
    assert problem.constraints[0].violation().max() == 0


def test_a_limit_with_no_solution_and_a_warm_start():
    problem, x, _ = in_cvxpy(endless())
    problem.solve(solver=cp.HIGHS, time_limit=0.0)
    theirs = problem.status
    problem.solve(solver=Solver(), time_limit=0)
    assert problem.status == theirs == "user_limit"
    assert np.isnan(x.value).all()
    first = problem.solve(solver=Solver(), gap=1)
    assert problem.solve(solver=Solver(), time_limit=0) == first
    assert np.isnan(problem.solve(solver=Solver(), time_limit=0, warm_start=False))


def test_what_is_not_supported_is_never_passed_over_in_silence():
    x = cp.Variable(2, integer=True)
    with pytest.raises(cp.SolverError, match="SETPART cannot solve"):
        cp.Problem(cp.Minimize(cp.sum_squares(x))).solve(solver=Solver())
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [x >= 1])
    with pytest.warns(RuntimeWarning, match="setpart ignores cuts"):
        problem.solve(solver=Solver(), cuts=False)
    with pytest.raises(setpart.InputError, match="time_limit must be 0 or more") as caught:
        problem.solve(solver=Solver(), time_limit=-1)
    assert isinstance(caught.value, cp.SolverError)
