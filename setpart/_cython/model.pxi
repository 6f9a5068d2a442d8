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


@cython.final
@cython.auto_pickle(False)
cdef class _Model:
    cdef setpart_problem *problem
    cdef setpart_problem_data view

    def __cinit__(
        self, indptr, indices, costs, num_items, lower, upper, min_sets, max_sets, maximize, offset
    ):
        cdef setpart_problem_data data = SETPART_PROBLEM_DATA_INIT
        cdef setpart_error error = SETPART_ERROR_INIT
        cdef setpart_code code
        cdef const double[::1] cost_view
        cdef Integers starts = to_indices(indptr, "indptr")
        cdef Integers entries = to_indices(indices, "indices")

        if starts.length == 0:
            raise InputError("indptr is empty; it needs one more value than there are sets")
        data.num_items = to_count(num_items, "num_items")
        data.num_sets = starts.length - 1
        data.num_entries = entries.length
        data.starts, data.starts_width = starts.data, starts.width
        data.items, data.items_width = entries.data, entries.width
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

        if data.num_entries + data.num_sets < ENTRIES_WORTH_RELEASING_THE_GIL:
            code = setpart_problem_create(&data, &self.problem, &error)
        else:
            with nogil:
                code = setpart_problem_create(&data, &self.problem, &error)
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

    def check(self, selected):
        cdef setpart_error error = SETPART_ERROR_INIT
        cdef setpart_code code
        cdef double objective = 0
        cdef Integers held = to_wide_integers(arrays.positions(selected, "selected"))
        with nogil:
            code = setpart_problem_check(
                self.problem, <const int64_t *>held.data, held.length, &objective, &error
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
