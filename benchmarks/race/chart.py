"""Draws the ratios: a row per family, a dot per problem."""

from statistics import geometric_mean

from matplotlib.figure import Figure

from benchmarks.common.display import times
from benchmarks.race.record import Record

_TITLES = {
    "all": "setpart against the fastest of HiGHS, SCIP, CP-SAT and CBC",
    "listed": "setpart against the listed peer of each problem",
    "none": "setpart against listed peer times (a guide: no peer was run)",
}
_BAR, _DOT, _LOSS = "#a9cbe8", "#174a75", "#c2410c"


def draw(*records: Record) -> Figure:
    """One chart of all the runs, such as one of problems and one of models."""
    if len({record.settings.peers for record in records}) > 1:
        raise ValueError("the runs differ in --quick or --listed, so their ratios do not compare")
    families = {name: group for record in records for name, group in record.families().items()}
    caps = {name: record.settings.cap for record in records for name in record.families()}
    if len(families) < sum(len(record.families()) for record in records):
        raise ValueError("a family is in more than one run")
    means = {
        family: geometric_mean(problem.ratio for problem in problems)
        for family, problems in families.items()
    }
    order = sorted(means, key=means.__getitem__)
    figure = Figure(figsize=(8, 1.5 + 0.36 * len(order)), layout="constrained")
    axes = figure.subplots()
    axes.set_xscale("log")
    for row, family in enumerate(order):
        axes.barh(row, means[family] - 1, left=1, height=0.62, color=_BAR)
        for problem in families[family]:
            won = problem.ours.proved and problem.ratio >= 1
            marker = ">" if won and problem.peer_seconds >= caps[family] else "o"
            axes.plot(problem.ratio, row, marker, markersize=4.5, color=_DOT if won else _LOSS)
        beside = axes.get_yaxis_transform()
        axes.text(1.02, row, times(means[family]), transform=beside, va="center", weight="bold")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set_yticks(range(len(order)), order)
    axes.tick_params(axis="y", length=0)
    axes.xaxis.set_major_formatter(lambda ratio, _: times(ratio))
    axes.grid(axis="x", alpha=0.3)
    axes.set_axisbelow(True)
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.set_title(_TITLES[records[0].settings.peers])
    axes.set_xlabel(
        "Times as fast. Bar: geometric mean. Dot: one problem.\n"
        "Arrow: no peer finished. Orange: slower than the peer, or not proved."
    )
    return figure
