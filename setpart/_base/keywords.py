"""Lets several functions share one list of keywords.

A list is a TypedDict, which editors and type checkers read through `**keywords: Unpack[...]`,
and a dict of defaults in the order that `help()` is to show.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])


def shows(types: type, defaults: Mapping[str, Any]) -> Callable[[_Function], _Function]:
    """Spell out a function's last parameter, `**keywords`, for `inspect.signature` and `help()`.

    The function is not wrapped, so a call costs no more.
    """
    shared = []
    for name, default in defaults.items():
        hint = types.__annotations__[name]
        text = getattr(hint, "__forward_arg__", hint)
        shared.append(
            inspect.Parameter(
                name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=text
            )
        )

    def decorate(function: _Function) -> _Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        function.__dict__["__signature__"] = signature.replace(parameters=[*own, *shared])
        return function

    return decorate


def completed(given: Mapping[str, Any], defaults: Mapping[str, Any], caller: str) -> dict[str, Any]:
    """A new dict with every keyword of a list. Any other is refused, as Python would refuse it."""
    keywords = {**defaults, **given}
    if len(keywords) > len(defaults):
        unknown = next(name for name in given if name not in defaults)
        raise TypeError(f"{caller}() got an unexpected keyword argument {unknown!r}")
    return keywords
