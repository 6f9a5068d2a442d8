"""A made-up town with one depot, for the two vehicle routing examples."""

import math
import random
from itertools import pairwise

Route = tuple[int, ...]  # customers in the order of their visits

DEPOT = 0


class Town:
    def __init__(self, num_customers: int, capacity: int = 30, seed: int = 1) -> None:
        draw = random.Random(seed).random
        self.capacity = capacity
        self.customers = range(1, num_customers + 1)
        self.demand = {customer: 3 + int(7 * draw()) for customer in self.customers}
        places = [(50.0, 50.0), *((100 * draw(), 100 * draw()) for _ in self.customers)]
        self.distance = [[round(math.dist(a, b)) for b in places] for a in places]

    def load(self, route: Route) -> int:
        return sum(self.demand[customer] for customer in route)

    def length(self, route: Route) -> int:
        return sum(self.distance[a][b] for a, b in pairwise((DEPOT, *route, DEPOT)))

    def describe(self, routes: list[Route]) -> str:
        lines = [f"{self.length(route):4} km  load {self.load(route)}  {route}" for route in routes]
        return "\n".join([*lines, f"{sum(map(self.length, routes)):4} km in all"])
