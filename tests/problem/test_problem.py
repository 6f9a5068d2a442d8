"""Every way of building a Problem gives the problem that was meant."""

import array
import gc
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import setpart
from setpart import InputError, Problem
from tests.helpers.processes import run_python

SETS = {"early": ["a", "b"], "late": ["c"], "long": ["a", "b", "c"], "odd": ["c", "b"]}
COSTS = {"early": 4, "late": 3, "long": 8, "odd": 1}
INDPTR, INDICES, VALUES = [0, 2, 3, 6, 8], [0, 1, 2, 0, 1, 2, 2, 1], [4, 3, 8, 1]
MATRIX = np.array([[1, 0, 1, 0], [1, 0, 1, 1], [0, 1, 1, 1]])


def assert_is_the_example(problem):
    indptr, indices, costs = problem._arrays()
    assert (problem.num_items, problem.num_sets) == (3, 4)
    assert indptr.tolist() == INDPTR
    assert indices.tolist() == [0, 1, 2, 0, 1, 2, 1, 2]
    assert costs.tolist() == VALUES


def test_labels_and_names_come_back():
    problem = Problem(SETS, COSTS)
    assert_is_the_example(problem)
    assert problem.items == ("a", "b", "c")
    assert problem.names == ("early", "late", "long", "odd")
    result = setpart.solve(problem)
    assert (result.status, result.names, result.objective) == ("optimal", ["early", "late"], 7.0)


def test_what_has_no_label_goes_by_position():
    problem = Problem.from_csc(INDPTR, INDICES, num_items=3)
    assert (list(problem.items), list(problem.names)) == ([0, 1, 2], [0, 1, 2, 3])
    assert problem.costs.tolist() == [1, 1, 1, 1]
    assert setpart.solve(problem).names == [2]


@pytest.mark.parametrize("inner", [list, tuple, set, frozenset, iter, np.array, pd.Series])
@pytest.mark.parametrize("outer", [list, tuple, iter, pd.Series])
def test_any_iterable_of_iterables(outer, inner):
    problem = Problem(outer([inner(members) for members in SETS.values()]), VALUES)
    assert_is_the_example(problem)
    assert [type(label) for label in problem.items] == [str] * 3


@pytest.mark.parametrize(
    "costs",
    [
        VALUES,
        tuple(VALUES),
        COSTS.values(),
        dict(reversed(COSTS.items())),
        defaultdict(lambda: 1, early=4, late=3, long=8),
        pd.Series(COSTS).iloc[::-1],
        pd.Series(VALUES),
        pd.Series(VALUES, dtype="Int64"),
        np.array(VALUES, np.float16),
        np.array(VALUES, object),
        array.array("i", VALUES),
        [Decimal(4), Fraction(3), np.uint8(8), True],
    ],
    ids=lambda costs: type(costs).__name__,
)
@pytest.mark.parametrize("named", [dict, pd.Series])
def test_costs_in_order_or_by_name(named, costs):
    assert_is_the_example(Problem(named(SETS), costs))


def test_a_series_of_costs_follows_integer_names_and_not_its_order():
    problem = Problem({1: ["a"], 0: ["b"]}, pd.Series([10, 20]))
    assert problem.costs.tolist() == [20, 10]


def test_a_set_of_sets_names_each_after_itself():
    costs = {frozenset("ab"): 1, frozenset("c"): 1, frozenset("abc"): 3}
    assert set(setpart.solve(Problem(set(costs), costs)).names) == {frozenset("ab"), frozenset("c")}


def test_default_items_are_sorted_or_else_follow_the_sets():
    assert Problem([[10, 2], [1]]).items == (1, 2, 10)
    assert Problem([["b"], [(1, 2), None], [7]]).items == ("b", (1, 2), None, 7)


def test_given_items_keep_their_order():
    assert Problem(SETS, items=np.array(["c", "b", "a"])).items == ("c", "b", "a")


def test_the_answer_does_not_depend_on_the_hash_seed():
    code = """
        import itertools, setpart
        for labels in ("abcdef", ["a", "b", 1, None, ("c", 2), frozenset("xyz")]):
            pairs = [frozenset(pair) for pair in itertools.combinations(labels, 2)]
            for sets, items in ((pairs, None), (pairs, set(labels)), (set(pairs), None)):
                problem = setpart.Problem(sets, items=items)
                print([list(labels).index(item) for item in problem.items])
                print(problem._arrays()[1], setpart.solve(problem).selected)
    """
    assert len({run_python(code, PYTHONHASHSEED=seed) for seed in "123"}) == 1


def strided(values, dtype):
    return np.repeat(np.array(values, dtype), 2)[::2]


def backwards(values, dtype):
    return np.array(values[::-1], dtype)[::-1]


def read_only(values, dtype):
    return np.frombuffer(np.array(values, dtype).tobytes(), dtype)


def unaligned(values, dtype):
    return np.frombuffer(b"\0" + np.array(values, dtype).tobytes(), dtype, offset=1)


def viewed(values, dtype):
    return memoryview(np.array(values, dtype))


@pytest.mark.parametrize("layout", [np.array, strided, backwards, read_only, unaligned, viewed])
def test_any_dtype_and_layout(layout):
    for dtype in ["i1", "u1", "i2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", ">i4", ">i8", ">f8"]:
        arrays = [layout(values, dtype) for values in (INDPTR, INDICES, VALUES)]
        problem = Problem.from_csc(*arrays, num_items=3, upper=layout([1, 2, 3], dtype))
        assert_is_the_example(problem)
        assert problem._rules()["upper"].tolist() == [1, 2, 3]


def test_index_arrays_of_different_widths():
    wide, narrow = np.array(INDPTR, np.int64), np.array(INDICES, np.int32)
    assert_is_the_example(Problem.from_csc(wide, narrow, VALUES, num_items=np.int64(3)))


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        np.asfortranarray,
        lambda matrix: matrix.astype(bool),
        lambda matrix: matrix.astype(np.float32),
        lambda matrix: matrix.astype(object),
        scipy.sparse.csc_array,
        scipy.sparse.csr_matrix,
        scipy.sparse.coo_array,
        scipy.sparse.lil_matrix,
        scipy.sparse.dok_array,
        pd.DataFrame,
    ],
)
def test_any_matrix(convert):
    assert_is_the_example(Problem.from_matrix(convert(MATRIX), VALUES))


def test_stored_zeros_and_unsorted_indices_are_read_and_left_as_they_were():
    data, indices = [1, 0, 1, 1, 1, 1, 1, 1, 1, 0], [1, 2, 0, 2, 2, 0, 1, 2, 1, 0]
    matrix = scipy.sparse.csc_array((data, indices, [0, 3, 4, 7, 10]), shape=(3, 4))
    assert_is_the_example(Problem.from_matrix(matrix, VALUES))
    assert (matrix.data.tolist(), matrix.indices.tolist()) == (data, indices)


def test_a_data_frame_gives_its_labels():
    problem = Problem.from_matrix(pd.DataFrame(MATRIX, list("abc"), list(SETS)), COSTS)
    assert_is_the_example(problem)
    assert (problem.items, problem.names) == (("a", "b", "c"), tuple(SETS))


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0)])
def test_an_empty_matrix(shape):
    problem = Problem.from_matrix(np.zeros(shape))
    assert (problem.num_items, problem.num_sets) == shape


@pytest.mark.parametrize(
    "upper",
    [[1, None, 2], (1, np.inf, 2.0), {"b": None, "c": 2}, pd.Series({"c": 2, "b": np.inf})],
)
def test_limits_in_order_or_by_item(upper):
    for problem in (
        Problem(SETS, upper=upper, lower={"c": 0}),
        Problem.from_csc(INDPTR, INDICES, num_items=3, items=["a", "b", "c"], upper=upper, lower=0),
    ):
        assert problem._rules()["upper"].tolist() == [1, 2**63 - 1, 2]
        assert problem._limits_of(2) == (0, 2)


def test_limits_by_position_where_items_have_no_labels():
    problem = Problem.from_csc(INDPTR, INDICES, num_items=3, lower={1: 0})
    assert problem._rules()["lower"].tolist() == [1, 0, 1]


def test_input_is_copied_and_never_changed():
    arrays = np.array(INDPTR, np.int32), np.array(INDICES, np.int32), np.array(VALUES, float)
    lower = np.ones(3, np.int64)
    problem = Problem.from_csc(*arrays, num_items=3, lower=lower)
    assert [values.tolist() for values in arrays] == [INDPTR, INDICES, VALUES]
    for values in (*arrays, lower):
        values[:] = -1
    assert_is_the_example(problem)
    assert setpart.solve(problem).objective == 7


def test_a_problem_cannot_be_changed():
    problem = Problem(SETS, COSTS)
    for name in ("costs", "items", "names", "num_sets", "anything"):
        with pytest.raises(AttributeError):
            setattr(problem, name, None)
    with pytest.raises(ValueError, match="read-only"):
        problem.costs[0] = 0
    with pytest.raises(ValueError, match="WRITEABLE"):
        problem.costs.flags.writeable = True


def test_costs_outlive_their_problem():
    costs = Problem(SETS, COSTS).costs
    gc.collect()
    others = [Problem(SETS, [9] * 4) for _ in range(50)]
    assert costs.tolist() == VALUES != others[0].costs.tolist()


def test_check_gives_the_objective():
    problem = Problem(SETS, COSTS, offset=0.5)
    for selected in ([1, 0], (0, 1), {0, 1}, range(2), iter([0, 1]), np.array([0, 1], np.uint8)):
        assert problem.check(selected) == 7.5


@pytest.mark.parametrize(
    ("rules", "selected", "message"),
    [
        ({}, [0], "covers item 'c' 0 times, but must cover it exactly once"),
        ({}, [0, 3], "covers item 'b' twice, but must cover it exactly once"),
        ({"upper": None}, [], "item 'a' 0 times, but must cover it at least once"),
        ({"lower": 0}, [1, 3], "item 'c' twice, but must cover it at most once"),
        ({}, [2, 2], "names set 'long' twice"),
        ({}, [4], "position 4, but the problem has 4 sets"),
        ({}, [-1], "position -1"),
        ({"max_sets": 1}, [0, 1], "has 2 sets, but must have at most 1 set"),
        ({"min_sets": 2}, [2], "has 1 set, but must have at least 2 sets"),
        ({}, [True, True, False, False], "positions, not booleans"),
        ({}, ["long"], "whole number, not 'long'"),
        ({}, [1.5], "whole number, not 1.5"),
    ],
)
def test_check_and_start_name_the_broken_rule(rules, selected, message):
    problem = Problem(SETS, **rules)
    with pytest.raises(InputError, match=message):
        problem.check(selected)
    with pytest.raises(InputError, match=f"^start.*{message}"):
        setpart.solve(problem, start=selected)


def test_extended_keeps_the_rules_and_leaves_the_original():
    rules = {"min_sets": 1, "max_sets": 2, "maximize": True, "offset": 10}
    problem = Problem(SETS, COSTS, upper={"b": None}, **rules)
    larger = problem.extended({"solo": ["a"]}, {"solo": 50})
    assert_is_the_example(problem)
    assert larger.names == (*SETS, "solo")
    assert larger.items == problem.items
    assert rules.items() <= larger._rules().items()
    assert larger._limits_of(1) == problem._limits_of(1)
    result = setpart.solve(larger)
    assert (result.names, result.objective) == (["odd", "solo"], 61)


def test_extended_with_and_without_names():
    plain = Problem.from_csc(INDPTR, INDICES, VALUES, num_items=3)
    assert list(plain.extended([[0], np.array([2, 1])]).names) == [0, 1, 2, 3, 4, 5]
    assert plain.extended({"new": [0]}).names == (0, 1, 2, 3, "new")
    assert plain.extended([[0]]).costs.tolist() == [*VALUES, 1]
    assert Problem(SETS).extended([["a"]]).names == (*SETS, 4)
    assert_is_the_example(plain.extended([]))


@pytest.mark.parametrize(
    ("sets", "costs", "message"),
    [
        ({"new": ["z"]}, None, "set 'new' holds 'z', which is not one of the items"),
        ({"new": ["a", "a"]}, None, "set 'new' holds item 'a' twice"),
        ({"late": ["a"]}, None, "set name 'late' is given twice"),
        ({"new": ["a"]}, [np.nan], "cost of set 'new'"),
        ([["a"]], [1, 2], "2 costs for 1 set"),
    ],
)
def test_extended_refuses_bad_sets(sets, costs, message):
    with pytest.raises(InputError, match=message):
        Problem(SETS).extended(sets, costs)
