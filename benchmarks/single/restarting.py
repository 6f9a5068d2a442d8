"""Solving a relaxation again from its own answer, against solving it from nothing.

Takes folders of problems or models, each with an index.csv, or else the shapes of the survey.
"""

import argparse
import csv
import itertools
import math
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import setpart
from benchmarks.common.display import at_most, duration, table, times
from benchmarks.common.model_files import write_model
from benchmarks.common.timing import best_seconds
from benchmarks.single.survey.shapes import SHAPES, build

TARGET = 0.25
CAP_SECONDS = 10.0


def problems(folder: Path) -> Iterator[tuple[str, str, setpart.Problem]]:
    with (folder / "index.csv").open(newline="") as lines:
        rows = list(csv.DictReader(lines))
    for row in rows:
        problem = setpart.read(folder / row["file"])
        is_cover = row.get("rule") == "cover"
        yield row["family"], row["name"], problem.replace(upper=None) if is_cover else problem


def shapes() -> Iterator[tuple[str, str, setpart.Problem]]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "shape.mps"
        for shape in SHAPES:
            write_model(build(shape, 1), path)
            yield "survey", shape, setpart.read(path)


def measure(problem: setpart.Problem) -> tuple[float, float] | None:
    """The warm and the cold seconds, or None if there is no optimum within the cap."""
    first = setpart.relax(problem, time_limit=CAP_SECONDS)
    if first.objective is None:
        return None
    again = setpart.relax(problem, start=first).objective
    if again is None or not math.isclose(again, first.objective, rel_tol=1e-7, abs_tol=1e-7):
        raise SystemExit(f"the relaxation gives {first.objective} cold, but {again} warm")
    warm = best_seconds(lambda: setpart.relax(problem, start=first))
    return warm, best_seconds(lambda: setpart.relax(problem))


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, metavar="FOLDER")
    families = defaultdict(list)
    folders = parser.parse_args(arguments).folders
    for family, name, problem in itertools.chain(*map(problems, folders)) if folders else shapes():
        if (seconds := measure(problem)) is None:
            print(f"{name} is left out: it has no relaxed optimum in {duration(CAP_SECONDS)}")
        else:
            families[family].append((seconds[0] / seconds[1], name, *seconds))
    rows = []
    for family, measured in families.items():
        ratio, name, warm, cold = max(measured)
        missed = sum(each[0] > TARGET for each in measured)
        over = f"{missed} of {len(measured)}"
        rows.append((family, over, name, duration(warm), duration(cold), times(ratio)))
    print(table(("Family", "Over the target", "Worst", "Warm", "Cold", "Ratio"), rows))
    worst = max(each[0] for measured in families.values() for each in measured)
    print(at_most("Warm over cold, at worst", worst, TARGET))


if __name__ == "__main__":
    main()
