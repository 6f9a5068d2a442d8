"""Chooses the format in which a file is written."""

from __future__ import annotations

from collections.abc import Iterator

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


def cautions(draft: Draft, format: str) -> Iterator[str]:
    """Say what other solvers are known to misread in a file that is itself right."""
    if format == "mps" and draft.maximize:
        yield "CBC and PuLP ignore OBJSENSE and would minimise, and GLPK refuses it; .lp is safer"
    if format == "mps" and draft.offset:
        yield "GLPK reads the objective's constant with the opposite sign"
    if format == "lp" and draft.offset:
        yield "CBC drops the objective's constant, and GLPK refuses it"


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
