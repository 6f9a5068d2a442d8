"""Turns the records of runs into Markdown, and into one chart."""

import argparse
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean, geometric_mean

from benchmarks.common import targets
from benchmarks.common.display import at_least, at_most, duration, table, times, verdict
from benchmarks.common.ours import KERNELS
from benchmarks.race.judge import Outcome, slack
from benchmarks.race.record import UNPROVED_FAMILIES, Measurement, Record

# With fewer sets, a pass over the arrays mostly times NumPy's cost per call.
_LARGE_SETS = 50_000

_PEER_TIMES = {
    "all": "Each ratio is against the fastest of all the peers, run again here.",
    "listed": "Each ratio is against the listed peer alone, run again here.",
    "none": "Quick mode: no peer was run. Peer times are the listed ones, which may come from "
    "another machine, so these ratios are only a guide.",
}


def markdown(record: Record) -> str:
    sections = (_setting, _problems, _families, _models, _open, _stubborn, _early)
    comparisons = (_floor, _kernels, _threads, _max_sets)
    blocks = [block for section in (*sections, *comparisons) for block in section(record)]
    if faults := record.faults():
        blocks += ["## Wrong answers and failures", "\n".join(f"- {fault}" for fault in faults)]
    else:
        blocks.append("Every answer passed its check.")
    return "\n\n".join(blocks)


def summary(problem: Measurement) -> str:
    """One line, for following a run."""
    if problem.family in UNPROVED_FAMILIES:
        return f"{problem.name}: {_objective(problem.ours.objective)}"
    peer = f"{problem.peer} {duration(problem.peer_seconds)}"
    return f"{problem.name}: {_time(problem.ours)}, {peer}, {times(problem.ratio)}"


def _time(outcome: Outcome) -> str:
    if outcome.status == "stopped":
        return f"> {duration(outcome.seconds)}"
    return duration(outcome.seconds) if outcome.proved else outcome.status.upper()


def _moment(seconds: float | None) -> str:
    return "none" if seconds is None else duration(seconds)


def _objective(value: float | None) -> str:
    return "none" if value is None else f"{value:.10g}"


def _setting(record: Record) -> Iterator[str]:
    yield "\n".join(f"- {name}: {value}" for name, value in record.machine.items())
    settings = record.settings
    yield f"{_PEER_TIMES[settings.peers]} The cap is {duration(settings.cap)}."
    if settings.reorder is not None:
        yield f"Sets and items were shuffled with seed {settings.reorder}."


def _problems(record: Record) -> Iterator[str]:
    rows = []
    header = ["Problem", "Family", "Items", "Sets", "setpart", "Peer", "Its time", "Ratio"]
    if were_read := any(problem.ours.read_seconds is not None for problem in record.problems):
        header = ["Model", "Family", "Rows", "Variables", *header[4:], "Our reading"]
    for family, problems in record.families().items():
        for problem in problems:
            capped = "> " if problem.peer_seconds >= record.settings.cap else ""
            size = (f"{problem.items:,}", f"{problem.sets:,}")
            peer = (problem.peer, capped + duration(problem.peer_seconds))
            ratio = times(problem.ratio)
            read = [_moment(problem.ours.read_seconds)] if were_read else []
            rows.append((problem.name, family, *size, _time(problem.ours), *peer, ratio, *read))
    if rows:
        yield "## Problems"
        yield table(header, rows)


def _families(record: Record) -> Iterator[str]:
    rows = []
    for family, problems in record.families().items():
        if family in targets.MODEL_RATIOS:
            continue
        ratio = geometric_mean(problem.ratio for problem in problems)
        worst = min(problem.ratio for problem in problems)
        proved = sum(problem.ours.proved for problem in problems)
        # A mean does not make up for a problem that is unproved, or slower than its peer.
        sound = proved == len(problems) and worst >= 1
        marks = [
            f"{times(target)}, {verdict(sound and ratio >= target)}"
            for target in targets.RATIOS.get(family, ())
        ]
        count = f"{proved} of {len(problems)}"
        rows.append((family, count, times(ratio), times(worst), *(marks or ("", ""))))
    if rows:
        yield "## Families"
        yield table(("Family", "Proved", "Ratio", "Worst", "Target", "Aim"), rows)


def _models(record: Record) -> Iterator[str]:
    rows = []
    leeway = 1.0 if record.settings.reorder is None else targets.REORDERED_LEEWAY
    for family, problems in record.families().items():
        if family not in targets.MODEL_RATIOS:
            continue
        ratio = geometric_mean(problem.ratio for problem in problems)
        target = targets.MODEL_RATIOS[family] / leeway
        least = 0 if family in targets.ERRATIC_FAMILIES else 1 / (targets.MODEL_SLOWDOWN * leeway)
        losses = [
            problem.name
            for problem in problems
            if problem.ratio < least
            or problem.ours.fault
            or (not problem.ours.proved and problem.peer_seconds < record.settings.cap)
        ]
        count = f"{sum(problem.ours.proved for problem in problems)} of {len(problems)}"
        worst = min(problem.ratio for problem in problems)
        mark = f"{times(target)}, {verdict(ratio >= target and not losses)}"
        rows.append((family, count, times(ratio), times(worst), mark, ", ".join(losses)))
    if rows:
        yield "## Families of models"
        yield table(("Family", "Proved", "Ratio", "Worst", "Target", "Losses"), rows)


def _stubborn(record: Record) -> Iterator[str]:
    rows, distances = [], []
    for problem in record.problems:
        if problem.family == "stubborn":
            best, ours = problem.listed_best, problem.ours.objective
            # Beating one known value does not make up for missing another.
            distances.append(math.inf if ours is None else max(ours - best, 0) / (abs(best) or 1))
            rows.append((problem.name, _objective(best), _objective(ours), f"{distances[-1]:.2%}"))
    if rows:
        after = f"setpart after {duration(record.settings.stubborn_cap)}"
        mean, most = fmean(distances), targets.STUBBORN_DISTANCE
        yield "## Stubborn models"
        yield table(("Model", "Best known", after, "Distance"), rows)
        yield f"Mean distance: {mean:.2%} (target: at most {most:.0%}, {verdict(mean <= most)})"


def _early(record: Record) -> Iterator[str]:
    rows = []
    for problem in record.problems:
        if problem.family in targets.EARLY_FAMILIES:
            first = problem.ours.first_seconds
            due = max(targets.EARLY_SHARE * problem.ours.seconds, targets.EARLY_SECONDS)
            mark = f"{duration(due)}, {verdict(first is not None and first <= due)}"
            rows.append((problem.name, _moment(first), _time(problem.ours), mark))
    if rows:
        yield "## The first solution"
        yield table(("Problem", "First solution", "Proof", "Target"), rows)


def _open(record: Record) -> Iterator[str]:
    rows, marks = [], []
    for problem in record.problems:
        if problem.family == "open":
            ours = problem.ours.objective
            seconds, most = targets.OPEN_VALUES.get(problem.name, (None, 0))
            if seconds == record.settings.open_cap:
                goal = f"target: at most {most}, {verdict(_as_good(ours, most, maximize=False))}"
                marks.append(f"{problem.name} after {seconds} s: {_objective(ours)} ({goal})")
            theirs, mark = "not run", ""
            if peer := problem.outcomes.get(problem.peer):
                theirs = _objective(peer.objective)
                mark = verdict(_as_good(ours, peer.objective, problem.maximize))
            best = _objective(problem.listed_best)
            rows.append((problem.name, best, _objective(ours), problem.peer, theirs, mark))
    if rows:
        ours_after = f"setpart after {duration(record.settings.open_cap)}"
        theirs_after = f"Peer after {duration(record.settings.cap)}"
        yield "## Open problems"
        yield table(("Problem", "Listed", ours_after, "Peer", theirs_after, "As good"), rows)
        yield from marks


def _as_good(ours: float | None, theirs: float | None, maximize: bool) -> bool:
    if ours is None or theirs is None:
        return theirs is None
    return (theirs - ours if maximize else ours - theirs) <= slack(theirs)


def _floor(record: Record) -> Iterator[str]:
    rows = [
        (
            problem.name,
            duration(problem.plain_pass_seconds),
            _time(problem.ours),
            times(problem.ours.seconds / problem.plain_pass_seconds),
        )
        for problem in record.families().get("crew-wide", [])
        if problem.sets >= _LARGE_SETS
    ]
    if rows:
        yield "## Against one pass over the input"
        yield table(("Problem", "One pass", "setpart", "Multiple"), rows)


def _having(record: Record, solver: str) -> list[Measurement]:
    return [problem for problem in record.problems if solver in problem.outcomes]


def _quotient(problems: Sequence[Measurement], above: str, below: str) -> float:
    """The geometric mean of one solver's time over another's."""
    return geometric_mean(
        problem.outcomes[above].seconds / problem.outcomes[below].seconds for problem in problems
    )


def _side_by_side(
    problems: Sequence[Measurement], columns: dict[str, str], title: str, above: str, below: str
) -> str:
    """The times of the solvers that `columns` gives titles to, and one's over another's."""
    rows = (
        (
            problem.name,
            *(_time(problem.outcomes[solver]) for solver in columns),
            times(_quotient([problem], above, below)),
        )
        for problem in problems
    )
    return table(("Problem", *columns.values(), title), rows)


def _kernels(record: Record) -> Iterator[str]:
    if problems := _having(record, "scalar"):
        names = [name for name in KERNELS if name in problems[0].outcomes]
        yield "## Kernels"
        yield _side_by_side(problems, {name: name for name in names}, "Gain", "scalar", names[-1])
        if routes := [problem for problem in problems if problem.family == "routes"]:
            for name in names[1:]:
                gain = _quotient(routes, "scalar", name)
                yield at_least(f"Gain of {name} on routes", gain, targets.VECTOR_GAIN)


def _threads(record: Record) -> Iterator[str]:
    if not (problems := _having(record, "threads")):
        return
    columns = {"setpart": "1 thread", "threads": f"{record.settings.threads} threads"}
    yield "## Threads"
    yield _side_by_side(problems, columns, "Gain", "setpart", "threads")
    if record.settings.threads != 2:
        return
    if long := [
        problem
        for problem in problems
        if problem.family in targets.THREADS_FAMILIES
        and problem.ours.seconds > targets.LONG_SECONDS
    ]:
        what = f"Gain on the {len(long)} long solves of {' and '.join(targets.THREADS_FAMILIES)}"
        yield at_least(what, _quotient(long, "setpart", "threads"), targets.THREADS_GAIN)
    if wide := [problem for problem in problems if problem.family == "crew-wide"]:
        cost = _quotient(wide, "threads", "setpart")
        yield at_most("Cost on crew-wide", cost, targets.THREADS_COST)


def _max_sets(record: Record) -> Iterator[str]:
    if problems := _having(record, "max_sets"):
        columns = {"setpart": "Without", "max_sets": "With"}
        costs = [_quotient([problem], "max_sets", "setpart") for problem in problems]
        yield "## A max_sets that the optimum already meets"
        yield _side_by_side(problems, columns, "Cost", "max_sets", "setpart")
        yield at_most("Mean cost", geometric_mean(costs), targets.MAX_SETS_COST)
        yield at_most("Worst cost", max(costs), targets.MAX_SETS_COST)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.race.report", description=__doc__)
    parser.add_argument("results", nargs="+", type=Path, help="from `python -m benchmarks --json`")
    parser.add_argument("--chart", type=Path, help="also draw the ratios, as .svg or .png")
    options = parser.parse_args(arguments)
    records = [Record.load(path) for path in options.results]
    print("\n\n".join(map(markdown, records)))
    if options.chart:
        from benchmarks.race.chart import draw

        draw(*records).savefig(options.chart, dpi=150)


if __name__ == "__main__":
    main()
