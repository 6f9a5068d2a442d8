"""Limits, uses and divisible sets as a caller gives them, changes them and reads them back."""

import math
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import setpart
from setpart import InputError, Limit, Problem

SHIFTS = {"early": ["am"], "late": ["pm"], "long": ["am", "pm"]}
PAY, HOURS = [5, 6, 9], {"early": 4, "late": 4, "long": 9}
DEMAND = {"am": 3, "pm": 2}


def staffing(**changes):
    rules = {"max_uses": None, "limits": {"hours": Limit(HOURS, upper=21)}} | changes
    return Problem(SHIFTS, PAY, lower=DEMAND, upper=None, **rules)


def plan(problem, **options):
    result = setpart.solve(problem, **options)
    return dict(zip(result.names, result.uses.tolist(), strict=True))


def rules_of(problem):
    arrays = ("costs", "lower", "upper", "min_uses", "max_uses", "divisible")
    return {
        **{name: getattr(problem, name).tolist() for name in arrays},
        **{name: getattr(problem, name) for name in ("min_sets", "max_sets", "maximize", "offset")},
        "sets": list(problem.sets),
        "limits": {k: (v.weights.tolist(), v.lower, v.upper) for k, v in problem.limits.items()},
    }


def test_a_result_has_uses_totals_and_covering():
    result = setpart.solve(staffing(), num_solutions=2)
    assert (result.status, result.objective) == ("optimal", 25)
    assert (result.names, result.uses.tolist()) == (["early", "late", "long"], [2, 1, 1])
    assert result.totals == {"hours": 21}
    assert result.covering == {"am": ["early", "long"], "pm": ["late", "long"]}
    assert [each.uses.tolist() for each in result.solutions] == [[2, 1, 1], [3, 2]]
    assert "uses" in result._repr_html_()


def test_a_plain_result_has_them_too():
    result = setpart.solve(Problem(SHIFTS, PAY, items=["am", "pm", "night"], lower={"night": 0}))
    assert (result.uses.tolist(), result.totals) == ([1], {})
    assert result.covering == {"am": ["long"], "pm": ["long"], "night": []}
    none = setpart.solve(staffing(max_uses=1))
    assert (none.uses, none.totals, none.covering) == (None, None, None)
    assert "'am' must be covered 3 times but is in only 2 sets" in none.message


@pytest.mark.parametrize(
    "weights",
    [[4, 4, 9], np.array([4, 4, 9], np.int8), pd.Series(HOURS)[::-1], iter([4, 4.0, 9]), HOURS],
    ids=["list", "array", "series", "iterator", "mapping"],
)
def test_each_form_of_weights(weights):
    assert rules_of(staffing(limits={"hours": Limit(weights, upper=21)})) == rules_of(staffing())


def test_each_constructor_takes_the_keywords():
    rules = {"lower": [3, 2], "upper": None, "max_uses": {2: 5}, "min_uses": [0, -1, None]}
    rules |= {"divisible": {1: True}, "limits": {"hours": Limit({0: 4, 2: 9}, lower=1.5)}}
    listed = Problem([[0], [1], [0, 1]], PAY, **rules)
    csc = Problem.from_csc([0, 1, 2, 4], [0, 1, 0, 1], PAY, num_items=2, **rules)
    matrix = Problem.from_matrix([[1, 0, 1], [0, 1, 1]], PAY, **rules)
    assert rules_of(listed) == rules_of(csc) == rules_of(matrix)
    assert rules_of(listed) == {
        **{"costs": PAY, "lower": [3, 2], "upper": [math.inf] * 2, "sets": [(0,), (1,), (0, 1)]},
        **{"min_uses": [0, -1, -math.inf], "max_uses": [1, 1, 5]},
        **{"divisible": [False, True, False], "limits": {"hours": ([4, 0, 9], 1.5, None)}},
        **{"min_sets": 0, "max_sets": None, "maximize": False, "offset": 0},
    }


def test_what_is_read_back_builds_the_same_problem_and_cannot_be_changed():
    problem = staffing(min_uses={"late": 1}, divisible={"long": True}, max_sets=9, offset=2)
    names = ("items", "lower", "upper", "min_sets", "max_sets", "maximize", "offset")
    names += ("min_uses", "max_uses", "divisible", "limits")
    again = Problem(problem.sets, problem.costs, **{name: getattr(problem, name) for name in names})
    assert rules_of(again) == rules_of(problem)
    assert (problem.sets[-1], problem.sets[:1]) == (("am", "pm"), [("am",)])
    for name in ("lower", "upper", "min_uses", "max_uses", "divisible"):
        assert not getattr(problem, name).flags.writeable
    assert not problem.limits["hours"].weights.flags.writeable


def test_the_input_is_copied():
    weights, most = np.array([4.0, 4, 9]), np.array([9.0, 9, 9])
    problem = staffing(limits={"hours": Limit(weights, upper=21)}, max_uses=most)
    before = rules_of(problem)
    weights[:] = most[:] = 0
    assert rules_of(problem) == before


def test_replace_forces_forbids_and_prices_again():
    problem = staffing()
    before = rules_of(problem)
    assert plan(problem.replace(max_uses={"long": 0})) == {"early": 3, "late": 2}
    assert plan(problem.replace(costs={"long": 20})) == {"early": 3, "late": 2}
    assert plan(problem.replace(limits=None)) == {"early": 1, "long": 2}
    assert plan(problem.replace(lower={"am": 0})) == {"late": 2}
    assert setpart.solve(problem.replace(min_uses={"long": 2})).status == "infeasible"
    assert rules_of(problem.replace()) == rules_of(problem) == before
    with pytest.raises(TypeError, match="unexpected keyword argument 'items'"):
        problem.replace(items=["am"])


def test_replace_shares_the_sets_and_outlives_their_owner():
    problem = staffing()
    other = problem.replace(offset=1).replace(offset=2)
    assert np.shares_memory(problem._arrays()[1], other._arrays()[1])
    del problem
    assert setpart.solve(other).objective == 27


def test_extended_takes_weights_and_keeps_a_common_range():
    problem = staffing().extended({"split": ["am", "pm"]}, [8], weights={"hours": [8]})
    assert problem.max_uses.tolist() == [math.inf] * 4
    assert plan(problem) == {"early": 1, "split": 2}
    capped = staffing().extended({"split": ["am", "pm"]}, [8], max_uses=1)
    assert capped.limits["hours"].weights.tolist() == [4, 4, 9, 0]
    assert plan(capped) == {"early": 1, "long": 1, "split": 1}
    with pytest.raises(InputError, match="weights names 'pay', which is not one of the limits"):
        staffing().extended([["am"]], weights={"pay": [1]})


def test_a_start_may_be_a_mapping_a_result_or_a_solution():
    problem = staffing()
    assert plan(problem, start={0: 3, 1: 2, 2: 0}, time_limit=0) == {"early": 3, "late": 2}
    best = setpart.solve(problem)
    for start in (best, best.solutions[0]):
        assert setpart.solve(problem, start=start, time_limit=0).objective == 25
    assert setpart.solve(problem, start=setpart.solve(staffing(max_uses=1))).objective == 25
    with pytest.raises(InputError, match="start gives limit 'hours' a total of 27"):
        setpart.solve(problem, start={2: 3})


@pytest.mark.parametrize(
    ("selected", "uses", "message"),
    [
        ([2], [3], "gives limit 'hours' a total of 27, but it must be at most 21"),
        ([0, 1], [3, 1], "covers item 'pm' once, but must cover it at least twice"),
        ([0, 1], [3, 2.5], "uses set 'late' 2.5 times, but must use it a whole number of times"),
        ([0, 1], [-1, 2], "uses set 'early' -1 times, but must use it 0 times or more"),
        ([0, 1], [3, math.nan], "uses set 'late' nan times"),
        ([0, 1], [3], "selected has 2 positions, but uses has 1"),
    ],
)
def test_check_names_what_is_broken(selected, uses, message):
    assert staffing().check([0, 1], [3, 2]) == 27
    with pytest.raises(InputError, match=message):
        staffing().check(selected, uses)


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        (Limit([1, math.nan, 1]), "weight of set 'late' in limit 'hours' must be finite"),
        (Limit({"long": math.inf}), "weight of set 'long' in limit 'hours' must be finite"),
        (Limit([1e101, 0, 0]), "set 'early' in limit 'hours' must be finite, and at most 1e100"),
        (Limit([1, "2", 3]), "for set 'late', the weight in limit 'hours' must be a number"),
        (Limit([1, None, 3]), "for set 'late', the weight in limit 'hours' must be a number"),
        (Limit([1, 2]), "limit 'hours' has 2 values, but there are 3 sets"),
        (Limit({"night": 1}), "limit 'hours' names 'night', which is not one of the sets"),
        (Limit(4), "weights of limit 'hours' must be one per set, not 4"),
        (Limit(HOURS, lower=2, upper=1), "ends of limit 'hours' must satisfy lower <= upper"),
        (Limit(HOURS, upper=math.nan), "ends of limit 'hours'"),
        (Limit(HOURS, lower=math.inf), "ends of limit 'hours'"),
        (Limit(HOURS, upper="21"), "upper end of limit 'hours' must be a number"),
        ((HOURS, 21), "limit 'hours' must be a setpart.Limit"),
    ],
)
def test_a_bad_limit_is_refused_by_name(limit, message):
    with pytest.raises(InputError, match=message):
        staffing(limits={"fine": Limit(HOURS), "hours": limit})


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"limits": [Limit(HOURS)]}, "limits must map a limit's name to a setpart.Limit"),
        ({"min_uses": {"late": 3}, "max_uses": 2}, "uses of set 'late' must satisfy min_uses <="),
        ({"max_uses": [1, math.nan, 1]}, "uses of set 'late'"),
        ({"max_uses": {"night": 1}}, "max_uses names 'night', which is not one of the sets"),
        ({"max_uses": [1, 2]}, "max_uses has 2 values, but there are 3 sets"),
        ({"max_uses": "any"}, "max_uses must be a number"),
        ({"divisible": [0, 2, 1]}, "for set 'late', divisible must be True or False"),
    ],
)
def test_bad_uses_are_refused_by_name(rules, message):
    for make in (staffing, staffing().replace):
        with pytest.raises(InputError, match=message):
            make(**rules)


def test_a_matrix_with_other_numbers_is_pointed_to_limits():
    with pytest.raises(InputError, match=r"must be 0 or 1.*limits="):
        Problem.from_matrix([[2, 0], [1, 1]])


def test_a_billion_uses_cost_no_more_memory_than_two():
    tracemalloc.start()
    problem = Problem(SHIFTS, PAY, lower={"am": 10**9, "pm": 10**9 - 7}, upper=None, max_uses=10**9)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10**6
    assert plan(problem, memory_limit=10**7) == {"early": 7, "long": 10**9 - 7}


def test_unbounded_comes_with_a_solution_and_no_bound():
    problem = staffing(maximize=True, limits=None)
    result = setpart.solve(problem)
    assert (result.status, result.bound) == ("unbounded", None)
    assert problem.check(result.selected, result.uses) == result.objective
    assert "improved without end" in result.message
    assert setpart.relax(problem).status == "unbounded"


def test_a_ray_without_a_solution_is_infeasible():
    half = {"half": Limit([0, 2], lower=1, upper=1)}
    problem = Problem([[], []], [-1, 0], max_uses=[None, 1], limits=half)
    assert setpart.solve(problem).status == "infeasible"


def test_a_range_that_holds_no_whole_number():
    problem = staffing(min_uses={"late": 0.2}, max_uses={"late": 0.8, "early": 9, "long": 9})
    assert setpart.solve(problem).status == "infeasible"
    assert "min_uses and max_uses of set 'late'" in str(setpart.explain(problem))


def test_explain_names_the_limit():
    why = setpart.explain(staffing(limits={"pay": Limit(PAY), "hours": Limit(HOURS, upper=11)}))
    assert (why.items, why.limits, why.minimal) == (["am"], ["hours"], True)
    assert "item 'am' cannot be covered at least 3 times within limit 'hours'" in str(why)


@pytest.mark.parametrize(
    "call",
    [setpart.network_bound, setpart.flow_network, lambda p: setpart.solve(p, method="network")],
)
@pytest.mark.parametrize("rules", [{"max_uses": 1}, {"limits": None}])
def test_the_network_refuses_what_it_cannot_hold(call, rules):
    with pytest.raises(InputError, match="network"):
        call(staffing(**rules))


def test_pickles_keep_everything():
    problem = staffing(min_uses={"late": 1}, divisible={"long": True})
    assert rules_of(pickle.loads(pickle.dumps(problem))) == rules_of(problem)
    result = setpart.solve(problem)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.totals, copy.covering) == (result.totals, result.covering)
    assert copy.uses.tolist() == result.uses.tolist()
    relaxation = pickle.loads(
        pickle.dumps(setpart.relax(staffing(limits={"h": Limit(HOURS, upper=21.5)})))
    )
    assert relaxation.limit_duals.tolist() == [pytest.approx(-2)]
    limits = pickle.loads(pickle.dumps(problem.limits))
    assert rules_of(problem.replace(limits=limits)) == rules_of(problem)


def test_the_summary_mentions_uses_and_limits():
    assert "each set used any number of times, within 1 limit" in repr(staffing())
