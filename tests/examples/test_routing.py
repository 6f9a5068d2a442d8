"""The two routing examples, against exhaustive search and the LP over all routes."""

import random
import runpy
import sys
from itertools import combinations, permutations

import pytest

import setpart
from examples import column_generation, route_pool
from examples.town import Town


def assert_valid_plan(town, routes):
    assert sorted(customer for route in routes for customer in route) == list(town.customers)
    assert max(map(town.load, routes)) <= town.capacity


def shortest_plan(town, routes):
    """The least length of a plan made of `routes`, by recursion on the customers that are left."""

    def rest(left):
        if not left:
            return 0
        fitting = (route for route in routes if min(left) in route and left >= set(route))
        return min((town.length(r) + rest(left - set(r)) for r in fitting), default=sys.maxsize)

    return rest(set(town.customers))


def test_the_pool_gives_the_shortest_plan_that_its_routes_allow():
    town = Town(14, capacity=20)
    plans = [route_pool.savings_plan(town, random.Random(seed)) for seed in range(20)]
    chosen = route_pool.recombine(town, plans)
    assert_valid_plan(town, chosen)
    pool = {route for plan in plans for route in plan}
    assert sum(map(town.length, chosen)) == shortest_plan(town, pool)


def test_the_pool_beats_every_run_of_the_heuristic():
    variables = runpy.run_path(route_pool.__file__, run_name="__main__")
    assert_valid_plan(variables["town"], variables["plan"])
    assert sum(map(variables["town"].length, variables["plan"])) < variables["shortest"]


def test_column_generation_reaches_the_lp_over_all_routes():
    linprog = pytest.importorskip("scipy.optimize").linprog
    town = Town(9, capacity=20)
    every_route = [
        min(permutations(customers), key=town.length)
        for size in range(1, 10)
        for customers in combinations(town.customers, size)
        if town.load(customers) <= town.capacity
    ]
    visits = [[customer in route for route in every_route] for customer in town.customers]
    full = linprog([town.length(route) for route in every_route], A_eq=visits, b_eq=[1] * 9)

    problem, rounds = column_generation.generate(town)
    assert setpart.relax(problem).objective == pytest.approx(full.fun)
    chosen = column_generation.choose(problem, rounds)
    generated = [route for added in rounds for route in added]
    assert sum(map(town.length, chosen)) == shortest_plan(town, generated)


def test_column_generation_plans_its_town():
    variables = runpy.run_path(column_generation.__file__, run_name="__main__")
    town, plan = variables["town"], variables["plan"]
    assert_valid_plan(town, plan)
    assert variables["value"] - 1e-6 <= sum(map(town.length, plan)) < 1.1 * variables["value"]
