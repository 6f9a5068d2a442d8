"""solve_by_pricing, against brute force and against a solve over the full list."""

import itertools
import math
import pickle
import threading
from dataclasses import replace

import pytest

import setpart
from tests.helpers import exact, weighted
from tests.helpers.generators import planted_case


def listed(offers):
    """An exhaustive pricer over a list."""
    return lambda prices: (each for each in offers if prices.reduced_cost(*each) < prices.threshold)


def hidden(case, shown, **rules):
    """A weighted case with only its first sets, and a pricer for them all."""
    limits = [(weights[:shown], *ends) for weights, *ends in case.limits]
    first = replace(case, sets=case.sets[:shown], costs=case.costs[:shown], limits=limits)
    offers = [
        (items, cost, {f"limit{row}": each[0][at] for row, each in enumerate(case.limits)})
        for at, (items, cost) in enumerate(zip(case.sets, case.costs, strict=True))
    ]
    return replace(first, uses=case.uses[:shown]).problem().replace(**rules), listed(offers)


def without_repeats(case, most):
    """At most seven sets that all differ, each with the same uses."""
    columns = zip(map(frozenset, case.sets), case.costs, *(w for w, *_ in case.limits), strict=True)
    kept = sorted({column: at for at, column in enumerate(columns)}.values())[:7]
    return replace(
        case,
        sets=[case.sets[at] for at in kept],
        costs=[case.costs[at] for at in kept],
        uses=[(0, most)] * len(kept),
        limits=[([weights[at] for at in kept], *ends) for weights, *ends in case.limits],
    )


@pytest.mark.parametrize("most", [1, 2])
def test_it_agrees_with_brute_force(most):
    statuses = set()
    for seed, limits in itertools.product(range(20), weighted.LIMITS):
        case = without_repeats(weighted.small_weighted(seed, limits), most)
        ranked, sign, seen = exact.every_solution(case), -1 if case.maximize else 1, []
        problem, pricer = hidden(case, seed % 3, max_uses=most)
        result = setpart.solve_by_pricing(problem, pricer, progress=seen.append)
        statuses.add((result.status, case.maximize))
        assert result.status == ("optimal" if ranked else "infeasible")
        if ranked:
            optimum = float(ranked[0][0])
            assert result.objective == pytest.approx(optimum) == result.bound
            assert result.problem.check(result.selected, result.uses) == result.objective
            assert all(sign * (now.bound - optimum) <= 1e-12 for now in seen if now.bound)
    assert statuses == set(itertools.product(("optimal", "infeasible"), (False, True)))


def planted(seed, rule="partition"):
    full = planted_case(seed, rule=rule).problem()
    offers = list(dict.fromkeys(zip(full.sets, full.costs.tolist(), strict=True)))
    rules = {"items": full.items, "lower": full.lower, "upper": full.upper}
    return full, setpart.Problem([], **rules, maximize=full.maximize), offers


@pytest.mark.parametrize("rule", ["partition", "cover"])
@pytest.mark.parametrize("seed", range(4))
def test_it_agrees_with_a_solve_over_the_full_list(seed, rule):
    full, empty, offers = planted(seed, rule)
    optimum = setpart.solve(full).objective
    result = setpart.solve_by_pricing(empty, listed(offers))
    assert (result.status, result.objective, result.gap) == ("optimal", optimum, 0)
    bounds = [bound for *_, bound in result.stats.history if bound is not None]
    assert bounds == sorted(bounds)
    rough = setpart.solve_by_pricing(empty, listed(offers), gap=0.02)
    assert rough.status == ("gap_limit" if rough.bound < rough.objective - 1e-6 else "optimal")
    assert rough.objective * 0.98 - 1e-6 <= rough.bound <= optimum <= rough.objective


def test_divisible_sets_give_the_relaxation():
    full, empty, offers = planted(1)
    result = setpart.solve_by_pricing(empty.replace(divisible=True), listed(offers))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(setpart.relax(full).objective)


def test_a_relaxation_with_a_solution_does_not_hide_that_there_is_none():
    pairs = [(pair, 1) for pair in itertools.combinations(range(5), 2)]
    problem = setpart.Problem([], items=range(5))
    result = setpart.solve_by_pricing(problem, listed(pairs))
    assert (result.status, result.bound, result.problem.num_sets) == ("infeasible", None, 10)
    assert setpart.solve_by_pricing(problem, listed([*pairs, ([0], 1e9)])).objective == 1e9 + 2
    assert setpart.solve_by_pricing(problem, listed(pairs), exhaustive=False).status == "unknown"


def test_an_endless_gain_is_unbounded():
    problem = setpart.Problem([], items=[0], upper=None, max_uses=None)
    assert setpart.solve_by_pricing(problem, listed([([0], -1)])).status == "unbounded"


def test_without_the_promise_nothing_is_proved():
    _, empty, offers = planted(0)
    seen = []
    result = setpart.solve_by_pricing(empty, listed(offers), exhaustive=False, progress=seen.append)
    assert (result.status, result.bound, result.gap) == ("feasible", None, None)
    assert result.problem.check(result.selected) == result.objective == seen[-1].objective
    assert {now.bound for now in seen} == {None}


def test_the_pricer_may_ignore_the_threshold_and_repeat_itself():
    full, empty, offers = planted(2)
    result = setpart.solve_by_pricing(empty, lambda _: offers * 2)
    assert result.objective == setpart.solve(full).objective
    assert result.problem.num_sets <= len(offers)


def test_new_sets_come_after_the_named_ones_and_the_result_pickles():
    problem = setpart.Problem({1: ["a"], 2: ["b"]}, [5, 5])
    result = pickle.loads(
        pickle.dumps(setpart.solve_by_pricing(problem, listed([(["a", "b"], 7)])))
    )
    assert (result.names, result.selected.tolist()) == ([("priced", 2)], [2])
    assert result.problem.sets[2] == ("a", "b")
    assert result.covering == {"a": result.names, "b": result.names}


def stopping_at(call, offers, stop):
    calls = itertools.count(1)

    def pricer(prices):
        if next(calls) == call:
            stop()
        return listed(offers)(prices)

    return pricer


def test_a_stop_at_any_call_leaves_a_solution_and_a_true_bound():
    full, empty, offers = planted(3)
    optimum = setpart.solve(full).objective
    problem = empty.extended([[item] for item in empty.items], [1000] * empty.num_items)
    bounds = []
    for call in itertools.count(1):
        cancel = threading.Event()
        pricer = stopping_at(call, offers, cancel.set)
        result = setpart.solve_by_pricing(problem, pricer, cancel=cancel)
        assert result.problem.check(result.selected) == result.objective >= optimum
        bounds.append(-math.inf if result.bound is None else result.bound)
        if result.status != "cancelled":
            break
    assert bounds == sorted(bounds)
    assert bounds[-1] == optimum
    assert len(set(bounds)) > 3


@pytest.mark.parametrize(("limit", "amount"), [("time_limit", 0.2), ("memory_limit", 2_000_000)])
def test_a_limit_stops_a_pricer_that_never_ends(limit, amount):
    problem, costs = setpart.Problem([[0], [1]]), itertools.count(0, -1)

    def pricer(_):
        return (([0], cost) for cost in costs)

    result = setpart.solve_by_pricing(problem, pricer, **{limit: amount})
    assert (result.status, result.bound) == (limit, None)
    assert result.problem.check(result.selected) == result.objective


@pytest.mark.parametrize(
    ("raised", "caught"), [(OSError, OSError), (KeyboardInterrupt, setpart.Interrupted)]
)
def test_an_error_in_the_pricer_comes_with_the_best_so_far(raised, caught):
    _, empty, offers = planted(0)
    problem = empty.extended([[item] for item in empty.items], [1000] * empty.num_items)

    def fail():
        raise raised

    with pytest.raises(caught) as error:
        setpart.solve_by_pricing(problem, stopping_at(4, offers, fail))
    result = error.value.result
    assert result.status == "cancelled"
    assert result.problem.check(result.selected) == result.objective


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ((["a", "z"], 1), r"set \['a', 'z'\] is not valid: 'z' is not one of the items"),
        ((["a", "a"], 1), "holds item 'a' twice"),
        (("a", 1), "must be a collection of items"),
        ((["a"], math.nan), "its cost must be"),
        ((["a"], "cheap"), "its cost must be"),
        ((["a"], 1, {"days": 1}), "'days' is not one of the limits"),
        ((["a"], 1, {"hours": math.inf}), "each weight must be"),
        ((["a"], 1, [1]), "must be a mapping by limit"),
        (["a"], r"must yield \(items, cost\)"),
    ],
)
def test_a_bad_set_is_named(given, cause):
    problem = setpart.Problem([], items=["a"], limits={"hours": setpart.Limit([], upper=5)})
    with pytest.raises(setpart.InputError, match=cause):
        setpart.solve_by_pricing(problem, lambda _: [given])


def test_bad_options_are_refused():
    problem = setpart.Problem([], items=["a"])
    for name in (
        "exhaustive",
        "time_limit",
        "memory_limit",
        "gap",
        "threads",
        "progress",
        "cancel",
    ):
        with pytest.raises(setpart.InputError, match=name):
            setpart.solve_by_pricing(problem, listed([]), **{name: -1})
    with pytest.raises(setpart.InputError, match="pricer must be a function"):
        setpart.solve_by_pricing(problem, [])
    with pytest.raises(setpart.InputError, match="must yield its sets or return them"):
        setpart.solve_by_pricing(problem, lambda _: None)
