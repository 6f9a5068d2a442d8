# Listing and counting. Like a solve, each call releases the GIL under a Watcher.

cdef extern from "api/stream.h" nogil:
    ctypedef struct sp_stream:
        pass

    ctypedef struct sp_batch:
        int64_t count
        int64_t *starts
        int64_t *selected
        double *uses
        double *objectives
        int32_t is_last
        setpart_status status

    setpart_code sp_stream_open(
        const setpart_problem *, const setpart_options *, const setpart_listing *,
        const sp_switches *, sp_stream **, setpart_error *)
    setpart_code sp_stream_next(sp_stream *, const setpart_options *, sp_batch *, setpart_error *)
    void sp_stream_close(sp_stream *)
    setpart_code sp_count_with_switches(
        const setpart_problem *, const setpart_options *, const sp_switches *, setpart_listing *,
        setpart_error *)

cdef extern from *:
    """
    #define PUT_SHARED(list, place, entry) (Py_INCREF(entry), PyList_SetItem(list, place, entry))
    #define NEW_AS(base, kind, nothing) \\
        ((newfunc)PyType_GetSlot((PyTypeObject *)(base), Py_tp_new))( \\
            (PyTypeObject *)(kind), nothing, NULL)
    """
    object new_as "NEW_AS"(type, type, tuple)  # base.__new__(kind), without a call through Python
    int put_shared "PUT_SHARED"(list, Py_ssize_t, PyObject *) except -1

cdef object frombuffer = numpy.frombuffer


cdef setpart_listing to_listing(object cutoff) except *:
    cdef setpart_listing listing = SETPART_LISTING_INIT
    if cutoff is not None:
        listing.has_cutoff, listing.cutoff = 1, to_number(cutoff, "cutoff")
    return listing


@cython.final
@cython.internal
@cython.no_gc_clear
cdef class NameTable:
    """The limited API reads a tuple by a call for each entry, which an array of pointers saves."""

    cdef tuple names
    cdef PyObject **entries

    def __cinit__(self, tuple names not None):
        self.names = names
        self.entries = <PyObject **>malloc((len(names) + 1) * sizeof(PyObject *))
        if self.entries == NULL:
            raise MemoryError("out of memory")
        for place, name in enumerate(names):
            self.entries[place] = <PyObject *>name

    def __dealloc__(self):
        free(self.entries)


cdef class _Listed:
    """A part of a batch. Making its arrays and names would take longer than finding it did, so they
    wait until they are asked for."""

    cdef bytes positions, amounts
    cdef NameTable all_names  # None for positions
    cdef list own_names
    cdef Py_ssize_t first, count
    cdef readonly double objective

    @property
    def selected(self):
        return frombuffer(self.positions, INT64, self.count, self.first * sizeof(int64_t))

    @property
    def uses(self):
        return frombuffer(self.amounts, FLOAT64, self.count, self.first * sizeof(double))

    @property
    def names(self):
        if self.own_names is not None:
            return self.own_names
        cdef const int64_t *sets = <const int64_t *>PyBytes_AsString(self.positions) + self.first
        cdef Py_ssize_t place
        if self.all_names is None:
            self.own_names = [sets[place] for place in range(self.count)]
            return self.own_names
        cdef list names = PyList_New(self.count)
        for place in range(self.count):
            put_shared(names, place, self.all_names.entries[sets[place]])
        self.own_names = names
        return names


cdef list records_of(const sp_batch *batch, type kind, NameTable names):
    cdef int64_t place, length = batch.starts[batch.count] if batch.count else 0
    cdef bytes positions = copy_bytes(batch.selected, length * sizeof(int64_t))
    cdef bytes amounts = copy_bytes(batch.uses, length * sizeof(double))
    cdef _Listed record
    cdef list records = []
    for place in range(batch.count):
        record = <_Listed>new_as(_Listed, kind, ())
        record.positions, record.amounts, record.all_names = positions, amounts, names
        record.first, record.objective = batch.starts[place], batch.objectives[place]
        record.count = batch.starts[place + 1] - record.first
        records.append(record)
    return records


@cython.final
cdef class _Stream:
    """Solutions in batches. One thread at a time may draw from it."""

    cdef sp_stream *stream
    cdef _Model model
    cdef NameTable names
    cdef object cancel

    def __cinit__(
        self, _Model model not None, tuple names, cutoff, time_limit, cancel, _Switches switches
    ):
        cdef setpart_options options = timed_options(time_limit)
        cdef setpart_listing listing = to_listing(cutoff)
        cdef setpart_error error = SETPART_ERROR_INIT
        cdef const sp_switches *values = NULL if switches is None else &switches.values
        cdef setpart_code code
        self.model, self.cancel = model, cancel
        if names is not None:
            if len(names) != model.view.num_sets:
                raise ValueError("there must be a name for each set")
            self.names = NameTable(names)
        cdef Watcher watcher = watch(&options, None, cancel)
        with nogil:
            code = sp_stream_open(model.problem, &options, &listing, values, &self.stream, &error)
        watcher.raise_pending()
        check(code, &error)

    def __dealloc__(self):
        sp_stream_close(self.stream)

    def close(self):
        sp_stream_close(self.stream)
        self.stream = NULL

    def next_batch(self, type kind not None):
        """Returns solutions of a subclass of _Listed, and with the last of them a status."""
        cdef setpart_options options = SETPART_OPTIONS_INIT
        cdef setpart_error error = SETPART_ERROR_INIT
        cdef sp_batch batch
        cdef setpart_code code
        if not issubclass(kind, _Listed):
            raise TypeError("kind must be a subclass of _Listed")
        if self.stream == NULL:
            raise ValueError("the stream is closed")
        cdef Watcher watcher = watch(&options, None, self.cancel)
        with nogil:
            code = sp_stream_next(self.stream, &options, &batch, &error)
        watcher.raise_pending()
        check(code, &error)
        return records_of(&batch, kind, self.names), batch.status if batch.is_last else None


ctypedef struct CountLink:
    Link link  # first, as both callbacks get one pointer
    uint32_t *digits
    int64_t num_digits


cdef void on_count(void *user, const uint32_t *digits, int64_t num_digits) noexcept nogil:
    cdef CountLink *kept = <CountLink *>user
    kept.digits = <uint32_t *>malloc((num_digits + 1) * sizeof(uint32_t))
    kept.num_digits = num_digits
    if kept.digits != NULL and num_digits > 0:
        memcpy(kept.digits, digits, num_digits * sizeof(uint32_t))


def _count(_Model model not None, cutoff, time_limit, cancel, _Switches switches):
    """Returns the status and the count, which is 0 if a limit came first."""
    cdef setpart_options options = timed_options(time_limit)
    cdef setpart_listing listing = to_listing(cutoff)
    cdef setpart_error error = SETPART_ERROR_INIT
    cdef const sp_switches *values = NULL if switches is None else &switches.values
    cdef setpart_code code
    cdef Watcher watcher = watch(&options, None, cancel)
    cdef CountLink kept = CountLink(watcher.link, NULL, 0)
    options.user, listing.on_count = &kept, on_count
    with nogil:
        code = sp_count_with_switches(model.problem, &options, values, &listing, &error)
    try:
        watcher.raise_pending()
        check(code, &error)
        if kept.digits == NULL and kept.num_digits > 0:
            raise MemoryError("out of memory")
        digits = numpy.frombuffer(copy_bytes(kept.digits, 4 * kept.num_digits), "=u4")
        return listing.status, int.from_bytes(digits.astype("<u4").tobytes(), "little")
    finally:
        free(kept.digits)
