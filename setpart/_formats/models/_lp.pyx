# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: freethreading_compatible=True
"""The parser for CPLEX LP files."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint64_t

from setpart._formats.common._scan cimport (
    Text, is_digit, is_space, scan_number, skip_blanks, skip_line, skip_word, text_of,
)

import numpy as np

from setpart._base.errors import show

cdef enum Kind:
    END, SECTION, LABEL, NAME, NUMBER, SIGN, TIMES, AT_MOST, AT_LEAST, EQUAL

cdef enum:
    OBJECTIVE = -1  # the row of the objective's entries
    LONGEST_KEYWORD = 15
    LONGEST_NAME = 255
    LONGEST_CACHED = 12  # bytes of a name that fit in a slot, beside its position

SECTIONS = {
    word: section
    for section, words in {
        "min": "min minimize minimise minimum",
        "max": "max maximize maximise maximum",
        "rows": "st st. s.t. subject such lazy",
        "bounds": "bound bounds",
        "binary": "bin binary binaries",
        "general": "gen general generals int integer integers",
        "semi-continuous": "semi semis",
        "SOS": "sos",
        "user cuts": "user",
        "end": "end",
    }.items()
    for word in words.split()
}
cdef dict SECOND_WORDS = {"subject": "to", "such": "that", "lazy": "constraints", "user": "cuts"}


cdef inline bint is_relation(unsigned char c) noexcept:
    return c == c'<' or c == c'>' or c == c'='


cdef inline Text skip_label(Text at) noexcept:
    while at[0] and not (is_space(at[0]) or is_relation(at[0]) or at[0] in b":\\"):
        at += 1
    return at


cdef inline Text skip_name(Text at) noexcept:
    cdef Text start = at
    cdef Py_ssize_t depth = 0
    while at[0] and not (is_space(at[0]) or is_relation(at[0]) or at[0] in b":\\"):
        if at[0] in b"+-*^":
            if depth <= 0 or at - start > LONGEST_NAME or not closes(at):
                break
        elif at[0] in b"[(":
            depth += at > start
        elif at[0] in b"])":
            depth -= 1
        at += 1
    return at


cdef bint closes(Text at) noexcept:
    """Tell whether a bracket closes before the word ends, as in Gurobi's x[AMS-LHR]."""
    for _ in range(LONGEST_NAME):
        if not at[0] or is_space(at[0]) or is_relation(at[0]) or at[0] in b":\\[(":
            return False
        if at[0] in b"])":
            return True
        at += 1
    return False


cdef class Parser:
    """Reads a file in one pass. A fault is raised as a ValueError about the current `line`."""

    cdef bytes data
    cdef Text at
    cdef Text start  # of the current token
    cdef Kind kind
    cdef str text  # of a name or label; for a section, its value in SECTIONS
    cdef double value  # of a number or sign
    cdef bint starts_line, in_list
    cdef readonly Py_ssize_t line

    cdef Py_ssize_t filled
    cdef list arrays
    cdef int32_t[::1] entry_rows, entry_columns
    cdef double[::1] entry_values
    cdef uint64_t[:, ::1] cache

    cdef readonly bint maximize
    cdef readonly double offset
    cdef readonly list rows  # of (name, line, lower, upper)
    cdef readonly dict columns  # positions by name
    cdef readonly list column_lines, binary, general
    cdef readonly dict lower, upper  # by position

    def __cinit__(self, bytes data not None):
        self.data = data
        self.at = self.start = self.data
        self.line = 1
        self.rows, self.column_lines, self.binary, self.general = [], [], [], []
        self.columns, self.lower, self.upper = {}, {}, {}
        self.cache = np.zeros((256, 2), np.uint64)
        self.arrays = [np.empty(1024, np.int32), np.empty(1024, np.int32), np.empty(1024)]
        self.entry_rows, self.entry_columns, self.entry_values = self.arrays

    def parse(self):
        """Read the file, and give the rows, columns and values of its entries."""
        cdef str section
        self.advance(False)
        if self.kind != SECTION or self.text not in ("min", "max"):
            raise self.expected("Minimize or Maximize, with which a CPLEX LP file starts")
        self.maximize = self.text == "max"
        self.advance(True)
        if self.kind == LABEL:
            self.advance(False)
        self.offset = self.read_sum(OBJECTIVE)
        while self.kind == SECTION and self.text != "end":
            section = self.text
            if section in ("min", "max"):
                raise ValueError("the file has a second objective")
            self.in_list = section in ("binary", "general")
            self.advance(section in ("rows", "user cuts"))
            while self.kind != SECTION and self.kind != END:
                if section == "rows":
                    self.read_row()
                elif section == "user cuts":
                    self.skip_row()
                elif section == "bounds":
                    self.read_bound()
                elif self.in_list:
                    (self.binary if section == "binary" else self.general).append(self.variable())
                else:
                    raise ValueError(
                        f"not a linear model: {self.shown()} is in a {section} section"
                    )
        if self.kind != SECTION:
            raise self.expected("+, - or a section such as Subject To")
        self.advance(False)
        if self.kind != END:
            raise ValueError("the file goes on after End")
        return [array[: self.filled] for array in self.arrays]

    # ---- Tokens ----

    cdef int advance(self, bint may_be_label) except -1:
        """Move to the next token."""
        cdef Text at = self.at
        cdef Text end
        cdef bint in_term = self.kind == SIGN or self.kind == TIMES
        self.starts_line = self.kind == END
        while is_space(at[0]) or at[0] == c'\\':
            if at[0] == c'\n':
                self.line += 1
                self.starts_line = True
            at = skip_line(at) if at[0] == c'\\' else at + 1
        self.start = at
        if may_be_label:  # which, unlike a variable, may start with a digit or hold a hyphen
            end = skip_label(at)
            if skip_blanks(end)[0] == c':':
                self.kind, self.text, self.at = LABEL, text_of(at, end), skip_blanks(end) + 1
                return 0
        if at[0] == 0:
            self.kind, self.at = END, at
        elif at[0] in b"+-":
            self.kind, self.value, self.at = SIGN, 1 if at[0] == c'+' else -1, at + 1
        elif at[0] == c'*':
            self.kind, self.at = TIMES, at + 1
        elif is_relation(at[0]):
            self.scan_relation(at)
        elif is_digit(at[0]) or (at[0] == c'.' and is_digit(at[1])):
            self.kind, self.at = NUMBER, scan_number(at, &self.value)
        elif at[0] in b"[^":
            raise ValueError(f"not a linear model: it is quadratic at {self.shown()}")
        elif at[0] == c':':
            raise ValueError("a colon may only follow the name of a row")
        else:
            self.at = skip_name(at)
            self.kind, self.text = NAME, text_of(at, self.at)
            if self.starts_line and not in_term and self.at - at <= LONGEST_KEYWORD:
                self.scan_keyword()
        return 0

    cdef int scan_relation(self, Text at) except -1:
        self.at = at + 1 + is_relation(at[1])
        if at[0] != c'=' and at[1] in b"<>":
            raise ValueError(f"{self.shown()} is none of <=, >= and =")
        if at[0] == c'<' or at[1] == c'<':
            self.kind = AT_MOST
        else:
            self.kind = AT_LEAST if at[0] == c'>' or at[1] == c'>' else EQUAL
        return 0

    cdef int scan_keyword(self) except -1:
        """Turn the current name into a section, unless it is a variable spelled like one."""
        cdef str word = self.text.lower()
        if word not in SECTIONS:
            return 0
        cdef Text after = skip_blanks(self.at)
        cdef Text rest = after
        if word in SECOND_WORDS:
            if text_of(after, skip_name(after)).lower() != SECOND_WORDS[word]:
                return 0
            self.at = skip_name(after)
            rest = skip_blanks(self.at)
            if word == "lazy" and rest[0] in b"123" and skip_blanks(rest + 1)[0] == c'\n':
                self.at = rest + 1  # Gurobi's degree of laziness
        elif word == "semi" and text_of(self.at, skip_word(self.at)).lower() == "-continuous":
            self.at = skip_word(self.at)
        elif self.text in self.columns:
            while is_space(rest[0]):
                rest += 1
            if is_relation(after[0]) or after[0] in b"+-" or (self.in_list and rest[0]):
                return 0
        elif is_relation(after[0]) or (after[0] in b"+-" and self.columns and word != "st"):
            return 0
        if skip_blanks(self.at)[0] == c':':
            if word not in ("subject", "such") and SECTIONS[word] not in ("min", "max"):
                return 0
            self.at = skip_blanks(self.at) + 1
        self.kind, self.text = SECTION, SECTIONS[word]
        return 0

    cdef str shown(self):
        return show(text_of(self.start, skip_word(self.start)))

    cdef object expected(self, str what):
        if self.kind == END:
            return ValueError("the file is cut short: it has no End")
        return ValueError(f"expected {what}, not {self.shown()}")

    # ---- Statements ----

    cdef int32_t variable(self) except -1:
        """Take a name, and give its position."""
        if self.kind != NAME:
            raise self.expected("a variable")
        cdef int32_t column = self.cached_column()
        self.advance(False)
        return column

    cdef int32_t cached_column(self) except -1:
        """In a large file the dict misses the CPU's caches four times a name, and this once."""
        cdef uint64_t head = 0, tail = 0
        cdef Py_ssize_t length = self.at - self.start, slot
        if not 0 < length <= LONGEST_CACHED:
            return self.column()
        if 4 * len(self.columns) > self.cache.shape[0]:
            self.cache = np.zeros((4 * self.cache.shape[0], 2), np.uint64)
        for slot in range(min(length, 8)):
            head = head << 8 | self.start[slot]
        for slot in range(8, length):
            tail = tail << 8 | self.start[slot]
        slot = ((head * 31 + tail) * 0x9E3779B97F4A7C15ULL >> 32) & (self.cache.shape[0] - 1)
        if self.cache[slot, 0] != head or self.cache[slot, 1] >> 32 != tail:
            self.cache[slot, 0], self.cache[slot, 1] = head, tail << 32 | <uint64_t>self.column()
        return <int32_t>(self.cache[slot, 1] & 0x7FFFFFFF)

    cdef int32_t column(self) except -1:
        column = self.columns.get(self.text)
        if column is None:
            if self.text.endswith(";"):
                raise ValueError("this looks like lp_solve's format, and only CPLEX LP is read")
            column = self.columns[self.text] = len(self.columns)
            self.column_lines.append(self.line)
        return column

    cdef double read_signs(self) except 0:
        cdef double sign = 1
        while self.kind == SIGN:
            sign *= self.value
            self.advance(False)
        return sign

    cdef double read_sum(self, int32_t row) except? -1:
        """Add the terms of a sum to a row, and give the total of its constants."""
        cdef double constant = 0, factor
        cdef bint more = self.kind == SIGN or self.kind == NUMBER or self.kind == NAME
        while more:
            factor = self.read_signs()
            if self.kind != NUMBER:
                self.add(row, self.variable(), factor)
            else:
                factor *= self.value
                self.advance(False)
                if self.kind == TIMES:
                    self.advance(False)
                    self.add(row, self.variable(), factor)
                elif self.kind == NAME:
                    self.add(row, self.variable(), factor)
                else:
                    constant += factor
            more = self.kind == SIGN
        return constant

    cdef int add(self, int32_t row, int32_t column, double value) except -1:
        if self.filled == self.entry_values.shape[0]:
            self.arrays = [np.concatenate([old, np.empty_like(old)]) for old in self.arrays]
            self.entry_rows, self.entry_columns, self.entry_values = self.arrays
        self.entry_rows[self.filled] = row
        self.entry_columns[self.filled] = column
        self.entry_values[self.filled] = value
        self.filled += 1
        return 0

    cdef bint at_infinity(self) except -1:
        return self.kind == NAME and self.text.lower() in ("inf", "infinity")

    cdef double read_limit(self, bint label_may_follow) except? -1:
        cdef double value = self.read_signs()
        if self.kind != NUMBER and not self.at_infinity():
            raise self.expected("a number")
        value *= self.value if self.kind == NUMBER else INFINITY
        self.advance(label_may_follow)
        return value

    cdef Kind read_relation(self) except END:
        cdef Kind relation = self.kind
        if relation < AT_MOST:
            raise self.expected("+, -, <=, >= or =")
        self.advance(False)
        return relation

    cdef bint limit_comes_first(self) except -1:
        """Tell `1 <= x + y <= 2` from the usual form, without moving."""
        cdef Text at = self.start
        cdef Text end
        cdef double ignored
        at = skip_blanks(at + 1) if at[0] in b"+-" else at
        end = scan_number(at, &ignored)
        if end == at and text_of(at, skip_name(at)).lower() in ("inf", "infinity"):
            end = skip_name(at)
        if end == at or not is_relation(skip_blanks(end)[0]):
            return False
        # `0 >= 1` is the usual form, with nothing but a constant on the left.
        at = skip_blanks(end)
        while is_relation(at[0]):
            at += 1
        at = skip_blanks(at)
        end = skip_blanks(scan_number(at, &ignored))
        return end == at or (end[0] != c'\n' and end[0] != c'\\')

    cdef int read_row(self) except -1:
        cdef int32_t row = len(self.rows)
        cdef Py_ssize_t line = self.line
        cdef list limits = [-INFINITY, INFINITY]
        cdef Kind relation
        cdef double limit, constant
        name = f"R{row + 1}"
        if self.kind == LABEL:
            name = self.text or name
            self.advance(False)
        cdef bint reversed_form = self.limit_comes_first()
        if reversed_form:
            limit = self.read_limit(False)
            narrow(limits, mirrored(self.read_relation()), limit)
        constant = self.read_sum(row)
        if not reversed_form or self.kind >= AT_MOST:
            relation = self.read_relation()
            narrow(limits, relation, self.read_limit(True))
        # Otherwise the y of `x >= 2 y` would be taken for the start of the next row.
        if not (self.starts_line or self.kind == LABEL or self.kind == END):
            if self.start[0] == c'-' and self.start[1] == c'>':
                raise ValueError(f"not a linear model: row {show(name)} is an indicator")
            raise self.expected(f"row {show(name)} to end after the number on its right")
        self.rows.append((name, line, limits[0] - constant, limits[1] - constant))
        return 0

    cdef int skip_row(self) except -1:
        """A user's cut holds for every solution, so it is only checked for its form."""
        cdef Py_ssize_t filled = self.filled
        self.read_row()
        self.filled = filled
        self.rows.pop()
        return 0

    cdef int read_bound(self) except -1:
        cdef Kind relation = END
        cdef double limit = 0
        cdef int32_t column
        if self.kind != NAME or (self.at_infinity() and self.text not in self.columns):
            limit = self.read_limit(False)
            relation = mirrored(self.read_relation())
        column = self.variable()
        if relation != END:
            self.bound(column, relation, limit)
        elif self.kind == NAME and self.text.lower() == "free":
            self.lower[column], self.upper[column] = -INFINITY, INFINITY
            return self.advance(False)
        if relation == END or self.kind >= AT_MOST:
            relation = self.read_relation()
            self.bound(column, relation, self.read_limit(False))
        return 0

    cdef int bound(self, int32_t column, Kind relation, double limit) except -1:
        if relation != AT_MOST:
            self.lower[column] = limit
        if relation != AT_LEAST:
            self.upper[column] = limit
        return 0


cdef inline Kind mirrored(Kind relation) noexcept:
    return AT_MOST if relation == AT_LEAST else AT_LEAST if relation == AT_MOST else relation


cdef int narrow(list limits, Kind relation, double limit) except -1:
    if relation != AT_MOST:
        limits[0] = max(limits[0], limit)
    if relation != AT_LEAST:
        limits[1] = min(limits[1], limit)
    return 0
