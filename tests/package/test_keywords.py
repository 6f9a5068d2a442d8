"""The lists of keywords that several functions share behave as if each had spelled them out."""

import asyncio
import io
import pydoc
from concurrent.futures import Executor

import pytest

import setpart
from setpart._base import rules
from setpart._solving import options

PROBLEM = setpart.Problem([[1]])


@pytest.mark.parametrize(
    ("types", "defaults"), [(rules.Keywords, rules.DEFAULTS), (options.Options, options.DEFAULTS)]
)
def test_each_keyword_has_a_type_and_a_default(types, defaults):
    assert set(types.__annotations__) == set(defaults)


@pytest.mark.parametrize(
    ("function", "shown"),
    [
        (setpart.Problem, "max_sets: 'int | None' = None"),
        (setpart.Problem.from_csc, "max_sets: 'int | None' = None"),
        (setpart.Problem.from_matrix, "max_sets: 'int | None' = None"),
        (setpart.solve, "method: 'str' = 'auto'"),
        (setpart.solve_async, "method: 'str' = 'auto'"),
        (setpart.distributed.solve, "gap: 'float' = 0.0"),
    ],
)
def test_help_shows_types_and_defaults(function, shown):
    assert shown in pydoc.render_doc(function, renderer=pydoc.plaintext)


@pytest.mark.parametrize(
    ("call", "keyword"),
    [
        (lambda **given: setpart.Problem([[1]], **given), "uper"),
        (lambda **given: setpart.Problem.from_csc([0, 1], [0], num_items=1, **given), "names"),
        (lambda **given: setpart.Problem.from_matrix([[1]], **given), "names"),
        (lambda **given: setpart.read(io.StringIO(), **given), "names"),
        (lambda **given: setpart.solve(PROBLEM, **given), "switches"),
        (lambda **given: asyncio.run(setpart.solve_async(PROBLEM, **given)), "timeout"),
        (
            lambda **given: setpart.distributed.solve(PROBLEM, Executor(), workers=1, **given),
            "threads",
        ),
    ],
)
def test_any_other_keyword_is_refused_by_name(call, keyword):
    with pytest.raises(TypeError, match=f"got an unexpected keyword argument '{keyword}'"):
        call(**{keyword: None})
