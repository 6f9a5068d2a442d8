"""setpart.core, the layer with no labels. Its refusals are tested beside those of Problem."""

import array

import pytest

from setpart import core
from tests.helpers.generators import RULES, small_case
from tests.helpers.oracles import brute_force_optimum, objective_of

INDPTR, INDICES = array.array("i", [0, 2, 3, 6]), array.array("q", [0, 1, 2, 0, 1, 2])
COSTS = array.array("d", [4, 3, 8])


@pytest.mark.parametrize("wrap", [lambda values: values, memoryview])
def test_buffers_in_and_memoryviews_out(wrap):
    arrays = [wrap(values) for values in (INDPTR, INDICES, COSTS)]
    status, selected, objective, bound = core.solve(*arrays, num_items=3)
    assert (status, selected.tolist(), objective, bound) == ("optimal", [0, 1], 7, 7)
    assert isinstance(selected, memoryview)

    value, flow = core.network_bound(*arrays, num_items=3)
    assert (value, flow.tolist()) == (pytest.approx(4 + 8 / 3), [2, 0, 1])
    assert isinstance(flow, memoryview)


def test_no_solution_and_the_empty_solution_differ():
    assert core.solve(INDPTR, INDICES, num_items=4) == ("infeasible", None, None, None)
    assert core.solve(INDPTR, INDICES, num_items=4, lower=0)[1].tolist() == []


@pytest.mark.parametrize("rule", RULES)
def test_every_rule_reaches_the_solver(rule):
    for seed in range(15):
        case = small_case(seed, rule)
        problem = case.problem()
        _, selected, objective, _ = core.solve(
            *problem._arrays(), num_items=case.num_items, **problem._rules()
        )
        assert objective == brute_force_optimum(case)
        assert selected is None or objective_of(case, selected) == objective
