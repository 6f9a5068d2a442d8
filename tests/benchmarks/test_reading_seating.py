"""Two more benchmarks that run to their verdict at a tiny size. How fast is not asserted."""

import pytest

from benchmarks.single import reading, seating
from examples.seating import GUESTS
from tests.helpers.verdicts import linux_only, verdicts


@linux_only
def test_reading_reports_speed_and_growth(capsys):
    reading.main(num_items=10, few=20, formats=("orlib", "mps"))
    assert verdicts(capsys.readouterr().out) == 4


def test_seating_agrees_with_cbc(capsys, monkeypatch):
    if not seating.usual_cbc().available():
        pytest.skip("PuLP finds no CBC")
    monkeypatch.setattr("examples.seating.GUESTS", dict(list(GUESTS.items())[:6]))
    seating.main()
    assert verdicts(capsys.readouterr().out) == 1
