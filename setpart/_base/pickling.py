"""Versions the state in pickles, so that one from a later release is refused and not misread.

Arrays are stored as little-endian bytes, which any NumPy on any machine can read.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:  # it would add a millisecond to the import
    from numpy.typing import NDArray

VERSION = 2
FIRST_VERSION = 1  # which had no limits, and used each set once at most


def require_known(version: object, what: str) -> None:
    if version not in range(FIRST_VERSION, VERSION + 1):
        from pickle import UnpicklingError

        raise UnpicklingError(
            f"this {what} was pickled in format {version}, and this release of setpart reads "
            f"formats up to {VERSION}; upgrade setpart"
        )


def pack(value: Any) -> Any:
    """An array as (dtype, bytes), and a number or None as it is."""
    if not isinstance(value, np.ndarray):
        return value
    dtype = value.dtype.newbyteorder("<")
    return dtype.str, value.astype(dtype, copy=False).tobytes()


def unpack(value: Any) -> Any:
    if not isinstance(value, tuple):
        return value
    array: NDArray[Any] = np.frombuffer(value[1], value[0])
    return array.astype(array.dtype.newbyteorder("="), copy=False)
