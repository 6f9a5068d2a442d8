"""How problems and results look in a terminal and in a notebook. Large ones are cut short."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import counted, show
from ._result import number_text
from ._wording import how_many_sets, how_often

if TYPE_CHECKING:
    from ._problem import Problem
    from ._result import Result

_MOST_SHOWN = 10


def abridged(labels: Sequence[Any]) -> str:
    text = ", ".join(map(show, labels[:_MOST_SHOWN]))
    hidden = len(labels) - _MOST_SHOWN
    return f"{text} and {hidden:,} more" if hidden > 0 else text


def problem_summary(problem: Problem) -> str:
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
    parts.append("maximize" if rules["maximize"] else "minimize")
    return ", ".join(parts)


def result_summary(result: Result) -> str:
    parts = [f"status={result.status!r}", f"objective={result.objective}", f"bound={result.bound}"]
    names = result.names
    if names is not None:
        parts.append(f"names=[{abridged(names)}]")
    return ", ".join(parts)


def _table(caption: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        inner = "".join(f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in cells)
        return f"<tr>{inner}</tr>"

    head = f"<thead>{row(header, 'th')}</thead>" if header else ""
    body = "".join(row(cells, "td") for cells in rows)
    return f"<div><p>{escape(caption)}</p><table>{head}<tbody>{body}</tbody></table></div>"


def problem_html(problem: Problem) -> str:
    indptr, indices, costs = problem._arrays()
    items = problem.items
    rows = []
    for position, name in enumerate(problem.names[:_MOST_SHOWN]):
        members = [items[item] for item in indices[indptr[position] : indptr[position + 1]]]
        rows.append((show(name), number_text(float(costs[position])), abridged(members)))
    if problem.num_sets > _MOST_SHOWN:
        rows.append((f"and {problem.num_sets - _MOST_SHOWN:,} more", "", ""))
    return _table(f"Problem: {problem_summary(problem)}", ("set", "cost", "items"), rows)


def result_html(result: Result) -> str:
    rows = [("status", str(result.status))]
    for name, value in (("objective", result.objective), ("bound", result.bound)):
        if value is not None:
            rows.append((name, number_text(value)))
    names, stats = result.names, result.stats
    if names is not None:
        rows.append(("sets", abridged(names)))
    rows.append(("work", f"{stats.seconds:.3g} s, {counted(stats.nodes, 'node')}"))
    return _table(result.message, (), rows)
