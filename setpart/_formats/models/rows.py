"""What MPS and LP files have in common."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._base.errors import InputError, show
from ..._linear.draft import UNLIMITED, Draft
from ..._linear.model import COUNT_ROW, MisfitError, Model, translate
from ..common.source import Source
from ..common.writing import cannot_hold, decoded, encoded, is_encoded

_LONGEST_NAME = 255  # what CPLEX, Gurobi and GLPK accept


def to_draft(
    source: Source, model: Model, row_lines: Sequence[int], column_lines: Sequence[int]
) -> Draft:
    """Translate a file's model, given the line on which each row and column first appears."""
    if is_encoded(source):
        model.names = decoded(model.names, source)
        model.row_names = decoded(model.row_names, source)
    try:
        return translate(model).draft
    except MisfitError as error:
        lines = row_lines if error.kind == "row" else column_lines
        raise source.error(str(error), lines[error.index]) from None
    except InputError as error:
        raise source.error(str(error)) from None


class Rows(NamedTuple):
    """The rows and names of a problem that is to be written as a model."""

    draft: Draft  # with any limit on the number of sets as one more item
    objective: str
    names: list[str]
    row_names: list[str]
    encoded: bool


def to_rows(draft: Draft, format: str, unsafe: re.Pattern[str]) -> Rows:
    """Name the rows and columns, percent-encoding what `unsafe` matches."""
    names, names_changed = encoded(draft.names, "x", unsafe, format)
    row_names, rows_changed = encoded(draft.items, "r", unsafe, format)
    for name in names + row_names:
        if len(name.encode()) > _LONGEST_NAME:
            raise cannot_hold(format, f"a name as long as {show(name)}")
    taken = {*row_names, *names}
    if draft.min_sets or draft.max_sets is not None:
        row_names.append(unused(COUNT_ROW, taken))
        most = UNLIMITED if draft.max_sets is None else draft.max_sets
        draft = dataclasses.replace(
            draft,
            starts=draft.starts + np.arange(len(draft.starts)),
            members=np.insert(draft.members, draft.starts[1:], len(draft.items)),
            items=row_names,
            lower=np.append(draft.lower, draft.min_sets),
            upper=np.append(draft.upper, most),
        )
    return Rows(draft, unused("cost", taken), names, row_names, names_changed or rows_changed)


def unused(name: str, taken: set[str]) -> str:
    """Give a name like `name` that is not taken, and take it."""
    while name in taken:
        name += "_"
    taken.add(name)
    return name
