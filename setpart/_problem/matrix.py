"""Reads a dense or sparse 0/1 matrix of items by sets into compressed columns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._base import arrays as _arrays
from .._base.errors import InputError, show
from .._base.labels import Labels, is_pandas, label_at

if TYPE_CHECKING:  # it would add a millisecond to the import
    from numpy.typing import NDArray


class Columns(NamedTuple):
    """The stored entries of a matrix, column by column."""

    indptr: NDArray[Any]
    indices: NDArray[Any]
    values: NDArray[Any]
    num_rows: int


def labels_of(matrix: Any) -> tuple[Labels | None, Labels | None]:
    """The labels of the rows and of the columns, where the matrix has them."""
    if is_pandas(matrix, "DataFrame"):
        return tuple(matrix.index.tolist()), tuple(matrix.columns.tolist())
    return None, None


def columns_of(matrix: Any) -> Columns:
    if hasattr(matrix, "tocsc"):
        _require_two_dimensions(matrix.shape)
        sparse = matrix.tocsc()
        if not sparse.has_canonical_format:
            sparse = sparse.copy()  # Summing works in place, and this may be the caller's own.
            sparse.sum_duplicates()
        stored = sparse.indptr[-1]
        return Columns(
            sparse.indptr, sparse.indices[:stored], sparse.data[:stored], sparse.shape[0]
        )

    _arrays.unmasked(matrix, "matrix")
    try:
        dense = np.asarray(matrix)
    except ValueError:
        raise InputError("the rows of the matrix differ in length") from None
    _require_two_dimensions(dense.shape)
    if dense.dtype.kind not in "biuf":
        numbers = [_arrays.number(entry, "each matrix entry") for entry in dense.ravel().tolist()]
        dense = np.reshape(numbers, dense.shape)
    columns, rows = np.nonzero(dense.T)
    indptr = np.searchsorted(columns, np.arange(dense.shape[1] + 1))
    return Columns(indptr, rows, dense[rows, columns], dense.shape[0])


def _require_two_dimensions(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise InputError(f"the matrix must have two dimensions, items by sets, not shape {shape}")


def ones_of(
    columns: Columns, items: Labels | None, names: Labels | None
) -> tuple[NDArray[Any], NDArray[Any]]:
    """indptr and indices without the stored zeros. Any entry but 0 or 1 is refused."""
    indptr, indices, values, _ = columns
    is_one = values == 1
    if is_one.all():
        return indptr, indices
    is_wrong = ~is_one & (values != 0)
    if is_wrong.any():
        entry = int(np.argmax(is_wrong))
        item = label_at(items, int(indices[entry]))
        name = label_at(names, int(np.searchsorted(indptr, entry, side="right")) - 1)
        raise InputError(
            f"the matrix entry for item {show(item)} and set {show(name)} is "
            f"{show(values.item(entry))}, but must be 0 or 1; "
            "write a row that has other numbers as a Limit, with limits="
        )
    ones_before = np.concatenate(([0], np.cumsum(is_one)))
    return ones_before[indptr], indices[is_one]
