"""Bad input is refused with an InputError that names the cause, through every way in."""

import math

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import setpart
from setpart import InputError, Problem, core

SETS = {"x": ["a", "b"], "y": ["b"]}


@pytest.mark.parametrize(
    ("sets", "keywords", "message"),
    [
        (SETS, {"costs": [1, math.nan]}, "cost of set 'y' must be finite"),
        (SETS, {"costs": np.array([-math.inf, 1])}, "cost of set 'x' must be finite"),
        (SETS, {"costs": [1, 1e101]}, "cost of set 'y'.*1e100"),
        (SETS, {"costs": [1, 10**400]}, "cost of set 'y'.*1e100"),
        (SETS, {"costs": [1, "2"]}, "cost of set 'y' must be a number, not '2'"),
        (SETS, {"costs": {"x": None, "y": 1}}, "cost of set 'x' must be a number, not None"),
        (SETS, {"costs": {"x": 1}}, "set 'y' has no cost"),
        (SETS, {"costs": {"x": 1, "y": 1, "z": 1}}, "cost for 'z', which is not one of the sets"),
        (SETS, {"costs": pd.Series([1, 2], ["x", "x"])}, "set name 'x' is given twice"),
        (SETS, {"costs": pd.Series([1, None], dtype="Int64")}, "cost"),
        (SETS, {"costs": [1]}, "1 cost for 2 sets"),
        (SETS, {"items": ["a"]}, "set 'x' holds 'b', which is not one of the items"),
        (SETS, {"items": ["a", "b", "a"]}, "item 'a' is given twice"),
        (SETS, {"items": ["a", "b", []]}, r"item \[\] is not hashable"),
        (SETS, {"items": "ab"}, "items must be a collection of labels"),
        (SETS, {"items": 2}, "items must be a collection of labels"),
        (SETS, {"items": {"a", "b"}, "lower": [0, 1]}, "items has no order"),
        (SETS, {"lower": {"z": 0}}, "lower names 'z', which is not one of the items"),
        (SETS, {"lower": 2}, "limits of item 'a' must satisfy 0 <= lower <= upper"),
        (SETS, {"lower": {"b": 2}}, "limits of item 'b' must satisfy 0 <= lower <= upper"),
        (SETS, {"upper": {"b": 1.5}}, "upper for item 'b' must be a whole number"),
        ({"x": ["a", "b", "a"]}, {}, "set 'x' holds item 'a' twice"),
        ([[1], [2, 2.0]], {}, "set 1 holds item 2 twice"),
        ({"x": "ab"}, {}, "set 'x' is the bare string 'ab'"),
        ([b"ab"], {}, "set 0 is the bare string"),
        ([[1], 2], {}, "set 1 must be a collection of items, not 2"),
        ([None], {}, "set 0 must be a collection of items, not None"),
        ([{"items": [1], "cost": 2}], {}, "set 0 must be a collection of items"),
        ([[], [1], [[2]]], {}, r"set 2 holds \[2\], which is not hashable"),
        ([[1], [[2]]], {"items": [1]}, r"set 1 holds \[2\], which is not hashable"),
        ([[1.0], [2.0, math.nan]], {}, "set 1 holds the missing value nan"),
        ([["a", pd.NA]], {}, "set 0 holds the missing value <NA>"),
        (pd.Series([[1], [2]], ["x", "x"]), {}, "set name 'x' is given twice"),
        ({frozenset("a")}, {"costs": [1]}, "sets has no order"),
        (pd.DataFrame({"a": [1]}), {}, "from_matrix"),
        (scipy.sparse.csc_array(np.eye(2)), {}, "from_matrix"),
        ("ab", {}, "sets must be a collection"),
        (None, {}, "sets must be a collection"),
    ],
)
def test_labelled_input(sets, keywords, message):
    with pytest.raises(InputError, match=message):
        Problem(sets, **keywords)


@pytest.mark.parametrize("way_in", [Problem.from_csc, core.solve])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"indptr": []}, "indptr is empty"),
        ({"indptr": [1, 2, 3]}, "must rise from 0"),
        ({"indptr": [0, 4, 3]}, "must rise from 0"),
        ({"indptr": [0, 2, 2]}, "must rise from 0"),
        ({"indptr": [0, -1, 3]}, "must rise from 0"),
        ({"indptr": [0, 2**32 + 2, 3]}, "must rise from 0"),
        ({"indptr": None}, "indptr must be a sequence"),
        ({"indptr": np.zeros((3, 1), np.int32)}, "indptr must have one dimension"),
        ({"indices": [0, 1, 3]}, "set 1 holds item 3"),
        ({"indices": [0, -1, 2]}, "set 0 holds item -1"),
        ({"indices": [0, 1, 2**32]}, "set 1 holds item 4294967296"),
        ({"indices": [0, 1, 2**70]}, r"indices\[2\] must be a 64-bit whole number"),
        ({"indices": np.array([0, 1, 2**63], np.uint64)}, r"indices\[2\] must be a 64-bit"),
        ({"indices": [0, 1.5, 2]}, r"indices\[1\].* not 1.5"),
        ({"indices": [0, math.nan, 2]}, r"indices\[1\].* not nan"),
        ({"indices": [0, 1, math.inf]}, r"indices\[2\].* not inf"),
        ({"indices": [0, "1", 2]}, r"indices\[1\].* not '1'"),
        ({"indices": [0, [1], 2]}, "flat sequence"),
        ({"indices": [1, 1, 2]}, "set 0 holds item 1 twice"),
        ({"indices": np.array([0, 1, 2], "m8[s]")}, "must hold numbers"),
        ({"indices": np.ma.array([0, 1, 2], mask=[0, 1, 0])}, "indices has masked values"),
        ({"costs": [1, math.nan]}, "cost of set 1"),
        ({"costs": [1]}, "1 cost for 2 sets$"),
        ({"costs": []}, "0 costs for 2 sets"),
        ({"costs": [1, 2, 3]}, "may be transposed"),
        ({"costs": 1}, "costs must be a sequence"),
        ({"costs": "12"}, "costs must be a sequence"),
        ({"costs": {1, 2}}, "costs must be a sequence"),
        ({"costs": np.array(["1", "2"])}, r"costs\[0\] must be a number"),
        ({"costs": np.array([1, 2j])}, r"costs\[0\] must be a number"),
        ({"costs": np.ones((2, 1))}, "costs must have one dimension"),
        ({"costs": np.ma.array([1.0, 2.0], mask=[0, 1])}, "costs has masked values"),
        ({"num_items": -1}, "num_items must be a whole number of 0 or more"),
        ({"num_items": 2.5}, "num_items must be a whole number"),
        ({"num_items": None}, "num_items must be a whole number"),
        ({"num_items": 10**9 + 1}, "more than the limit of 1000000000"),
        ({"num_items": 10**30}, "more than the limit of 1000000000"),
        ({"lower": -1}, "lower must be a whole number of 0 or more, not -1"),
        ({"lower": None}, "lower must be a whole number"),
        ({"lower": "1"}, "lower must be a whole number"),
        ({"lower": 2}, "item 0"),
        ({"lower": [1, 1]}, "3 items, but lower has 2 values"),
        ({"lower": [1, -1, 1]}, "item 1"),
        ({"lower": [1, None, 1]}, r"lower\[1\] must be a whole number"),
        ({"upper": [1, 1, 0]}, "item 2"),
        ({"upper": [1, 1, math.nan]}, r"upper\[2\] must be a whole number"),
        ({"upper": -math.inf}, "upper must be a whole number"),
        ({"min_sets": -1}, "min_sets must be a whole number"),
        ({"max_sets": 1.5}, "max_sets must be a whole number"),
        ({"min_sets": 2, "max_sets": 1}, r"min_sets \(2\).*max_sets \(1\)"),
        ({"maximize": "no"}, "maximize must be True or False"),
        ({"offset": math.inf}, "offset must be a finite number"),
        ({"offset": "1"}, "offset must be a number"),
    ],
)
def test_arrays(way_in, change, message):
    arguments = {"indptr": [0, 2, 3], "indices": [0, 1, 2], "costs": [1, 2], "num_items": 3}
    with pytest.raises(InputError, match=message):
        way_in(**arguments | change)


def test_too_many_items_are_refused_before_limits_are_spread_over_them():
    with pytest.raises(InputError, match="more than the limit"):
        Problem.from_csc([0], [], num_items=10**15, lower={0: 0})


@pytest.mark.parametrize(
    ("matrix", "keywords", "message"),
    [
        ([[1, 0], [0, 2]], {}, "item 1 and set 1 is 2, but must be 0 or 1"),
        ([[1, 0.5]], {"items": ["a"]}, "item 'a' and set 1 is 0.5"),
        ([[math.nan]], {}, "is nan"),
        ([[-1]], {}, "is -1"),
        ([["1"]], {}, "must be a number, not '1'"),
        ([[None]], {}, "must be a number, not None"),
        (scipy.sparse.coo_array(([1, 1], ([0, 0], [0, 0]))), {}, "is 2"),
        (scipy.sparse.csc_array(([1, 1], [0, 0], [0, 2])), {}, "is 2"),
        (pd.DataFrame({"x": [1, 3]}, ["a", "b"]), {}, "item 'b' and set 'x' is 3"),
        ([[1, 0], [1]], {}, "differ in length"),
        ([1, 0], {}, "two dimensions"),
        (np.ma.array([[1]], mask=True), {}, "masked"),
        (np.ones((2, 3)), {"costs": [1, 1]}, "2 costs for 3 sets.*transposed"),
        (np.ones((2, 3)), {"items": [1, 2, 3]}, "3 labels for 2 items.*transposed"),
        (np.ones((2, 3)), {"items": [1]}, "1 label for 2 items$"),
        (np.ones((2, 3)), {"items": {"a", "b"}}, "cannot be a set"),
    ],
)
def test_matrices(matrix, keywords, message):
    with pytest.raises(InputError, match=message):
        Problem.from_matrix(matrix, **keywords)


@pytest.mark.parametrize(
    ("option", "values"),
    [
        ("time_limit", [-1, math.nan, "10", [1]]),
        ("node_limit", [-1, 1.5, "10"]),
        ("memory_limit", [-1, math.nan, "1GB"]),
        ("gap", [-0.1, math.nan, None]),
        ("num_solutions", [0, -1, 1.5, None]),
        ("threads", [0, 1025, 2**32 + 1, None]),
        ("method", ["fast", None, 1]),
        ("progress", [True, "print"]),
        ("cancel", [True, lambda: True]),
        ("start", [3, "01", [[0]]]),
    ],
)
def test_options(option, values):
    for value in values:
        with pytest.raises(InputError, match=f"^{option} must"):
            setpart.solve(Problem(SETS), **{option: value})


def test_limits_beyond_64_bits_mean_no_limit():
    problem = Problem(SETS, upper=10**30, max_sets=math.inf)
    result = setpart.solve(problem, node_limit=10**30, memory_limit=1e12, time_limit=math.inf)
    assert result.status == "optimal"


@pytest.mark.parametrize("name", ["solve", "relax", "explain", "network_bound", "flow_network"])
def test_something_that_is_not_a_problem(name):
    with pytest.raises(TypeError, match=r"expected a setpart\.Problem, not dict"):
        getattr(setpart, name)(SETS)


def test_a_long_label_does_not_make_a_long_message():
    with pytest.raises(InputError) as raised:
        Problem([["a" * 10**6] * 2])
    assert len(str(raised.value)) < 200


def test_input_error_is_a_value_error():
    assert issubclass(InputError, ValueError)
