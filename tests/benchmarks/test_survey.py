"""The survey: its shapes are seeded, its writings keep the optimum, and it notices a loss."""

import math
from itertools import product

import numpy as np
import pytest

from benchmarks.race.judge import Outcome
from benchmarks.single.survey import __main__ as survey
from benchmarks.single.survey.clumsy import WRITINGS
from benchmarks.single.survey.shapes import SHAPES, build
from benchmarks.single.survey.sketch import Sketch, weighted
from tests.helpers.verdicts import verdicts


def numbers(model):
    parts = model.matrix.data, model.matrix.indices, model.costs, model.row_lower, model.row_upper
    return np.concatenate(parts).tolist()


def test_there_are_forty_shapes_and_a_seed_fixes_each():
    assert len(SHAPES) >= 40
    for name in SHAPES:
        assert numbers(build(name, 2)) == numbers(build(name, 2)), name
    assert numbers(build("knapsack", 1)) != numbers(build("knapsack", 2))


def tiny(seed):
    """Rows of each kind that the writings tell apart."""
    sketch = Sketch(seed)
    x = sketch.variables(sketch.numbers(-9, 9, 6))
    sketch.exactly(x[:3])
    sketch.at_most(x[1:4])
    sketch.at_least(x[3:])
    sketch.at_most(weighted(x[:5], sketch.numbers(1, 4, 5)), 6)
    return sketch.model()


def optimum(model):
    """By brute force. No slack need pass 1."""
    x = np.array(list(product((0, 1), repeat=model.num_sets)))
    totals = x @ model.matrix.T
    fits = ((totals >= model.row_lower) & (totals <= model.row_upper)).all(axis=1)
    return (x[fits] @ model.costs).min()


@pytest.mark.parametrize("writing", list(WRITINGS)[1:])
def test_a_clumsy_writing_is_larger_and_has_the_same_optimum(writing):
    for seed in range(20):
        plain = tiny(seed)
        clumsy = WRITINGS[writing](plain)
        assert clumsy.matrix.nnz > plain.matrix.nnz
        assert optimum(clumsy) == optimum(plain)


@pytest.mark.parametrize(
    ("ours", "theirs", "is_loss"),
    [
        (("optimal", 0.24), ("optimal", 0.1), False),
        (("optimal", 0.26), ("optimal", 0.1), True),
        (("stopped", 3), ("optimal", 2), True),
        (("stopped", 3), ("stopped", 3), False),
    ],
)
def test_a_loss_is_over_twice_the_time_and_50_ms(ours, theirs, is_loss):
    assert survey.Comparison("", Outcome(*ours, 1), Outcome(*theirs, 1)).is_loss == is_loss


def test_a_run_compares_each_writing_and_keeps_the_models(tmp_path, capsys):
    assert survey.main(["--shape", "delivery-*", "--cap", "60", "--keep", str(tmp_path)]) == 0
    printed = capsys.readouterr().out
    assert verdicts(printed) == 1
    assert printed.count("setpart optimal") == len(list(tmp_path.iterdir())) == len(WRITINGS)


def test_a_writing_with_another_optimum_fails_the_run(monkeypatch, capsys):
    def forbidding_all(model):
        return model.with_rows(np.ones((1, model.num_sets)), np.array([-math.inf]), np.zeros(1))

    monkeypatch.setitem(WRITINGS, "pairs", forbidding_all)
    assert survey.main(["--shape", "delivery-*", "--writing", "plain", "pairs", "--cap", "60"]) == 1
    assert "WRONG, says infeasible" in capsys.readouterr().out
