"""HiGHS, through highspy."""

from pathlib import Path

import highspy
import numpy as np

from benchmarks.common.instance import Instance
from benchmarks.common.linear import Linear
from benchmarks.common.timing import Answer
from benchmarks.peers.clock import timed

_STATUSES = {"kOptimal": "optimal", "kInfeasible": "infeasible", "kTimeLimit": "stopped"}


def solve(
    instance: Instance | Linear, cap: float, *, model_file: Path, presolve: bool = True
) -> Answer:
    highs = prepared(instance, cap, model_file, presolve)
    return answer(highs, instance, timed(highs.run, cap))


def prepared(
    instance: Instance | Linear, cap: float, model_file: Path, presolve: bool = True
) -> highspy.Highs:
    # HiGHS refuses to run on one thread if an earlier solve in this process began more.
    highspy.Highs.resetGlobalScheduler(True)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("time_limit", float(cap))
    highs.setOptionValue("presolve", "choose" if presolve else "off")
    highs.readModel(str(model_file))
    if instance.start is not None:
        start = highspy.HighsSolution()
        start.col_value = np.bincount(instance.start, minlength=instance.num_sets).tolist()
        highs.setSolution(start)
    return highs


def answer(highs: highspy.Highs, instance: Instance | Linear, seconds: float) -> Answer:
    status = _STATUSES[highs.getModelStatus().name]
    solution = highs.getSolution()
    if not solution.value_valid:
        return Answer(status, seconds)
    if isinstance(instance, Linear):
        return Answer(status, seconds, values=list(solution.col_value))
    selected = [j for j, value in enumerate(solution.col_value) if value > 0.5]
    return Answer(status, seconds, selected)
