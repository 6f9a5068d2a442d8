# Owns a C problem, and answers the questions about it that need no search.

# Taking the GIL back can cost a busy process 5 ms, which is far more than a small copy does.
cdef int64_t ENTRIES_WORTH_RELEASING_THE_GIL = 50_000


@cython.final
@cython.internal
cdef class Borrowed:
    """Read-only memory of a model, which lives for as long as anything looks at it."""

    cdef object owner
    cdef const void *data
    cdef Py_ssize_t size

    def __getbuffer__(self, Py_buffer *view, int flags):
        PyBuffer_FillInfo(view, self, <void *>self.data, self.size, True, flags)


cdef object borrow(object owner, const void *data, int64_t length, object dtype):
    cdef Borrowed memory = Borrowed.__new__(Borrowed)
    memory.owner = owner
    memory.data = data
    memory.size = length * dtype.itemsize
    return numpy.frombuffer(memory if length else b"", dtype)


cdef list put_extras(setpart_problem_data *data, tuple extras):
    """Points `data` at what Extras.for_core gave. The result keeps the arrays alive."""
    cdef list held = []
    min_uses, max_uses, divisible, limits = extras
    data.min_uses = <const double *>address_of(min_uses, FLOAT64, data.num_sets, held)
    data.max_uses = <const double *>address_of(max_uses, FLOAT64, data.num_sets, held)
    data.divisible = <const uint8_t *>address_of(divisible, "?", data.num_sets, held)
    if limits is None:
        return held
    starts, rows, weights, lower, upper = limits
    data.num_limits, data.num_weights = len(lower), len(weights)
    data.weight_starts = <const int32_t *>address_of(starts, INT32, data.num_sets + 1, held)
    data.weight_limits = <const int32_t *>address_of(rows, INT32, data.num_weights, held)
    data.weights = <const double *>address_of(weights, FLOAT64, data.num_weights, held)
    data.limit_lower = <const double *>address_of(lower, FLOAT64, data.num_limits, held)
    data.limit_upper = <const double *>address_of(upper, FLOAT64, data.num_limits, held)
    return held


cdef setpart_code make_problem(
    const setpart_problem *base, const setpart_problem_data *data, setpart_problem **problem,
    setpart_error *error,
) noexcept nogil:
    if base == NULL:
        return setpart_problem_create(data, problem, error)
    return setpart_problem_replace(base, data, problem, error)


@cython.final
@cython.auto_pickle(False)
@cython.no_gc_clear
cdef class _Model:
    """With a `base`, the items and the sets are its own, and are not copied."""

    cdef setpart_problem *problem
    cdef setpart_problem_data view
    cdef _Model base  # the model that owns the sets, or None if this one does

    def __cinit__(
        self, indptr, indices, costs, num_items, lower, upper, min_sets, max_sets, maximize, offset,
        tuple extras=None, _Model base=None,
    ):
        cdef setpart_problem_data data = SETPART_PROBLEM_DATA_INIT
        cdef setpart_error error = SETPART_ERROR_INIT
        cdef setpart_code code
        cdef const setpart_problem *shared = NULL
        cdef const double[::1] cost_view
        cdef Integers starts, entries

        if base is None:
            starts, entries = to_indices(indptr, "indptr"), to_indices(indices, "indices")
            if starts.length == 0:
                raise InputError("indptr is empty; it needs one more value than there are sets")
            data.num_items = to_count(num_items, "num_items")
            data.num_sets = starts.length - 1
            data.num_entries = entries.length
            data.starts, data.starts_width = starts.data, starts.width
            data.items, data.items_width = entries.data, entries.width
        else:
            self.base = base if base.base is None else base.base
            shared = self.base.problem
            data.num_items, data.num_sets = base.view.num_items, base.view.num_sets
        if costs is not None:
            cost_view = to_floats(costs, "costs")
            if cost_view.shape[0] != data.num_sets:
                raise InputError(wrong_cost_count(cost_view.shape[0], data.num_sets, data.num_items))
            data.costs = &cost_view[0]
        held_lower = to_item_limits(lower, "lower", data.num_items, &data.default_lower, &data.lower)
        held_upper = to_item_limits(upper, "upper", data.num_items, &data.default_upper, &data.upper)
        data.min_sets = to_count(min_sets, "min_sets")
        data.max_sets = to_limit(max_sets, "max_sets")
        data.offset = to_number(offset, "offset")
        data.maximize = maximize is not False and arrays.flag(maximize, "maximize")
        held_extras = None if extras is None else put_extras(&data, extras)

        if data.num_entries + data.num_sets + data.num_weights < ENTRIES_WORTH_RELEASING_THE_GIL:
            code = make_problem(shared, &data, &self.problem, &error)
        else:
            with nogil:
                code = make_problem(shared, &data, &self.problem, &error)
        check(code, &error)
        self.view = SETPART_PROBLEM_DATA_INIT
        check(setpart_problem_view(self.problem, &self.view, &error), &error)

    def __dealloc__(self):
        setpart_problem_free(self.problem)

    @property
    def num_items(self):
        return self.view.num_items

    @property
    def num_sets(self):
        return self.view.num_sets

    def arrays(self):
        return (
            borrow(self, self.view.starts, self.view.num_sets + 1, INT32),
            borrow(self, self.view.items, self.view.num_entries, INT32),
            borrow(self, self.view.costs, self.view.num_sets, FLOAT64),
        )

    def limit_arrays(self):
        """Those of a Table, if the model was made with limits."""
        cdef const setpart_problem_data *view = &self.view
        if view.weight_starts == NULL:
            starts = numpy.broadcast_to(INT32.type(0), view.num_sets + 1)
        else:
            starts = borrow(self, view.weight_starts, view.num_sets + 1, INT32)
        return (
            starts,
            borrow(self, view.weight_limits, view.num_weights, INT32),
            borrow(self, view.weights, view.num_weights, FLOAT64),
            borrow(self, view.limit_lower, view.num_limits, FLOAT64),
            borrow(self, view.limit_upper, view.num_limits, FLOAT64),
        )

    def rules(self):
        cdef const setpart_problem_data *view = &self.view
        return {
            "lower": self.item_limits(view.lower, view.default_lower),
            "upper": self.item_limits(view.upper, view.default_upper),
            "min_sets": view.min_sets,
            "max_sets": None if view.max_sets == SETPART_UNLIMITED else view.max_sets,
            "maximize": view.maximize != 0,
            "offset": view.offset,
        }

    cdef object item_limits(self, const int64_t *for_each, int64_t for_all):
        if for_each != NULL:
            return borrow(self, for_each, self.view.num_items, INT64)
        return for_all

    def check(self, selected, uses=None):
        cdef setpart_error error = SETPART_ERROR_INIT
        cdef setpart_code code
        cdef double objective = 0
        cdef Selection held = to_selection(selected, uses, "selected")
        with nogil:
            code = setpart_problem_check_uses(
                self.problem, held.positions, held.uses, held.length, &objective, NULL, &error
            )
        check(code, &error)
        return objective

    def network_bound(self, multipliers):
        cdef setpart_error error = SETPART_ERROR_INIT
        cdef setpart_code code
        cdef double value = 0
        cdef const double[::1] weights
        cdef const double *first_weight = NULL
        if multipliers is not None:
            weights = to_floats(multipliers, "multipliers")
            if weights.shape[0] != self.view.num_items:
                raise InputError(
                    f"there are {self.view.num_items} items, but {weights.shape[0]} multipliers"
                )
            first_weight = &weights[0]
        flow = numpy.zeros(self.view.num_sets, INT64)
        cdef int64_t[::1] units = flow
        with nogil:
            code = setpart_network_bound(self.problem, first_weight, &value, &units[0], &error)
        check(code, &error)
        return value, flow

    def flow_network(self):
        cdef setpart_error error = SETPART_ERROR_INIT
        cdef setpart_code code
        num_arcs = self.view.num_sets + self.view.num_entries + self.view.num_items
        arcs = tuple([numpy.empty(num_arcs, dtype) for dtype in (INT64, INT64, INT64, FLOAT64)])
        cdef int64_t[::1] tails = arcs[0], heads = arcs[1], capacities = arcs[2]
        cdef double[::1] costs = arcs[3]
        with nogil:
            code = setpart_flow_network(
                self.problem, &tails[0], &heads[0], &capacities[0], &costs[0], &error
            )
        check(code, &error)
        return arcs
