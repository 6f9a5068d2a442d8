"""How soon the first solution comes, and how near the last is to the best known at a time limit."""

import argparse
import csv
import math
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import setpart
from benchmarks.common.display import duration, table, verdict
from benchmarks.common.folder import read_index
from benchmarks.common.instance import Instance
from benchmarks.common.ours import arguments
from setpart._results.records import Progress

FIRST_FAMILIES = ("routes-hard", "crew-tall")
# The first solution is due within this part of the proof's time, or this many seconds.
FIRST_PART = 0.1
FIRST_SECONDS = 0.02
PROOF_CAP = 60.0
# By problem: a time limit, and the objective that is due by then.
GOALS = {"rail507": (10.0, 174), "ds": (60.0, 200), "t1722": (60.0, 120_000)}
STUBBORN_SECONDS = 10.0
STUBBORN_DISTANCE = 0.01


@dataclass(frozen=True)
class Course:
    """What one solve had, and when. Both are infinite if it found no solution."""

    first_seconds: float
    objective: float
    seconds: float


def follow(problem: setpart.Problem, time_limit: float) -> Course:
    found: list[float] = []

    def note(progress: Progress) -> None:
        if progress.objective is not None:
            found.append(progress.seconds)

    result = setpart.solve(problem, time_limit=time_limit, progress=note)
    objective = math.inf if result.objective is None else result.objective
    return Course(min(found, default=math.inf), objective, result.stats.seconds)


def distance(objective: float, best: float) -> float:
    """A solution that beats the best known counts as 0, so that it hides no other's distance."""
    return max(objective - best, 0) / abs(best)


def report_first(problems: dict[str, setpart.Problem], cap: float) -> str:
    rows = []
    for name, problem in problems.items():
        course = follow(problem, cap)
        due = max(FIRST_PART * course.seconds, FIRST_SECONDS)
        times = map(duration, (course.first_seconds, due, course.seconds))
        rows.append((name, *times, verdict(course.first_seconds <= due)))
    return table(("Problem", "First solution", "Due", "Whole solve", ""), rows)


def report_goals(problems: dict[str, setpart.Problem], scale: float) -> str:
    rows = []
    for name, problem in problems.items():
        seconds, goal = GOALS[name]
        objective = follow(problem, scale * seconds).objective
        met = verdict(objective <= goal)
        rows.append((name, duration(scale * seconds), f"{objective:g}", goal, met))
    return table(("Problem", "Time limit", "Objective", "Due", ""), rows)


def report_distances(problems: dict[str, tuple[setpart.Problem, float]], seconds: float) -> str:
    rows, distances = [], []
    for name, (problem, best) in problems.items():
        objective = follow(problem, seconds).objective
        distances.append(distance(objective, best))
        rows.append((name, f"{objective:g}", f"{best:g}", f"{distances[-1]:.2%}"))
    met = verdict(mean(distances) <= STUBBORN_DISTANCE)
    return (
        table(("Problem", "Objective", "Best known", "Distance"), rows)
        + f"\n\nMean distance: {mean(distances):.2%}"
        + f" (target: at most {STUBBORN_DISTANCE:.0%}, {met})"
    )


def main(instances: Path, models: Path, scale: float) -> None:
    entries = read_index(instances)
    loaded = {
        entry.name: setpart.Problem.from_csc(**arguments(instance))
        for entry in entries
        if entry.family in FIRST_FAMILIES or entry.name in GOALS
        if isinstance(instance := entry.load(), Instance)
    }
    proved = {name: problem for name, problem in loaded.items() if name not in GOALS}
    print(report_first(proved, scale * PROOF_CAP), end="\n\n", flush=True)
    unproved = {name: problem for name, problem in loaded.items() if name in GOALS}
    print(report_goals(unproved, scale), end="\n\n", flush=True)
    with (models / "index.csv").open(newline="", encoding="utf-8") as file:
        stubborn = {
            row["name"]: (setpart.read(models / row["file"]), float(row["best"]))
            for row in csv.DictReader(file)
            if row["family"] == "stubborn"
        }
    print(report_distances(stubborn, scale * STUBBORN_SECONDS))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.single.early", description=__doc__)
    parser.add_argument("instances", type=Path, help="a folder of orlib files with an index.csv")
    parser.add_argument("models", type=Path, help="a folder of MPS files with an index.csv")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every time limit")
    given = parser.parse_args()
    main(given.instances, given.models, given.scale)
