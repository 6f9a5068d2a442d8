"""`setpart check`, `info` and `convert`."""

from __future__ import annotations

import argparse
import io

from .._base.errors import InputError, counted
from .._base.text import printable
from .._formats import solutions, writers
from .._formats.common.target import check_writable
from .._results.result import number_text
from . import console, inputs, report


def check(options: argparse.Namespace) -> int:
    """Say whether a selection is a solution, and if not, which rule it breaks."""
    loaded = inputs.load(options, options.solution)
    selected, uses = solutions.read(inputs.opened(options.solution), loaded.draft)
    try:
        objective = loaded.problem.check(selected, uses)
    except InputError as error:
        console.emit(f"Not a solution: {printable(str(error))}\n")
        return console.NO_SOLUTION
    console.emit(f"Valid: {counted(len(selected), 'set')}, objective {number_text(objective)}\n")
    return console.SOLUTION


def info(options: argparse.Namespace) -> int:
    """Describe a problem."""
    console.emit("".join(line + "\n" for line in report.description(inputs.load(options))))
    return console.SOLUTION


def convert(options: argparse.Namespace) -> int:
    """Write a problem in the format that the output's extension names."""
    if options.output == "-":
        text = io.StringIO()
        writers.write(inputs.load(options).draft, text, format="json")
        console.emit_utf8(text.getvalue())
    else:
        format = writers.output_format(options.output)
        if inputs.is_same_file(options.output, options.file):
            raise InputError(f"{options.output}: the output would replace the problem")
        check_writable(options.output)
        draft = inputs.load(options).draft
        writers.write(draft, options.output, format=format)
        for caution in writers.cautions(draft, format):
            console.note(f"{options.output}: {caution}")
    return console.SOLUTION
