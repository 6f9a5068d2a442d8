"""Shapes from scheduling: rosters, timetables, machines and leagues."""

import math
from itertools import combinations, pairwise, product

import numpy as np

from benchmarks.single.survey.sketch import Integers, Sketch, weighted


def nurse_roster(s: Sketch) -> None:
    """Three shifts a day, with rest after nights and a range of days worked."""
    x = s.variables(s.numbers(1, 9, 12, 14, 3))
    for day, shift in product(range(14), range(3)):
        s.at_least(x[:, day, shift], (3, 3, 2)[shift])
    for nurse in x:
        s.between(nurse.ravel(), 8, 10)
        for day in nurse:
            s.at_most(day)
        for today, tomorrow in pairwise(nurse):
            s.at_most([today[2], *tomorrow[:2]])
        for first in range(10):
            s.at_most(nurse[first : first + 5].ravel(), 4)


def call_centre(s: Sketch) -> None:
    """How many agents start each shift with a break, against a demand by the half hour."""
    shifts = [(a, n, b) for a in range(48) for n in (9, 13, 17) for b in (n // 2 - 1, n // 2 + 1)]
    sets = [[(a + t) % 48 for t in range(n) if t != pause] for a, n, pause in shifts]
    x = s.variables([30 + 10 * len(hours) for hours in sets], math.inf)
    for hour, holders in s.columns(sets, x).items():
        s.at_least(holders, round(20 + 14 * math.sin(hour / 7.6)) + s.number(0, 5))


def school_timetable(s: Sketch) -> None:
    """Each class meets each teacher twice, on different days."""
    x = s.variables(s.numbers(0, 9, 5, 6, 4, 3))  # class, teacher, day, period
    for meetings in x.reshape(-1, 4, 3):
        s.exactly(meetings.ravel(), 2)
        for day in meetings:
            s.at_most(day)
    for day, period in product(range(4), range(3)):
        for row in (*x[:, :, day, period], *x[:, :, day, period].T):
            s.at_most(row)


def exam_timetable(s: Sketch) -> None:
    """No student sits two exams at once, seats are limited, and late slots are disliked."""
    sizes = s.numbers(10, 60, 24)
    x = s.variables(np.outer(sizes, np.arange(7)) // 10 + s.numbers(0, 9, 24, 7))
    for row in x:
        s.exactly(row)
    courses = [s.some(24, 3) for _ in range(20)]
    for slot in x.T:
        s.at_most(weighted(slot, sizes), sizes.sum() // 5)
        for taken in courses:
            s.at_most(slot[taken])


def _makespan(s: Sketch, minutes: Integers) -> None:
    x, end = s.variables(0 * minutes), s.variable(1, math.inf, whole=False)
    for row in x:
        s.exactly(row)
    for machine, loads in zip(x.T, minutes.T, strict=True):
        s.at_most(weighted(machine, loads) | {end: -1}, 0)


def identical_machines(s: Sketch) -> None:
    """The earliest end of jobs on interchangeable machines."""
    _makespan(s, np.tile(s.numbers(10, 60, 20, 1), 4))


def unrelated_machines(s: Sketch) -> None:
    """The earliest end of jobs whose times depend on the machine."""
    _makespan(s, s.numbers(10, 90, 30, 5))


def job_shop(s: Sketch) -> None:
    """Continuous starts, with a big-M choice of order for each two jobs on a machine."""
    minutes = s.numbers(2, 20, 5, 4)
    big = minutes.sum()
    start, end = s.variables(0 * minutes, big, whole=False), s.variable(1, big, whole=False)
    for job, own in zip(start, minutes, strict=True):
        order = s.random.permutation(4)
        for machine, following in zip(order, [*job[order[1:]], end], strict=True):
            s.at_least({following: 1, job[machine]: -1}, own[machine])
    for (a, b), m in product(combinations(range(5), 2), range(4)):
        first = s.variable()
        s.at_least({start[b, m]: 1, start[a, m]: -1, first: -big}, minutes[a, m] - big)
        s.at_least({start[a, m]: 1, start[b, m]: -1, first: big}, minutes[b, m])


def tardy_jobs(s: Sketch) -> None:
    """Weighted lateness on one machine, with a variable for each job and start."""
    lengths = s.numbers(1, 6, 14)
    horizon = lengths.sum()
    sets, costs = [], []
    for job, length in enumerate(lengths):
        due, weight = s.number(3, horizon * 2 // 3), s.number(1, 9)
        for start in range(horizon - length + 1):
            sets.append([-1 - job, *range(start, start + length)])
            costs.append(weight * max(start + length - due, 0))
    for item, holders in s.columns(sets, s.variables(costs)).items():
        (s.exactly if item < 0 else s.at_most)(holders)


def project_plan(s: Sketch) -> None:
    """Tasks with precedences share a crew, and should start early."""
    lengths, crew, days = s.numbers(1, 4, 10), s.numbers(1, 5, 10), np.arange(24)
    x = s.variables(np.outer(s.numbers(1, 5, 10), days))
    for row in x:
        s.exactly(row)
    for a, b in s.edges(10, 0.15):
        s.at_least(weighted(x[b], days) | weighted(x[a], -days), lengths[a])
    for day in days:
        busy = [(j, t) for j in range(10) for t in days if t <= day < t + lengths[j]]
        s.at_most({x[j, t]: crew[j] for j, t in busy}, 8)


def round_robin(s: Sketch) -> None:
    """Ten teams meet once each, with a cost for each match in each round."""
    games = list(combinations(range(10), 2))
    x = s.variables(s.numbers(0, 20, len(games), 9))
    for row in x:
        s.exactly(row)
    for day in x.T:
        for holders in s.columns(games, day).values():
            s.exactly(holders)


def lot_sizing(s: Sketch) -> None:
    """Three products share a line, with set-up costs, stock and big-M rows."""
    demand = s.numbers(0, 40, 3, 10)
    make = s.variables(0 * demand, math.inf, whole=False)
    stock = s.variables(s.numbers(1, 3, 3, 10), math.inf, whole=False)
    for p, week in product(range(3), range(10)):
        before = {stock[p, week - 1]: 1} if week else {}
        s.exactly({make[p, week]: 1, stock[p, week]: -1} | before, demand[p, week])
        s.at_most({make[p, week]: 1, s.variable(s.number(80, 200)): -demand[p, week:].sum()}, 0)
    for line in make.T:
        s.at_most(line, 120)


def unit_commitment(s: Sketch) -> None:
    """Generators with a least output and a cost of starting meet a day's demand."""
    sizes = s.numbers(40, 200, 8)
    on = s.variables(np.tile(s.numbers(100, 400, 8, 1), 12))
    power = s.variables(np.tile(s.numbers(4, 12, 8, 1), 12), math.inf, whole=False)
    for unit, size in enumerate(sizes):
        for running, output in zip(on[unit], power[unit], strict=True):
            s.at_most({output: 1, running: -size}, 0)
            s.at_least({output: 1, running: -(size // 2)}, 0)
        for before, now in pairwise(on[unit]):
            s.at_most({now: 1, before: -1, s.variable(3 * size): -1}, 0)
    for hour, outputs in enumerate(power.T):
        s.exactly(outputs, round(sizes.sum() * (0.55 + 0.3 * math.sin(hour / 2))))


def maintenance_windows(s: Sketch) -> None:
    """Each machine is serviced in every window of weeks, by a crew that does two a week."""
    x = s.variables(s.numbers(10, 40, 8, 24))
    for machine in x:
        window = s.number(4, 9)
        for first in range(25 - window):
            s.at_least(machine[first : first + window])
    for week in x.T:
        s.at_most(week, 2)


SHAPES = (
    nurse_roster,
    call_centre,
    school_timetable,
    exam_timetable,
    identical_machines,
    unrelated_machines,
    job_shop,
    tardy_jobs,
    project_plan,
    round_robin,
    lot_sizing,
    unit_commitment,
    maintenance_windows,
)
