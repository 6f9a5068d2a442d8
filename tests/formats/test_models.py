"""MPS and LP files written by hand, for the corners that other programs rarely reach."""

import itertools
import random
import re

import numpy as np
import pytest

import setpart
from tests.helpers.files import (
    everything,
    limits_of,
    read,
    refusal,
    rules_of,
    sets_of,
    written,
)

MPS = """\
NAME          crew
ROWS
 N  cost
 E  a
 G  b
 L  c
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         cost      4              a         1
    x         b         1
    y         cost      3              b         1
    y         c         1
    z         cost      8
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       a         1              b         1
    RHS       c         1
BOUNDS
 UP BND       x         1
 UP BND       y         1
 UP BND       z         1
ENDATA
"""
LP = """\
\\ the same model
Minimize
 cost: 4 x + 3 y + 8 z
Subject To
 a: x = 1
 b: x + y >= 1
 c: y <= 1
Binary
 x y z
End
"""
SETS = {"x": (4, {"a", "b"}), "y": (3, {"b", "c"}), "z": (8, set())}
LIMITS = {"a": (1, 1), "b": (1, None), "c": (0, 1)}


def changed(text, *pairs):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def model(rows, tail="Binary\n x y", objective="x + y"):
    return f"Minimize\n {objective}\nSubject To\n {rows}\n{tail}\nEnd\n"


@pytest.mark.parametrize(
    "text",
    [
        MPS,
        "\n".join(" ".join(line.split()) for line in MPS.splitlines()),
        changed(MPS, "NAME          crew\n", "* no name\n\n", "COLUMNS\n", "COLUMNS\n* note\n"),
        changed(MPS, "    RHS   ", " " * 10, "BND", "   "),
        changed(MPS, "UP BND", "BV BND"),
        changed(MPS, "UP BND", "UI BND", "    MARKER    'MARKER'                 'INTORG'\n", ""),
        MPS[: MPS.index("BOUNDS")] + "ENDATA",
        changed(MPS, " E  a", " N  spare\n E  a", "cost      8", "cost      8     spare     -7"),
        changed(MPS, "ROWS\n", "OBJNAME\n cost\nROWS\n N  spare\n"),
        changed(MPS, "cost      8", "cost      0.8D1   a   0"),
        changed(MPS, " L  c", "LAZYCONS\n L  c"),
        changed(MPS, "COLUMNS", "USERCUTS\n G  u\nCOLUMNS", "cost      8", "cost      8  u  -1"),
        changed(LP, " c:", "Lazy Constraints\n c:"),
        changed(LP, " c:", "Lazy Constraints 2\n c:"),
        changed(LP, "Binary", "User Cuts\n u: x + z <= 1\n y + z <= 1\nBinary"),
        LP,
        LP.replace(" + ", "\n + ").replace(" >= ", "\n>=\n"),
        changed(LP, "Minimize", "MIN", "Subject To", "s.t.", "Binary", "bin", "End\n", "end"),
        changed(LP, "4 x + 3 y", "4x+3*y", ">=", "=>", "<=", "<"),
        changed(LP, "4 x", "5 x - x", "x + y >= 1", "x + y + 2 >= 3 \\ note"),
        changed(LP, "x + y >= 1", "-x - y <= -1", "y <= 1", "2 y <= 3"),
        changed(LP, "x + y >= 1", "1 <= x + y <= +inf", "y <= 1", "-1e30 <= y <= 1"),
        changed(LP, "Binary", "Bounds\n x <= 1\n 0 <= y <= 1\n 1 >= z\nGenerals"),
    ],
    ids=range(23),
)
def test_each_spelling_is_the_same_model(text):
    problem = read(text)
    assert (sets_of(problem), limits_of(problem)) == (SETS, LIMITS)
    assert rules_of(problem) == {"min_sets": 0, "max_sets": None, "maximize": False, "offset": 0}


@pytest.mark.parametrize(
    ("bounds", "least", "most"),
    [("LO 2", 2, np.inf), ("LI -1", -1, np.inf), ("UI 3", 0, 3), ("MI", -np.inf, np.inf),
     ("FR", -np.inf, np.inf), ("pl", 0, np.inf), ("UP -1", -np.inf, -1)],
)  # fmt: skip
def test_each_kind_of_bound(bounds, least, most):
    kind, _, value = bounds.partition(" ")
    problem = read(changed(MPS, "UP BND       z         1", f"{kind} BND z {value}"))
    assert (problem.min_uses[2], problem.max_uses[2], problem.divisible[2]) == (least, most, False)


def test_a_column_fixed_at_0_is_no_set():
    assert list(read(changed(MPS, "UP BND       z         1", "FX BND z 0")).names) == ["x", "y"]


def test_a_variable_may_appear_in_the_bounds_alone():
    problem = read(changed(MPS, "ENDATA", " BV BND v\n LO BND w 2\nBOUNDS\n UP BND w 3.5\nENDATA"))
    assert sets_of(problem) == SETS | {"v": (0, set()), "w": (0, set())}
    assert (problem.min_uses[4], problem.max_uses[4], problem.divisible[4]) == (2, 3.5, True)


@pytest.mark.parametrize("name", ["x[AMS-LHR]", "x(a+b,c-d)", "x[1][2-3]"])
def test_a_name_in_lp_may_hold_a_sign_between_brackets(name):
    problem = read(model(f"a: {name}+y[1]-z(2) = 1", f"Binary\n {name} y[1] z(2)", f"4 {name}"))
    assert list(problem.names) == [name, "y[1]", "z(2)"]


def test_mps_names_are_padded_by_bytes():
    text = written(setpart.Problem({"東京": ["Malmö"]}), "mps").encode()
    assert b"\n    " + "東京    Malmö    1\n".encode() in text


def test_more_rows_than_the_scanner_remembers():
    sets = {f"s{j}": (1, {f"r{j}", f"r{7 * j % 5000}"}) for j in range(5000)}
    problem = setpart.Problem({name: items for name, (_, items) in sets.items()})
    assert sets_of(read(written(problem, "mps"))) == sets


def test_names_in_the_fixed_form_may_hold_spaces():
    problem = read(changed(MPS, "x       ", "day 1 am", "a       ", "leg a   ", "E  a", "E  leg a"))
    assert sets_of(problem)["day 1 am"] == (4, {"leg a", "b"})


@pytest.mark.parametrize(
    ("start", "maximize"),
    [
        ("NAME\nOBJSENSE\n    MAX\n", True),
        ("NAME\nOBJSENSE MAXIMIZE\n", True),
        ("OBJSENSE\nMAX\nNAME crew\n", True),
        ("*SENSE:Maximize\nNAME crew\n", True),
        ("*SENSE:Minimize\nNAME crew\n", False),
        ("*SENSE:Maximize\nOBJSENSE\n MIN\n", False),
    ],
)
@pytest.mark.filterwarnings("ignore:.*SENSE")
def test_the_sense(start, maximize):
    assert rules_of(read(start + MPS.partition("\n")[2]))["maximize"] is maximize


def by_pulp(cost, one, start="*SENSE:Maximize\n"):
    columns = f" x OBJ {cost}\n x a {one}\n"
    rest = f"RHS\n RHS a {one}\nBOUNDS\n BV BND x\nENDATA\n"
    return f"{start}NAME m\nROWS\n N OBJ\n E a\nCOLUMNS\n{columns}{rest}"


ONE_3, ONE_4 = "1.000000000000e+00", "1.000000000000e0"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "cost", "maximize"),
    [
        (by_pulp("4.000000000000e+01", ONE_3), 40, True),
        (by_pulp("-4.000000000000e-01", ONE_3), -0.4, True),
        (by_pulp("-4.000000000000e1", ONE_4), 40, True),
        (by_pulp("4.000000000000e-1", ONE_4), -0.4, True),
        (by_pulp("-4.000000000000e-10", ONE_4), 4e-10, True),
        (by_pulp("4.000000000000e0", ONE_4, "OBJSENSE\n MAX\n"), 4, True),
        (by_pulp("4.000000000000e0", ONE_4, "*SENSE:Minimize\n"), 4, False),
        (by_pulp("-4", "1", "*SENSE:Maximize\nOBJSENSE MIN\n"), -4, False),
    ],
)
def test_each_pulp_gives_its_users_own_objective(text, cost, maximize):
    problem = read(text)
    assert (problem.costs.tolist(), problem.maximize) == ([cost], maximize)


def test_a_file_that_does_not_settle_which_pulp_wrote_it():
    for text in (by_pulp("-4", "1"), by_pulp("4.000000000000e0", ONE_3)):
        assert re.search(r"line 1: \*SENSE:Maximize does not say.*OBJSENSE MAX", refusal(text))
    with pytest.warns(UserWarning, match="taken as they are") as caught:
        assert read(by_pulp("4", "1")).costs.tolist() == [4]
    assert caught[0].filename.endswith("files.py")


def test_the_constant_of_an_objective():
    assert rules_of(read(changed(MPS, "BOUNDS", " RHS cost -2.5\nBOUNDS")))["offset"] == 2.5
    assert everything(read(changed(LP, "+ 8 z", "+ 1 + 8 z + 1.5"))) == everything(
        read(LP, offset=2.5)
    )


@pytest.mark.parametrize(
    ("row", "width", "limits"),
    [("a", 2, (1, 3)), ("a", -1, (0, 1)), ("b", -2, (1, 3)), ("c", 0, (1, 1)), ("c", 5, (0, 1))],
)
def test_ranges(row, width, limits):
    problem = read(changed(MPS, "BOUNDS", f"RANGES\n RNG {row} {width}\nBOUNDS"))
    assert limits_of(problem) == LIMITS | {row: limits}


@pytest.mark.parametrize("fixing", ["Bounds\n one = 1", "Bounds\n 1 <= one <= 1", " k: 2 one = 2"])
def test_a_fixed_helper_is_a_constant(fixing):
    problem = read(model("a: x + y - 3 one = -2", f"{fixing}\nBinary\n x y", "x + y + 10 one"))
    assert (list(problem.names), limits_of(problem)) == (["x", "y"], {"a": (1, 1)})
    assert problem.check([0]) == 11


def test_a_row_over_every_set_limits_their_number():
    problem = read(model("a: x >= 1\n most: x + y + z <= 2", "Binary\n x y z"))
    assert (list(problem.items), rules_of(problem)["max_sets"]) == (["a"], 2)


@pytest.mark.parametrize(
    ("row", "limits"),
    [
        ("0.1 x + 0.1 y <= 0.3", (0, 3)),
        ("1e10 x + 1e10 y >= 1", (1, None)),
        ("3 x >= 1", (1, None)),
    ],
)
def test_limits_are_rounded_only_by_the_noise_of_division(row, limits):
    assert limits_of(read(model(f"a: {row}", "Binary\n x y z"))) == {"a": limits}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (model("a: x + 1e200 y <= 2"), "line 4: row 'a' has a coefficient beyond"),
        (model("a: [ x * y ] <= 1"), "line 4: .* it is quadratic"),
        (model("a: x = 1 -> y = 1"), "line 4: .* row 'a' is an indicator"),
        (model("a: x >= 2 y"), "line 4: expected row 'a' to end"),
        (model("a: x = 1", "SOS\n s: S1:: x:1 y:2"), "line 6: .* is in a SOS section"),
        (model("a: x = 1", "Semi-Continuous\n x"), "line 6: .* 'x' is in a semi-continuous"),
        (model("a: x y = 1"), "line 4: expected"),
        (LP + LP, "line 12: the file goes on after End"),
        ("max: 3x + 2y;\nc1: x + y <= 1;\n", "line 1: this looks like lp_solve's format"),
        (changed(MPS, "UP BND       y", "SC BND       y"), "line 20: .* 'y' is semi-continuous"),
        (changed(MPS, "ENDATA", "QUADOBJ\n x x 1\nENDATA"), "line 23: .* a QUADOBJ section"),
        (changed(MPS, "y         c ", "y         d "), "line 12: row 'd' is not listed under ROWS"),
        (changed(MPS, "y         c ", "y         b "), "line 12: column 'y' has row 'b' twice"),
        (changed(MPS, "BND       z  ", "BND       w w"), "line 21: expected a bound"),
        (changed(MPS, "BND       z", "BND2      z"), "line 21: BOUNDS has two vectors"),
        (changed(MPS, "RHS       c", "RHS2      c"), "line 17: RHS has two vectors"),
        (changed(MPS, "cost      8", "cost      nan"), "line 13: 'nan' is not a number"),
        (changed(MPS, " L  c", " L  b"), "line 6: row 'b' is listed twice"),
    ],
    ids=range(18),
)
def test_what_is_not_linear_or_not_well_formed_is_refused_by_name_and_line(text, message):
    assert re.match(f"model, (line .*)?{message}", refusal(text, "model"))


def random_model(rng):
    """Variables as (cost, lower, upper, is integer), and rows as (coefficients, lower, upper)."""
    domains = [(0, 1, True)] * 6 + [(0, 3, True), (1, 1, True), (0, 0, True), (2, 2, False)]
    domains += [(1, 3, True), (-1, 1, True), (1, 0, True), (0.5, 0.5, False), (-0.5, 1.5, True)]
    variables = [(rng.randint(-5, 5), *rng.choice(domains)) for _ in range(rng.randint(1, 5))]
    rows = []
    for _ in range(rng.randint(1, 3)):
        scale = rng.choice([1, 1, 2, -1, 0.5])
        row = [rng.choice([0] * 4 + [scale] * 8 + [3]) for _ in variables]
        side = scale * rng.choice([0, 1, 1, 1, 1.5, 2, 3])
        rows.append((row, *rng.choice([(side, side), (-np.inf, side), (side, np.inf)])))
    return variables, rows


def test_a_model_keeps_exactly_its_solutions():
    def terms(coefficients):
        return " ".join(f"{value:+} v{j}" for j, value in enumerate(coefficients))

    rng, feasible = random.Random(1), 0
    for _ in range(1000):
        variables, rows = random_model(rng)
        costs = [cost for cost, *_ in variables]
        tail = ["Bounds", *(f" {v[1]} <= v{j} <= {v[2]}" for j, v in enumerate(variables))]
        tail += ["General", *(f" v{j}" for j, v in enumerate(variables) if v[3])]
        lines = [
            f"r{k}: {low} <= {terms(row)} <= {high}" for k, (row, low, high) in enumerate(rows)
        ]
        text = model("\n ".join(lines), "\n".join(tail), terms(costs))
        result = setpart.solve(read(text), num_solutions=10_000)
        values = [
            [k for k in range(-1, 4) if lower <= k <= upper] if integer else [lower]
            for _, lower, upper, integer in variables
        ]
        expected = [
            np.dot(costs, point)
            for point in itertools.product(*values)
            if all(low <= np.dot(row, point) <= high for row, low, high in rows)
        ]
        assert [each.objective for each in result.solutions] == sorted(expected), text
        feasible += bool(expected)
    assert feasible > 100
