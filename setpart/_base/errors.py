"""InputError, and the wording of refusals that more than one module needs."""

from __future__ import annotations

from enum import IntEnum
from typing import Any, NamedTuple

# A label is quoted in messages, which a service may log or send back. This keeps them short.
_LONGEST_LABEL = 80


class Code(IntEnum):
    """The error codes of setpart.h that can be reworded with labels."""

    COST = 5
    ITEM_RANGE = 6
    ITEM_REPEATED = 7
    LIMITS = 8
    SET_RANGE = 9
    SET_REPEATED = 10
    COVERAGE = 11
    SET_COUNT = 12
    WEIGHT = 14
    LIMIT_ENDS = 15
    USES_ENDS = 16
    USES = 17
    TOTAL = 18
    ENDLESS = 19


class Fault(NamedTuple):
    """What the core objected to, by position. A part that does not apply is -1."""

    code: int
    set: int
    item: int
    times: int
    limit: int = -1
    amount: float = 0.0


Fault.__module__ = "setpart"


class InputError(ValueError):
    """The input is not valid. The message names the set, item or limit, or the file and line."""

    __module__ = "setpart"
    _fault: Fault | None = None


def refusal(message: str, *fault: Any) -> InputError:
    """An error of the core, with the positions that let a Problem say it by label."""
    error = InputError(message)
    error._fault = Fault(*fault)
    return error


def show(value: object) -> str:
    """A label or a value as a message quotes it."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print an integer of thousands of digits.
        return "a huge number"
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 3] + "..."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def wrong_cost_count(num_costs: int, num_sets: int, num_items: int) -> str:
    message = f"got {counted(num_costs, 'cost')} for {counted(num_sets, 'set')}"
    if num_costs == num_items:
        message += "; that is one per item, so the matrix may be transposed (sets are its columns)"
    return message
