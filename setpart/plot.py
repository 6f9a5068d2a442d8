"""Pictures of a solve and of its solution. Needs matplotlib: pip install 'setpart[plot]'."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ._base.errors import InputError, counted
from ._base.text import printable
from ._results.result import number_text

try:
    from matplotlib.collections import LineCollection, PolyCollection
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator
except ImportError as error:
    raise ImportError("plots need matplotlib: pip install 'setpart[plot]'") from error

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

    from ._linear.draft import Floats, Integers
    from ._problem.problem import Problem
    from ._results.result import Result

__all__ = ["progress", "solution"]

# These stay apart for the colour-blind.
_BLUE, _ORANGE, _RED, _GREY = "#0072b2", "#e69f00", "#d55e00", "#d9d9d9"
_SKY = "#56b4e9"
_LABELLED_ITEMS, _LABELLED_SETS = 60, 40  # with more, only some are named
_LONGEST_LABEL = 24
_FINEST_MARK = 1 / 300  # of the picture's side; a smaller one would vanish
_EARLY, _DWARFING = 0.1, 5  # a share of the time, and how many times the later range it may span
_WIDTH, _PROGRESS_HEIGHT = 9.0, 3.2  # inches


def progress(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the best solution and the bound over time, on `ax` or on a new pyplot figure."""
    ax = ax or _new_axes(_PROGRESS_HEIGHT + 0.8)
    end = (result.stats.seconds, result.objective, result.bound)
    points = np.array([*result.stats.history, end], np.float64)  # None becomes NaN
    points[~np.isfinite(points)] = np.nan
    unit, scale = ("milliseconds", 1000) if result.stats.seconds < 1 else ("seconds", 1)
    times, best, bound = points[:, 0] * scale, points[:, 1], points[:, 2]
    ax.fill_between(times, best, bound, step="post", color=_GREY, alpha=0.5, linewidth=0)
    for values, label, colour, size in (
        (best, "best solution", _BLUE, 6),
        (bound, "bound", _ORANGE, 3),
    ):
        if not np.isnan(values).all():
            changes = np.flatnonzero(np.diff(values, prepend=np.nan) != 0).tolist()
            ax.step(
                times, values, "o-", where="post", label=label, color=colour,
                markevery=changes, markersize=size,
            )  # fmt: skip
    if ax.lines:
        ax.legend(frameon=False)
        _leave_out_wild_start(ax, points)
        ax.ticklabel_format(axis="y", useOffset=False, scilimits=(-5, 10))
    else:
        _say(ax, "Neither a solution nor a bound was found.")
    ax.set_xlim(0, times[-1] * 1.03 or 1)
    ax.set(xlabel=unit, ylabel="objective")
    ax.set_title(_outcome(result), loc="left")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def solution(problem: Problem, result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw which chosen set covers which item and how often, on `ax` or on a new pyplot figure."""
    if result.selected is None or result.uses is None:
        raise InputError(f"there is no solution to draw: the status is {result.status}")
    problem.check(result.selected, result.uses)  # the result may be that of another problem
    ax = ax or _new_axes(_solution_height(result))
    draft = problem._draft()
    uses = dict(zip(result.selected.tolist(), result.uses.tolist(), strict=True))
    if problem.limits and not problem.num_items:
        return _draw_uses(ax, [draft.names[j] for j in uses], result.uses)
    held = {j: draft.members[draft.starts[j] : draft.starts[j + 1]] for j in uses}
    # In order of their first items, the sets of a timetable fall along the diagonal.
    order = sorted(held, key=lambda j: held[j].min(initial=problem.num_items))
    _draw_marks(ax, [held[j] for j in order], [uses[j] for j in order], problem.num_items)
    _name_ticks(ax.xaxis, draft.items, _LABELLED_ITEMS)
    counts = ["" if uses[j] == 1 else f" \N{MULTIPLICATION SIGN}{uses[j]:.6g}" for j in order]
    _name_ticks(ax.yaxis, [draft.names[j] for j in order], _LABELLED_SETS, counts)
    shown = [len(label.get_text()) + 2 for label in ax.get_xticklabels()]
    if len(shown) * max(shown, default=0) > 110:  # about what fits side by side
        ax.tick_params(axis="x", labelrotation=90)
    ax.set(xlabel="item", ylabel="chosen set")
    title = f"{counted(len(order), 'set')} for {counted(problem.num_items, 'item')}"
    ax.set_title(title, loc="left")
    return ax


def _overview(problem: Problem, result: Result) -> Figure:
    """Draw both pictures, without pyplot and so without a screen."""
    heights = [_PROGRESS_HEIGHT] + ([] if result.selected is None else [_solution_height(result)])
    figure = Figure(figsize=(_WIDTH, sum(heights)), layout="constrained")
    panels = figure.subfigures(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    progress(result, ax=panels[0].add_subplot())
    if result.selected is not None:
        solution(problem, result, ax=panels[1].add_subplot())
    return figure


def _new_axes(height: float) -> Axes:
    from matplotlib import pyplot

    return pyplot.figure(figsize=(_WIDTH, height), layout="constrained").add_subplot()


def _solution_height(result: Result) -> float:
    return min(2.2 + 0.22 * len(result.names or ()), 8.0)


def _outcome(result: Result) -> str:
    outcome = str(result.status).replace("_", " ").capitalize()
    if result.objective is not None:
        outcome += f": {number_text(result.objective)}"
    if result.gap and np.isfinite(result.gap):
        outcome += f", gap {100 * result.gap:.3g}%"
    return outcome


def _leave_out_wild_start(ax: Axes, points: Floats) -> None:
    """Keep a poor first solution or bound from flattening all that came after it."""
    first = max(int(np.searchsorted(points[:, 0], _EARLY * points[-1, 0])) - 1, 0)
    later = points[first:, 1:]
    if np.isnan(later).all():
        return
    low, high = np.nanmin(later), np.nanmax(later)
    if 0 < _DWARFING * (span := high - low) < np.ptp(ax.get_ylim()):
        ax.set_ylim(low - span / 4, high + span / 4)


def _say(ax: Axes, text: str) -> None:
    ax.text(0.5, 0.5, text, transform=ax.transAxes, ha="center", va="center", color="grey")
    ax.set_yticks([])


def _draw_uses(ax: Axes, names: Sequence[Hashable], uses: Floats) -> Axes:
    """With no items to mark, show how much each set is used."""
    ax.barh(range(len(names)), uses, color=_BLUE)
    ax.invert_yaxis()
    _name_ticks(ax.yaxis, names, _LABELLED_SETS)
    ax.set(xlabel="uses", ylabel="chosen set")
    ax.set_title(counted(len(names), "set"), loc="left")
    return ax


def _draw_marks(ax: Axes, sets: list[Integers], uses: list[float], num_items: int) -> None:
    width, height = max(num_items, 1), max(len(sets), 1)
    items = np.concatenate([np.empty(0, np.intp), *sets])
    rows = np.repeat(np.arange(len(sets)), list(map(len, sets)))
    covers = np.bincount(items, np.array(uses)[rows], num_items).round(6)
    spans = [[(held.min(), k), (held.max(), k)] for k, held in enumerate(sets) if len(held)]
    ax.add_collection(
        LineCollection(spans, colors=_GREY, linewidths=min(2, 120 / height), zorder=1)
    )

    half = np.maximum(0.4, _FINEST_MARK / 2 * np.array([width, height]))
    corners = half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    marks = np.column_stack([items, rows])[:, None] + corners
    missed = np.flatnonzero(covers == 0)
    stripes = np.column_stack([missed, np.full(len(missed), (height - 1) / 2)])[:, None]
    stripes = stripes + np.sign(corners) * (0.5, height / 2)
    layers = (
        (stripes, "not covered", _RED, 0.18),
        (marks[covers[items] == 1], "covered once", _BLUE, 1),
        (marks[covers[items] > 1], "covered more than once", _ORANGE, 1),
        (marks[covers[items] < 1], "covered less than once", _SKY, 1),
    )
    for shapes, label, colour, alpha in layers:
        if len(shapes):
            layer = PolyCollection(list(shapes), label=label, facecolors=colour, linewidths=0)
            layer.set(alpha=alpha, zorder=2 * alpha)  # faint stripes go behind the lines
            ax.add_collection(layer)
    if (covers != 1).any():
        ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, frameon=False, borderaxespad=0)
    ax.set(
        xlim=(-half[0] - 0.2, width - 0.8 + half[0]), ylim=(height - 0.8 + half[1], -half[1] - 0.2)
    )


def _name_ticks(
    axis: Axis, labels: Sequence[Hashable], most: int, endings: Sequence[str] = ()
) -> None:
    places = list(range(len(labels)))
    if len(labels) > most:
        spaced = MaxNLocator(16, integer=True).tick_values(0, len(labels) - 1)
        places = [int(place) for place in spaced if 0 <= place < len(labels)]
    texts = [printable(str(labels[place])) for place in places]
    texts = [t if len(t) <= _LONGEST_LABEL else t[: _LONGEST_LABEL - 1] + "…" for t in texts]
    if endings:
        texts = [text + endings[place] for text, place in zip(texts, places, strict=True)]
    # Without parse_math=False, a name with two dollar signs would be set as a formula.
    axis.set_ticks(places, texts, parse_math=False, fontsize=8 if len(places) > 20 else 9)
