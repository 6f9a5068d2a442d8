"""The facility location models of PySAL's spopt, as it builds them, beside PuLP's HiGHS."""

import numpy as np
import pulp
import pytest

from setpart.pulp import Solver

if hasattr(pulp, "LpSolveStats"):
    pytest.skip("spopt needs PuLP 3", allow_module_level=True)

locate = pytest.importorskip("spopt.locate")

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

CLIENTS, SITES, RADIUS = 40, 12, 42.0
MODELS = {
    "LSCP": lambda far, people, solver: locate.LSCP.from_cost_matrix(far, RADIUS),
    "LSCP with capacities": lambda far, people, solver: locate.LSCP.from_cost_matrix(
        far,
        RADIUS,
        demand_quantity_arr=people,
        facility_capacity_arr=np.full(SITES, people.sum() // 5),
    ),
    "LSCPB": lambda far, people, solver: locate.LSCPB.from_cost_matrix(far, RADIUS, solver),
    "MCLP": lambda far, people, solver: locate.MCLP.from_cost_matrix(far, people, RADIUS / 2, 3),
    "p-median": lambda far, people, solver: locate.PMedian.from_cost_matrix(far, people, 3),
    "p-center": lambda far, people, solver: locate.PCenter.from_cost_matrix(far, 3),
}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", MODELS)
def test_the_objective_is_that_of_highs(name, seed):
    rng = np.random.default_rng(seed)
    clients = rng.uniform(0, 100, (CLIENTS, 2))
    grid = [(x, y) for x in (12, 37, 62, 87) for y in (17, 50, 83)]
    far = np.linalg.norm(clients[:, None] - (grid + rng.uniform(-9, 9, (SITES, 2))), axis=2)
    people = rng.integers(1, 100, CLIENTS)

    def objective(solver):
        model = MODELS[name](far, people, solver).solve(solver)
        assert model.problem.sol_status == pulp.LpSolutionOptimal
        assert model.problem.valid(1e-6)
        return model.problem.objective.value()

    ours = objective(Solver(msg=False, timeLimit=60))
    assert ours == pytest.approx(objective(pulp.HiGHS(msg=False, gapRel=0)))
