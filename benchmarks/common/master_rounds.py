"""A plain column generation loop for routing, which gives a sequence of master LPs to replay."""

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
