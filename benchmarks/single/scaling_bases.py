"""How time and memory grow with the sets of a crew problem whose bases share the hours. Linux only.

The time is that of `solve`, as for a folder of models. The memory includes building the problem.
"""

import numpy as np

import setpart
from benchmarks.common.instance import Instance
from benchmarks.common.timing import best_seconds
from benchmarks.single.scaling import Arrays, extra_memory, report

_CAP = 60.0
_BASES = 3
_LEEWAY = 0.1  # how far a base may be from an equal share of the hours


def with_bases(instance: Instance, seed: int) -> Arrays:
    """Each pairing belongs to a base at random. `hours` has a row for each base."""
    random = np.random.RandomState(seed)
    flights = random.randint(45, 300, instance.num_items)
    flown = np.bincount(instance.owners(), flights[instance.indices], instance.num_sets)
    base = random.randint(0, _BASES, instance.num_sets)
    return {
        "indptr": instance.indptr,
        "indices": instance.indices,
        "costs": instance.costs,
        "hours": flown * (base == np.arange(_BASES)[:, None]),
        "ends": (flights.sum() / _BASES * np.array([1 - _LEEWAY, 1 + _LEEWAY])).round(),
    }


def build(arrays: Arrays, num_items: int) -> setpart.Problem:
    lower, upper = arrays["ends"].tolist()
    limits = {
        base: setpart.Limit(hours, lower=lower, upper=upper)
        for base, hours in enumerate(arrays["hours"])
    }
    columns = arrays["indptr"], arrays["indices"], arrays["costs"]
    return setpart.Problem.from_csc(*columns, num_items=num_items, limits=limits)


def seconds_to_prove(instance: Instance, arrays: Arrays) -> float:
    problem, results = build(arrays, instance.num_items), []
    seconds = best_seconds(lambda: results.append(setpart.solve(problem, time_limit=_CAP)))
    lower, upper = arrays["ends"]
    for result in results:
        if result.status != "optimal" or result.selected is None:
            raise SystemExit(f"{instance.num_sets} sets: {result.status}")
        hours = arrays["hours"][:, result.selected].sum(axis=1)
        if hours.min() < lower or hours.max() > upper:
            raise SystemExit(f"{instance.num_sets} sets: the bases fly {hours}")
        if instance.objective(result.selected.tolist()) != result.objective:
            raise SystemExit(f"{instance.num_sets} sets: the objective is not that of the solution")
    return seconds


def _solve(arrays: Arrays, num_items: int) -> None:
    setpart.solve(build(arrays, num_items), time_limit=_CAP)


def _measure(small: Instance, large: Instance, seed: int) -> tuple[float, float, float]:
    arrays = with_bases(large, seed)
    short, long = seconds_to_prove(small, with_bases(small, seed)), seconds_to_prove(large, arrays)
    return short, long, extra_memory(_solve, arrays, large.num_items)


def main(num_items: int = 60, few: int = 100_000) -> None:
    report(_measure, num_items, few)


if __name__ == "__main__":
    main()
