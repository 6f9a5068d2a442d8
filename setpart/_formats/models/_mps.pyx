# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: freethreading_compatible=True
"""The scanner for MPS files. It leaves the meaning of the small sections to mps.py."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memcmp

from setpart._formats.common._scan cimport (
    Text, is_space, scan_number, skip_blanks, skip_line, skip_word, text_of,
)

import numpy as np

from setpart._base.errors import show

cdef enum:
    MAX_FIELDS = 7  # one more than any line may have
    REMEMBERED_ROWS = 2048  # a power of two, small enough to stay in the cache

# A row's name where it was last seen, which saves making a string for each entry.
cdef struct Sighting:
    Text name
    Py_ssize_t length
    int32_t row

# Where the fields of the fixed form begin and end, from 0.
cdef int[6] FIELD_STARTS = [1, 4, 14, 24, 39, 49]
cdef int[6] FIELD_ENDS = [3, 12, 22, 36, 47, 61]

cdef frozenset SECTIONS = frozenset(
    "NAME OBJSENSE OBJSENS OBJNAME ROWS LAZYCONS USERCUTS COLUMNS RHS RANGES BOUNDS ENDATA SOS SETS"
    " QUADOBJ QMATRIX QSECTION QCMATRIX CSECTION INDICATORS GENCONS PWLOBJ IMPORTANCES".split()
)

cdef enum:  # what a kind of bound does
    SETS_LOWER = 1
    SETS_UPPER = 2
    FREES_LOWER = 4
    FREES_UPPER = 8
    MAKES_INTEGER = 16
    MAKES_BINARY = 32

cdef dict EFFECTS = {
    "LO": SETS_LOWER, "UP": SETS_UPPER, "FX": SETS_LOWER | SETS_UPPER,
    "MI": FREES_LOWER, "PL": FREES_UPPER, "FR": FREES_LOWER | FREES_UPPER,
    "LI": SETS_LOWER | MAKES_INTEGER, "UI": SETS_UPPER | MAKES_INTEGER,
    "BV": MAKES_BINARY | MAKES_INTEGER,
}


cdef class Scanner:
    """Walks the lines of a file. A fault is raised as a ValueError about the current `line`."""

    cdef bytes data
    cdef Text at
    cdef bint fixed, spaced
    cdef Text[MAX_FIELDS] starts
    cdef Text[MAX_FIELDS] ends
    cdef int count  # of fields on the current line
    cdef Sighting[REMEMBERED_ROWS] sightings
    cdef readonly Py_ssize_t line
    cdef readonly str section  # that of the current line; None once the file has ended
    cdef readonly str argument  # what followed the name of the section on its line

    def __cinit__(self, bytes data not None, str form):
        self.data = data
        self.at = self.data
        self.fixed, self.spaced = form == "fixed", form == "spaced"
        self.section = self.argument = ""

    cdef bint advance(self) except -1:
        """Move to the next line of data. Give false at a new section or the end of the file."""
        cdef Text start
        while self.at[0]:
            start = self.at
            self.line += 1
            self.split(start)
            if self.count == 0 or start[0] == c'*':
                continue
            # Data may start in the first column too, and a column may be called RHS.
            if (self.count == 1 or start == self.starts[0]) and self.is_header(start):
                return False
            if self.starts[0][0] == c'*' and self.section != "COLUMNS":
                continue
            if self.fixed and not self.section.startswith("OBJ"):
                self.split_fixed(start)
            elif self.spaced:
                self.split_spaced(start)
            return True
        self.section = None
        return False

    cdef inline void split(self, Text at) noexcept:
        self.count = 0
        at = skip_blanks(at)
        while at[0] and at[0] != c'\n' and self.count < MAX_FIELDS:
            self.starts[self.count] = at
            at = skip_word(at)
            self.ends[self.count] = at
            self.count += 1
            at = skip_blanks(at)
        at = skip_line(at)
        self.at = at + (at[0] != 0)

    cdef int split_fixed(self, Text line) except -1:
        """Split by position, as names may hold spaces. Blank fields are left out."""
        cdef Py_ssize_t length = skip_line(line) - line, place = 0
        cdef Text start
        cdef Text end
        cdef int field
        self.count = 0
        for field in range(6):
            start = line + min(<Py_ssize_t>FIELD_STARTS[field], length)
            if skip_blanks(line + place) < start:
                raise ValueError("a field is out of place for the fixed form")
            place = min(<Py_ssize_t>FIELD_ENDS[field], length)
            end = line + place
            while start < end and is_space(start[0]):
                start += 1
            while start < end and is_space((end - 1)[0]):
                end -= 1
            if start < end:
                self.starts[self.count], self.ends[self.count] = start, end
                self.count += 1
        if self.count == 0 or skip_blanks(line + place) < line + length:
            raise ValueError("a field is out of place for the fixed form")
        return 0

    cdef int split_spaced(self, Text at) except -1:
        """Split where two spaces are, as SCIP leaves between fields whose names may hold one."""
        cdef bint starts_with_kind = self.section in ("ROWS", "LAZYCONS", "USERCUTS", "BOUNDS")
        self.count = 0
        at = skip_blanks(at)
        while at[0] and at[0] != c'\n' and self.count < MAX_FIELDS:
            self.starts[self.count] = at
            at = skip_word(at)
            while at[0] == c' ' and at[1] > 32 and (self.count or not starts_with_kind):
                at = skip_word(at + 1)
            self.ends[self.count] = at
            self.count += 1
            at = skip_blanks(at)
        return 0

    cdef bint is_header(self, Text line) except -1:
        cdef str word = self.word(0).upper()
        if word not in SECTIONS or (self.count > 2 and self.section in ("COLUMNS", "RHS", "RANGES")):
            return False
        if self.count == 2 and self.section in ("RHS", "RANGES"):
            return False
        self.section = word
        self.argument = text_of(self.ends[0], skip_line(line)).strip()
        return True

    cdef inline str word(self, int field):
        return text_of(self.starts[field], self.ends[field])

    cdef inline bint spells(self, int field, Text text, Py_ssize_t length) noexcept:
        return (self.ends[field] - self.starts[field] == length
                and memcmp(self.starts[field], text, length) == 0)

    cdef inline double number(self, int field) except? -1:
        cdef double value = 0
        if scan_number(self.starts[field], &value) == self.ends[field]:
            return value
        return number(self.word(field))

    cdef inline int32_t row(self, int field, dict rows) except -2:
        """Give the position of the row that a field names, or -1."""
        cdef Text at = self.starts[field]
        cdef uint32_t digest = 0
        while at < self.ends[field]:
            digest = digest * 37 + at[0]
            at += 1
        cdef Sighting* seen = &self.sightings[digest % REMEMBERED_ROWS]
        if not self.spells(field, seen.name, seen.length):
            seen.name, seen.length = self.starts[field], at - self.starts[field]
            seen.row = rows.get(self.word(field), -1)
        return seen.row

    def fields(self):
        """Give the fields of the next line, or None at the end of the section."""
        return [self.word(field) for field in range(self.count)] if self.advance() else None

    def lines_left(self):
        """Give the number of lines after the current one."""
        return self.data.count(b"\n", self.at - <Text>self.data) + 1

    def columns(self, dict rows not None):
        """Read the COLUMNS section, given the position of each row.

        Gives the columns' positions by name, their lines, which are integer, and the entries.
        """
        cdef Py_ssize_t filled = 0, name_length = -1
        cdef int32_t column = -1, row
        cdef int field
        cdef bint marked = False
        cdef Text name = NULL
        cdef dict positions = {}
        cdef list lines = []
        cdef bytearray integer = bytearray()
        cdef int32_t[::1] last_column = np.full(len(rows), -1, np.int32)
        entries = [np.empty(1024, np.int32), np.empty(1024, np.int32), np.empty(1024)]
        cdef int32_t[::1] entry_rows, entry_columns
        cdef double[::1] values
        entry_rows, entry_columns, values = entries

        while self.advance():
            if self.count >= 3 and self.spells(1, b"'MARKER'", 8):
                if self.word(2) not in ("'INTORG'", "'INTEND'"):
                    raise ValueError(f"the marker {self.word(2)} does not fit set partitioning")
                marked = self.word(2) == "'INTORG'"
                continue
            if self.count > 3 and self.starts[3][0] == c'$' and self.word(3) not in rows:
                self.count = 3  # the rest is a comment
            if self.starts[0][0] == c'*' and (self.count < 3 or self.word(1) not in rows):
                continue  # an indented comment
            if self.count != 3 and self.count != 5:
                raise ValueError("expected a column, then one or two rows with a value each")
            if not self.spells(0, name, name_length):
                name, name_length = self.starts[0], self.ends[0] - self.starts[0]
                column += 1
                if positions.setdefault(self.word(0), column) != column:
                    raise ValueError(f"column {show(self.word(0))} comes again after others")
                lines.append(self.line)
                integer.append(marked)
            if filled + 2 > values.shape[0]:
                entries = [np.concatenate([old, np.empty_like(old)]) for old in entries]
                entry_rows, entry_columns, values = entries
            for field in range(1, self.count, 2):
                row = self.row(field, rows)
                if not 0 <= row < last_column.shape[0]:
                    raise ValueError(f"row {show(self.word(field))} is not listed under ROWS")
                if last_column[row] == column:
                    raise ValueError(
                        f"column {show(self.word(0))} has row {show(self.word(field))} twice"
                    )
                last_column[row] = column
                entry_rows[filled], entry_columns[filled] = row, column
                values[filled] = self.number(field + 1)
                filled += 1
        return positions, lines, np.frombuffer(integer, np.bool_), [a[:filled] for a in entries]

    def bounds(self, dict positions not None, list lines not None, double[::1] lower,
               double[::1] upper, uint8_t[::1] integer, uint8_t[::1] bounded):
        """Read the BOUNDS section into arrays with a place for each column, and for new ones."""
        cdef Py_ssize_t column
        cdef Py_ssize_t size = min(lower.shape[0], upper.shape[0], integer.shape[0],
                                   bounded.shape[0])
        cdef Py_ssize_t kind_length = -1, vector_length = -1
        cdef Text last_kind = NULL
        cdef Text last_vector = NULL
        cdef int field, effects = 0
        cdef double value = 0
        cdef str kind = None, vector = None
        while self.advance():
            # Most lines repeat the kind and the vector of the last, which need no new strings.
            if not self.spells(0, last_kind, kind_length):
                last_kind, kind_length = self.starts[0], self.ends[0] - self.starts[0]
                kind = self.word(0).upper()
                effects = EFFECTS.get(kind, 0)
            # The name of the vector may be left blank, and BV may be followed by a needless 1.
            if effects & (SETS_LOWER | SETS_UPPER) and 3 <= self.count <= 4:
                field = self.count - 2
                value = self.number(field + 1)
            elif effects & (FREES_LOWER | FREES_UPPER | MAKES_BINARY) and 2 <= self.count <= 4:
                field = 1 if self.count == 2 else 2
                if self.count == 3 and self.word(2) not in positions and self.word(1) in positions:
                    field = 1
            elif kind in ("SC", "SI") and self.count >= 3:
                raise ValueError(
                    f"not a linear model: variable {show(self.word(2))} is"
                    " semi-continuous"
                )
            else:
                raise ValueError("expected a bound such as UP, its vector, a column and a value")
            if field == 2 and not self.spells(1, last_vector, vector_length):
                last_vector, vector_length = self.starts[1], self.ends[1] - self.starts[1]
                vector = one_vector(vector, self.word(1), "BOUNDS")
            column = positions.get(self.word(field), -1)
            # A new name with a space in it is more likely two fields that have run together.
            if column < 0 and " " not in self.word(field):
                column = positions.setdefault(self.word(field), len(positions))
                lines.append(self.line)
            if not 0 <= column < size:
                raise ValueError(f"column {show(self.word(field))} is not listed under COLUMNS")
            bounded[column] = True
            if effects & MAKES_BINARY:
                lower[column], upper[column] = max(lower[column], 0), min(upper[column], 1)
            if effects & SETS_UPPER:
                upper[column] = value
                if value < 0 and lower[column] == 0:  # by old custom, and no contradiction
                    lower[column] = -INFINITY
            if effects & SETS_LOWER:
                lower[column] = value
            if effects & FREES_LOWER:
                lower[column] = -INFINITY
            if effects & FREES_UPPER:
                upper[column] = INFINITY
            if effects & MAKES_INTEGER:
                integer[column] = True


cpdef str one_vector(str first, str name, str section):
    """Refuse a second vector, which some solvers skip and others merge with the first."""
    if first is not None and name != first:
        raise ValueError(f"{section} has two vectors, {show(first)} and {show(name)}; keep one")
    return name


cpdef double number(str word) except? -1:
    """Read a number, which may be infinite or have Fortran's exponent."""
    cdef bytes text = word.lower().replace("d", "e").encode()
    cdef Text start = text
    cdef double value = 0
    if text and scan_number(start, &value) == start + len(text):
        return value
    if text in (b"inf", b"+inf", b"-inf", b"infinity", b"+infinity", b"-infinity"):
        return float(text)
    raise ValueError(f"{show(word)} is not a number")
