"""solve_async leaves the event loop free, and cancelling its task stops the search."""

import asyncio
import threading

import pytest

import setpart
from tests.helpers.generators import endless_problem

PROBLEM = setpart.Problem({"a": [1, 2], "b": [3], "c": [1, 2, 3]}, [4, 3, 8])


def test_it_takes_the_options_of_solve_and_reports_on_the_loop():
    threads = set()
    result = asyncio.run(
        setpart.solve_async(
            PROBLEM, num_solutions=2, progress=lambda _: threads.add(threading.get_ident())
        )
    )
    assert [solution.objective for solution in result.solutions] == [7, 8]
    assert threads == {threading.get_ident()}


@pytest.mark.parametrize("option", ["time_limit", "cancel", "progress"])
def test_bad_options_reach_the_caller(option):
    with pytest.raises(setpart.InputError, match=option):
        asyncio.run(setpart.solve_async(PROBLEM, **{option: -1}))


async def start_endless_solve(**options):
    running = asyncio.Event()
    task = asyncio.create_task(
        setpart.solve_async(
            endless_problem(), start=range(243), progress=lambda _: running.set(), **options
        )
    )
    await running.wait()
    return task


@pytest.mark.parametrize("times", [1, 20])
def test_cancelling_the_task_stops_the_search_and_keeps_the_best(times):
    async def scenario():
        task = await start_endless_solve()
        assert (await setpart.solve_async(PROBLEM)).objective == 7
        for _ in range(times):
            task.cancel()
            await asyncio.sleep(0)
        with pytest.raises(asyncio.CancelledError) as raised:
            await task
        return raised.value.result

    result = asyncio.run(scenario())
    assert result.status == "cancelled"
    assert endless_problem().check(result.selected) == result.objective


def test_asyncio_timeout_stops_the_search():
    async def scenario():
        async with asyncio.timeout(0.01):
            await setpart.solve_async(endless_problem())

    with pytest.raises(TimeoutError) as raised:
        asyncio.run(scenario())
    assert raised.value.__cause__.result.status == "cancelled"


def test_cancel_returns_a_result_and_is_never_set_by_setpart():
    async def scenario():
        cancel = threading.Event()
        first, second = [await start_endless_solve(cancel=cancel) for _ in range(2)]
        first.cancel()
        await asyncio.wait([first])
        assert not cancel.is_set()
        assert not second.done()
        cancel.set()
        return await second

    assert asyncio.run(scenario()).status == "cancelled"


def test_an_exception_in_progress_stops_the_search():
    with pytest.raises(ZeroDivisionError):
        asyncio.run(setpart.solve_async(endless_problem(), progress=lambda _: 1 / 0))
