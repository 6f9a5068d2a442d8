# Turns Python arguments into C values, and C errors into exceptions.
#
# An array that already has the C layout is passed on as it is. Any other goes through
# setpart._base.arrays, which converts it or says what is wrong with it.

cdef int check(setpart_code code, const setpart_error *error) except -1:
    if code == SETPART_OK:
        return 0
    message = (<const char *>error.message).decode("utf-8", "replace")
    if code == SETPART_ERROR_MEMORY:
        raise MemoryError(message)
    if code == SETPART_ERROR_INTERNAL:
        raise RuntimeError(message)
    raise refusal(message, code, error.set, error.item, error.count, error.limit, error.amount)


cdef int64_t to_count(object value, str name, int64_t least=0) except -1:
    if type(value) is not int or not least <= value <= SETPART_UNLIMITED:
        value = arrays.count(value, name, least)
    return value


cdef int64_t to_limit(object value, str name) except -1:
    if value is None:
        return SETPART_UNLIMITED
    if type(value) is not int or not 0 <= value <= SETPART_UNLIMITED:
        value = arrays.limit(value, name)
    return value


cdef double to_number(object value, str name) except? -1:
    if type(value) is float or (type(value) is int and value == 0):
        return value
    return arrays.number(value, name)


cdef double to_amount(object value, str name) except -1:
    cdef double amount = to_number(value, name)
    if not amount >= 0:
        raise InputError(f"{name} must be 0 or more, not {value!r}")
    return amount


cdef inline bint is_plain_array(object values) noexcept:
    # Not a subclass: the buffer of a masked array would show its hidden values.
    return type(values) is ndarray or type(values) is array


cdef inline bint is_aligned(const void *data, size_t width) noexcept:
    return <size_t>data % width == 0


@cython.final
@cython.internal
cdef class Integers:
    """Holds a vector of 32-bit or 64-bit integers in place while C reads it."""

    cdef const int32_t[::1] narrow
    cdef const int64_t[::1] wide
    cdef const void *data
    cdef int64_t length
    cdef int32_t width

    cdef bint borrow(self, object values, bint narrow_too) except -1:
        try:
            if narrow_too and values.itemsize == 4:
                self.narrow = values
                self.data, self.length, self.width = &self.narrow[0], self.narrow.shape[0], 4
            else:
                self.wide = values
                self.data, self.length, self.width = &self.wide[0], self.wide.shape[0], 8
        except (ValueError, TypeError, BufferError):
            return False
        return is_aligned(self.data, self.width) or self.length == 0


cdef Integers to_indices(object values, str name):
    cdef Integers held = Integers.__new__(Integers)
    if not (is_plain_array(values) and held.borrow(values, True)):
        held.borrow(arrays.integers(values, name), True)
    return held


cdef Integers to_wide_integers(object converted):
    cdef Integers held = Integers.__new__(Integers)
    held.borrow(converted, False)
    return held


cdef const double[::1] to_floats(object values, str name):
    cdef const double[::1] view
    if is_plain_array(values):
        try:
            view = values
            if is_aligned(&view[0], sizeof(double)):
                return view
        except (ValueError, TypeError, BufferError):
            pass
    return arrays.floats(values, name)


cdef Integers to_item_limits(
    object limits, str name, int64_t num_items, int64_t *for_all, const int64_t **for_each
):
    """Sets one of the two pointers' targets. The result keeps `for_each` alive."""
    cdef Integers held
    if type(limits) is int or arrays.is_scalar(limits):
        for_all[0] = to_limit(limits, name) if name == "upper" else to_count(limits, name)
        return None
    held = to_wide_integers(arrays.item_limits(limits, name))
    if held.length != num_items:
        raise InputError(f"there are {num_items} items, but {name} has {held.length} values")
    for_each[0] = <const int64_t *>held.data
    return held


@cython.final
@cython.internal
cdef class Selection:
    """Holds positions and their uses in place while C reads them. NULL uses are 1 each."""

    cdef Integers held_positions
    cdef const double[::1] held_uses
    cdef const int64_t *positions
    cdef const double *uses
    cdef int64_t length


cdef Selection to_selection(object values, object uses, str name):
    cdef Selection held = Selection.__new__(Selection)
    values, uses = arrays.selection(values, uses, name)
    held.held_positions = to_wide_integers(values)
    held.positions, held.length = <const int64_t *>held.held_positions.data, len(values)
    if uses is not None:
        held.held_uses = uses
        held.uses = &held.held_uses[0]
    return held


cdef const void *address_of(object values, object dtype, int64_t length, list held) except? NULL:
    """The data of an array, or NULL for None. `held` keeps it alive."""
    cdef const unsigned char[::1] memory
    if values is None:
        return NULL
    values = numpy.require(values, dtype, ["C_CONTIGUOUS", "ALIGNED"])
    if values.shape != (length,):
        raise InputError(f"expected {length} values, but got an array of shape {values.shape}")
    held.append(values)
    memory = values.view("u1")
    return &memory[0]


cdef inline object known(double value):
    return None if isnan(value) else value


cdef inline bytes copy_bytes(const void *data, int64_t size):
    return PyBytes_FromStringAndSize(<const char *>data, size)
