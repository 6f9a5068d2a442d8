"""Combine the routes from many runs of a routing heuristic into a plan that beats every run.

Each run leaves some good routes and some poor ones. Pool them all, and let set partitioning choose.
Run it with `python -m examples.route_pool`.
"""

import random
from itertools import permutations

import setpart
from examples.town import DEPOT, Route, Town


def savings_plan(town: Town, noise: random.Random) -> list[Route]:
    """Join routes end to start, trying first the joins that save most, give or take some noise."""
    distance = town.distance

    def saving(join: tuple[int, ...]) -> float:
        a, b = join
        return (distance[a][DEPOT] + distance[DEPOT][b] - distance[a][b]) * (3 + noise.random())

    route_of: dict[int, Route] = {customer: (customer,) for customer in town.customers}
    for a, b in sorted(permutations(town.customers, 2), key=saving, reverse=True):
        first, second = route_of[a], route_of[b]
        can_join = first != second and first[-1] == a and second[0] == b
        if can_join and town.load(first + second) <= town.capacity:
            route_of.update(dict.fromkeys(first + second, first + second))
    return sorted(set(route_of.values()))


def recombine(town: Town, plans: list[list[Route]]) -> list[Route]:
    """The shortest plan that the routes of `plans` can make."""
    pool = sorted({route for plan in plans for route in plan})
    problem = setpart.Problem(pool, costs=[town.length(route) for route in pool])
    # With a start, even a solve that runs out of time is no worse than the best run.
    best = min(plans, key=lambda plan: sum(map(town.length, plan)))
    result = setpart.solve(problem, start=[pool.index(route) for route in best], time_limit=10)
    assert result.selected is not None
    return [pool[j] for j in result.selected]


if __name__ == "__main__":
    town = Town(40)
    plans = [savings_plan(town, random.Random(seed)) for seed in range(100)]
    shortest = min(sum(map(town.length, plan)) for plan in plans)
    print(f"Best of {len(plans)} runs: {shortest} km. Recombined:")
    plan = recombine(town, plans)
    print(town.describe(plan))
