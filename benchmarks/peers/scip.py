"""SCIP, through PySCIPOpt. By default it has one thread and a gap of 0."""

from pathlib import Path

import pyscipopt

from benchmarks.common.instance import Instance
from benchmarks.common.linear import Linear
from benchmarks.common.timing import Answer
from benchmarks.peers.clock import timed

_STATUSES = {"optimal": "optimal", "infeasible": "infeasible", "timelimit": "stopped"}


def solve(instance: Instance | Linear, cap: float, *, model_file: Path) -> Answer:
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(model_file))
    model.setParam("limits/time", cap)
    variables = {int(variable.name[1:]): variable for variable in model.getVars()}
    if instance.start is not None:
        start = model.createSol()
        for j in instance.start:
            model.setSolVal(start, variables[j], 1)
        model.addSol(start)

    seconds = timed(model.optimize, cap)

    status = _STATUSES[model.getStatus()]
    if model.getNSols() == 0:
        return Answer(status, seconds)
    best = model.getBestSol()
    if isinstance(instance, Linear):
        values = [model.getSolVal(best, variables[j]) for j in range(instance.num_sets)]
        return Answer(status, seconds, values=values)
    selected = [j for j, variable in variables.items() if model.getSolVal(best, variable) > 0.5]
    return Answer(status, seconds, selected)
