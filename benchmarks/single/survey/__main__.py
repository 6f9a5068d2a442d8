"""Solves each shape in each writing with setpart and with HiGHS, and compares times and answers.

The exit status is 1 if either solver fails or gives a wrong answer.
"""

import argparse
import math
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from statistics import geometric_mean

from benchmarks.common import ours
from benchmarks.common.display import duration, times, verdict
from benchmarks.common.folder import Entry
from benchmarks.common.linear import Linear
from benchmarks.common.model_files import write_model
from benchmarks.peers import highs
from benchmarks.race.judge import Outcome, judge
from benchmarks.single.survey.clumsy import WRITINGS
from benchmarks.single.survey.shapes import SHAPES, build

# A loss is over this multiple of HiGHS's time, and this much more.
SLOWDOWN = 2.0
GRACE_SECONDS = 0.05


@dataclass(frozen=True)
class Comparison:
    name: str
    ours: Outcome
    theirs: Outcome

    @property
    def is_loss(self) -> bool:
        allowed = SLOWDOWN * self.theirs.seconds + GRACE_SECONDS
        beaten = self.theirs.proved and (not self.ours.proved or self.ours.seconds > allowed)
        return beaten or bool(self.ours.fault)

    def __str__(self) -> str:
        both = f"setpart {_told(self.ours)}; HiGHS {_told(self.theirs)}"
        return f"{self.name}: {both}{'; LOSS' if self.is_loss else ''}"


def _told(outcome: Outcome) -> str:
    if outcome.fault:
        return f"WRONG, {outcome.fault}"
    value = "" if outcome.objective is None else f" at {outcome.objective:.10g}"
    return f"{outcome.status}{value} in {duration(outcome.seconds)}"


def compare(model: Linear, path: Path, cap: float, optimum: float | None) -> Comparison:
    """One run of each solver, by the processor time of its solve call."""
    write_model(model, path)
    answer = ours.solve_file(model, path, cap, clock=time.process_time)
    peer = highs.prepared(model, cap, path)
    began = time.process_time()
    peer.run()
    answers = {
        "setpart": [answer],
        "highs": [highs.answer(peer, model, time.process_time() - began)],
    }
    best = math.inf if optimum is None else optimum
    entry = Entry(path.stem, "survey", best, optimum is not None, "highs", cap, lambda: model)
    outcomes = judge(entry, model, answers, cap)
    return Comparison(path.stem, outcomes["setpart"], outcomes["highs"])


def survey(
    shape: str, writings: Sequence[str], seed: int, cap: float, folder: Path
) -> Iterator[Comparison]:
    """An optimum that both solvers prove is the one that the later writings must have."""
    plain, optimum = build(shape, seed), None
    for writing in writings:
        if (model := WRITINGS[writing](plain)) is not None:
            yield (found := compare(model, folder / f"{shape}-{writing}.mps", cap, optimum))
            if optimum is None and found.ours.status == found.theirs.status == "optimal":
                optimum = found.ours.objective


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.single.survey", description=__doc__)
    add = parser.add_argument
    add("--shape", nargs="+", default=["*"], help="only these shapes; * is a wildcard")
    add("--writing", nargs="+", default=list(WRITINGS), choices=WRITINGS, help="only these")
    add("--seed", type=int, default=1, help="of the data; default: 1")
    add("--cap", type=float, default=3.0, metavar="S", help="seconds for each solve; default: 3")
    add("--keep", type=Path, metavar="FOLDER", help="leave each model there, as MPS")
    options = parser.parse_args(arguments)
    shapes = [name for name in SHAPES if any(fnmatchcase(name, each) for each in options.shape)]
    results = []
    with tempfile.TemporaryDirectory() as temporary:
        folder = options.keep or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        for shape in shapes:
            for result in survey(shape, options.writing, options.seed, options.cap, folder):
                print(result, flush=True)
                results.append(result)
    if not results:
        parser.error("no model matches --shape and --writing")
    # A clock may be too coarse to see the shortest solves.
    ratio = geometric_mean(
        max(each.theirs.seconds, 1e-6) / max(each.ours.seconds, 1e-6) for each in results
    )
    losses = sum(each.is_loss for each in results)
    print(f"\n{len(results)} models of {len(shapes)} shapes: {times(ratio)} the speed of HiGHS")
    print(f"Losses: {losses} (target: none, {verdict(not losses)})")
    return int(any(each.ours.fault or each.theirs.fault for each in results))


if __name__ == "__main__":
    raise SystemExit(main())
