# Inline helpers for the scanners. Each takes the content of a bytes object that holds no NUL, so
# the NUL that Python keeps after the last byte stops every loop.

from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport uint64_t

ctypedef const unsigned char* Text

cdef extern from *:
    """
    static const double setpart_powers_of_ten[23] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    """
    const double POWERS_OF_TEN "setpart_powers_of_ten" [23]


cdef inline bint is_digit(unsigned char c) noexcept nogil:
    return <unsigned char>(c - 48) < 10


cdef inline bint is_space(unsigned char c) noexcept nogil:
    return (c == 32) | (<unsigned char>(c - 9) < 5)


cdef inline Text skip_blanks(Text at) noexcept nogil:
    """Skip white space within a line."""
    while at[0] == c' ':  # most of a fixed MPS file
        at += 1
    while is_space(at[0]) and at[0] != c'\n':
        at += 1
    return at


cdef inline Text skip_word(Text at) noexcept nogil:
    while at[0] > 32 or (at[0] and not is_space(at[0])):
        at += 1
    return at


cdef inline Text skip_line(Text at) noexcept nogil:
    """Move to the end of the line, and not past it."""
    while at[0] and at[0] != c'\n':
        at += 1
    return at


cdef inline str text_of(Text start, Text end):
    return PyUnicode_DecodeUTF8(<const char*>start, end - start, "replace")


cdef inline Text scan_number(Text start, double* value) except NULL:
    """Read a decimal number, correctly rounded. Give its end, which is `start` if there is none."""
    cdef Text at = start + (start[0] == c'-' or start[0] == c'+')
    cdef Text mark
    cdef uint64_t mantissa = 0
    cdef Py_ssize_t digits = 0, scale = 0, exponent = 0
    while is_digit(at[0]):
        mantissa = mantissa * 10 + (at[0] - 48)
        digits += 1
        at += 1
    if at[0] == c'.':
        at += 1
        while is_digit(at[0]):
            mantissa = mantissa * 10 + (at[0] - 48)
            digits += 1
            scale -= 1
            at += 1
    if digits == 0:
        return start
    if at[0] == c'e' or at[0] == c'E':
        mark = at + 1
        if is_digit(mark[mark[0] == c'-' or mark[0] == c'+']):
            at = mark + (not is_digit(mark[0]))
            while is_digit(at[0]):
                if exponent < 100000:
                    exponent = exponent * 10 + (at[0] - 48)
                at += 1
            scale += -exponent if mark[0] == c'-' else exponent
    # Up to 15 digits and 22 powers of ten are exact in a double, so one operation rounds right.
    if digits > 15 or not -22 <= scale <= 22:
        value[0] = float(text_of(start, at))
        return at
    if scale < 0:
        value[0] = <double>mantissa / POWERS_OF_TEN[-scale]
    else:
        value[0] = <double>mantissa * POWERS_OF_TEN[scale]
    if start[0] == c'-':
        value[0] = -value[0]
    return at
