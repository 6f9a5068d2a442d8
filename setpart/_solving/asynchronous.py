"""solve_async: a solve on a thread of its own, watched from the event loop.

The loop's default executor is left alone, since long solves would starve its other users.
"""

from __future__ import annotations

import asyncio
import contextlib
import threading
from typing import Unpack

from .._base.errors import InputError, show
from .._base.keywords import completed, shows
from .._base.protocols import Cancel
from .._problem.problem import Problem
from .._results.records import Progress
from .._results.result import Result
from .options import DEFAULTS, Options
from .solve import require_callable, solve

_Message = Progress | Result | BaseException


class _Stop:
    """Set when either the task or the caller's own `cancel` asks for a stop."""

    def __init__(self, cancel: Cancel | None) -> None:
        if cancel is not None and not callable(getattr(cancel, "is_set", None)):
            raise InputError(
                f"cancel must be like a threading.Event, with is_set(), not {show(cancel)}"
            )
        self.cancel = cancel
        self.requested = False

    def is_set(self) -> bool:
        return self.requested or (self.cancel is not None and self.cancel.is_set())


@shows(Options, DEFAULTS)
async def solve_async(problem: Problem, **options: Unpack[Options]) -> Result:
    """`solve`, without blocking the event loop. `progress` is called on the loop's thread.

    Cancelling the task stops the search and waits until it has stopped. The CancelledError then
    has a `result` attribute with the best so far.
    """
    chosen = completed(options, DEFAULTS, "solve_async")
    progress = chosen["progress"]
    if progress is not None:
        require_callable(progress)
    loop = asyncio.get_running_loop()
    messages: asyncio.Queue[_Message] = asyncio.Queue()
    stop = _Stop(chosen["cancel"])

    def post(message: _Message) -> None:
        try:
            loop.call_soon_threadsafe(messages.put_nowait, message)
        except RuntimeError:  # The loop was closed, so nobody is waiting.
            stop.requested = True

    def work() -> None:
        try:
            result = solve(problem, **chosen)
        except BaseException as error:
            post(error)
        else:
            post(result)

    chosen.update(progress=None if progress is None else post, cancel=stop)
    threading.Thread(target=work, name="setpart", daemon=True).start()
    try:
        while isinstance(message := await messages.get(), Progress):
            if progress is not None:
                progress(message)
    except BaseException as error:
        stop.requested = True
        if not isinstance(error, GeneratorExit):  # A coroutine that is being closed cannot wait.
            last = await _last_message(messages)
            if isinstance(error, asyncio.CancelledError) and isinstance(last, Result):
                # Not a subclass, which asyncio.timeout would fail to know as its own.
                error.result = last  # type: ignore[attr-defined]
        raise
    if isinstance(message, BaseException):
        raise message
    return message


async def _last_message(messages: asyncio.Queue[_Message]) -> Result | BaseException:
    """Waits out a search that was told to stop, so that a cap on running solves holds."""
    while True:
        with contextlib.suppress(asyncio.CancelledError):
            message = await messages.get()
            if not isinstance(message, Progress):
                return message
