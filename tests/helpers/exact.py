"""Brute force in exact arithmetic, and the checks that hold a result to it.

A number with few digits stands for its decimal spelling, as it was typed: 0.1 is a tenth.
"""

import functools
import itertools
import math
from fractions import Fraction

import numpy as np

from tests.helpers.weighted import whole_range

TOLERANCE = Fraction(1, 10**9)  # of the magnitudes of the terms, wherever exactness is not promised
ROUNDING = Fraction(1, 2**52)


@functools.cache
def typed(number):
    spelled = Fraction(repr(number))
    return spelled if spelled.denominator <= 1000 and abs(number) < 2**53 else Fraction(number)


def _in_units(numbers):
    """Whole numbers in proportion to these, and how many of their units make 1."""
    fractions = list(map(typed, numbers))
    scale = math.lcm(*(each.denominator for each in fractions))
    return np.array([int(each * scale) for each in fractions], object), scale


def _within(totals, lower, upper, scale=1):
    keep = np.ones(len(totals), bool)
    if lower is not None:
        keep &= totals >= math.ceil(typed(lower) * scale)
    if upper is not None:
        keep &= totals <= math.floor(typed(upper) * scale)
    return keep


def every_solution(case):
    """(objective, uses of every set) for each solution, best first."""
    choices = np.array(list(itertools.product(*(whole_range(*each) for each in case.uses))), int)
    for weights, lower, upper in case.counting_rows():
        choices = choices[_within(choices @ weights, lower, upper)]
    choices = choices.astype(object)
    for weights, lower, upper in case.limits:
        units, scale = _in_units(weights)
        choices = choices[_within(choices @ units, lower, upper, scale)]
    units, scale = _in_units(case.costs)
    ranked = sorted(zip(choices @ units, map(tuple, choices), strict=True), reverse=case.maximize)
    return [(Fraction(total, scale) + typed(case.offset), uses) for total, uses in ranked]


def dense(case, solution):
    """The uses of every set in a Result or a Solution."""
    uses = np.zeros(len(case.sets))
    uses[solution.selected] = solution.uses
    return uses


def as_start(uses):
    return {position: use for position, use in enumerate(uses) if use}


def _terms(weights, uses):
    return [typed(w) * Fraction(use) for w, use in zip(weights, uses, strict=True) if w and use]


def value_of(case, uses):
    """The exact objective, and the sum of its terms' magnitudes."""
    terms = [*_terms(case.costs, uses), typed(case.offset)]
    return sum(terms), sum(map(abs, terms))


def _is_exact(case, weights):
    """Whether sums of these are promised to be exact."""
    units, scale = _in_units(weights)
    reach = [max(map(abs, ends)) for ends in zip(*case.bounds(), strict=True)]
    held = [at for at, weight in enumerate(weights) if weight]
    is_whole = case.divisible.isdisjoint(held) and scale <= 1000
    return is_whole and sum(abs(units[at]) * reach[at] for at in held) < 2**53


def assert_valid(case, uses):
    lower, upper = case.bounds()
    assert np.all((lower <= uses) & (uses <= upper))
    assert np.all(uses[case.integer()] % 1 == 0)
    for weights, least, most in case.counting_rows() + case.limits:
        terms = _terms(weights, uses)
        leeway = 0 if _is_exact(case, weights) else TOLERANCE * sum(map(abs, terms))
        assert least is None or sum(terms) >= typed(least) - leeway
        assert most is None or sum(terms) <= typed(most) + leeway


def assert_solutions_are_valid(case, result):
    for solution in result.solutions:
        assert np.all(np.diff(solution.selected) > 0)
        assert np.all(solution.uses != 0)
        assert_valid(case, uses := dense(case, solution))
        value, magnitude = value_of(case, uses)
        assert abs(Fraction(solution.objective) - value) <= 2 * ROUNDING * magnitude
    if result.solutions:
        for (weights, *_), total in zip(case.limits, result.totals.values(), strict=True):
            terms = _terms(weights, dense(case, result))
            assert abs(Fraction(total) - sum(terms)) <= 2 * ROUNDING * sum(map(abs, terms))


def assert_sound(case, result, ranked):
    """What holds of any result, however the solve ended. `ranked` is from `every_solution`."""
    assert_solutions_are_valid(case, result)
    assert result.status not in ("unbounded", "feasible", "unknown")
    if not ranked:
        assert result.status != "optimal"
        return
    assert result.status != "infeasible"
    optimum, sign = ranked[0][0], -1 if case.maximize else 1
    if result.status == "optimal":
        value, magnitude = value_of(case, dense(case, result))
        if _is_exact(case, case.costs):
            assert (value, result.bound) == (optimum, result.objective)
            return
        assert abs(value - optimum) <= TOLERANCE * magnitude
    if result.bound is not None:
        # The bound is a float, so it is held to the float that is nearest the optimum.
        assert sign * result.bound <= sign * float(optimum)


def assert_proved(case, result, ranked):
    assert result.status == ("optimal" if ranked else "infeasible")
    assert_sound(case, result, ranked)
