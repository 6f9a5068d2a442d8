"""Seeded linear models of middle size and of every kind, with the answers of HiGHS."""

import functools
import math
import random
import warnings
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pytest
import scipy.optimize

from tests.helpers import exact, shapes
from tests.helpers.oracles import SLOW_HEURISTICS
from tests.helpers.weighted import Weighted

ONCE, ANY, FREE = (0, 1), (0, None), (None, None)


def row(size, weights, lower=None, upper=None):
    return [weights.get(at, 0) for at in range(size)], lower, upper


def budgets(rng):
    """Routes or crews, within a few weighted rows."""
    case = rng.choice([shapes.routes, shapes.crews])(rng)
    limits = []
    for _ in range(rng.randint(1, 3)):
        weights = [rng.randint(1, 9) * len(members) for members in case.sets]
        limits.append((weights, None, round(case.num_items * rng.uniform(3, 5.5))))
    return Weighted(case.sets, case.costs, [(1, 1)] * case.num_items, [ONCE] * len(weights), limits)


def staffing(rng):
    """Shifts around the clock, each worked by any number of people."""
    periods, scale = rng.randint(7, 16), rng.choice([5, 30, 10**6])
    sets = [
        [(first + step) % periods for step in range(length)]
        for length in rng.sample(range(2, 6), 2)
        for first in range(periods)
    ]
    costs = [10 * len(members) + rng.randint(3, 8) for members in sets]
    demand = [(rng.randint(1, scale), None) for _ in range(periods)]
    return Weighted(sets, costs, demand, [ANY] * len(sets))


def coverage(rng):
    """The most people that a few sites can reach."""
    sites, clients = rng.randint(6, 12), rng.randint(10, 25)
    size = sites + clients
    limits = [
        row(size, dict.fromkeys(rng.sample(range(sites), rng.randint(1, 3)), 1) | {client: -1}, 0)
        for client in range(sites, size)
    ]
    return Weighted(
        [[0]] * sites + [[]] * clients,
        [0] * sites + [rng.randint(1, 99) for _ in range(clients)],
        [(0, rng.randint(2, 4))],
        [ONCE] * size,
        limits,
        frozenset(range(sites, size) if rng.random() < 0.5 else ()),
        maximize=True,
    )


def plants(rng):
    """Demand that may be split among open plants, which a big M or a capacity switches on."""
    sites, clients = rng.randint(3, 5), rng.randint(4, 8)
    size, demand = sites * (1 + clients), [rng.randint(5, 30) for _ in range(clients)]
    sets = [[]] * sites + [[client] for client in range(clients) for _ in range(sites)]
    limits = []
    for site in range(sites):
        room = rng.choice([rng.randint(20, 70), rng.randint(20, 70), 10**4, 10**6])
        served = {sites * (1 + client) + site: demand[client] for client in range(clients)}
        limits.append(row(size, served | {site: -room}, None, 0))
    costs = [rng.randint(30, 150) if at < sites else rng.randint(1, 60) for at in range(size)]
    divisible = frozenset(range(sites, size))
    return Weighted(sets, costs, [(1, 1)] * clients, [ONCE] * size, limits, divisible)


def makespan(rng):
    """The least that the greatest load can be, which is a variable without ends."""
    machines, jobs = rng.randint(2, 3), rng.randint(4, 8)
    size = machines * jobs + 1
    limits = []
    for machine in range(machines):
        loads = {at: rng.randint(10, 300) / 10 for at in range(machine, size - 1, machines)}
        limits.append(row(size, loads | {size - 1: -1}, None, 0))
    sets = [[job] for job in range(jobs) for _ in range(machines)] + [[]]
    uses = [ONCE] * (size - 1) + [rng.choice([ANY, FREE])]
    costs = [0] * (size - 1) + [1]
    return Weighted(sets, costs, [(1, 1)] * jobs, uses, limits, frozenset({size - 1}))


def _around_a_point(rng, ranges, share_divisible, miss):
    size = rng.randint(3, 9)
    uses = [rng.choice(ranges) for _ in range(size)]
    point = [
        rng.randint(-3 if low is None else low, 5 if top is None else top) for low, top in uses
    ]
    sets = [rng.sample(range(3), rng.randint(0, 2)) if use >= 0 else [] for use in point]
    counts = [sum(use for use, s in zip(point, sets, strict=True) if k in s) for k in range(3)]
    limits = []
    for _ in range(rng.randint(2, 7)):
        weights = [rng.choice([0, rng.randint(-9, 9), rng.randint(-9, 9)]) for _ in uses]
        total = sum(map(int.__mul__, weights, point)) + (rng.random() < miss) * rng.randint(-30, 30)
        below, above = total - rng.randint(0, 6), total + rng.randint(0, 6)
        ends = [(None, above), (below, None), (below, above), (total, total)]
        limits.append((weights, *rng.choices(ends, [3, 3, 2, 1])[0]))
    return Weighted(
        sets,
        [rng.randint(-9, 12) for _ in uses],
        [rng.choice([(count, count), (count, None), (0, count + 2)]) for count in counts],
        uses,
        limits,
        frozenset(at for at in range(size) if rng.random() < share_divisible),
        maximize=rng.random() < 0.4,
        offset=rng.choice([0, 12.5]),
    )


def mixed(rng):
    """Whole and divisible sets in finite ranges, under rows of every kind."""
    return _around_a_point(rng, [ONCE, ONCE, (0, 7), (-4, 4), (1, 50)], 0.5, 0.15)


def open_ranges(rng):
    """Always has a solution, but often no optimum."""
    return _around_a_point(rng, [ONCE, ANY, ANY, FREE, (None, 4)], rng.choice([0, 0.5]), 0)


def continuous(rng):
    return _around_a_point(rng, [ONCE, (0, 7), (-4, 4), ANY, ANY, FREE, (None, 4)], 1, 0.2)


KINDS = {
    kind.__name__: kind
    for kind in (budgets, staffing, coverage, plants, makespan, mixed, open_ranges, continuous)
}


def badly_scaled(case, rng):
    """The same solutions, with each limit multiplied by a power of two that is far from 1."""
    limits = []
    for weights, *ends in case.limits:
        factor = 2.0 ** rng.randint(-40, 40)
        limits.append(([w * factor for w in weights], *(end and end * factor for end in ends)))
    return replace(case, limits=limits)


class Verdict(NamedTuple):
    status: str
    objective: float | None = None
    uses: np.ndarray | None = None


def _highs(case, costs, integer, bounds):
    options = {"mip_rel_gap": 0, "mip_feasibility_tolerance": 1e-9, "presolve": False}
    options["time_limit"] = 10
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Unrecognized options")
        return scipy.optimize.milp(
            costs,
            constraints=scipy.optimize.LinearConstraint(*case.arrays()),
            integrality=integer,
            bounds=bounds,
            options=options | dict.fromkeys(SLOW_HEURISTICS, False),
        )


def _has_ray(case, costs):
    """Whether some direction improves for ever. HiGHS itself may say "infeasible or unbounded"."""
    matrix, *ends = case.arrays()
    rows = scipy.optimize.LinearConstraint(matrix, *(np.where(np.isinf(e), e, 0) for e in ends))
    steps = [np.where(np.isinf(end), np.sign(end), 0) for end in case.bounds()]
    return scipy.optimize.milp(costs, constraints=rows, bounds=steps).fun < -1e-7


def highs_verdict(case):
    costs, integer = np.array(case.costs, float) * (-1 if case.maximize else 1), case.integer()
    has_ray = not np.isfinite(case.bounds()).all() and _has_ray(case, costs)
    # With a ray, any solution settles it. HiGHS can look for a whole one for ever, unless in a box.
    box = 100 if has_ray and integer.any() else np.inf
    answer = _highs(case, costs * (not has_ray), integer, tuple(np.clip(case.bounds(), -box, box)))
    assert answer.status in (0, 2), answer.message
    if answer.status == 2 or has_ray:
        return Verdict("infeasible" if answer.status == 2 else "unbounded")
    # Solved again with whole numbers exactly whole, so that no big M lets anything through.
    bounds = [np.where(integer, np.round(answer.x), end) for end in case.bounds()]
    uses = np.clip(_highs(case, costs, 0, bounds).x, *bounds)
    return Verdict("optimal", math.fsum([case.offset, *(uses * case.costs)]), uses)


@functools.cache
def judged(kind, seed):
    case = KINDS[kind](random.Random(f"{kind} {seed}"))
    return case, highs_verdict(case)


def close_to(objective):
    return pytest.approx(objective, rel=1e-8, abs=1e-7)


def near_enough(objective):
    """How near a proved bound must come. With divisible sets it is only as sharp as the simplex."""
    return pytest.approx(objective, rel=1e-6, abs=1e-6)


def assert_sound(case, result, verdict):
    """What holds of any result, however the solve ended."""
    exact.assert_solutions_are_valid(case, result)
    if result.status in ("optimal", "infeasible", "unbounded"):
        assert result.status == verdict.status
    if result.status == "optimal":
        assert result.objective == close_to(verdict.objective)
        assert result.bound == near_enough(verdict.objective)
    if result.status == "unbounded":
        assert result.selected is not None
    if result.bound is not None and math.isfinite(result.bound):
        assert verdict.status != "unbounded"
        if verdict.status == "optimal":
            excess = (result.bound - verdict.objective) * (-1 if case.maximize else 1)
            assert excess <= 1e-10 * max(abs(verdict.objective), 1)


def assert_proved(case, result, verdict):
    assert result.status == verdict.status
    assert_sound(case, result, verdict)


def assert_duals_prove(case, objective, duals, reduced_costs):
    """The duals, in the order of `case.arrays()`, bound the objective at its own value."""
    matrix, *ends = case.arrays()
    assert reduced_costs == pytest.approx(case.costs - duals @ matrix, abs=1e-7)
    bound = case.offset
    for prices, (lower, upper) in ((duals, ends), (reduced_costs, case.bounds())):
        binding = np.where((prices > 0) != case.maximize, lower, upper)
        bound += prices[abs(prices) > 1e-9] @ binding[abs(prices) > 1e-9]
    assert bound == close_to(objective)
