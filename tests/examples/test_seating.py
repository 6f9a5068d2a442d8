"""The seating example, against PuLP's own solver on the same model."""

import runpy

import pytest

from examples import seating
from tests.helpers.models import pulps_own_solver


def test_guests_are_seated_as_well_as_pulps_own_solver_seats_them(capsys):
    tables = seating.seat()
    assert sorted(guest for table in tables for guest in table) == sorted(seating.GUESTS)
    assert len(tables) <= seating.TABLES
    assert max(map(len, tables)) <= seating.SEATS
    model, _ = seating.build()
    model.solve(pulps_own_solver())
    assert sum(map(seating.awkwardness, tables)) == pytest.approx(model.objective.value())
    runpy.run_path(seating.__file__, run_name="__main__")
    output = capsys.readouterr().out
    assert all(", ".join(table) in output for table in tables)
