"""The benchmark of column generation's master LPs, at a tiny size."""

import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks import peers


def test_masters_agree_with_highs_and_reach_a_verdict():
    if peers.version("highs") is None:
        pytest.skip("highspy is not installed; see docs/benchmarks.md")
    # In a process of its own, as highspy cannot share one with every other solver.
    command = [sys.executable, "-c", "from benchmarks.single import masters; masters.main(10)"]
    output = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True)
    assert "(target: at most 0.5x" in output
