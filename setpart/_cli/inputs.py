"""The files that a command reads."""

from __future__ import annotations

import argparse
import os
import sys
from typing import Any, NamedTuple

from .._base.errors import InputError
from .._base.limits import Limit
from .._formats.common.source import File, name_of
from .._linear.draft import UNLIMITED, Draft
from .._problem.drafts import build
from .._problem.problem import Problem
from .._problem.reading import read_with_account


class Loaded(NamedTuple):
    """A problem, its arrays, and where it came from."""

    problem: Problem
    draft: Draft
    name: str
    format: str
    account: list[str]


def opened(path: str) -> File:
    """Give the path, or standard input for -."""
    if path != "-":
        return path
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return sys.stdin.buffer


def load(options: argparse.Namespace, solution: str | None = None) -> Loaded:
    """Read the problem under the rules that the options give."""
    if options.file == solution == "-":
        raise InputError("the problem and the solution cannot both come from standard input")
    rules: dict[str, Any] = {
        name: value
        for name in ("min_sets", "max_sets", "max_uses")
        if (value := getattr(options, name)) is not None
    }
    if options.maximize:
        rules["maximize"] = True
    if options.cover:
        rules["upper"] = None
    if options.pack:
        rules["lower"] = 0
    if options.limit:
        rules["limits"] = _limits(options.limit)
    file = opened(options.file)
    columns = dict(options.columns or ())
    problem, format, account = read_with_account(
        file, options.format, columns, options.sheet, rules
    )
    draft = problem._draft()
    # A covering file with --pack, or a packing one with --cover, would have no rule left.
    if (
        (options.pack or options.cover)
        and (draft.upper == UNLIMITED).all()
        and not draft.lower.any()
    ):
        problem = build(draft, upper=1) if options.pack else build(draft, lower=1)
        draft = problem._draft()
    return Loaded(problem, draft, name_of(file), format, account)


def _limits(rules: list[tuple[str, float, float]]) -> dict[str, Limit]:
    """Make one limit of all the rules on a column."""
    ends: dict[str, tuple[float, float]] = {}
    for header, lower, upper in rules:
        least, most = ends.get(header, (lower, upper))
        ends[header] = max(least, lower), min(most, upper)
    return {
        header: Limit(header, lower=least, upper=most) for header, (least, most) in ends.items()
    }


def is_same_file(one: str, other: str) -> bool:
    """Tell whether two paths lead to one ordinary file, which need not exist yet."""
    if os.path.exists(one) and os.path.exists(other):
        return os.path.isfile(one) and os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)
