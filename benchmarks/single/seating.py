"""The seating example from `model.solve` to the values: setpart against PuLP's usual CBC."""

import math
import warnings
from typing import Any

import pulp

import setpart.pulp
from benchmarks.common.display import at_least, duration
from benchmarks.common.timing import best_seconds
from examples.seating import build

TARGET = 10


def usual_cbc() -> Any:
    """The CBC that comes with PuLP 3. PuLP 4 has none, and looks for one that is installed."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        return getattr(pulp, "PULP_CBC_CMD", pulp.COIN_CMD)(msg=False)


def measure(solver: Any) -> tuple[float, float]:
    """The seconds and the objective. Building the model is the same for both, and is left out."""
    model, _ = build()
    return best_seconds(lambda: model.solve(solver)), model.objective.value()


def main() -> None:
    if not (cbc := usual_cbc()).available():
        raise SystemExit("PuLP finds no CBC: pip install 'pulp[cbc]'")
    our_seconds, ours = measure(setpart.pulp.Solver(msg=False))
    their_seconds, theirs = measure(cbc)
    if not math.isclose(ours, theirs):
        raise SystemExit(f"setpart gives {ours}, but CBC gives {theirs}")
    print(
        f"PuLP {pulp.__version__}: setpart {duration(our_seconds)}, CBC {duration(their_seconds)}"
    )
    print(at_least("Speed on the seating example", their_seconds / our_seconds, TARGET))


if __name__ == "__main__":
    main()
