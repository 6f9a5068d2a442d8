"""Published airline crew and routing problems are proved at their known optima."""

import pytest

import setpart
from tests.helpers import instances


@pytest.mark.parametrize("row", instances.listed("crew-wide", "routes"))
def test_the_known_optimum_is_proved(row):
    problem = instances.load(row)
    result = setpart.solve(problem, time_limit=120)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(float(row["best"]), abs=1e-5)
    assert problem.check(result.selected) == result.objective
