"""What the commands print for people, in the user's own names."""

from __future__ import annotations

import math
import sys
import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence

import numpy as np

from .._base.errors import counted
from .._base.limits import Sparse, Table
from .._base.text import printable
from .._linear.draft import Draft
from .._problem.wording import how_many_sets, how_often, how_used, limit_range
from .._results.result import Result, number_text
from . import console
from .inputs import Loaded

_TERMINAL_SETS = 200  # of each solution; a pipe gets them all
_WIDEST_NAME = 40  # a longer one pushes its own row out of line, and no other
_LISTED_ITEMS = 10
_TERMINAL_LIMITS = 40
_TRACE = 1e-12  # of a limit's smallest weight
_FEW_ITEMS = 0.5  # the share of a model's entries below which its items give the solver little hold


def heading(loaded: Loaded) -> str:
    """Say in one line what was read."""
    draft = loaded.draft
    size = f"{counted(len(draft.items), 'item')}, {counted(len(draft.costs), 'set')}"
    if draft.limits:
        size += f", {counted(len(draft.limits), 'limit')}"
    return f"{printable(loaded.name)} ({loaded.format}): {size}; {_rules(draft)}"


def _rules(draft: Draft) -> str:
    kinds = _kinds(draft)
    rules = [f"each item {next(iter(kinds))}" if len(kinds) == 1 else "items with their own counts"]
    if draft.limits and not len(draft.items):
        rules = []
    if not draft.is_binary() or not rules:
        rules.append(how_used(*draft.uses()) or "each set used at most once")
    if draft.min_sets or draft.max_sets is not None:
        rules.append(how_many_sets(draft.min_sets, draft.max_sets))
    return ", ".join(rules + ["maximising"] * draft.maximize)


def _kinds(draft: Draft) -> dict[str, int]:
    """Count the items under each rule."""
    pairs, counts = np.unique([draft.lower, draft.upper], axis=1, return_counts=True)
    kinds = {how_often(*pair): n for pair, n in zip(pairs.T.tolist(), counts.tolist(), strict=True)}
    return kinds or {how_often(1, 1): 0}


def summary(loaded: Loaded, result: Result, message: str) -> Iterator[str]:
    """Give the lines that describe a result. The outcome comes last, where a terminal stops."""
    yield heading(loaded)
    yield from map(printable, loaded.account)
    for rank, solution in enumerate(result.solutions, 1):
        yield ""
        if len(result.solutions) > 1:
            yield f"Solution {rank}: objective {number_text(solution.objective)}"
        yield from _sets(loaded.draft, solution.selected.tolist(), solution.uses.tolist())
        if rank == 1 and result.totals and loaded.draft.limits:
            yield ""
            yield from _totals(loaded.draft.limits, result.totals)
    facts = {"Status": str(result.status)}
    if result.selected is not None and result.objective is not None:
        facts["Objective"] = number_text(result.objective)
        facts["Sets"] = f"{len(result.selected):,}"
        if result.uses is not None and not loaded.draft.is_binary():
            facts["Uses"] = number_text(math.fsum(result.uses))
    if result.status != "optimal" and result.bound is not None:
        facts["Bound"] = number_text(result.bound)
        if result.gap is not None and math.isfinite(result.gap):
            facts["Gap"] = f"{100 * result.gap:.3g}%"
    stats = result.stats
    facts["Time"] = (
        f"{stats.seconds:.3f} s, {counted(stats.nodes, 'node')}, {stats.kernels} kernels"
    )
    yield ""
    yield from _facts(facts)
    yield printable(message)


def _facts(facts: dict[str, str]) -> Iterator[str]:
    return (f"{label:10} {value}" for label, value in facts.items())


def _sets(draft: Draft, selected: Sequence[int], uses: Sequence[float]) -> Iterator[str]:
    if not selected:
        yield "  No set is chosen."
        return
    columns = console.width(sys.stdout)
    shown = selected[:_TERMINAL_SETS] if columns else selected
    names = ["position" if draft.is_unnamed() else "set"]
    names += [printable(str(draft.names[j])) for j in shown]
    costs = ["cost", *(number_text(draft.costs[j]) for j in shown)]
    if not draft.is_binary():
        costs = _beside(["uses", *map(number_text, uses[: len(shown)])], costs)
    lists = ["items" if len(draft.items) else "", *(_listed(draft.items_of(j)) for j in shown)]
    name_width, cost_width = min(max(map(_width, names)), _WIDEST_NAME), max(map(len, costs))
    for name, cost, items in zip(names, costs, lists, strict=True):
        start = f"  {name}{' ' * (name_width - _width(name))}  {cost:>{cost_width}}  "
        room = max(columns - 1 - _width(start), 20) if columns else math.inf
        yield (start + (items if len(items) <= room else items[: int(room) - 3] + "...")).rstrip()
    if len(shown) < len(selected):
        yield f"  ... and {len(selected) - len(shown):,} more; -o FILE writes them all"


def _beside(left: Sequence[str], right: Sequence[str]) -> list[str]:
    """Join two columns of numbers into one."""
    left_width, right_width = max(map(len, left)), max(map(len, right))
    return [f"{a:>{left_width}}  {b:>{right_width}}" for a, b in zip(left, right, strict=True)]


def _total_text(total: float, weights: Sparse) -> str:
    """Terms that cancel leave a trace of rounding, which `number_text` would show in full."""
    return number_text(
        0.0 if abs(total) < _TRACE * np.abs(weights.values).min(initial=1) else total
    )


def _totals(limits: Table, totals: Mapping[Hashable, float]) -> Iterator[str]:
    shown = list(totals)[:_TERMINAL_LIMITS] if console.width(sys.stdout) else list(totals)
    names = ["limit", *(printable(str(name)) for name in shown)]
    sums = ["total", *(_total_text(totals[name], limits.row(at)) for at, name in enumerate(shown))]
    ends = ["allowed", *(limit_range(limits[name].lower, limits[name].upper) for name in shown)]
    name_width, sum_width = min(max(map(_width, names)), _WIDEST_NAME), max(map(len, sums))
    for name, total, allowed in zip(names, sums, ends, strict=True):
        yield f"  {name}{' ' * (name_width - _width(name))}  {total:>{sum_width}}  {allowed}"
    if len(shown) < len(totals):
        yield f"  ... and {len(totals) - len(shown):,} more; -o FILE.json writes them all"


def _listed(labels: Iterable[Hashable]) -> str:
    return printable(", ".join(map(str, labels)))


def _width(text: str) -> int:
    """Count the columns that a terminal gives to text."""
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(unicodedata.combining(c) > 0 for c in text)


def description(loaded: Loaded) -> Iterator[str]:
    """Give the lines that describe a problem."""
    draft = loaded.draft
    sizes, held = np.diff(draft.starts), draft.holders()
    kinds = _kinds(draft)
    facts = {"Items": ", ".join(f"{count:,} {kind}" for kind, count in kinds.items())}
    if draft.limits and not len(held):
        facts["Items"] = "0"
    if len(held):
        facts["Items"] += f"; each is in {_span(held)} sets"
    facts["Sets"] = f"{len(sizes):,}"
    if len(sizes):
        facts["Sets"] += f"; each holds {_span(sizes)} items, {sizes.mean():.1f} on average"
        whole = "" if (draft.costs % 1).any() else ", all whole numbers"
        facts["Costs"] = _span(draft.costs) + whole
    if not draft.is_binary():
        facts["Uses"] = _use_kinds(draft)
    if draft.limits:
        facts["Limits"] = (
            f"{len(draft.limits):,}, with {counted(len(draft.limits.weights), 'weight')}"
        )
    facts["Entries"] = f"{len(draft.members):,}"
    share = 1.0
    if draft.limits or not draft.is_binary():
        share = _share_of_items(draft)
        percent = math.floor(100 * share)
        facts["Share"] = f"{percent}% of the model is items, or limits that only count whole sets"
    constant = f", plus {number_text(draft.offset)}" if draft.offset else ""
    facts["Objective"] = f"{'maximise' if draft.maximize else 'minimise'} the total cost{constant}"
    yield heading(loaded)
    yield from map(printable, loaded.account)
    yield ""
    yield from _facts(facts)
    if share < _FEW_ITEMS:
        yield "Little of this model is items, so a general solver will probably be faster."
    if len(short := draft.short_items()):
        labels = _listed(draft.items[k] for k in short[:_LISTED_ITEMS].tolist())
        more = f" and {len(short) - _LISTED_ITEMS:,} more" if len(short) > _LISTED_ITEMS else ""
        yield f"There is no solution: too few sets hold {labels}{more}."


def _use_kinds(draft: Draft) -> str:
    least, most, divisible = draft.uses()
    binary = (least == 0) & (most == 1) & ~divisible
    kinds = {"once or not at all": binary, "in another whole range": ~binary & ~divisible}
    kinds["divisible"] = divisible
    return ", ".join(f"{sets.sum():,} {kind}" for kind, sets in kinds.items() if sets.any())


def _share_of_items(draft: Draft) -> float:
    """Of all entries and weights, the share that only count sets that are not divisible.

    A limit such as `x - y <= 0` does too: it is an item once y stands for its opposite.
    """
    divisible, table = draft.uses()[2], draft.limits
    counting, everything = int(np.diff(draft.starts)[~divisible].sum()), len(draft.members)
    if table:
        sizes, one_size = np.abs(table.weights), np.zeros(len(table))
        one_size[table.rows] = sizes
        weighs = (sizes != one_size[table.rows]) | np.repeat(divisible, np.diff(table.starts))
        is_weighted = np.bincount(table.rows[weighs], minlength=len(table)) > 0
        counting += int((~is_weighted[table.rows]).sum())
        everything += len(sizes)
    return counting / everything if everything else 1.0


def _span(values: np.typing.NDArray[np.number]) -> str:
    least, most = number_text(float(values.min())), number_text(float(values.max()))
    return least if least == most else f"{least} to {most}"
