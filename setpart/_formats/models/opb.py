"""OPB, the pseudo-Boolean competition's format: linear rows over binary variables.

`~x` is 1 - x. Numbers are whole, and are added up exactly before they become floats.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

import numpy as np

from ..._base.errors import counted, show
from ..._linear.draft import Draft
from ..._linear.model import Model
from ..common.source import Source, extension_of
from .rows import to_draft

_NAME = r"[^\W\d][\w\[\]{}().,]*+"
_NUMBER = r"[-+]?[0-9]{1,40}+"
_TERM = re.compile(rf"\s*+({_NUMBER})\s*+\*?\s*+(~?)({_NAME})")
_LITERAL = re.compile(rf"\s*+\*?\s*+~?{_NAME}")
_OBJECTIVE = re.compile(r"(min|max)\s*+:")
_LABEL = re.compile(r"@(\S++)")
_RELATION = re.compile(rf"\s*+(>=|<=|=)\s*+({_NUMBER})\s*+$")
_COMMENT = re.compile(r"^[ \t]*+\*.*+", re.MULTILINE)
_COMMENTS = rb"(?:\s*+\*[^\n]*+)"
_HEADER = re.compile(_COMMENTS + rb"*?\s*+\*\s*+#variable=\s*+\d++\s++#constraint=\s*+(\d{1,18})")
# lp_solve's files start in much the same way, but have other comments and seldom these names.
_START = re.compile(
    _COMMENTS + rb"++\s*+(?:(?:min|max|soft)\s*+:|(?:@\S++\s++)?[-+]?\d++[\s*]++~?[A-Za-z_])"
    rb"|\s*+(?:soft:|(?:min:|max:|@\S++)?(?:\s*+[-+]?\d++(?:\s++~?x\d++)++)++\s*+[;<>=])"
)
_EXACT = 2**53


def looks_like(source: Source) -> bool:
    """Tell whether the file starts with the usual comment, or with a sum such as +1 x1 +2 x2."""
    if _HEADER.match(source.data):
        return True
    # A file called .lp may be lp_solve's, whose variables are not binary.
    return extension_of(source.name) != ".lp" and _START.match(source.data) is not None


def read(source: Source) -> Draft:
    """Read the file. A row without a label is called R and its place, from 1."""
    reader = _Reader()
    for line, statement in _statements(source):
        try:
            reader.take(statement, line)
        except ValueError as error:
            raise source.error(str(error), line) from None
    header = _HEADER.match(source.data)
    if header and len(reader.rows) < (promised := int(header[1])):
        promise = f"the header promises {counted(promised, 'constraint')}"
        message = f"{promise}, but the file has {len(reader.rows):,}; is it cut short?"
        raise source.error(message, source.line_at(header.end()))
    return to_draft(source, reader.model(), reader.row_lines, reader.column_lines)


def _statements(source: Source) -> Iterator[tuple[int, str]]:
    line = 1
    *statements, rest = _COMMENT.sub("", source.data.decode()).split(";")
    for statement in statements:
        if text := statement.lstrip():
            yield line + statement.count("\n", 0, len(statement) - len(text)), text
        line += statement.count("\n")
    if rest.strip():
        raise source.error("the last statement has no ; after it", source.last_line())


class _Reader:
    def __init__(self) -> None:
        self.columns: dict[str, int] = {}
        self.column_lines: list[int] = []
        self.rows: list[tuple[str, float, float]] = []
        self.row_lines: list[int] = []
        self.entries: list[tuple[int, int, int]] = []
        self.costs: dict[int, int] = {}
        self.offset, self.sense = 0, ""

    def take(self, statement: str, line: int) -> None:
        """Read the objective or a constraint, or raise a ValueError."""
        if statement.startswith(("soft:", "[")):
            raise ValueError("this is WBO, whose soft constraints are not read")
        if objective := _OBJECTIVE.match(statement):
            if self.sense:
                raise ValueError("the file has a second objective")
            self.sense = objective[1]
            self.costs, self.offset, end = self._sum(statement, objective.end(), line)
            if statement[end:].strip():
                raise _unexpected(statement[end:], "a term such as +2 x1, with a whole number")
        else:
            self._take_row(statement, line)

    def _take_row(self, statement: str, line: int) -> None:
        label = _LABEL.match(statement)
        terms, constant, end = self._sum(statement, label.end() if label else 0, line)
        if not (relation := _RELATION.match(statement, end)):
            raise _unexpected(
                statement[end:], "a term such as +2 x1, or >=, <= or = and a whole number"
            )
        side, row = _exact(int(relation[2]) - constant), len(self.rows)
        lower = -math.inf if relation[1] == "<=" else side
        upper = math.inf if relation[1] == ">=" else side
        self.rows.append((label[1] if label else f"R{row + 1}", lower, upper))
        self.row_lines.append(line)
        self.entries += [(row, column, value) for column, value in terms.items()]

    def _sum(self, text: str, at: int, line: int) -> tuple[dict[int, int], int, int]:
        """Give the coefficients by column, the constant that ~ leaves, and where the sum ends."""
        terms: dict[int, int] = {}
        constant, last = 0, None
        while term := _TERM.match(text, at):
            value, name = int(term[1]), term[3]
            if name not in self.columns:
                self.columns[name] = len(self.columns)
                self.column_lines.append(line)
            if term[2]:
                constant, value = constant + value, -value
            terms[self.columns[name]] = _exact(terms.get(self.columns[name], 0) + value)
            at, last = term.end(), term
        if last and (factor := _LITERAL.match(text, at)):
            product = text[last.start(2) : factor.end()]
            raise ValueError(f"not a linear model: {show(product)} is a product")
        return terms, _exact(constant), at

    def model(self) -> Model:
        """Give all that was read."""
        size = len(self.columns)
        rows, columns, values = np.array(self.entries, np.int64).reshape(-1, 3).T
        costs = np.zeros(size)
        costs[list(self.costs)] = list(self.costs.values())
        return Model(
            rows=rows,
            columns=columns,
            values=values.astype(np.float64),
            row_lower=np.array([row[1] for row in self.rows], np.float64),
            row_upper=np.array([row[2] for row in self.rows], np.float64),
            row_names=[row[0] for row in self.rows],
            costs=costs,
            lower=np.zeros(size),
            upper=np.ones(size),
            integer=np.ones(size, np.bool_),
            names=list(self.columns),
            offset=float(self.offset),
            maximize=self.sense == "max",
        )


def _exact(number: int) -> int:
    if abs(number) > _EXACT:
        raise ValueError(f"{number} is beyond 2^53, and would be rounded")
    return number


def _unexpected(rest: str, wanted: str) -> ValueError:
    found = " ".join(rest[:200].split()[:2])
    return ValueError(f"expected {wanted}, not {show(found or ';')}")
