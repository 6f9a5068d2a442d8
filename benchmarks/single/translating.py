"""Handing a model of 100,000 variables to setpart, against the same layer's hand-over to HiGHS.

Each is timed from the layer's finished model to a solver that is ready to search. Building the
model is the same for both, and is left out, as is CVXPY's own compilation.
"""

import time
from collections.abc import Callable
from typing import Any

import cvxpy
import numpy as np
import pulp
import pyomo.environ as pyo
from pyomo.contrib.solver.solvers.highs import Highs
from scipy import sparse

import setpart.cvxpy
from benchmarks.common import generated
from benchmarks.common.display import at_most, duration
from benchmarks.common.timing import best_seconds
from setpart._adapters import pulp_model, pyomo_model
from setpart._linear.model import Model
from setpart._linear.translation import translate
from setpart._problem.drafts import build

TARGET = 1.0
NUM_ITEMS = 60


class Crews:
    """Crew pairing with one budget row, so that both items and a limit are translated."""

    def __init__(self, num_sets: int) -> None:
        instance = generated.pairings(NUM_ITEMS, num_sets, seed=1)
        entries = np.ones(len(instance.indices)), instance.indices, instance.indptr
        self.matrix = sparse.csc_array(entries).tocsr()
        self.holders = [
            row.tolist() for row in np.split(self.matrix.indices, self.matrix.indptr)[1:-1]
        ]
        self.costs: list[float] = instance.costs.tolist()
        self.hours: list[int] = (np.diff(instance.indptr) * 2 + 1).tolist()
        self.budget = 3 * NUM_ITEMS


def ready(model: Callable[[], Model]) -> float:
    return best_seconds(lambda: build(translate(model()).draft))


def through_pulp(crews: Crews) -> tuple[float, float]:
    model = pulp.LpProblem("crews")
    add = getattr(model, "add_variable", pulp.LpVariable)
    x = [add(f"x{at}", cat="Binary") for at in range(len(crews.costs))]
    model += pulp.lpSum(cost * each for cost, each in zip(crews.costs, x, strict=True))
    for holders in crews.holders:
        model += pulp.lpSum(x[at] for at in holders) == 1
    model += pulp.lpSum(h * each for h, each in zip(crews.hours, x, strict=True)) <= crews.budget

    def to_highs() -> None:
        solver = pulp.HiGHS(msg=False)
        solver.createAndConfigureSolver(model)
        solver.buildSolverModel(model)

    return ready(lambda: pulp_model.extract(model).model), best_seconds(to_highs)


def through_pyomo(crews: Crews) -> tuple[float, float]:
    model = pyo.ConcreteModel()
    model.x = x = pyo.Var(range(len(crews.costs)), domain=pyo.Binary)
    model.pay = pyo.Objective(expr=sum(cost * x[at] for at, cost in enumerate(crews.costs)))
    model.rows = pyo.ConstraintList()
    for holders in crews.holders:
        model.rows.add(sum(x[at] for at in holders) == 1)
    model.rows.add(sum(hours * x[at] for at, hours in enumerate(crews.hours)) <= crews.budget)
    ours = ready(lambda: pyomo_model.extract(model).model)
    return ours, best_seconds(lambda: Highs().set_instance(model))


def through_cvxpy(crews: Crews) -> tuple[float, float]:
    x = cvxpy.Variable(len(crews.costs), boolean=True)
    rules = [crews.matrix @ x == 1, np.array(crews.hours) @ x <= crews.budget]
    problem = cvxpy.Problem(cvxpy.Minimize(np.array(crews.costs) @ x), rules)
    ours = problem.get_problem_data(setpart.cvxpy.Solver())[0]
    theirs, chain, _ = problem.get_problem_data(cvxpy.HIGHS)

    def to_highs() -> float:
        """CVXPY hands over and solves in one call, so HiGHS's own time is taken off."""
        began = time.perf_counter()
        answer: Any = chain.solver.solve_via_data(theirs, False, False, {"time_limit": 0.0})
        return float(time.perf_counter() - began - answer["run_time"])

    return ready(lambda: setpart.cvxpy._model(ours)), min(to_highs() for _ in range(5))


def main(num_sets: int = 100_000) -> None:
    crews = Crews(num_sets)
    print(f"{len(crews.costs):,} variables, {crews.matrix.nnz + len(crews.hours):,} coefficients")
    layers = {"PuLP": through_pulp, "Pyomo": through_pyomo, "CVXPY": through_cvxpy}
    for name, measure in layers.items():
        ours, theirs = measure(crews)
        what = f"{name}, {duration(ours)} to setpart over {duration(theirs)} to HiGHS"
        print(at_most(what, ours / theirs, TARGET))


if __name__ == "__main__":
    main()
