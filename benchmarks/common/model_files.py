"""A linear model to and from MPS, without setpart: a fault there would mislead the judge too."""

import gzip
import math
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.common.linear import Linear


def read_model(path: Path) -> Linear:
    """The file, plain or gzipped, as HiGHS reads it."""
    # Imported here, as CP-SAT's process loads this module and cannot hold highspy.
    import highspy
    from scipy import sparse

    highs = highspy.Highs()
    highs.silent()
    with tempfile.TemporaryDirectory() as folder:
        plain, content = Path(folder, path.name.removesuffix(".gz")), path.read_bytes()
        plain.write_bytes(gzip.decompress(content) if path.suffix == ".gz" else content)
        if highs.readModel(str(plain)) == highspy.HighsStatus.kError:
            raise ValueError(f"HiGHS cannot read {path}")
    model = highs.getLp()
    kinds = [kind.name for kind in model.integrality_] or ["kContinuous"] * model.num_col_
    if model.sense_.name != "kMinimize" or not set(kinds) <= {"kContinuous", "kInteger"}:
        raise ValueError(f"{path} is not a linear model that minimises")
    entries = model.a_matrix_.value_, model.a_matrix_.index_, model.a_matrix_.start_
    return Linear(
        matrix=sparse.csc_array(entries, shape=(model.num_row_, model.num_col_)),
        row_lower=np.array(model.row_lower_),
        row_upper=np.array(model.row_upper_),
        costs=np.array(model.col_cost_),
        lower=np.array(model.col_lower_),
        upper=np.array(model.col_upper_),
        integer=np.array(kinds) == "kInteger",
        offset=model.offset_,
    )


def write_model(model: Linear, path: Path) -> None:
    """Variable j is `xj`."""
    path.write_text("\n".join(_lines(model)) + "\n", encoding="ascii")


def _lines(model: Linear) -> Iterator[str]:
    ends = list(zip(model.row_lower.tolist(), model.row_upper.tolist(), strict=True))
    kinds = [_kind(lower, upper) for lower, upper in ends]
    yield from ("NAME benchmark FREE", "ROWS", " N cost")
    yield from (f" {kind} r{i}" for i, kind in enumerate(kinds))
    yield "COLUMNS"
    yield from _columns(model)
    yield "RHS"
    if model.offset:
        yield f" rhs cost {-model.offset}"
    yield from right_sides(ends, kinds)
    yield "BOUNDS"
    for j, (lower, upper) in enumerate(zip(model.lower, model.upper, strict=True)):
        if lower != 0:
            yield f" LO bound x{j} {lower}" if lower > -math.inf else f" MI bound x{j}"
        yield f" UP bound x{j} {upper}" if upper < math.inf else f" PL bound x{j}"
    yield "ENDATA"


def right_sides(ends: list[tuple[float, float]], kinds: list[str]) -> Iterator[str]:
    """The rows' lines under RHS, and the section RANGES."""
    for i, (lower, upper) in enumerate(ends):
        if kinds[i] != "N":
            yield f" rhs r{i} {upper if kinds[i] == 'L' else lower}"
    yield "RANGES"
    for i, (lower, upper) in enumerate(ends):
        if kinds[i] == "G" and upper < math.inf:
            yield f" range r{i} {upper - lower}"


def _kind(lower: float, upper: float) -> str:
    if lower == -math.inf:
        return "N" if upper == math.inf else "L"
    return "E" if lower == upper else "G"


def _columns(model: Linear) -> Iterator[str]:
    matrix = model.matrix
    starts, rows, values = matrix.indptr.tolist(), matrix.indices.tolist(), matrix.data.tolist()
    marked = False
    for j, cost in enumerate(model.costs.tolist()):
        if model.integer[j] != marked:
            marked = not marked
            yield f" m 'MARKER' '{'INTORG' if marked else 'INTEND'}'"
        yield f" x{j} cost {cost}"
        yield from (f" x{j} r{rows[at]} {values[at]}" for at in range(starts[j], starts[j + 1]))
    if marked:
        yield " m 'MARKER' 'INTEND'"
