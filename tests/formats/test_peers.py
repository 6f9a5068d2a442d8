"""Files that PuLP, Pyomo, HiGHS and SCIP write, and files of ours that HiGHS and SCIP read."""

import dataclasses

import highspy
import numpy as np
import pulp
import pyomo.environ as pyomo
import pyscipopt
import pytest

import setpart
from tests.helpers.generators import RULES, planted_case, small_case
from tests.helpers.models import add_variable, pulp_model, pulps_own_solver, rows_of
from tests.helpers.oracles import brute_force_optimum, highs_optimum


def by_pulp(case, path):
    model, _ = pulp_model(case)
    (model.writeMPS if path.suffix == ".mps" else model.writeLP)(str(path))


def by_pyomo(case, path):
    model = pyomo.ConcreteModel()
    model.chosen = pyomo.Var(range(len(case.sets)), domain=pyomo.Binary)
    total = sum(cost * model.chosen[j] for j, cost in enumerate(case.costs)) + case.offset
    model.total = pyomo.Objective(expr=total, sense=-1 if case.maximize else 1)
    for name, holders, lower, upper in rows_of(case):
        covers = sum((model.chosen[j] for j in holders), 0 * model.chosen[0])
        model.add_component(name, pyomo.Constraint(expr=(lower, covers, upper)))
    model.write(str(path), io_options={"symbolic_solver_labels": len(case.sets) % 2 == 0})


def by_highs(case, path):
    highs = highspy.Highs()
    highs.silent()
    for j, cost in enumerate(case.costs):
        highs.addVariable(0, 1, cost, highspy.HighsVarType.kInteger, f"set{j}")
    for k, (name, holders, lower, upper) in enumerate(rows_of(case)):
        most = np.inf if upper is None else upper
        highs.addRow(lower, most, len(holders), holders, np.ones(len(holders)))
        highs.passRowName(k, name)
    highs.changeObjectiveOffset(case.offset)
    if case.maximize:
        highs.setMaximize()
    assert highs.writeModel(str(path)) != highspy.HighsStatus.kError


def by_scip(case, path):
    model = pyscipopt.Model()
    model.hideOutput()
    chosen = [model.addVar(f"set{j}", "B") for j in range(len(case.sets))]
    total = pyscipopt.quicksum(cost * x for cost, x in zip(case.costs, chosen, strict=True))
    model.setObjective(total + case.offset, "maximize" if case.maximize else "minimize")
    for name, holders, lower, upper in rows_of(case):
        covers = pyscipopt.quicksum(chosen[j] for j in holders)
        model.addCons(pyscipopt.scip.ExprCons(covers, lower, upper), name)
    model.writeProblem(str(path), verbose=False)


def highs_on(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    status = highs.modelStatusToString(highs.getModelStatus())
    assert status in ("Optimal", "Infeasible")
    return highs.getObjectiveValue() if status == "Optimal" else None


def scip_on(path):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    assert model.getStatus() in ("optimal", "infeasible")
    return model.getObjVal() if model.getStatus() == "optimal" else None


def near(optimum):
    return None if optimum is None else pytest.approx(optimum, rel=1e-9, abs=1e-9)


def cases():
    """With their optima. The last has rows long enough to be wrapped."""
    for rule in RULES:
        for seed, costs in enumerate(["integer", "negative", "fractional", "zero"] * 2):
            case = small_case(seed, rule, costs)
            yield case, brute_force_optimum(case)
    case = planted_case(1, num_items=10, num_sets=120)
    yield case, highs_optimum(case)


CASES = list(cases())


@pytest.mark.parametrize("extension", ["mps", "lp"])
@pytest.mark.parametrize("write", [by_pulp, by_pyomo, by_highs, by_scip])
def test_their_files_give_their_objectives(write, extension, tmp_path):
    for case, optimum in CASES:
        if write is by_pulp:  # which leaves the constant out of its files
            case = dataclasses.replace(case, offset=0)
            optimum = highs_optimum(case)
        write(case, path := tmp_path / f"model.{extension}")
        with path.open("rb") as file:
            unnamed = path.with_suffix("")
            unnamed.write_bytes(file.read())
        assert setpart.solve(setpart.read(unnamed)).objective == near(optimum), path.read_text()


@pytest.mark.parametrize("extension", ["mps", "lp"])
@pytest.mark.parametrize("solve", [highs_on, scip_on])
def test_they_read_our_files(solve, extension, tmp_path):
    for case, optimum in CASES:
        case.problem().write(path := tmp_path / f"model.{extension}")
        assert solve(path) == near(optimum), path.read_text()


@pytest.mark.parametrize("extension", ["mps", "lp"])
@pytest.mark.parametrize("solve", [highs_on, scip_on])
def test_no_name_becomes_syntax(solve, extension, tmp_path):
    names = ["a b", "a+b", "2x", "e1", "end", "ST", "free", "inf", "RHS", "*", "$x", "a:b", "\\"]
    names += ["", "cost", "x\ny", "é", "'MARKER'", "bounds", "ENDATA", "<=", "RHS1", "BND1", "max"]
    problem = setpart.Problem({name: [name] for name in names}, [2**k for k in range(len(names))])
    problem.write(path := tmp_path / f"model.{extension}")
    assert solve(path) == 2 ** len(names) - 1
    assert list(setpart.read(path).names) == names


@pytest.mark.parametrize("extension", ["mps", "lp"])
def test_pulps_integers_and_fixed_variables_keep_their_names(extension, tmp_path):
    model = pulp.LpProblem("crew", pulp.LpMaximize)
    early, late, long = (
        add_variable(model, n, 0, None, "Integer") for n in ("early", "late", "long")
    )
    kept = add_variable(model, "kept", 1, 1, "Integer")
    model += 4 * early + 3 * late + 6 * long - 2 * kept
    model += early + long == 1, "out"
    model += 2 * late + 2 * long + 2 * kept <= 5, "back"
    model += late <= 1, "once"
    path = tmp_path / f"crew.{extension}"
    (model.writeMPS if extension == "mps" else model.writeLP)(str(path))
    model.solve(pulps_own_solver())
    result = setpart.solve(setpart.read(path))
    assert result.objective == model.objective.value() == 5
    assert set(result.names) == {v.name for v in model.variables() if v.value() == 1}


def test_names_with_spaces_and_accents_as_scip_writes_them(tmp_path):
    model, names = pyscipopt.Model(), ["day 1", "é ü", "a rather long name"]
    model.hideOutput()
    chosen = [model.addVar(name, "B", obj=cost) for cost, name in enumerate(names, 3)]
    model.addCons(chosen[0] + chosen[2] == 1, "leg 1")
    model.addCons(chosen[1] + chosen[2] == 1, "the leg to Köln")
    model.writeProblem(str(tmp_path / "spaces.mps"), verbose=False)
    result = setpart.solve(setpart.read(tmp_path / "spaces.mps"))
    assert result.covering == {"leg 1": names[2:], "the leg to Köln": names[2:]}
