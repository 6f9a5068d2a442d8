"""Tells a file's format from its content. The extension only chooses among readings that fit."""

from __future__ import annotations

from collections.abc import Callable

from .._linear.draft import Draft
from .benchmarks import csplib, dlx, numeric, orlib, orlib_cover, pace
from .common import foreign
from .common.source import ZIP_MAGIC, FileError, Source, extension_of
from .models import json, lp, mps, opb
from .tables import csv
from .tables.account import Request, Understood
from .tables.headers import Columns

_READERS: dict[str, Callable[[Source], Draft]] = {
    "orlib": orlib.read,
    "orlib-cover": orlib_cover.read,
    "csplib": csplib.read,
    "mps": mps.read,
    "lp": lp.read,
    "opb": opb.read,
    "dlx": dlx.read,
    "pace": pace.read,
}
FORMATS = (*_READERS, "json", "csv", "xlsx")
_NUMERIC = ("orlib", "orlib-cover", "csplib")
_HINTS = {f".{name}": name for name in FORMATS} | {".tsv": "csv", ".xlsm": "xlsx"}
_HINTS |= {".hgr": "pace", ".gr": "pace"}
_OPTION = "format= (--format)"


def read(
    source: Source, format: str | None, request: Request, construct: json.Construct
) -> tuple[Understood, str]:
    """Read a file in the given format, or in the only one that fits. Give that format too."""
    columns = request.columns
    if not source.data or source.data.isspace():
        raise source.error("the file is empty", 1)
    if format is None and source.data.startswith(ZIP_MAGIC):
        format = "xlsx"
    if format is not None:
        return _read_as(format, source, request, construct), format

    hint = _HINTS.get(extension_of(source.name))
    drafts: dict[str, Understood] = {}
    errors: dict[str, FileError] = {}
    for format in _candidates(source, hint, columns):
        try:
            drafts[format] = _read_as(format, source, request, construct)
        except FileError as error:
            errors[format] = error.with_traceback(None)  # which would hold on to large arrays
        if hint in drafts:
            return drafts[format], format
    if len(drafts) > 1:
        raise source.error(f"the file fits both {' and '.join(drafts)}; choose with {_OPTION}", 1)
    if not drafts:
        # A title such as "Minimum cost routes" starts as another format does.
        if "csv" not in errors and hint is None and csv.has_header(source, columns):
            return _read_as("csv", source, request, construct), "csv"
        raise errors.get("opb") or foreign.refusal(source) or _likeliest(source, errors, hint)
    format, draft = drafts.popitem()
    # Any words may be the items of DLX, so it fits some files that are plainly something else.
    if format == "dlx" and (refusal := foreign.refusal(source)):
        raise refusal
    return draft, format


def _read_as(
    format: str, source: Source, request: Request, construct: json.Construct
) -> Understood:
    if format == "xlsx":
        from .tables import xlsx  # slow to load

        return xlsx.read(source, request)
    if source.data.startswith(ZIP_MAGIC):
        raise source.error(f"this is a workbook or a zip archive, not {format}")
    if request.sheet is not None:
        raise source.error(f"sheet= (--sheet) is for workbooks, and this is {format}")
    if format == "csv":
        return csv.read(source, request)
    if request.columns:
        raise source.error(f"columns= (--columns) is for tables, and this is {format}")
    if request.weights:
        raise source.error(f"a limit on a column (--limit) is for tables, and this is {format}")
    if format == "json":
        return Understood(json.read(source, construct))
    return Understood(_READERS[format](source))


def _candidates(source: Source, hint: str | None, columns: Columns) -> list[str]:
    """List the formats that the start of the file allows, the likeliest first."""
    if hint != "dlx" and pace.looks_like(source):
        return ["pace"]
    if hint not in ("dlx", "csv") and opb.looks_like(source) and not mps.looks_like(source):
        return ["opb"]
    found = [
        name
        for name, module in (("json", json), ("mps", mps), ("lp", lp))
        if module.looks_like(source)
    ]
    if numeric.looks_like(source):
        found += _NUMERIC
    if (not found or hint == "csv") and csv.looks_like(source, columns):
        found.append("csv")
    if dlx.looks_like(source):
        found.append("dlx")
    if hint and (hint in found or not found or hint == "dlx"):
        found = [hint, *(name for name in found if name != hint)]
    return found


def _likeliest(source: Source, errors: dict[str, FileError], hint: str | None) -> FileError:
    if not errors:
        formats = ", ".join(FORMATS)
        return source.error(f"the format is not recognised; name it with {_OPTION}: {formats}", 1)
    format = next(iter(errors))
    if format in _NUMERIC and format != hint:
        format = max(_NUMERIC, key=lambda name: errors[name].progress)
    elif format in (
        hint,
        "mps",
        "lp",
        "opb",
        "pace",
        "json",
        "csv",
    ):  # no doubt about what was meant
        return errors[format]
    return FileError(f"{errors[format]} (read as {format}; if it is not that, use {_OPTION})")
