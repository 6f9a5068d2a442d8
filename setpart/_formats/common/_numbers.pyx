# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: freethreading_compatible=True
"""The inner loops for files that hold nothing but numbers."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t

from setpart._formats.common._scan cimport Text, is_digit, is_space, scan_number, skip_word

import numpy as np


cdef Py_ssize_t count_words(Text text, Py_ssize_t size) noexcept nogil:
    # Counted in bytes, a block at a time, so that the compiler uses its widest vectors.
    cdef Py_ssize_t total = 0, block = 0, at, end
    cdef uint8_t found
    while block < size:
        end = min(block + 256, size)
        found = 0
        for at in range(block, end):
            found += (text[at] > 32) & (text[at + 1] <= 32)
        total += found
        block = end
    return total


def scan(bytes data not None):
    """Give the numbers up to the first word that is not one, and that word's position or -1."""
    cdef Text text = data
    cdef Text at = text
    cdef Text start
    cdef Py_ssize_t count = 0
    cdef uint32_t whole
    cdef double value = 0
    array = np.empty(count_words(text, len(data)) + 1)
    cdef double[::1] view = array
    cdef double* numbers = &view[0]
    while True:
        while is_space(at[0]):
            at += 1
        start = at
        whole = 0
        while is_digit(at[0]):
            whole = whole * 10 + (at[0] - 48)
            at += 1
        if is_space(at[0]) and at - start <= 9:
            numbers[count] = whole
            at += 1
        elif start[0] == 0:
            return array[:count], -1
        else:
            at = scan_number(start, &value)
            if at[0] and not is_space(at[0]):
                return array[:count], start - text
            numbers[count] = value
        count += 1


def find_word(bytes data not None, Py_ssize_t index):
    """Give the start and end of a word, counting from 0."""
    cdef Text text = data
    cdef Text start = text
    cdef Text end = text
    for _ in range(index + 1):
        start = end
        while is_space(start[0]):
            start += 1
        end = skip_word(start)
    return start - text, end - text


def gather(const double[::1] numbers, Py_ssize_t at, Py_ssize_t num_lists, Py_ssize_t first,
           Py_ssize_t num_members, bint with_costs):
    """Read lists from numbers[at:], each a cost if `with_costs`, a length and its members.

    Members count from `first`. The caller has checked both counts against the size of the file.
    Gives (fault, lists read, position reached, starts, members, costs); no fault is "".
    """
    cdef Py_ssize_t size = numbers.shape[0], done = 0, filled = 0, end
    cdef int32_t member
    cdef double value
    starts_array = np.zeros(num_lists + 1, np.int64)
    members_array = np.empty(size, np.int32)
    costs_array = np.empty(num_lists)
    cdef int64_t[::1] starts = starts_array
    cdef int32_t[::1] members = members_array
    cdef double[::1] costs = costs_array
    cdef int64_t[::1] last_list = np.full(num_members, -1, np.int64)

    fault = ""
    while done < num_lists and not fault:
        if at + with_costs >= size:
            fault = "end"
            break
        if with_costs:
            costs[done] = numbers[at]
            at += 1
        value = numbers[at]
        if not 0 <= value <= num_members or value != <int32_t>value:
            fault = "length"
            break
        at += 1
        end = at + <int32_t>value
        if end > size:
            fault, end = "end", size
        while at < end:
            value = numbers[at] - first
            if not 0 <= value < num_members or value != <int32_t>value:
                fault = "member"
                break
            member = <int32_t>value
            if last_list[member] == done:
                fault = "twice"
                break
            last_list[member] = done
            members[filled] = member
            filled += 1
            at += 1
        else:
            if not fault:
                done += 1
                starts[done] = filled
    return fault, done, at, starts_array, members_array[:filled], costs_array
