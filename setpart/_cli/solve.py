"""`setpart solve`."""

from __future__ import annotations

import argparse
import io
import os

import setpart

from .._base.errors import InputError
from .._formats import solutions
from .._formats.common.source import extension_of, name_of
from .._formats.common.target import check_writable, write_bytes, write_text
from .._results.result import Result
from . import console, inputs, listing, report
from .inputs import Loaded
from .live import LiveLine

_EXPLAIN_SECONDS = 2.0  # the reason is a courtesy, and the answer must not wait long for it
_PICTURES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


def run(options: argparse.Namespace) -> int:
    """Solve, then write every output that was asked for, even after Ctrl-C."""
    if options.output == "-":
        options.output, options.json = None, True
    if options.all:
        return listing.list_all(options)
    if options.cutoff is not None:
        raise InputError("--cutoff goes with --all")
    _check_outputs(options)
    loaded = inputs.load(options, options.start)
    result, interrupted = _solve(loaded, options)
    message = result.message
    try:
        if result.selected is None and not interrupted:
            message = _why_none(loaded, result, options)
    except KeyboardInterrupt:
        interrupted = True

    # Each output is tried whatever became of the others, so that a long solve is not lost.
    try:
        if options.output is not None and extension_of(options.output) == ".csv":
            write_text(options.output, [solutions.as_csv(loaded.draft, result)])
        elif options.output is not None:
            write_text(options.output, [solutions.as_json(result, message)])
    finally:
        lines = (line + "\n" for line in report.summary(loaded, result, message))
        console.emit(solutions.as_json(result, message) if options.json else "".join(lines))
    if options.plot is not None:
        _draw(loaded, result, options.plot)
    if interrupted:
        return console.INTERRUPTED
    return console.NO_SOLUTION if result.selected is None else console.SOLUTION


def _check_outputs(options: argparse.Namespace) -> None:
    if options.output is not None and extension_of(options.output) in (".xlsx", ".xls"):
        raise InputError(f"{options.output}: a result is written as .json or .csv")
    if options.plot is not None:
        if os.path.splitext(options.plot)[1].lower() not in _PICTURES:
            raise InputError(f"{options.plot}: a plot's name must end in {', '.join(_PICTURES)}")
        if options.output is not None and inputs.is_same_file(options.output, options.plot):
            raise InputError(f"{options.plot}: -o and --plot need a file each")
        try:
            import setpart.plot  # noqa: F401
        except ImportError as error:
            raise InputError(str(error)) from None
    for path in (options.output, options.plot):
        if path is not None:
            if inputs.is_same_file(path, options.file):
                raise InputError(f"{path}: the output would replace the problem")
            check_writable(path)


def _solve(loaded: Loaded, options: argparse.Namespace) -> tuple[Result, bool]:
    start = None
    if options.start is not None:
        file = inputs.opened(options.start)
        selected, uses = solutions.read(file, loaded.draft)
        start = dict(zip(selected, uses or [1.0] * len(selected), strict=True))
        try:
            loaded.problem.check(selected, uses)
        except InputError as error:
            raise InputError(f"{name_of(file)}: the start is not a solution: {error}") from None
    live = LiveLine()
    try:
        result = setpart.solve(
            loaded.problem,
            time_limit=options.time_limit,
            gap=options.gap,
            start=start,
            num_solutions=options.solutions,
            threads=options.threads,
            method=options.method,
            progress=None if options.quiet else live,
        )
    except setpart.Interrupted as stop:
        return stop.result, True
    finally:
        live.clear()
    return result, False


def _why_none(loaded: Loaded, result: Result, options: argparse.Namespace) -> str:
    """Add to the result's message what can quickly be found out."""
    message = result.message
    if result._reason is not None:  # it names the item already
        return message
    if result.status == "infeasible":
        seconds = _EXPLAIN_SECONDS
        if options.time_limit is not None:
            seconds = min(seconds, max(options.time_limit - result.stats.seconds, 0.0))
        explanation = setpart.explain(loaded.problem, time_limit=seconds)
        if explanation.status == "infeasible":
            message = str(explanation)
    if loaded.format == "orlib" and not (options.cover or options.pack):
        message += " If this is a covering file, as the railway ones are, add --cover."
    return message


def _draw(loaded: Loaded, result: Result, path: str) -> None:
    from ..plot import _overview

    picture = io.BytesIO()
    format = os.path.splitext(path)[1][1:].lower()
    _overview(loaded.problem, result).savefig(picture, format=format, dpi=150)
    write_bytes(path, picture.getvalue())
