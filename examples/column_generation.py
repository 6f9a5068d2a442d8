"""Prove the best plan for 40 customers, when there are too many routes to list.

setpart gives each customer a price, and asks for the routes whose length, less what their customers
pay, is below a threshold. Run it with `python -m examples.column_generation`.
"""

import math
from collections.abc import Iterator
from heapq import nsmallest
from typing import Any

import setpart
from examples.town import DEPOT, Route, Town

# How many partial routes are kept at each length. Narrow beams are quick, and setpart leaves the
# pricer once it has enough. The last keeps all, which makes the pricer exhaustive.
BEAMS = (40, 400, None)


def ways_home(town: Town, step: list[list[float]]) -> list[list[float]]:
    """By room left and by place: a cost that no way from there back to the depot is below.

    These ways may come to a customer twice, though not straight back, so they are quick to find.
    """
    places = range(len(step))
    two_best: list[list[list[tuple[float, int]]]] = []  # each with the place that it goes to next
    for room in range(town.capacity + 1):
        two_best.append([])
        for here in places:
            ways = [(step[here][DEPOT], DEPOT), (math.inf, DEPOT)]
            for there in town.customers:
                if there != here and town.demand[there] <= room:
                    best, second = two_best[room - town.demand[there]][there]
                    rest = second if best[1] == here != DEPOT else best
                    ways.append((step[here][there] + rest[0], there))
            two_best[room].append(sorted(ways)[:2])
    return [[best[0] for best, _ in by_place] for by_place in two_best]


def routes_below(town: Town, prices: Any) -> Iterator[Route]:
    """The shortest route through each set of customers, if its reduced cost is low enough."""
    pay = {DEPOT: prices.count_dual, **prices.duals}
    step = [
        [prices.cost_weight * distance - pay[there] for there, distance in enumerate(row)]
        for row in town.distance
    ]
    home = ways_home(town, step)
    for width in BEAMS:
        beam: list[tuple[float, float, int, Route]] = [(0, 0, town.capacity, ())]
        while beam:
            # Of partial routes with the same customers and the same end, only the cheapest matters.
            longer: dict[tuple[frozenset[int], int], tuple[float, float, int, Route]] = {}
            for _, cost, room, route in beam:
                onward = step[route[-1] if route else DEPOT]
                for there, demand in town.demand.items():
                    if demand <= room and there not in route:
                        hope = cost + onward[there] + home[room - demand][there]
                        if hope < prices.threshold:
                            grown = (hope, cost + onward[there], room - demand, (*route, there))
                            key = (frozenset(grown[3]), there)
                            longer[key] = min(grown, longer.get(key, grown))
            closed = sorted((cost + step[r[-1]][DEPOT], r) for _, cost, _, r in longer.values())
            shortest: dict[frozenset[int], Route] = {}
            for cost, route in closed:
                if cost < prices.threshold:
                    shortest.setdefault(frozenset(route), route)
            yield from shortest.values()
            beam = nsmallest(width or len(longer), longer.values())


def plan(town: Town) -> tuple[list[Route], Any]:
    """The best routes, and the result that proves them."""
    order: dict[tuple[frozenset[int], float], Route] = {}  # a set does not keep its items' order

    def pricer(prices: Any) -> Iterator[tuple[Route, float]]:
        for route in routes_below(town, prices):
            # While costs have no weight, a route is not the shortest, so the length is a key too.
            order[frozenset(route), town.length(route)] = route
            yield route, town.length(route)

    fewest = math.ceil(sum(town.demand.values()) / town.capacity)
    result = setpart.solve_by_pricing(
        setpart.Problem([], items=town.customers, min_sets=fewest), pricer
    )
    assert result.selected is not None  # a vehicle for each customer is always possible
    sets, costs = result.problem.sets, result.problem.costs
    return [order[frozenset(sets[j]), costs[j]] for j in result.selected], result


def count_routes(town: Town) -> int:
    """How many sets of customers fit in one vehicle, whatever their order."""
    load = setpart.Limit(town.demand.values(), lower=1, upper=town.capacity)
    return setpart.count_solutions(setpart.Problem([[]] * len(town.demand), limits={"load": load}))


if __name__ == "__main__":
    town = Town(40, capacity=35)
    routes, result = plan(town)
    print(town.describe(routes))
    print(f"{result.status}, from {result.problem.num_sets:,} of {count_routes(town):,} routes")
