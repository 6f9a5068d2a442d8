"""Says in the caller's own labels what the core reports by position."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._base.arrays import UNLIMITED
from .._base.errors import Code, InputError, counted, show
from .._base.labels import Labels, label_at

if TYPE_CHECKING:
    from .view import ProblemView


def times(number: int) -> str:
    return {1: "once", 2: "twice"}.get(number, f"{number:,} times")


def how_often(lower: int, upper: int) -> str:
    if lower == upper:
        return "0 times" if lower == 0 else f"exactly {times(lower)}"
    if upper == UNLIMITED:
        return f"at least {times(lower)}" if lower else "any number of times"
    return f"{lower:,} to {upper:,} times" if lower else f"at most {times(upper)}"


def how_many_sets(least: int, most: int | None) -> str:
    if most is None:
        return f"at least {counted(least, 'set')}"
    if least == most:
        return f"exactly {counted(most, 'set')}"
    return f"{least:,} to {most:,} sets" if least else f"at most {counted(most, 'set')}"


def bad_problem(error: InputError, items: Labels | None, names: Labels | None) -> InputError:
    """Rewords a refusal to create a problem."""
    if error._fault is None:
        return error
    code, position, item, _ = error._fault
    if code == Code.COST and position >= 0:
        name = show(label_at(names, position))
        return InputError(f"the cost of set {name} must be finite, and at most 1e100 in size")
    if code == Code.ITEM_REPEATED:
        name = show(label_at(names, position))
        return InputError(f"set {name} holds item {show(label_at(items, item))} twice")
    if code == Code.ITEM_RANGE and names is not None:
        return InputError(f"set {show(names[position])} holds item {item}, which does not exist")
    if code == Code.LIMITS and item >= 0:
        return InputError(
            f"the limits of item {show(label_at(items, item))} must satisfy 0 <= lower <= upper "
            "(each is 1 unless given, and upper=None is no limit)"
        )
    return error


def bad_selection(error: InputError, problem: ProblemView, subject: str) -> InputError:
    """Rewords a refusal of a selection, which the message calls `subject`."""
    if error._fault is None:
        return error
    code, position, item, number = error._fault
    if code == Code.SET_RANGE:
        detail = (
            f"names position {position}, but the problem has {counted(problem.num_sets, 'set')}"
        )
    elif code == Code.SET_REPEATED:
        detail = f"names set {show(problem.names[position])} twice"
    elif code == Code.COVERAGE:
        detail = (
            f"covers item {show(problem.items[item])} {times(number)}, "
            f"but must cover it {how_often(*problem._limits_of(item))}"
        )
    elif code == Code.SET_COUNT:
        rules = problem._rules()
        allowed = how_many_sets(rules["min_sets"], rules["max_sets"])
        detail = f"has {counted(number, 'set')}, but must have {allowed}"
    else:
        return error
    return InputError(f"{subject} {detail}")


def shortage(problem: ProblemView, item: int) -> str:
    """Why an item that too few sets hold cannot be covered."""
    label = show(problem.items[item])
    holders = int((problem._arrays()[1] == item).sum())
    if holders == 0:
        return f"item {label} is in no set"
    needed = times(problem._limits_of(item)[0])
    return f"item {label} must be covered {needed} but is in only {counted(holders, 'set')}"
