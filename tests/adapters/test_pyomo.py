"""setpart through both of Pyomo's solver interfaces, beside Pyomo's own HiGHS."""

import io
import math

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common import util as errors
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition

import setpart
import setpart.pyomo
from tests.helpers import exact
from tests.helpers.layers import endless, in_pyomo
from tests.helpers.linear import KINDS, assert_duals_prove, close_to, judged, near_enough

LENIENT = {"load_solutions": False, "raise_exception_on_nonoptimal_result": False}
CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
}


def crew():
    model = pyo.ConcreteModel()
    model.x = pyo.Var(["early", "late", "long"], domain=pyo.Binary)
    model.price = pyo.Param(initialize=8, mutable=True)
    early, late, long = model.x.values()
    model.pay = pyo.Objective(expr=4 * early + 3 * late + model.price * long)
    model.london = pyo.Constraint(expr=early + long == 1)
    model.paris = pyo.Constraint(expr=late + long == 1)
    return model


def values(model):
    return [variable.value for variable in model.x.values()]


def with_suffixes(model):
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


@pytest.mark.parametrize("kind", KINDS)
def test_both_interfaces_give_the_outcome_of_highs(kind):
    for seed in range(20 if kind in ("mixed", "open_ranges", "continuous") else 5):
        case, verdict = judged(kind, seed)
        model = in_pyomo(case)
        results = SolverFactory("setpart").solve(model, **LENIENT)
        assert results.termination_condition == CONDITIONS[verdict.status]
        assert set(values(model)) == {None}
        legacy = pyo.SolverFactory("setpart").solve(model)
        assert str(legacy.solver.termination_condition) == verdict.status
        if verdict.status == "optimal":
            assert results.solution_status == SolutionStatus.optimal
            assert results.incumbent_objective == close_to(verdict.objective)
            assert results.objective_bound == near_enough(verdict.objective)
            assert legacy.problem.lower_bound == near_enough(verdict.objective)
            uses = np.array(values(model), float)  # NaN for a variable that is in no term
            uses = np.where(np.isnan(uses), np.clip(0, *case.bounds()), uses)
            assert exact.value_of(case, uses)[0] == close_to(verdict.objective)


def test_suffixes_get_duals_that_prove_the_optimum():
    for seed in range(40):
        case, verdict = judged("continuous", seed)
        if verdict.status == "optimal":
            model = with_suffixes(in_pyomo(case))
            pyo.SolverFactory("setpart").solve(model)
            duals = np.zeros(len(case.arrays()[0]))
            duals[list(model.rows)] = [model.dual[row] for row in model.rows.values()]
            costs = np.array([model.rc.get(variable, 0) for variable in model.x.values()])
            assert_duals_prove(case, verdict.objective, duals, costs)


@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_duals_have_the_signs_of_highs(sense):
    def prices(name):
        model = with_suffixes(pyo.ConcreteModel())
        model.x = x = pyo.Var(range(4), bounds=(0, 10))
        model.goal = pyo.Objective(expr=sense * (2 * x[0] - x[1] + x[2] + 9 * x[3]), sense=sense)
        model.least = pyo.Constraint(expr=-2 * x[0] - 2 * x[3] <= -6)
        model.most = pyo.Constraint(expr=(1, 2 * x[1] + x[3], 5))
        model.equal = pyo.Constraint(expr=x[2] - x[0] == 1)
        pyo.SolverFactory(name).solve(model)
        rows = [model.least, model.most, model.equal]
        return [*map(model.dual.get, rows), *map(model.rc.get, x.values())]

    assert prices("setpart") == pytest.approx(prices("highs"))
    assert prices("setpart") == pytest.approx(int(sense) * np.array([-1.5, -0.5, 1, 0, 0, 0, 6.5]))


def test_integers_leave_suffixes_empty_until_they_are_fixed():
    model = with_suffixes(crew())
    model.spare = pyo.Var(bounds=(0, None))
    model.pay.expr += 2 * model.spare
    model.cover = pyo.Constraint(expr=model.spare - 3 * model.x["early"] >= 0)
    results = SolverFactory("setpart").solve(model)
    assert (values(model), len(model.dual)) == ([0, 0, 1], 0)
    with pytest.raises(errors.NoDualsError):
        results.solution_loader.get_duals()
    for variable, value in zip(model.x.values(), [1, 1, 0], strict=True):
        variable.fix(value)
    SolverFactory("setpart").solve(model)
    assert (model.spare.value, model.dual[model.cover]) == (3, 2)


def test_changes_are_followed_and_unused_variables_left_alone():
    model, solver = crew(), SolverFactory("setpart")
    model.unused, model.inner = pyo.Var(initialize=5), pyo.Block()
    first = solver.solve(model)
    assert (values(model), model.unused.value, model.unused.stale) == ([1, 1, 0], 5, True)
    model.price = 6
    solver.solve(model)
    assert values(model) == [0, 0, 1]
    model.inner.rule = pyo.Constraint(expr=model.x["long"] <= 0)
    assert solver.solve(model).incumbent_objective == 7
    model.inner.deactivate()
    assert solver.solve(model).incumbent_objective == 6
    first.solution_loader.load_vars([model.x["early"]])
    assert values(model) == [1, 0, 1]


def test_a_model_with_no_objective():
    model = crew()
    model.pay.deactivate()
    assert SolverFactory("setpart").solve(model).incumbent_objective is None
    assert values(model) in ([1, 1, 0], [0, 0, 1])


def test_the_legacy_interface_can_load_later():
    model = crew()
    results = pyo.SolverFactory("setpart").solve(model, load_solutions=False)
    pyo.assert_optimal_termination(results)
    assert values(model) == [None] * 3
    model.solutions.load_from(results)
    assert values(model) == [1, 1, 0]


@pytest.mark.parametrize("name", ["setpart", "highs"])
def test_no_solution_raises_as_with_highs(name):
    model = crew()
    model.never = pyo.Constraint(expr=sum(model.x.values()) >= 3)
    with pytest.raises(errors.NoOptimalSolutionError):
        SolverFactory(name).solve(model)
    with pytest.raises(errors.NoFeasibleSolutionError):
        SolverFactory(name).solve(model, raise_exception_on_nonoptimal_result=False)


@pytest.fixture(scope="module")
def hard():
    return in_pyomo(endless())


@pytest.mark.parametrize("name", ["setpart", "highs"])
def test_no_time_at_all_ends_as_with_highs(hard, name):
    results = SolverFactory(name).solve(hard, time_limit=0, **LENIENT)
    assert results.termination_condition == TerminationCondition.maxTimeLimit
    assert results.solution_status == SolutionStatus.noSolution
    assert (results.incumbent_objective, results.objective_bound) == (None, -math.inf)


@pytest.mark.parametrize(
    ("options", "condition"),
    [
        ({"time_limit": 0.05}, "maxTimeLimit"),
        ({"solver_options": {"node_limit": 1}}, "iterationLimit"),
        ({"rel_gap": 0.9, "threads": 2}, "convergenceCriteriaSatisfied"),
        ({"solver_options": {"mip_rel_gap": 0.9}}, "convergenceCriteriaSatisfied"),
        ({"abs_gap": 200}, "convergenceCriteriaSatisfied"),
    ],
)
def test_limits_with_a_solution(hard, options, condition):
    hard.x.set_values(dict.fromkeys(hard.x, 1))
    results = SolverFactory("setpart").solve(
        hard, warmstart_discrete_vars=True, raise_exception_on_nonoptimal_result=False, **options
    )
    assert results.termination_condition.name == condition
    assert results.objective_bound < results.incumbent_objective == pyo.value(hard.goal)


def test_the_legacy_interface_takes_a_warm_start_and_forgets_a_time_limit():
    model, solver = crew(), pyo.SolverFactory("setpart")
    model.x["long"] = 1
    results = solver.solve(model, warmstart=True, timelimit=0)
    assert results.solver.termination_condition == pyo.TerminationCondition.maxTimeLimit
    assert values(model) == [0, 0, 1]
    pyo.assert_optimal_termination(solver.solve(model))


def test_the_log_and_unknown_options():
    log = io.StringIO()
    with pytest.warns(RuntimeWarning, match="setpart ignores cuts"):
        results = SolverFactory("setpart").solve(crew(), tee=log, solver_options={"cuts": 0})
    assert log.getvalue() == results.solver_log
    assert "objective 7" in results.solver_log


@pytest.mark.parametrize(
    ("part", "message"),
    [
        (lambda x: pyo.Constraint(expr=x["early"] * x["late"] <= 0), "'extra' has a nonlinear"),
        (lambda x: pyo.SOSConstraint(var=x, sos=1), "'extra' is a SOSConstraint"),
        (lambda x: pyo.Objective(expr=x["late"]), "one active objective.*'pay' and 'extra'"),
        (lambda x: pyo.Constraint(expr=1e200 * x["late"] <= 1), "row 'extra' has a coefficient"),
    ],
)
def test_what_is_not_linear_is_refused_by_name(part, message):
    model = crew()
    model.extra = part(model.x)
    with pytest.raises(setpart.InputError, match=message) as caught:
        pyo.SolverFactory("setpart").solve(model)
    assert isinstance(caught.value, errors.IncompatibleModelError)


def test_a_domain_with_gaps_is_refused():
    model = crew()
    model.even = pyo.RangeSet(0, 6, 2)
    model.x["late"].domain = model.even
    with pytest.raises(setpart.InputError, match=r"domain of 'x\[late\]' has gaps"):
        pyo.SolverFactory("setpart").solve(model)
