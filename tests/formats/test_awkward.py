"""Each awkward table gives the problem that was meant, or a message that names the cause."""

import pytest

from tests.helpers.awkward import AWKWARD
from tests.helpers.files import limits_of, outcome, sets_of


@pytest.mark.parametrize("title", AWKWARD)
def test_an_awkward_table_is_read_rightly_or_the_cause_is_named(title):
    table = AWKWARD[title]
    problem, messages = outcome(table.data())
    if any(cause in message for cause in table.causes for message in messages):
        return
    assert problem is not None, messages
    assert [*sets_of(problem).values()] == [(cost, set(text.split())) for cost, text in table.sets]
    lower = {item: limits[0] for item, limits in limits_of(problem).items()}
    assert lower == dict.fromkeys(lower, 1) | table.lower
