"""`setpart count` and `setpart solve --all`."""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterable
from decimal import Decimal

from .._base.errors import InputError
from .._formats import solutions
from .._results.records import Solution
from .._solving.listing import count_solutions, in_batches
from . import console, inputs

# The options of `solve` that say nothing about a listing, with their defaults.
_NOT_WITH_ALL = {
    "gap": 0.0,
    "threads": 1,
    "solutions": 1,
    "method": "auto",
    "start": None,
    "output": None,
    "plot": None,
}


def count(options: argparse.Namespace) -> int:
    """Print the number of solutions."""
    problem = inputs.load(options).problem
    try:
        number = count_solutions(problem, cutoff=options.cutoff, time_limit=options.time_limit)
    except TimeoutError as error:
        console.note(str(error))
        return console.INCOMPLETE
    console.emit(f"{Decimal(number):f}\n")  # str() refuses an int of thousands of digits
    return console.SOLUTION if number else console.NO_SOLUTION


def list_all(options: argparse.Namespace) -> int:
    """Print a line of JSON for each solution as it is found, until the reader goes."""
    for name, default in _NOT_WITH_ALL.items():
        if getattr(options, name) != default:
            raise InputError(f"--all prints every solution, and cannot be used with --{name}")
    problem, status = inputs.load(options).problem, console.NO_SOLUTION
    try:
        for batch in in_batches(None, problem, options.cutoff, options.time_limit):
            status = console.SOLUTION if batch else status
            if not console.emit(_lines(batch)):
                break
    except TimeoutError as error:
        console.note(str(error))
        return console.INCOMPLETE
    return status


def _lines(batch: Iterable[Solution]) -> str:
    return "".join(json.dumps(solutions.fields_of(each)) + "\n" for each in batch)
