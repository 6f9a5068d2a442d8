"""Share tasks among processors of different speeds, so that all finish early and evenly.

This is the use that the method was published for. A set is one processor together with a load of
tasks that fits its memory. Tasks and processors are all items, so each task runs once and each
processor gets one load, which may be empty.

`finish_early` asks only that the last processor finishes as early as possible. It lists no loads:
a set is one task on one processor, and limits add up each processor's memory and time.
"""

from itertools import combinations, product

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


def finish_early() -> dict[str, tuple[str, ...]]:
    """The tasks of each processor, such that the greatest of their times is least."""
    placings = list(product(PROCESSORS, TASKS))
    limits = {}
    for processor, (speed, memory) in PROCESSORS.items():
        held = {(processor, task): size for task, (_, size) in TASKS.items()}
        limits[processor, "memory"] = setpart.Limit(held, upper=memory)
        # Its work must be no more than it can do by the finish.
        work = {(processor, task): amount for task, (amount, _) in TASKS.items()}
        limits[processor, "time"] = setpart.Limit(work | {"finish": -speed}, upper=0)
    # The finish is a set with no items, whose use is the number of seconds.
    sets: dict[object, tuple[str, ...]] = {placing: placing[1:] for placing in placings}
    problem = setpart.Problem(
        sets | {"finish": ()},
        costs=[0] * len(placings) + [1],
        max_uses={"finish": None},
        divisible={"finish": True},
        limits=limits,
    )
    result = setpart.solve(problem)
    if result.names is None:
        raise SystemExit(result.message)
    return {
        processor: tuple(task for task in TASKS if (processor, task) in result.names)
        for processor in PROCESSORS
    }


if __name__ == "__main__":
    for title, loads in (("Early and evenly", share()), ("As early as possible", finish_early())):
        print(title)
        for processor, tasks in loads.items():
            print(f"  {processor:6} {seconds(processor, tasks):5.1f} s  {', '.join(tasks)}")
