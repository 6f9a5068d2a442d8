"""The listing benchmark checks every number that it times."""

import pytest

import setpart
from benchmarks.common import puzzles
from benchmarks.single import listing
from tests.helpers.verdicts import verdicts


def peer(puzzle):
    return (each.names for each in setpart.all_solutions(puzzle.problem()))


def test_a_wrong_number_ends_the_benchmark():
    counted = {"dominoes": (puzzles.dominoes(4, 4), 36)}
    assert verdicts(listing.report({"queens": (puzzles.queens(6), 4)}, counted, peer)) == 1
    with pytest.raises(SystemExit, match="found 4 solutions, but there are 5"):
        listing.report({"queens": (puzzles.queens(6), 5)}, counted, peer)
