"""read: a Problem from a file in any format."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Unpack

from .._base.errors import InputError, show
from .._base.rules import OVERRIDES, Keywords, Numbers
from .._formats import detect
from .._formats.common.source import File, FileError, load
from .._linear.draft import Draft
from .drafts import build
from .problem import Problem, Sets


class Overrides(Keywords, total=False):
    """What `read` may put in place of the file's own."""

    costs: Numbers | None


def read(
    source: File,
    *,
    format: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    **keywords: Unpack[Overrides],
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
    draft, format = detect.read(source, format, columns, _construct)
    try:
        return build(draft, **keywords), format
    except InputError as error:
        raise source.error(str(error)) from None


def _construct(sets: Sets, keywords: Mapping[str, Any]) -> Draft:
    return Problem(sets, **keywords)._draft()
