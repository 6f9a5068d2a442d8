"""What one run of a solver gives, and the one rule by which short runs are repeated."""

import time
from collections.abc import Callable
from dataclasses import dataclass

# A short run is mostly noise, so each solver gets the best of up to this many...
MOST_RUNS = 7
# ...and no further run once it has had this long.
ENOUGH_SECONDS = 1.0


@dataclass(frozen=True)
class Answer:
    """What a solver claims. Nothing in it has been checked."""

    status: str  # optimal, infeasible, stopped (by the time limit) or failed
    seconds: float
    selected: list[int] | None = None
    objective: float | None = None
    bound: float | None = None
    error: str = ""
    values: list[float] | None = None  # of a linear model's variables, in place of `selected`
    first_seconds: float | None = None  # when setpart had its first solution
    read_seconds: float | None = None  # what setpart took to read a model, before `seconds`

    @property
    def finished(self) -> bool:
        return self.status in ("optimal", "infeasible")


def repeated(run: Callable[[], Answer]) -> list[Answer]:
    """The answers of one long run or several short ones."""
    answers = [run()]
    while (
        answers[-1].finished
        and len(answers) < MOST_RUNS
        and sum(answer.seconds for answer in answers) < ENOUGH_SECONDS
    ):
        answers.append(run())
    return answers


def best_seconds(work: Callable[[], object]) -> float:
    """The time of any call, by the same rule."""

    def run() -> Answer:
        began = time.perf_counter()
        work()
        return Answer("optimal", time.perf_counter() - began)

    return min(answer.seconds for answer in repeated(run))
