"""The linear relaxation against HiGHS, and against the conditions that prove it right."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import setpart
from tests.helpers.generators import RULES, endless_problem, planted_case, small_case
from tests.helpers.oracles import highs_optimum

TOLERANCE = 1e-6


def assert_is_optimal(case, relaxation):
    """x is feasible and complementary to the duals, which proves both optimal."""
    matrix, lower, upper = case.rows()
    x, duals = relaxation.x, np.append(relaxation.duals, relaxation.count_dual)
    counts = matrix @ x
    assert np.all((x >= -TOLERANCE) & (x <= 1 + TOLERANCE))
    assert np.all((counts >= lower - TOLERANCE) & (counts <= upper + TOLERANCE))
    assert relaxation.objective == pytest.approx(x @ case.costs + case.offset, abs=TOLERANCE)
    assert relaxation.reduced_costs == pytest.approx(case.costs - duals @ matrix, abs=TOLERANCE)

    sign = -1 if case.maximize else 1
    duals, reduced_costs = sign * duals, sign * relaxation.reduced_costs
    assert np.all(np.abs(counts - lower)[duals > TOLERANCE] < TOLERANCE)
    assert np.all(np.abs(counts - upper)[duals < -TOLERANCE] < TOLERANCE)
    assert np.all(x[reduced_costs > TOLERANCE] < TOLERANCE)
    assert np.all(x[reduced_costs < -TOLERANCE] > 1 - TOLERANCE)

    # Where an item already holds a set to 1, no bound on x may soak up dual value.
    is_held = matrix[:-1][upper[:-1] <= 1].any(axis=0)
    assert np.all(reduced_costs[is_held] >= -TOLERANCE)


def assert_proves_infeasible(case, relaxation):
    """The limits demand more of the ray than all of the sets together can give."""
    matrix, lower, upper = case.rows()
    ray = np.append(relaxation.ray, relaxation.count_ray)
    demanded = ray[ray > 0] @ lower[ray > 0] + ray[ray < 0] @ upper[ray < 0]
    gains = ray @ matrix
    scale = np.abs(ray).max()
    assert demanded > np.maximum(gains, 0).sum() + TOLERANCE * scale
    is_held = matrix[:-1][upper[:-1] <= 1].any(axis=0)
    assert np.all(gains[is_held] <= TOLERANCE * scale)


def assert_is_right(case, relaxation):
    if relaxation.status == "infeasible":
        assert_proves_infeasible(case, relaxation)
        assert (relaxation.objective, relaxation.x, relaxation.duals) == (None, None, None)
    else:
        assert relaxation.status == "optimal"
        assert relaxation.ray is None
        assert_is_optimal(case, relaxation)


@pytest.mark.parametrize("costs", ["integer", "negative", "tied", "zero", "fractional"])
@pytest.mark.parametrize("rule", RULES)
def test_every_answer_carries_its_proof(rule, costs):
    for seed in range(30):
        case = small_case(seed, rule, costs, max_items=10, max_sets=20)
        assert_is_right(case, setpart.relax(case.problem()))


@pytest.mark.parametrize("rule", RULES)
def test_the_objective_is_that_of_highs(rule):
    cases = [small_case(seed, rule, "negative") for seed in range(10)]
    for case in [*cases, planted_case(0, 60, 200, rule), planted_case(1, 20, 3000, rule)]:
        relaxation = setpart.relax(case.problem())
        assert relaxation.objective == pytest.approx(highs_optimum(case, integral=False), abs=1e-6)
        assert_is_right(case, relaxation)


@pytest.mark.parametrize("scale", [1e-40, 1e80])
def test_the_scale_of_the_costs_does_not_matter(scale):
    case = planted_case(0)
    scaled = replace(case, costs=[cost * scale for cost in case.costs])
    expected = setpart.relax(case.problem()).objective
    assert setpart.relax(scaled.problem()).objective / scale == pytest.approx(expected)


def test_the_duals_lift_the_network_bound_to_the_relaxation():
    problem = planted_case(0).problem()
    relaxation = setpart.relax(problem)
    lifted = setpart.network_bound(problem, relaxation.duals).value
    assert setpart.network_bound(problem).value < lifted == pytest.approx(relaxation.objective)


@pytest.mark.parametrize("rule", RULES)
def test_warm_starts_as_sets_are_added(rule):
    whole = planted_case(2, rule=rule)
    problem, relaxation = replace(whole, sets=[], costs=[]).problem(), None
    for end in range(10, 151, 10):
        problem = problem.extended(whole.sets[end - 10 : end], whole.costs[end - 10 : end])
        relaxation = setpart.relax(problem, start=relaxation)
        assert_is_right(replace(whole, sets=whole.sets[:end], costs=whole.costs[:end]), relaxation)
    assert relaxation.status == "optimal"


def test_a_start_from_other_sets_and_rules_is_only_a_hint():
    for seed, rule in enumerate(RULES):
        start = setpart.relax(planted_case(seed, num_sets=400, rule=rule).problem())
        case = planted_case(seed + 10, num_sets=60, rule=RULES[seed - 1])
        assert_is_right(case, setpart.relax(case.problem(), start=start))


@pytest.mark.parametrize("sets", [[["a", "b"], ["b", "c"], ["a", "c"]], [["a", "b"], ["b", "c"]]])
def test_a_pickled_relaxation_is_the_same_and_still_a_start(sets):
    problem = setpart.Problem(sets)
    relaxation = setpart.relax(problem)
    twin = pickle.loads(pickle.dumps(relaxation))
    np.testing.assert_equal(vars(twin), vars(relaxation))
    assert setpart.relax(problem.extended([["a", "b", "c"]]), start=twin).objective == 1


@pytest.mark.parametrize(
    "other", [setpart.Problem([["a", "z"]]), setpart.Problem.from_csc([0, 1], [0], num_items=1)]
)
def test_a_start_with_other_items_is_refused(other):
    with pytest.raises(setpart.InputError, match="other items"):
        setpart.relax(setpart.Problem([["a", "b"]]), start=setpart.relax(other))


def test_a_start_that_is_no_relaxation_is_refused():
    with pytest.raises(setpart.InputError, match="start must be a result of relax"):
        setpart.relax(setpart.Problem([["a"]]), start=[0])


def test_the_time_limit():
    relaxation = setpart.relax(endless_problem(), time_limit=0)
    assert (relaxation.status, relaxation.objective, relaxation.x) == ("time_limit", None, None)
