"""The two routing examples, against exhaustive search."""

import random
import runpy
import sys
from itertools import combinations, permutations

import pytest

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


@pytest.mark.parametrize("seed", range(3))
def test_column_generation_finds_the_shortest_plan_of_all(seed):
    town = Town(8, capacity=20, seed=seed)
    every_route = [
        min(permutations(customers), key=town.length)
        for size in range(1, 9)
        for customers in combinations(town.customers, size)
        if town.load(customers) <= town.capacity
    ]
    routes, result = column_generation.plan(town)
    assert_valid_plan(town, routes)
    assert result.status == "optimal"
    assert sum(map(town.length, routes)) == result.objective == shortest_plan(town, every_route)
    assert column_generation.count_routes(town) == len(every_route)


def test_column_generation_proves_its_town_from_few_of_the_routes():
    variables = runpy.run_path(column_generation.__file__, run_name="__main__")
    town, result = variables["town"], variables["result"]
    assert_valid_plan(town, variables["routes"])
    assert (result.status, result.bound) == ("optimal", sum(map(town.length, variables["routes"])))
    assert column_generation.count_routes(town) > max(10**7, 100 * result.problem.num_sets)
