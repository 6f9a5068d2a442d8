"""setpart.pulp.Solver beside PuLP's own solver. These pass with PuLP 2.9, 3 and 4."""

import inspect

import numpy as np
import pulp
import pytest

import setpart
from setpart._adapters import answers
from setpart.pulp import Solver
from tests.helpers.generators import RULES, Case, endless_sets, small_case
from tests.helpers.layers import in_pulp
from tests.helpers.linear import KINDS, assert_duals_prove, close_to, judged
from tests.helpers.models import add_variable, pulp_model, pulps_own_solver
from tests.helpers.oracles import brute_force_optimum, is_solution

HAS_STATS = hasattr(pulp, "LpSolveStats")
CREW = Case(3, [[0, 1], [2], [0, 1, 2]], [4, 3, 8], [1] * 3, [1] * 3)


def outcome(model, solver):
    """PuLP 4's status and whether there is a solution, or PuLP 3's two statuses."""
    answer = model.solve(solver)
    if HAS_STATS:
        return answer.status.name, answer.has_solution
    assert answer == model.status
    return pulp.LpStatus[model.status], pulp.LpSolution[model.sol_status]


def values(variables):
    return [variable.value() for variable in variables]


def constraints_of(model):
    return list(model.constraints() if callable(model.constraints) else model.constraints.values())


@pytest.fixture(scope="module")
def endless():
    """A model that takes no time to satisfy, and is never proved. It has a third of the lines."""
    size = 1 + max(map(max, endless_sets()))
    model = pulp.LpProblem("endless")
    chosen = [add_variable(model, f"x{j}", cat="Binary") for j in range(len(endless_sets()))]
    model += pulp.lpSum(chosen)
    rows = [[] for _ in range(size)]
    for variable, held in zip(chosen, endless_sets(), strict=True):
        for item in held:
            rows[item].append(variable)
    for row in rows[::3]:
        model += pulp.lpSum(row) >= 1
    return model, chosen


@pytest.mark.parametrize("rule", RULES)
def test_statuses_and_values_are_those_of_pulps_own_solver(rule):
    for seed in range(10):
        case = small_case(seed, rule, ["integer", "negative", "fractional"][seed % 3])
        (ours, chosen), (theirs, _) = pulp_model(case), pulp_model(case)
        our_outcome = outcome(ours, Solver(msg=False))
        their_outcome = outcome(theirs, pulps_own_solver())
        if brute_force_optimum(case) is None:  # CBC's second status depends on how it found out
            assert our_outcome[0] == their_outcome[0] == "Infeasible"
            assert set(values(chosen)) == {None}
            continue
        assert our_outcome == their_outcome
        assert ours.objective.value() == pytest.approx(theirs.objective.value())
        assert is_solution(case, [j for j, value in enumerate(values(chosen)) if value == 1])


def test_slacks_and_fixed_variables():
    def solved(solver):
        model, chosen = pulp_model(CREW)
        helper = add_variable(model, "helper", 2.5, 2.5)
        model += pulp.lpSum(chosen) + helper <= 6, "few"
        model += -2 * chosen[0] - 2 * chosen[1] >= -7, "scaled"
        model.solve(solver)
        return [*values([*chosen, helper]), *(each.slack for each in constraints_of(model))]

    ours, theirs = solved(Solver(msg=False)), solved(pulps_own_solver())
    assert ours == [1, 1, 0, 2.5, 0, 0, 0, 1.5, -3]
    # A slack is the right side less the left, as with CBC. PuLP's HiGHS turns that of a >= row.
    assert theirs == (ours if "CBC" in pulps_own_solver().name else [*ours[:-1], 3])


def test_a_model_with_no_objective():
    model = pulp.LpProblem("tiling")
    one, other = (add_variable(model, name, cat="Binary") for name in "ab")
    model += one + other == 1
    assert outcome(model, Solver(msg=False))[0] == "Optimal"
    assert (sorted(values([one, other])), model.objective) == ([0, 1], None)


def test_solving_again_follows_changes_and_leaves_no_stale_values():
    model, chosen = pulp_model(CREW)
    model.solve(Solver(msg=False))
    assert values(chosen) == [1, 1, 0]
    chosen[2].setInitialValue(1)
    chosen[2].fixValue()
    model.resolve()
    assert values(chosen) == [0, 0, 1]
    model += chosen[0] >= 1
    assert outcome(model, Solver(msg=False))[0] == "Infeasible"
    assert values(chosen) == [None] * 3


@pytest.mark.parametrize(
    ("options", "in_pulp_4", "in_pulp_3"),
    [
        ({"timeLimit": 0.05}, "TimeLimit", "Solution Found"),
        ({"maxNodes": 1}, "NodeLimit", "Solution Found"),
        ({"gapRel": 0.9, "threads": 2}, "GapLimit", "Optimal Solution Found"),
        ({"gapAbs": 200}, "GapLimit", "Optimal Solution Found"),
    ],
)
def test_limits_with_a_solution(endless, options, in_pulp_4, in_pulp_3):
    model, chosen = endless
    for variable in chosen:
        variable.setInitialValue(1)
    expected = (in_pulp_4, True) if HAS_STATS else ("Optimal", in_pulp_3)
    assert outcome(model, Solver(msg=False, warmStart=True, **options)) == expected
    assert all(each.valid() for each in constraints_of(model))


def test_a_limit_with_no_solution(endless):
    expected = ("TimeLimit", False) if HAS_STATS else ("Not Solved", "No Solution Found")
    assert outcome(endless[0], Solver(msg=False, timeLimit=0)) == expected


def test_a_warm_start_is_kept_and_an_invalid_one_passed_over(capsys):
    model, chosen = pulp_model(CREW)
    chosen[2].setInitialValue(1)
    model.solve(Solver(msg=False, warmStart=True, timeLimit=0))
    assert model.objective.value() <= 8
    for variable in chosen:
        variable.setInitialValue(1)
    model.solve(Solver(warmStart=True))
    assert values(chosen) == [1, 1, 0]
    assert "warm start is not used: the selection covers item 'item0'" in capsys.readouterr().out


def test_ctrl_c_leaves_the_best_so_far(monkeypatch):
    def interrupted(problem, **options):
        raise setpart.Interrupted(setpart.solve(problem, **options))

    monkeypatch.setattr(answers, "solve", interrupted)
    model, chosen = pulp_model(CREW)
    with pytest.raises(KeyboardInterrupt):
        model.solve(Solver())
    assert values(chosen) == [1, 1, 0]


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_model_has_the_outcome_of_highs(kind):
    for seed in range(20 if kind in ("mixed", "open_ranges", "continuous") else 5):
        case, verdict = judged(kind, seed)
        model, x, _ = in_pulp(case)
        assert outcome(model, Solver(msg=False))[0].lower() == verdict.status
        if verdict.status == "optimal":
            assert model.objective.value() == close_to(verdict.objective)
            assert all(each.valid(1e-6) for each in constraints_of(model))
        else:
            assert set(values(x)) == {None}


@pytest.mark.parametrize(
    ("kind", "mip"), [("continuous", True), ("mixed", False), ("plants", False)]
)
def test_pi_and_dj_prove_the_optimum(kind, mip):
    for seed in range(25):
        case = judged(kind, seed)[0]
        model, x, constraints = in_pulp(case)
        if outcome(model, Solver(mip=mip, msg=False))[0] == "Optimal":
            duals = np.zeros(len(case.arrays()[0]))
            for place, constraint in constraints:
                duals[place] += constraint.pi
            costs = np.array([variable.dj or 0 for variable in x])
            assert_duals_prove(case, model.objective.value(), duals, costs)


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_pi_and_dj_have_the_signs_of_cbc(sense):
    def prices(solver):
        model = pulp.LpProblem("prices", sense)
        x = [add_variable(model, f"x{at}", 0, 10) for at in range(4)]
        model += sense * (2 * x[0] - x[1] + x[2] + 9 * x[3])
        model += -2 * x[0] - 2 * x[3] <= -6
        model += 2 * x[1] + x[3] <= 5
        model += x[2] - x[0] == 1
        model.solve(solver)
        return [each.pi for each in constraints_of(model)] + [each.dj for each in x]

    ours = prices(Solver(msg=False))
    assert ours == pytest.approx(sense * np.array([-1.5, -0.5, 1, 0, 0, 0, 6.5]))
    # PuLP's HiGHS reports those of the negated objective when it maximises.
    if "CBC" in pulps_own_solver().name or sense == pulp.LpMinimize:
        assert ours == pytest.approx(prices(pulps_own_solver()))


def test_a_model_without_integers_is_held_to_its_rows_as_strictly_as_any():
    model = pulp.LpProblem("just short")
    x, y = (add_variable(model, name, 0, 1) for name in "xy")
    model += x
    model += x + 2 * y >= 3 + 5e-9  # within the tolerance of the simplex
    assert outcome(model, Solver(msg=False))[0] == "Infeasible"
    assert values([x, y]) == [None, None]


def test_a_warm_start_needs_only_the_integers():
    case, verdict = judged("plants", 0)
    model, x, _ = in_pulp(case)
    for at in np.flatnonzero(case.integer()):
        x[at].setInitialValue(verdict.uses[at])
    model.solve(Solver(msg=False, warmStart=True, maxNodes=0))
    assert model.objective.value() == close_to(verdict.objective)


@pytest.mark.skipif(HAS_STATS, reason="PuLP 4 hands no solver a variable that is in no term")
def test_a_variable_of_an_earlier_objective_gets_a_value_within_its_bounds():
    def solved(solver):
        model, chosen = pulp_model(CREW)
        idle = add_variable(model, "idle", 2, 5)
        model.addVariable(idle)
        model.solve(solver)
        return values([*chosen, idle])

    assert solved(Solver(msg=False)) == solved(pulp.HiGHS(msg=False)) == [1, 1, 0, 2]


def test_it_is_found_by_name_and_by_dict(tmp_path):
    solver = pulp.getSolver("SETPART", msg=False, timeLimit=5, gapRel=0.1, mip=False)
    assert isinstance(solver, Solver)
    assert "SETPART" in pulp.listSolvers(onlyAvailable=True)
    solver.toJson(path := str(tmp_path / "solver.json"))
    for twin in (pulp.getSolverFromDict(solver.toDict()), pulp.getSolverFromJson(path)):
        assert (type(twin), twin.toDict()) == (Solver, solver.toDict())


def test_it_can_be_the_default_solver(monkeypatch, capsys):
    monkeypatch.setattr(inspect.getmodule(pulp.LpProblem), "LpSolverDefault", Solver())
    pulp_model(CREW)[0].solve()
    assert "setpart: Found an optimal solution" in capsys.readouterr().out


def test_a_number_that_cannot_be_trusted_is_refused_by_name():
    model, chosen = pulp_model(CREW)
    model += chosen[0] + 1e200 * chosen[1] <= 2, "budget"
    with pytest.raises(setpart.InputError, match="row 'budget' has a coefficient beyond") as caught:
        model.solve(Solver())
    assert isinstance(caught.value, pulp.PulpSolverError)
    assert values(chosen) == [None] * 3


def test_what_is_not_supported_is_never_passed_over_in_silence():
    model, chosen = pulp_model(CREW)
    with pytest.warns(RuntimeWarning, match="ignores cuts"):
        Solver(cuts=True)
    if HAS_STATS:
        model.add_sos_group(
            pulp._rustcore.SosKind.Sos1, "one", dict(zip(chosen, [1, 2, 3], strict=True))
        )
    else:
        model.sos1["one"] = dict(zip(chosen, [1, 2, 3], strict=True))
    with pytest.raises(pulp.PulpSolverError, match="SOS"):
        model.solve(Solver())


def test_messages_and_the_log(tmp_path, capsys):
    model, _ = pulp_model(CREW)
    model.solve(Solver(msg=False))
    model.solve(Solver(logPath=str(log := tmp_path / "log")))
    assert capsys.readouterr().out == ""
    model.solve(Solver())
    assert capsys.readouterr().out == log.read_text()
    assert "objective 7" in log.read_text()


def test_a_copy_keeps_the_options():
    solver = Solver(msg=False, timeLimit=5, gapRel=0.1)
    assert solver.available()
    assert solver.copy().toDict() == solver.toDict()
    assert solver.toDict().items() >= {"timeLimit": 5, "gapRel": 0.1}.items()
