"""Reading and writing problems, with one module to a format."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._draft import OVERRIDES, Draft
from .._errors import InputError, show
from .._problem import Problem
from . import csv, detect, dlx, json, lp, mps, orlib
from .source import File, FileError, extension_of, load, name_of
from .target import write_text

_WRITERS = {
    "orlib": orlib.write,
    "mps": mps.write,
    "lp": lp.write,
    "dlx": dlx.write,
    "csv": csv.write,
    "json": json.write,
}


def read(
    source: File,
    *,
    format: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    **keywords: Any,
) -> Problem:
    """Read a problem from a path or an open file. Keywords of Problem override the file."""
    try:
        return read_with_format(source, format, columns, keywords)[0]
    except FileError as error:  # whose name would mean nothing in a traceback
        raise InputError(*error.args) from None


def read_with_format(
    file: File,
    format: str | None,
    columns: Mapping[str, str | None] | None,
    keywords: Mapping[str, Any],
) -> tuple[Problem, str]:
    """Read a problem, and say which format it was in."""
    if unknown := [name for name in keywords if name not in OVERRIDES]:
        raise TypeError(f"read() got an unexpected keyword argument {unknown[0]!r}")
    if format is not None and format not in detect.FORMATS:
        raise InputError(f"format must be one of {', '.join(detect.FORMATS)}, not {show(format)}")
    source = load(file)
    draft, format = detect.read(source, format, columns)
    try:
        return draft.build(**keywords), format
    except InputError as error:
        raise source.error(str(error)) from None


def write(problem: Problem, target: File, *, format: str | None = None) -> None:
    """Write a problem to a path or an open file, in the format that its extension names."""
    write_text(target, _WRITERS[output_format(target, format)](Draft.of(problem)))


def output_format(target: File, format: str | None = None) -> str:
    """Give the format in which a target is to be written."""
    if format is None:
        extension = extension_of(name_of(target))
        format = "orlib" if extension == ".txt" else extension[1:]
        if format not in _WRITERS:
            raise InputError(
                f"{name_of(target)}: the extension names no format that can be written;"
                f" use one of .{', .'.join(_WRITERS)} (or format= in Python)"
            )
    if format not in _WRITERS:
        raise InputError(f"format must be one of {', '.join(_WRITERS)}, not {show(format)}")
    return format
