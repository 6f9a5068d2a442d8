"""Route vehicles by column generation, when there are too many routes to list.

Solve the LP over the routes so far, read its duals as a price for each customer, and add routes
that are shorter than what their customers pay. When none turns up, choose among all that did.
Run it with `python -m examples.column_generation`.
"""

from heapq import nsmallest

import setpart
from examples.town import DEPOT, Route, Town

BEAM = 100  # partial routes kept at each length; with room for all, pricing is exact
ROUTES_PER_ROUND = 30


def paying_routes(town: Town, price: dict[int, float]) -> list[Route]:
    """Routes with a negative reduced cost, grown from the depot a customer at a time."""
    paying: dict[frozenset[int], tuple[float, Route]] = {}
    beam: list[tuple[float, Route]] = [(0.0, ())]
    while beam:
        # Of partial routes with the same customers and the same end, only the cheapest matters.
        longer: dict[tuple[frozenset[int], int], tuple[float, Route]] = {}
        for cost, route in beam:
            room = town.capacity - town.load(route)
            distance = town.distance[route[-1] if route else DEPOT]
            for customer in town.customers:
                if town.demand[customer] <= room and customer not in route:
                    grown = (cost + distance[customer] - price[customer], (*route, customer))
                    key = (frozenset(grown[1]), customer)
                    longer[key] = min(grown, longer.get(key, grown))
        for (visited, last), (cost, route) in longer.items():
            closed = (cost + town.distance[last][DEPOT], route)
            if closed[0] < -1e-6:
                paying[visited] = min(closed, paying.get(visited, closed))
        beam = nsmallest(BEAM, longer.values())
    return [route for _, route in nsmallest(ROUTES_PER_ROUND, paying.values())]


def generate(town: Town) -> tuple[setpart.Problem, list[list[Route]]]:
    """The final problem, and the routes that each round added to it."""
    rounds: list[list[Route]] = [[(customer,) for customer in town.customers]]
    costs = [town.length(route) for route in rounds[0]]
    problem = setpart.Problem(rounds[0], costs, items=town.customers)
    relaxation = None
    while True:
        relaxation = setpart.relax(problem, start=relaxation)
        assert relaxation.duals is not None  # a vehicle for each customer is always possible
        price = dict(zip(town.customers, relaxation.duals.tolist(), strict=True))
        routes = paying_routes(town, price)
        if not routes:
            return problem, rounds
        rounds.append(routes)
        problem = problem.extended(routes, [town.length(route) for route in routes])


def choose(problem: setpart.Problem, rounds: list[list[Route]]) -> list[Route]:
    """The best plan among the generated routes. A route that never paid could still improve it."""
    routes = [route for added in rounds for route in added]
    result = setpart.solve(problem)
    assert result.selected is not None
    return [routes[j] for j in result.selected]


if __name__ == "__main__":
    town = Town(40)
    problem, rounds = generate(town)
    value = setpart.relax(problem).objective
    print(f"{problem.num_sets} routes after {len(rounds)} rounds; their LP gives {value:.1f} km")
    plan = choose(problem, rounds)
    print(town.describe(plan))
