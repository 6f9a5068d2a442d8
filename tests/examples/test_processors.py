"""The processors example, against trying every assignment."""

import runpy
from itertools import product

import pytest

from examples import processors


@pytest.mark.parametrize(
    ("plan", "total"),
    [(processors.share, lambda times: sum(t**2 for t in times)), (processors.finish_early, max)],
)
def test_processors_share_tasks_as_well_as_any_assignment(plan, total, capsys):
    def cost(loads):
        for processor, tasks in loads.items():
            memory = sum(processors.TASKS[task][1] for task in tasks)
            if memory > processors.PROCESSORS[processor][1]:
                return float("inf")
        return total(processors.seconds(*load) for load in loads.items())

    assignments = (
        {
            name: [task for task, home in zip(processors.TASKS, homes, strict=True) if home == name]
            for name in processors.PROCESSORS
        }
        for homes in product(processors.PROCESSORS, repeat=len(processors.TASKS))
    )
    shared = plan()
    assert sorted(task for tasks in shared.values() for task in tasks) == sorted(processors.TASKS)
    assert cost(shared) == pytest.approx(min(map(cost, assignments)))
    runpy.run_path(processors.__file__, run_name="__main__")
    output = capsys.readouterr().out
    assert all(", ".join(tasks) in output for tasks in shared.values())
