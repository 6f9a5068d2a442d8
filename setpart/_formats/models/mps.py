"""Reads MPS, fixed and free."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._base.errors import show
from ..._linear.draft import Draft, Floats
from ..._linear.model import Model
from ..common.source import FileError, Source
from . import _mps, pulp_sense
from .rows import to_draft

_START = re.compile(
    rb"(?:\s*+\*[^\n]*+)*+\s*+(?:NAME\b[^\n]*+(?:\s*+\*[^\n]*+)*+\s*+)?"
    rb"(?:ROWS[ \t]*\n|OBJSENSE?\s|OBJNAME\s)",
    re.IGNORECASE,
)
_ROW_SECTIONS = ("ROWS", "LAZYCONS", "USERCUTS")
_SENSES = {
    **dict.fromkeys(("MIN", "MINIMIZE", "MINIMISE"), False),
    **dict.fromkeys(("MAX", "MAXIMIZE", "MAXIMISE"), True),
}


def looks_like(source: Source) -> bool:
    """Tell whether the file starts as MPS does."""
    return _START.match(source.data) is not None


def read(source: Source) -> Draft:
    """Read the free form, which takes in the others unless a name holds a space."""
    errors = []
    for form in ("free", "fixed", "spaced"):
        try:
            reader = _Reader(source, form)
        except FileError as error:
            errors.append(error.with_traceback(None))
            continue
        model = reader.model()
        if reader.maximize is None:
            pulp_sense.apply(source, model)
        return to_draft(source, model, reader.row_lines, reader.column_lines)
    raise max(errors, key=lambda error: error.progress)


class _Reader:
    def __init__(self, source: Source, form: str) -> None:
        self.scanner = _mps.Scanner(source.data, form)
        self.maximize: bool | None = None
        self.cuts: set[str] = set()  # which hold for every solution, and so can be skipped
        self.objective: str | None = None
        self.rows: dict[str, int] = {}
        self.kinds: list[str] = []
        self.row_lines: list[int] = []
        self.vectors: dict[str, dict[int, float]] = {"RHS": {}, "RANGES": {}}
        self.entries: list[NDArray[Any]] = []
        try:
            self._read_sections()
        except ValueError as error:
            line, last = self.scanner.line, source.last_line()
            if line >= last and not re.search(rb"ENDATA", source.data, re.IGNORECASE):
                raise source.error("the file is cut short: it has no ENDATA", last) from None
            raise source.error(str(error), line) from None

    def _read_sections(self) -> None:
        scanner = self.scanner
        self._expect_nothing("expected a section of an MPS file, such as NAME or ROWS")
        while (section := scanner.section) != "ENDATA":
            if section is None:
                raise ValueError("the file is cut short: it has no ENDATA")
            if section == "NAME":
                self._expect_nothing("expected a section, such as ROWS")
            elif section in ("OBJSENSE", "OBJSENS"):
                if (sense := self._read_setting().upper()) not in _SENSES:
                    raise ValueError(f"OBJSENSE must be MIN or MAX, not {show(sense)}")
                self.maximize = _SENSES[sense]
            elif section == "OBJNAME" and not self.entries:
                self.objective = self._read_setting()
            elif section in _ROW_SECTIONS and not self.entries:
                self._read_rows(section)
            elif section == "COLUMNS" and not self.entries:
                self._read_columns()
            elif section in self.vectors:
                self._read_vector(section)
            elif section == "BOUNDS" and self.entries:
                self._read_bounds()
            elif section in ("OBJNAME", *_ROW_SECTIONS, "COLUMNS", "BOUNDS"):
                raise ValueError(f"the section {section} is out of order")
            else:
                self._expect_nothing(f"not a linear model: it has a {section} section")
        if not self.entries:
            raise ValueError("the file has no COLUMNS section")
        # Old files keep a quadratic objective after the end, but also harmless branching hints.
        if scanner.fields() is not None or scanner.section not in (None, "IMPORTANCES"):
            raise ValueError("the file goes on after ENDATA")

    def _expect_nothing(self, message: str) -> None:
        if self.scanner.fields() is not None:
            raise ValueError(message)

    def _read_setting(self) -> str:
        """Read a value that may be on the section's own line or on the next."""
        words = self.scanner.argument.split()
        for fields in iter(self.scanner.fields, None):
            words += fields
        return " ".join(words)

    def _read_rows(self, section: str) -> None:
        for fields in iter(self.scanner.fields, None):
            kind = fields[0].upper()
            commented = len(fields) > 2 and fields[2].startswith("$")
            if kind not in ("N", "E", "L", "G") or not (len(fields) == 2 or commented):
                raise ValueError("expected N, E, L or G, then the name of a row")
            if self.rows.setdefault(fields[1], len(self.kinds)) != len(self.kinds):
                raise ValueError(f"row {show(fields[1])} is listed twice")
            if section == "USERCUTS":
                self.cuts.add(fields[1])
            self.kinds.append(kind)
            self.row_lines.append(self.scanner.line)

    def _read_columns(self) -> None:
        spare = [name for name, kind in zip(self.rows, self.kinds, strict=True) if kind == "N"]
        if self.objective is None:
            self.objective = next(iter(spare), None)
        elif self.objective not in spare:
            raise ValueError(f"OBJNAME is {show(self.objective)}, which is not an N row")
        self.columns, self.column_lines, self.marked, self.entries = self.scanner.columns(self.rows)
        self.integer = self.marked.copy()
        self.bounded = np.zeros_like(self.marked)
        self.lower = np.zeros(len(self.columns))
        self.upper = np.full(len(self.columns), np.inf)

    def _read_bounds(self) -> None:
        """Any line may bring a column that has no entries, so there must be room for one each."""
        room = self.scanner.lines_left()
        lower, upper = np.pad(self.lower, (0, room)), np.append(self.upper, np.full(room, np.inf))
        flags = [np.pad(each, (0, room)) for each in (self.marked, self.integer, self.bounded)]
        views = flags[1].view(np.uint8), flags[2].view(np.uint8)
        self.scanner.bounds(self.columns, self.column_lines, lower, upper, *views)
        size = len(self.columns)
        self.lower, self.upper = lower[:size], upper[:size]
        self.marked, self.integer, self.bounded = (each[:size] for each in flags)

    def _read_vector(self, section: str) -> None:
        values, vector = self.vectors[section], None
        for fields in iter(self.scanner.fields, None):
            if len(fields) > 3 and fields[3].startswith("$") and fields[3] not in self.rows:
                del fields[3:]
            if not 2 <= len(fields) <= 5:
                raise ValueError("expected a vector, then one or two rows with a value each")
            if len(fields) % 2:  # the vector's name may be left blank
                vector = _mps.one_vector(vector, fields.pop(0), section)
            for name, value in zip(fields[::2], fields[1::2], strict=True):
                if (row := self.rows.get(name)) is None:
                    raise ValueError(f"row {show(name)} is not listed under ROWS")
                if row in values:
                    raise ValueError(f"{section} gives row {show(name)} twice")
                values[row] = _mps.number(value)

    def model(self) -> Model:
        rows, columns, values = self.entries
        objective = -1 if self.objective is None else self.rows[self.objective]
        costs = np.zeros(len(self.columns))
        in_objective = rows == objective
        costs[columns[in_objective]] = values[in_objective]
        row_lower, row_upper = self._row_limits()
        # By old custom, a marked integer that BOUNDS does not mention is binary.
        self.upper[self.marked & ~self.bounded] = 1
        return Model(
            rows=rows,
            columns=columns,
            values=values,
            row_lower=row_lower,
            row_upper=row_upper,
            row_names=list(self.rows),
            costs=costs,
            lower=self.lower,
            upper=self.upper,
            integer=self.integer,
            names=list(self.columns),
            offset=0.0 - self.vectors["RHS"].get(objective, 0.0),
            maximize=bool(self.maximize),
        )

    def _row_limits(self) -> tuple[Floats, Floats]:
        kinds, sides = np.array(self.kinds, "U1"), self.vectors["RHS"]
        side = np.zeros(len(kinds))
        side[list(sides)] = list(sides.values())
        lower = np.where((kinds == "E") | (kinds == "G"), side, -np.inf)
        upper = np.where((kinds == "E") | (kinds == "L"), side, np.inf)
        for row, width in self.vectors["RANGES"].items():
            kind = self.kinds[row]
            if kind == "G" or (kind == "E" and width > 0):
                upper[row] = sides.get(row, 0.0) + abs(width)
            elif kind != "N":
                lower[row] = sides.get(row, 0.0) - abs(width)
        cuts = [self.rows[name] for name in self.cuts]
        lower[cuts], upper[cuts] = -np.inf, np.inf
        return lower, upper
