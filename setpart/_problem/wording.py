"""Says in the caller's own labels what the core reports by position."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.arrays import UNLIMITED
from .._base.errors import Code, InputError, counted, show
from .._base.labels import Labels, label_at
from .._results.result import number_text

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from .readable import Readable


def amount(number: float) -> str:
    return f"{int(number):,}" if abs(number) < 1e19 and number % 1 == 0 else f"{number:.12g}"


def times(number: float) -> str:
    return "once" if number == 1 else "twice" if number == 2 else f"{amount(number)} times"


def how_often(lower: int, upper: int) -> str:
    if lower == upper:
        return "0 times" if lower == 0 else f"exactly {times(lower)}"
    if upper == UNLIMITED:
        return f"at least {times(lower)}" if lower else "any number of times"
    return f"{lower:,} to {upper:,} times" if lower else f"at most {times(upper)}"


def use_range(least: float, most: float) -> str:
    """How often a set may be used. An end that is missing is infinite."""
    if least == most:
        return "0 times" if least == 0 else f"exactly {times(least)}"
    if most == math.inf:
        if least == -math.inf:
            return "any number of times, even below 0"
        return f"at least {times(least)}" if least else "any number of times"
    if least == -math.inf:
        return f"at most {times(most)}, even below 0"
    return f"{amount(least)} to {amount(most)} times" if least else f"at most {times(most)}"


def how_used(least: NDArray[Any], most: NDArray[Any], divisible: NDArray[Any]) -> str:
    """The rules of all the sets in a few words, or nothing if each is chosen once or not at all."""
    parts = []
    if (least != 0).any() or (most != 1).any():
        if (least == least[0]).all() and (most == most[0]).all():
            parts.append(f"each set used {use_range(least[0], most[0])}")
        else:
            parts.append("sets with their own uses")
    if divisible.any():
        parts.append(f"{'all' if divisible.all() else f'{divisible.sum():,}'} divisible")
    return ", ".join(parts)


def limit_range(lower: float | None, upper: float | None) -> str:
    if lower is None:
        return "any amount" if upper is None else f"at most {number_text(upper)}"
    if upper is None:
        return f"at least {number_text(lower)}"
    if lower == upper:
        return f"exactly {number_text(lower)}"
    return f"{number_text(lower)} to {number_text(upper)}"


def how_many_sets(least: int, most: int | None) -> str:
    if most is None:
        return f"at least {counted(least, 'set')}"
    if least == most:
        return f"exactly {counted(most, 'set')}"
    return f"{least:,} to {most:,} sets" if least else f"at most {counted(most, 'set')}"


def bad_problem(
    error: InputError, items: Labels | None, names: Labels | None, limits: Sequence[Any]
) -> InputError:
    """Rewords a refusal to create a problem."""
    if error._fault is None:
        return error
    code, position, item, _, limit, _ = error._fault
    if code == Code.WEIGHT and position >= 0 and limit in range(len(limits)):
        where = f"set {show(label_at(names, position))} in limit {show(limits[limit])}"
        return InputError(f"the weight of {where} must be finite, and at most 1e100 in size")
    if code == Code.LIMIT_ENDS and limit >= 0:
        return InputError(
            f"the ends of limit {show(limits[limit])} must satisfy lower <= upper, "
            "and each be None or a number of at most 1e100 in size"
        )
    if code == Code.USES_ENDS and position >= 0:
        return InputError(
            f"the uses of set {show(label_at(names, position))} must satisfy min_uses <= max_uses, "
            "and each be None or a number of at most 1e100 in size (they are 0 and 1 unless given)"
        )
    if code == Code.COST and position >= 0:
        name = show(label_at(names, position))
        return InputError(f"the cost of set {name} must be finite, and at most 1e100 in size")
    if code == Code.ITEM_REPEATED:
        name = show(label_at(names, position))
        return InputError(f"set {name} holds item {show(label_at(items, item))} twice")
    if code == Code.ITEM_RANGE and names is not None:
        return InputError(f"set {show(names[position])} holds item {item}, which does not exist")
    if code == Code.LIMITS and (item >= 0 or "of item" in str(error)):
        # One value for all items is the fault of none, so the first stands for them.
        label = show(label_at(items or None, max(item, 0)))
        return InputError(
            f"the limits of item {label} must satisfy 0 <= lower <= upper "
            "(each is 1 unless given, and upper=None is no limit)"
        )
    return error


def bad_selection(error: InputError, problem: Readable, subject: str) -> InputError:
    """Rewords a refusal of a selection, which the message calls `subject`."""
    if error._fault is None:
        return error
    code, position, item, _, limit, number = error._fault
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
        detail = f"has {amount(number)} set{'' if number == 1 else 's'}, but must have {allowed}"
    elif code == Code.USES:
        least, most = problem.min_uses[position], problem.max_uses[position]
        allowed = "a whole number of times" if least <= number <= most else use_range(least, most)
        allowed = "0 times or more" if number < least == 0 and most == math.inf else allowed
        name = show(problem.names[position])
        detail = f"uses set {name} {times(number)}, but must use it {allowed}"
    elif code == Code.TOTAL:
        name = list(problem.limits)[limit]
        allowed = limit_range(problem.limits[name].lower, problem.limits[name].upper)
        detail = f"gives limit {show(name)} a total of {number:.15g}, but it must be {allowed}"
    else:
        return error
    return InputError(f"{subject} {detail}")


def _most_uses_of_holders(problem: Readable, item: int) -> NDArray[np.float64]:
    starts, members, _ = problem._arrays()
    holders = np.searchsorted(starts, np.flatnonzero(members == item), side="right") - 1
    most = problem.max_uses[holders]
    return np.where(problem.divisible[holders], most, np.floor(most))


def is_short(problem: Readable, item: int) -> bool:
    """Whether the sets that hold an item cannot cover it often enough, even all together."""
    return bool(_most_uses_of_holders(problem, item).sum() < problem._limits_of(item)[0])


def shortage(problem: Readable, item: int) -> str:
    """Why an item that too few sets hold cannot be covered."""
    label, most = show(problem.items[item]), _most_uses_of_holders(problem, item)
    if len(most) == 0:
        return f"item {label} is in no set"
    needed = f"item {label} must be covered {times(problem._limits_of(item)[0])}"
    if (most == 1).all():
        return f"{needed} but is in only {counted(len(most), 'set')}"
    return f"{needed} but its sets may be used only {times(most.sum())}"


def no_whole_use(problem: Readable) -> str:
    """Why a problem has no solution even without its items and limits."""
    empty = ~problem.divisible & (np.ceil(problem.min_uses) > problem.max_uses)
    name = show(problem.names[int(np.argmax(empty))])
    return f"no whole number lies between the min_uses and max_uses of set {name}"
