"""Seat guests at tables with a PuLP model. Only the call to `solve` mentions setpart.

A set is a group that could share a table. Each guest sits at one table, and the room has only so
many tables.
"""

from itertools import combinations

import pulp

import setpart.pulp

# Each guest's age, and what they like to talk about.
GUESTS = {
    "Ada": (36, "music"),
    "Bram": (71, "gardens"),
    "Chen": (29, "travel"),
    "Dara": (54, "football"),
    "Emil": (23, "music"),
    "Farah": (47, "travel"),
    "Gus": (66, "football"),
    "Hana": (31, "gardens"),
    "Ivo": (58, "music"),
    "Jun": (19, "football"),
    "Kemi": (42, "gardens"),
    "Lars": (77, "travel"),
    "Mina": (26, "travel"),
    "Noor": (62, "gardens"),
    "Omar": (39, "football"),
    "Pia": (50, "music"),
    "Quinn": (34, "travel"),
    "Rosa": (69, "music"),
}
TABLES, SEATS = 5, 4

Table = tuple[str, ...]


def awkwardness(table: Table) -> int:
    """The span of ages, and more for each guest with nobody to talk to."""
    ages, topics = zip(*(GUESTS[guest] for guest in table), strict=True)
    return int(max(ages) - min(ages) + 10 * sum(topics.count(topic) == 1 for topic in topics))


def build() -> tuple[pulp.LpProblem, dict[Table, pulp.LpVariable]]:
    """The model, and the variable that says whether each table is used."""
    model = pulp.LpProblem("seating", pulp.LpMinimize)
    tables = [table for size in range(2, SEATS + 1) for table in combinations(GUESTS, size)]
    used = {table: model.add_variable("_".join(table), cat="Binary") for table in tables}
    model += pulp.lpSum(awkwardness(table) * used[table] for table in tables)
    model += pulp.lpSum(used.values()) <= TABLES, "tables"
    for guest in GUESTS:
        model += pulp.lpSum(used[table] for table in tables if guest in table) == 1, guest
    return model, used


def seat() -> list[Table]:
    model, used = build()
    model.solve(setpart.pulp.Solver(msg=False))
    return [table for table, variable in used.items() if variable.value() == 1]


if __name__ == "__main__":
    for table in seat():
        print(f"{', '.join(table):28} awkwardness {awkwardness(table)}")
