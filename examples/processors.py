"""Share tasks among processors of different speeds, so that all finish early and evenly.

This is the use that the method was published for. A set is one processor together with a load of
tasks that fits its memory. Tasks and processors are all items, so each task runs once and each
processor gets one load, which may be empty.
"""

from itertools import combinations

import setpart

# Work in billions of operations, and memory in GB.
TASKS = {
    "ingest": (42, 6),
    "decode": (75, 3),
    "align": (96, 10),
    "filter": (18, 2),
    "index": (54, 7),
    "train": (120, 14),
    "score": (33, 4),
    "render": (66, 5),
    "archive": (24, 1),
}
# Speed in billions of operations a second, and memory in GB.
PROCESSORS = {"fast": (12, 18), "roomy": (6, 24), "spare": (4, 12)}


def seconds(processor: str, tasks: tuple[str, ...]) -> float:
    return sum(TASKS[task][0] for task in tasks) / PROCESSORS[processor][0]


def share() -> dict[str, tuple[str, ...]]:
    """The tasks of each processor."""
    loads = [
        (processor, tasks)
        for processor, (_, memory) in PROCESSORS.items()
        for count in range(len(TASKS) + 1)
        for tasks in combinations(TASKS, count)
        if sum(TASKS[task][1] for task in tasks) <= memory
    ]
    # A load's cost can be any function of it. The square punishes whoever finishes last.
    problem = setpart.Problem(
        [(processor, *tasks) for processor, tasks in loads],
        costs=[seconds(processor, tasks) ** 2 for processor, tasks in loads],
        items=[*PROCESSORS, *TASKS],
    )
    result = setpart.solve(problem)
    if result.selected is None:
        raise SystemExit(result.message)
    return dict(loads[j] for j in result.selected)


if __name__ == "__main__":
    for processor, tasks in share().items():
        print(f"{processor:6} {seconds(processor, tasks):5.1f} s  {', '.join(tasks)}")
