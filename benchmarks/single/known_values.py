"""Solves each model of a folder at a time limit, and holds the result to the index's known value.

Each solution is also checked against the file as HiGHS reads it, so a fault in setpart's reader
cannot hide. The exit status is 1 if anything is contradicted.
"""

import argparse
import csv
import gzip
import math
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import highspy
import numpy as np
from scipy import sparse

import setpart
from benchmarks.common.display import duration

TOLERANCE = 1e-6  # relative; the known values come from solvers that are no more exact


def contradictions(result: setpart.Result, known: Mapping[str, str]) -> Iterator[str]:
    """All the models minimise. A value that is not proved is still that of some solution."""
    if known["best"] == "infeasible":
        if result.selected is not None:
            yield "it has a solution"
        return
    best = float(known["best"])
    leeway = TOLERANCE * max(abs(best), 1)
    if result.status in ("infeasible", "unbounded"):
        yield f"it is {result.status}"
    if result.bound is not None and result.bound > best + leeway:
        yield "the bound is above the known value"
    if result.objective is not None:
        if known["proved"] == "yes" and result.objective < best - leeway:
            yield "the objective is below the optimum"
        if result.status == "optimal" and result.objective > best + leeway:
            yield "a worse solution is called optimal"


def breaches(path: Path, result: setpart.Result) -> Iterator[str]:
    if result.names is None or result.uses is None or result.objective is None:
        return
    highs = highspy.Highs()
    highs.silent()
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, path.name.removesuffix(".gz"))
        data = path.read_bytes()
        plain.write_bytes(gzip.decompress(data) if path.suffix == ".gz" else data)
        highs.readModel(str(plain))
    model = highs.getLp()
    lower, upper = np.array(model.col_lower_), np.array(model.col_upper_)
    uses = dict(zip(result.names, result.uses, strict=True))
    x = np.where(lower == upper, lower, [uses.get(name, 0) for name in model.col_names_])
    entries = model.a_matrix_.value_, model.a_matrix_.index_, model.a_matrix_.start_
    matrix = sparse.csc_array(entries, shape=(model.num_row_, model.num_col_))
    totals, leeway = matrix @ x, 1e-9 * (abs(matrix) @ abs(x))
    if np.any(totals < model.row_lower_ - leeway) or np.any(totals > model.row_upper_ + leeway):
        yield "the solution breaks a row"
    whole = [at for at, kind in enumerate(model.integrality_) if kind.name == "kInteger"]
    if np.any(x < lower) or np.any(x > upper) or np.any(x[whole] % 1):
        yield "the solution breaks a variable's range"
    if not math.isclose(model.col_cost_ @ x + model.offset_, result.objective, abs_tol=1e-9):
        yield "the objective is not that of the solution"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--cap", type=float, default=10.0, metavar="S", help="default: 10")
    parser.add_argument("--family", nargs="+", metavar="F")
    options = parser.parse_args(arguments)
    with (options.folder / "index.csv").open(newline="") as lines:
        rows = [
            r for r in csv.DictReader(lines) if r["family"] in (options.family or [r["family"]])
        ]
    wrong = proved = 0
    for row in rows:
        path = options.folder / row["file"]
        result = setpart.solve(setpart.read(path), time_limit=options.cap)
        faults = [*contradictions(result, row), *breaches(path, result)]
        wrong += bool(faults)
        proved += result.status in ("optimal", "infeasible")
        values = f"objective {result.objective}, bound {result.bound}, known {row['best']}"
        line = f"{row['name']}: {result.status} in {duration(result.stats.seconds)}, {values}"
        print("; WRONG: ".join([line, *faults]), flush=True)
    print(f"{len(rows)} models: {proved} proved, {wrong} wrong")
    return int(wrong > 0)


if __name__ == "__main__":
    raise SystemExit(main())
