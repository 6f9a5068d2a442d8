"""setpart.milp beside scipy.optimize.milp, on the same arguments."""

import inspect

import numpy as np
import pytest
import scipy.optimize
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

import setpart
from tests.helpers.generators import RULES, endless_sets, small_case
from tests.helpers.linear import KINDS, close_to, judged

A = np.array([[1, 0, 1, 0], [1, 0, 1, 1], [0, 1, 1, 0]])
BASE = {"c": [4, 3, 8, -1], "integrality": 1, "bounds": (0, 1), "constraints": (A, 1, 1)}


def both(**changes):
    arguments = BASE | changes
    return setpart.milp(**arguments), scipy.optimize.milp(**arguments)


def assert_alike(ours, theirs):
    assert (type(ours), ours.keys()) == (type(theirs), theirs.keys())
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    assert ours.message.partition("(")[0] == theirs.message.partition("(")[0]
    assert {key: type(value) for key, value in ours.items()} == {
        key: type(value) for key, value in theirs.items()
    }
    if theirs.x is not None:
        assert (ours.x.shape, ours.x.dtype) == (theirs.x.shape, theirs.x.dtype)
    if theirs.status == 0:
        assert ours.fun == pytest.approx(theirs.fun)
        assert ours.fun - 1e-9 * max(abs(ours.fun), 1) <= ours.mip_dual_bound <= ours.fun
        assert ours.mip_gap == 0


def test_the_signature():
    def shape(function):
        parameters = inspect.signature(function).parameters.values()
        return [(each.name, each.kind, each.default) for each in parameters]

    assert shape(setpart.milp) == shape(scipy.optimize.milp)


@pytest.mark.parametrize("rule", RULES)
def test_random_models_with_scaled_rows(rule):
    for seed in range(25):
        case = small_case(seed, rule, ["negative", "fractional"][seed % 2])
        matrix, lower, upper = case.rows()
        scale = np.random.default_rng(seed).choice([1, 2, -1, 0.1], len(lower))
        limits = np.sort([scale * lower, scale * upper], axis=0)
        ours, theirs = both(c=case.costs, constraints=(scale[:, None] * matrix, *limits))
        assert_alike(ours, theirs)
        if ours.success:
            assert set(ours.x) <= {0, 1}
            assert np.all((lower <= matrix @ ours.x) & (matrix @ ours.x <= upper))
            assert ours.fun == pytest.approx(np.dot(case.costs, ours.x))


@pytest.mark.parametrize(
    "changes",
    [
        {"constraints": LinearConstraint(sparse.csr_array(A), 1, 1)},
        {"constraints": LinearConstraint(sparse.coo_matrix(A.astype(bool)), 1, np.inf)},
        {"constraints": LinearConstraint(sparse.coo_array(([0.5, 0.5], ([0, 0], [3, 3]))), ub=0)},
        {"constraints": [LinearConstraint(row, 1, 1) for row in A]},
        {"constraints": [(A[:2], 1, 1), LinearConstraint(A[2], lb=1)]},
        {"constraints": [(A, 1, 1), (np.ones(4), 0, 1)]},
        {"constraints": [(A, 1, 1), ([1, 2, 3, 4], -np.inf, np.inf)]},
        {"constraints": (2 * A, 1, 1)},
        {"constraints": None},
        {"constraints": []},
        {"bounds": None},
        {"bounds": Bounds([0, 0, 1, 0], 1)},
        {"bounds": ([0, 0, 0, 2], [1, 1, 1, 2]), "constraints": (A, 1, 3)},
        {"bounds": ([0, 0, 0, 1], [1, 1, 1, 0])},
        {"bounds": (-0.5, 1.5)},
        {"bounds": (0, [1, 1, 1, 0]), "integrality": [1, 1, 1, 0]},
        {"bounds": (1, 1), "integrality": 3},
        {"integrality": np.ones(4)},
        {"integrality": True},
        {"c": -2, "constraints": None},
        {"options": {"presolve": False, "time_limit": 60, "node_limit": None, "disp": False}},
    ],
    ids=range(21),
)
def test_each_form_of_argument(changes):
    ours, theirs = both(**changes)
    assert_alike(ours, theirs)
    assert ours.x == pytest.approx(theirs.x)


@pytest.mark.parametrize(
    "changes",
    [
        {"c": []},
        {"c": [1, 2, 3, np.nan]},
        {"c": np.ones((2, 2))},
        {"c": sparse.csr_array(np.ones((1, 4)))},
        {"integrality": [1, 1]},
        {"integrality": 4},
        {"bounds": 1},
        {"bounds": ([0, 0], [1, 1])},
        {"constraints": 5},
        {"constraints": (A.T, 1, 1)},
        {"constraints": [(A, [1, 1], 1)]},
    ],
    ids=range(11),
)
def test_what_scipy_refuses_is_refused(changes):
    for milp in (scipy.optimize.milp, setpart.milp):
        with pytest.raises(ValueError, match=f"`{next(iter(changes))}|shape of `A`"):
            milp(**BASE | changes)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_model_has_the_outcome_of_highs(kind):
    for seed in range(20):
        case, verdict = judged(kind, seed)
        sign = -1 if case.maximize else 1
        ours = setpart.milp(
            sign * np.array(case.costs),
            integrality=case.integer(),
            bounds=case.bounds(),
            constraints=case.arrays(),
        )
        assert ours.status == {"optimal": 0, "infeasible": 2, "unbounded": 3}[verdict.status]
        if ours.success:
            assert sign * ours.fun + case.offset == close_to(verdict.objective)
            assert np.dot(case.costs, ours.x) + case.offset == close_to(verdict.objective)


def test_an_unbounded_model_ends_as_in_scipy():
    ours, theirs = both(constraints=None, bounds=None, integrality=0)
    assert (ours.status, ours.success, ours.x) == (theirs.status, theirs.success, None)
    assert ours.message.partition("(")[0] == theirs.message.partition("(")[0]


def test_a_variable_with_a_gap_is_refused():
    with pytest.raises(setpart.InputError, match="variable 2 is semi-continuous"):
        setpart.milp(**BASE | {"integrality": [1, 1, 2, 1], "bounds": ([0, 0, 2, 0], 3)})


def endless(**options):
    sets = endless_sets()
    matrix = sparse.csc_array(
        (np.ones(np.size(sets)), np.ravel(sets), len(sets[0]) * np.arange(len(sets) + 1))
    )
    third = (matrix[::3], 1, np.inf)  # as hard to prove, and quicker to start on
    return {"c": np.ones(len(sets)), "constraints": third, "options": options}


def test_no_time_at_all():
    assert_alike(*both(**endless(time_limit=0)))


@pytest.mark.parametrize(
    ("options", "status"),
    [({"time_limit": 0.5}, 1), ({"node_limit": 1}, 1), ({"mip_rel_gap": 0.9}, 0)],
)
def test_limits_have_the_codes_of_scipys_manual(options, status):
    result = setpart.milp(**BASE | endless(**options))
    assert (result.status, result.success) == (status, status == 0)
    if status == 0 or result.x is not None:
        assert result.mip_dual_bound < result.fun == result.x.sum()
        assert result.mip_gap == pytest.approx(1 - result.mip_dual_bound / result.fun)


def test_options_are_not_changed_or_dropped_in_silence(capsys):
    options = {"disp": True, "threads": 4}
    with pytest.warns(RuntimeWarning, match="Unrecognized options detected: {'threads'}"):
        setpart.milp(**BASE, options=options)
    assert options == {"disp": True, "threads": 4}
    assert "optimal" in capsys.readouterr().out
