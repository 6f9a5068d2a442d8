# cython: boundscheck=False, wraparound=False, auto_pickle=False
"""The solver on bare arrays: buffers in, memoryviews out, and no labels.

Set j holds the items ``indices[indptr[j]:indptr[j + 1]]``. Input is checked as strictly as
`setpart.Problem` checks it, and the GIL is released while the solver runs.
"""

cimport cython
from cpython.buffer cimport PyBuffer_FillInfo
from cpython.bytes cimport PyBytes_AsString, PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.list cimport PyList_New
from cpython.memoryview cimport PyMemoryView_FromObject
from cpython.pycapsule cimport PyCapsule_New
from cpython.ref cimport PyObject
from libc.math cimport isnan
from libc.string cimport memcpy
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free, malloc

from setpart cimport *
from setpart._cython.api cimport *

# Declared first, so that the imports do not become attributes of the module.
cdef object array, get_ident, main_thread, numpy, ndarray, arrays
cdef object InputError, refusal, wrong_cost_count, Interrupted, Result, STATUSES

from array import array
from sys import modules as _modules

import numpy
from numpy import ndarray

import setpart._base.arrays as arrays
from setpart._base.errors import InputError, refusal, wrong_cost_count
from setpart._results.result import STATUSES, Interrupted, Result

cdef object INT32 = numpy.dtype("int32")
cdef object INT64 = numpy.dtype("int64")
cdef object FLOAT64 = numpy.dtype("float64")

include "_cython/arguments.pxi"
include "_cython/watcher.pxi"
include "_cython/model.pxi"
include "_cython/cluster.pxi"
include "_cython/testing.pxi"
include "_cython/search.pxi"
include "_cython/listing.pxi"
include "_cython/capsule.pxi"

__all__ = ["network_bound", "solve"]

_VERSION = SETPART_VERSION.decode("ascii")


def solve(
    indptr, indices, costs=None, *, num_items, lower=1, upper=1, min_sets=0, max_sets=None,
    maximize=False, offset=0, time_limit=None, node_limit=None, memory_limit=None, gap=0.0,
    start=None, threads=1, method="auto", cancel=None,
):
    """Solve, and return ``(status, selected, objective, bound)``.

    The keywords mean what they do for `setpart.Problem.from_csc` and `setpart.solve`. It takes no
    uses or limits. `selected` is a memoryview of 64-bit positions. Whatever is not known is None.
    """
    model = _Model(
        indptr, indices, costs, num_items, lower, upper, min_sets, max_sets, maximize, offset
    )
    outcome, interrupt = _solve(
        model, time_limit, node_limit, memory_limit, gap, start, 1, threads, method, None, cancel
    )
    if interrupt is not None:
        raise Interrupted(Result(outcome, None, None, None, ())) from None
    status, objective, bound, _, solutions = outcome[:5]
    selected = PyMemoryView_FromObject(solutions[0][0]).cast("q") if solutions else None
    return STATUSES[status], selected, objective, bound


def network_bound(
    indptr, indices, costs=None, multipliers=None, *, num_items, lower=1, upper=1, maximize=False,
    offset=0,
):
    """Run the greedy network bound, and return ``(value, flow)``.

    `flow` is a memoryview of the 64-bit number of units that pass through each set.
    """
    model = _Model(indptr, indices, costs, num_items, lower, upper, 0, None, maximize, offset)
    value, flow = model.network_bound(multipliers)
    return value, PyMemoryView_FromObject(flow.tobytes()).cast("q")
