"""Plans a day for the crews of a small, made-up airline.

Each flight needs exactly one crew. A duty is a run of flights that one crew may legally work, and
its cost is that crew's pay. The demo lists every legal duty, and setpart picks the cheapest
selection in which each flight appears once.
"""

import random
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import setpart

HUB = "HUB"
MINUTES_FROM_HUB = {"ASH": 40, "BAY": 50, "COL": 60, "DUN": 70, "ELM": 80}
AIRCRAFT = 6
FIRST_DEPARTURE, LAST_ARRIVAL = 6 * 60, 23 * 60

# The rules of work and pay, in minutes.
SHORTEST_CONNECTION, LONGEST_CONNECTION = 30, 180
LONGEST_DUTY = 11 * 60
BRIEFING = 60
GUARANTEED_PAY = 5 * 60
AIRCRAFT_CHANGE = 20

MINUTES_PER_COLUMN = 10


class Flight(NamedTuple):
    departs: int
    arrives: int
    origin: str
    destination: str
    aircraft: int


Duty = tuple[Flight, ...]


def timetable(rng: random.Random) -> Iterator[Flight]:
    """Each aircraft flies out from the hub and back, all day."""
    for aircraft in range(AIRCRAFT):
        clock = FIRST_DEPARTURE + 10 * rng.randrange(9)
        while True:
            city, minutes = rng.choice(list(MINUTES_FROM_HUB.items()))
            turns_back = clock + minutes + rng.choice([30, 40])
            if turns_back + minutes > LAST_ARRIVAL:
                break
            yield Flight(clock, clock + minutes, HUB, city, aircraft)
            yield Flight(turns_back, turns_back + minutes, city, HUB, aircraft)
            clock = turns_back + minutes + rng.choice([30, 40, 50])


def legal_duties(flights: list[Flight]) -> Iterator[Duty]:
    """Every duty that starts and ends at the hub."""
    partial: list[Duty] = [(flight,) for flight in flights if flight.origin == HUB]
    while partial:
        duty = partial.pop()
        last = duty[-1]
        if last.destination == HUB:
            yield duty
        partial += [
            (*duty, flight)
            for flight in flights
            if flight.origin == last.destination
            and SHORTEST_CONNECTION <= flight.departs - last.arrives <= LONGEST_CONNECTION
            and flight.arrives - duty[0].departs <= LONGEST_DUTY
        ]


def pay(duty: Duty) -> int:
    changes = sum(before.aircraft != after.aircraft for before, after in pairwise(duty))
    at_work = BRIEFING + duty[-1].arrives - duty[0].departs
    return max(at_work, GUARANTEED_PAY) + AIRCRAFT_CHANGE * changes


def first_come_plan(flights: list[Flight], duties: list[Duty]) -> list[Duty]:
    """The plan to beat: a crew stays with its aircraft for as long as the rules allow."""
    plan: list[Duty] = []
    with_one_aircraft = [duty for duty in duties if len({leg.aircraft for leg in duty}) == 1]
    for flight in flights:
        if not any(flight in duty for duty in plan):
            plan.append(max((duty for duty in with_one_aircraft if duty[0] == flight), key=len))
    return plan


def chart(plan: list[Duty]) -> str:
    """A line per crew. A flight is drawn as its destination, and waiting as dots."""
    hours = range(FIRST_DEPARTURE // 60, LAST_ARRIVAL // 60)
    lines = ["crew " + "".join(f"{hour:02}".ljust(60 // MINUTES_PER_COLUMN) for hour in hours)]
    for number, duty in enumerate(sorted(plan), 1):
        line = ""
        for flight in duty:
            start = (flight.departs - FIRST_DEPARTURE) // MINUTES_PER_COLUMN
            width = (flight.arrives - flight.departs) // MINUTES_PER_COLUMN
            line = line.ljust(start, "." if line else " ") + flight.destination.rjust(width, ">")
        lines.append(f"{number:4} {line}")
    return "\n".join(line.rstrip() for line in lines)


def main() -> None:
    flights = sorted(timetable(random.Random(7)))
    duties = list(legal_duties(flights))
    problem = setpart.Problem(duties, [pay(duty) for duty in duties], items=flights)
    print(f"{problem.num_items} flights can be worked as {problem.num_sets:,} different duties.\n")

    result = setpart.solve(problem, time_limit=60)
    if result.selected is None or result.objective is None:
        raise SystemExit(result.message)
    print(chart([duties[position] for position in result.selected]))
    print(f"\n{result.message}")
    print(
        f"That took {1000 * result.stats.seconds:.1f} ms on the {result.stats.kernels} kernels.\n"
    )

    simple = first_come_plan(flights, duties)
    simple_pay = problem.check([duties.index(duty) for duty in simple])
    print(
        f"Crews that stay with their aircraft: {len(simple)} crews, {simple_pay:,.0f} paid minutes"
    )
    print(
        f"The plan above:                      {len(result.selected)} crews, "
        f"{result.objective:,.0f} paid minutes ({1 - result.objective / simple_pay:.1%} less)"
    )


if __name__ == "__main__":
    main()
