"""Converts whatever a caller passes into the numbers and arrays that C reads, or refuses it.

Nothing is rounded, wrapped or parsed to make it fit, and the caller's array is never changed.
"""

from __future__ import annotations

import math
import operator
import sys
from collections.abc import Iterable, Mapping, Set
from typing import TYPE_CHECKING, Any

import numpy as np

from .errors import InputError, show

if TYPE_CHECKING:  # it would add a millisecond to the import
    from numpy.typing import NDArray

# As in setpart.h.
UNLIMITED = 2**63 - 1
MAX_ITEMS = 10**9

_TEXT = (str, bytes, bytearray)
_BOOLEANS = (bool, np.bool_)


def is_scalar(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim == 0
    return isinstance(value, _TEXT) or not isinstance(value, Iterable)


def number(value: Any, name: str) -> float:
    """A real number as a float. It may be NaN or infinite."""
    if not isinstance(value, (*_TEXT, complex, np.complexfloating)) and is_scalar(value):
        try:
            return float(value)
        except OverflowError:
            return math.inf if value > 0 else -math.inf
        except (TypeError, ValueError):
            pass
    raise InputError(f"{name} must be a number, not {show(value)}")


def _whole(value: Any) -> int | None:
    try:
        return operator.index(value)
    except TypeError:
        pass
    try:
        return int(value) if number(value, "").is_integer() and value == int(value) else None
    except InputError:
        return None


def count(value: object, name: str, least: int = 0) -> int:
    """A whole number of at least `least`. Any beyond 64 bits is as good as unlimited."""
    whole = _whole(value)
    if whole is None or whole < least:
        raise InputError(f"{name} must be a whole number of {least} or more, not {show(value)}")
    return min(whole, UNLIMITED)


def limit(value: object, name: str) -> int:
    """A count, where None and infinity mean no limit."""
    if value is None or (isinstance(value, (float, np.floating)) and value == math.inf):
        return UNLIMITED
    return count(value, name)


def flag(value: object, name: str) -> bool:
    if isinstance(value, (*_BOOLEANS, int, np.integer)) and value in (0, 1):
        return bool(value)
    raise InputError(f"{name} must be True or False, not {show(value)}")


def unmasked(values: object, name: str) -> None:
    masked = sys.modules.get("numpy.ma")
    if masked is not None and isinstance(values, masked.MaskedArray) and masked.is_masked(values):
        raise InputError(f"{name} has masked values")


def vector(values: Any, name: str) -> NDArray[Any]:
    """One dimension of numbers, or else of the caller's own objects."""
    if is_scalar(values) or isinstance(values, (Set, Mapping)):
        raise InputError(f"{name} must be a sequence of numbers, not {show(values)}")
    unmasked(values, name)
    if not hasattr(values, "__array__") and not isinstance(values, (list, tuple, memoryview)):
        values = list(values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} must be a flat sequence of numbers") from None
    if array.ndim != 1:
        raise InputError(f"{name} must have one dimension, but has shape {array.shape}")
    if array.dtype.kind in "mM":
        raise InputError(f"{name} must hold numbers, not {array.dtype}")
    return array if array.dtype.kind in "biuf" else np.asarray(values, dtype=object)


def _in_c_layout(array: NDArray[Any], dtype: type[np.generic]) -> NDArray[Any]:
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def floats(values: object, name: str) -> NDArray[np.float64]:
    array = vector(values, name)
    if array.dtype == np.float64 and array.flags.carray:
        return array
    if array.dtype == object:
        array = np.array([number(value, f"{name}[{at}]") for at, value in enumerate(array)])
    with np.errstate(over="ignore"):  # The core names the value that became infinite.
        return _in_c_layout(array, np.float64)


def integers(values: object, name: str) -> NDArray[np.int32] | NDArray[np.int64]:
    array = vector(values, name)
    kind = array.dtype.kind
    if kind == "b" and len(array):
        raise InputError(f"{name} must hold positions, not booleans; see numpy.flatnonzero")
    if kind == "O":
        wholes = map(_whole, array)
        fits = np.array([whole is not None and abs(whole) <= UNLIMITED for whole in wholes], bool)
    elif kind == "f":
        fits = (array == np.floor(array)) & (np.abs(array) < np.float64(2**63))
    elif kind == "u" and array.itemsize == 8:
        fits = array <= np.uint64(UNLIMITED)
    else:
        return _in_c_layout(array, np.int32 if array.dtype == np.int32 else np.int64)
    if not fits.all():
        at = int(np.argmin(fits))
        raise InputError(f"{name}[{at}] must be a 64-bit whole number, not {show(array.item(at))}")
    return _in_c_layout(array, np.int64)


def positions(values: object, name: str) -> NDArray[np.int64]:
    """A selection of sets, whose order does not matter."""
    return _in_c_layout(
        integers(list(values) if isinstance(values, Set) else values, name), np.int64
    )


def selection(
    values: Any, uses: object, name: str
) -> tuple[NDArray[np.int64], NDArray[np.float64] | None]:
    """Positions, and their uses or None for 1 each. Sets that are used 0 times are left out.

    `values` holds positions, maps them to uses, or is like a Result, with `selected` and `uses`.
    """
    if uses is None and isinstance(values, Mapping):
        values, uses = list(values), list(values.values())
    elif uses is None and hasattr(values, "selected") and hasattr(values, "uses"):
        values, uses = values.selected, values.uses
        if values is None:
            raise InputError(f"{name} is a result that holds no solution")
    if uses is None:
        return positions(values, name), None
    if isinstance(values, Set):
        raise InputError(f"{name} has no order, so give it as a list beside uses")
    chosen, amounts = positions(values, name), floats(uses, "uses")
    if len(chosen) != len(amounts):
        raise InputError(f"{name} has {len(chosen):,} positions, but uses has {len(amounts):,}")
    return chosen[amounts != 0], amounts[amounts != 0]


def item_limits(values: object, name: str) -> NDArray[np.int64]:
    """`lower` or `upper`, with one value per item."""
    array = vector(values, name)
    if array.dtype.kind in "bi":
        return _in_c_layout(array, np.int64)
    convert = limit if name == "upper" else count
    limits = [convert(value, f"{name}[{at}]") for at, value in enumerate(array.tolist())]
    return np.array(limits, np.int64)


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array
