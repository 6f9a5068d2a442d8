"""Chooses the format in which a file is written."""

from __future__ import annotations

from .._base.errors import InputError, show
from .._linear.draft import Draft
from .benchmarks import dlx, orlib
from .common.source import File, extension_of, name_of
from .common.target import write_text
from .models import json, lp, mps_writer
from .tables import csv

_WRITERS = {
    "orlib": orlib.write,
    "mps": mps_writer.write,
    "lp": lp.write,
    "dlx": dlx.write,
    "csv": csv.write,
    "json": json.write,
}


def write(draft: Draft, target: File, *, format: str | None = None) -> None:
    """Write a problem to a path or an open file, in the format that its extension names."""
    write_text(target, _WRITERS[output_format(target, format)](draft))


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
