"""Linear pseudo-Boolean models."""

import itertools
import operator
import random

import pytest

import setpart
from tests.helpers.files import read, refusal, sets_of

HEADER = "* #variable= 3 #constraint= 2\n"
PARTITION = "min: +4 x1 +3 x2 +8 x3 ;\n+1 x1 +1 x3 = 1 ;\n* a note\n1 x2\n+1 x3 = 1;\n"


@pytest.mark.parametrize("start", [HEADER, "", "* made by hand\n"])
@pytest.mark.parametrize("name", [None, "model.opb", "model.txt"])
def test_a_model_is_told_from_its_content(start, name):
    expected = {"x1": (4, {"R1"}), "x2": (3, {"R2"}), "x3": (8, {"R1", "R2"})}
    assert sets_of(read(start + PARTITION, name)) == expected


def test_a_file_called_lp_needs_the_header():
    assert "lp_solve" in refusal(PARTITION, "model.lp")
    assert read(HEADER + PARTITION, "model.lp").num_sets == 3


def test_a_complement_leaves_a_constant():
    result = setpart.solve(read("max: +5 ~x1 +2 x2 ;\n@one -1 ~x1 +1 x2 = 0 ;\n"))
    assert (result.objective, list(result.names)) == (7, ["x2"])


RELATIONS = {">=": operator.ge, "<=": operator.le, "=": operator.eq}


@pytest.mark.parametrize("seed", range(60))
def test_any_linear_model_gives_the_optimum_of_brute_force(seed):
    rng = random.Random(seed)

    def terms():
        return [(rng.randint(-4, 6), rng.random() < 0.3, rng.randrange(6)) for _ in range(4)]

    def spelled(each):
        return " ".join(f"{factor:+} {'~' * negated}x{k + 1}" for factor, negated, k in each)

    def total(each, values):
        return sum(factor * (values[k] != negated) for factor, negated, k in each)

    costs, rows = terms(), [(terms(), rng.choice([*RELATIONS]), rng.randint(0, 4)) for _ in "abc"]
    text = f"min: {spelled(costs)};" + "".join(f"\n{spelled(a)} {op} {b};" for a, op, b in rows)
    objectives = [
        total(costs, values)
        for values in itertools.product((False, True), repeat=6)
        if all(RELATIONS[op](total(each, values), side) for each, op, side in rows)
    ]
    assert setpart.solve(read(text)).objective == min(objectives, default=None)


def test_a_model_needs_no_objective():
    assert setpart.solve(read("+1 x1 +1 x2 >= 1 ;\n")).objective == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("min: +1 x1 ~x2 ;\n", "line 1: not a linear model: 'x1 ~x2' is a product"),
        ("+1 x1 = 1 ;\n\n+2 ~x1 x2 >= 1 ;\n", "line 3: not a linear model: '~x1 x2' is a product"),
        ("soft: 6 ;\n[2] +1 x1 >= 1 ;\n", "line 1: this is WBO"),
        ("min: +1 x1 ;\nmin: +1 x2 ;\n", "line 2: the file has a second objective"),
        ("min: +1 x1 ;\n+1 x1 >= 0.5 ;\n", "line 2: expected a term such as +2 x1, or >=, <= or"),
        (HEADER + "min: +1.5 x1 ;\n", "line 2: expected a term such as +2 x1, with a whole number"),
        ("min: +9007199254740993 x1 ;\n", "line 1: 9007199254740993 is beyond 2^53"),
        ("min: +1 x1 ;\n+1 x1 >= 1\n", "line 2: the last statement has no ;"),
        (
            HEADER + "+1 x1 >= 1 ;\n",
            "line 1: the header promises 2 constraints, but the file has 1",
        ),
    ],
)
def test_bad_files(text, message):
    assert message in refusal(text)
