"""How a problem looks in a terminal and in a notebook. A large one is cut short."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._base.display import MOST_SHOWN, abridged, html_table
from .._base.errors import counted, show
from .._results.result import number_text
from .wording import how_many_sets, how_often, how_used

if TYPE_CHECKING:
    from .readable import Readable


def problem_summary(problem: Readable) -> str:
    rules = problem._rules()
    parts = [counted(problem.num_sets, "set"), counted(problem.num_items, "item")]
    if problem.num_items:
        lower, upper = problem._limits_of(0)
        if np.all(rules["lower"] == lower) and np.all(rules["upper"] == upper):
            parts.append(f"each covered {how_often(lower, upper)}")
        else:
            parts.append("each with its own limits")
    if rules["min_sets"] or rules["max_sets"] is not None:
        parts.append(f"choosing {how_many_sets(rules['min_sets'], rules['max_sets'])}")
    if uses := how_used(problem.min_uses, problem.max_uses, problem.divisible):
        parts.append(uses)
    if problem.limits:
        parts.append(f"within {counted(len(problem.limits), 'limit')}")
    parts.append("maximize" if rules["maximize"] else "minimize")
    return ", ".join(parts)


def problem_html(problem: Readable) -> str:
    indptr, indices, costs = problem._arrays()
    items = problem.items
    rows = []
    for position, name in enumerate(problem.names[:MOST_SHOWN]):
        members = [items[item] for item in indices[indptr[position] : indptr[position + 1]]]
        rows.append((show(name), number_text(float(costs[position])), abridged(members)))
    if problem.num_sets > MOST_SHOWN:
        rows.append((f"and {problem.num_sets - MOST_SHOWN:,} more", "", ""))
    return html_table(f"Problem: {problem_summary(problem)}", ("set", "cost", "items"), rows)
