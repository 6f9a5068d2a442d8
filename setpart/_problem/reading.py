"""read: a Problem from a file in any format."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple, Unpack

from .._base.errors import InputError, show
from .._base.limits import Limit, Table
from .._base.rules import OVERRIDES, Keywords, Numbers
from .._formats import detect
from .._formats.common.source import File, FileError, load
from .._formats.tables.account import Request
from .._formats.tables.headers import checked_columns
from .._linear.draft import Draft
from .drafts import build
from .problem import Problem, Sets


class Overrides(Keywords, total=False):
    """What `read` may put in place of the file's own."""

    costs: Numbers | None


class Reading(NamedTuple):
    """A problem, the format that it was in, and for a table, what was understood of it."""

    problem: Problem
    format: str
    account: list[str]


def read(
    source: File,
    *,
    format: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    sheet: str | None = None,
    **keywords: Unpack[Overrides],
) -> Problem:
    """Read a problem from a path or an open file. Keywords of Problem override the file.

    For a table, `columns` gives the headers of roles, `sheet` names a workbook's sheet, and the
    weights of a Limit may be the header of a column.
    """
    try:
        return read_with_account(source, format, columns, sheet, keywords).problem
    except FileError as error:  # whose name would mean nothing in a traceback
        raise InputError(*error.args) from None


def read_with_account(
    file: File,
    format: str | None,
    columns: Mapping[str, str | None] | None,
    sheet: str | None,
    keywords: Mapping[str, Any],
) -> Reading:
    """Read a problem, and warn of whatever was doubtful."""
    if unknown := [name for name in keywords if name not in OVERRIDES]:
        raise TypeError(f"read() got an unexpected keyword argument {unknown[0]!r}")
    if format is not None and format not in detect.FORMATS:
        raise InputError(f"format must be one of {', '.join(detect.FORMATS)}, not {show(format)}")
    if not isinstance(sheet, str | None):
        raise InputError(f"sheet must be the name of a sheet, not {show(sheet)}")
    on_columns = _limits_on_columns(keywords.get("limits"))
    headers = list(dict.fromkeys(limit.weights for limit in on_columns.values()))
    request = Request(checked_columns(columns), sheet, headers, "lower" in keywords)
    source = load(file)
    found, format = detect.read(source, format, request, _construct)
    for doubt in found.account.doubts:
        warnings.warn(doubt, UserWarning, stacklevel=3)
    if on_columns:
        filled = {
            name: Limit(found.weights[limit.weights], lower=limit.lower, upper=limit.upper)
            for name, limit in on_columns.items()
        }
        keywords = {**keywords, "limits": {**keywords["limits"], **filled}}
    try:
        return Reading(build(found.draft, **keywords), format, found.account.lines())
    except InputError as error:
        raise source.error(str(error)) from None


def _limits_on_columns(limits: object) -> dict[Any, Limit]:
    """Give the limits whose weights are a table's header. `Problem` checks all else."""
    if not isinstance(limits, Mapping) or isinstance(limits, Table):
        return {}
    given = ((name, limit) for name, limit in limits.items() if isinstance(limit, Limit))
    return {name: limit for name, limit in given if isinstance(limit.weights, str)}


def _construct(sets: Sets, keywords: Mapping[str, Any]) -> Draft:
    return Problem(sets, **keywords)._draft()
