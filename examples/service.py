"""An HTTP service that solves set partitioning problems, and stays up under any request.

    pip install 'setpart[service]'
    python examples/service.py
    curl -d '{"sets": {"a": [1, 2], "b": [3]}}' 'http://127.0.0.1:8000/solve?deadline=2'

The body is a JSON object whose keys are the arguments of setpart.Problem. Each of its `limits` is
an object whose keys are the arguments of setpart.Limit.
"""

import asyncio
import inspect
import json
import math
import time
from dataclasses import dataclass
from typing import Annotated, Any

import uvicorn
from fastapi import FastAPI, HTTPException, Query, Request, Response
from fastapi.responses import JSONResponse
from starlette.requests import ClientDisconnect

import setpart

CLIENT_CLOSED_REQUEST = 499  # Seen only in the log, since nobody is left to receive it.


@dataclass(frozen=True)
class Limits:
    concurrent_solves: int = 2
    request_bytes: int = 10_000_000
    solve_bytes: int = 500_000_000
    seconds: float = 30.0


async def read_body(request: Request, most_bytes: int) -> bytearray:
    """Counts what arrives, because Content-Length may be absent."""
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > most_bytes:
            raise HTTPException(413, f"the request is larger than {most_bytes} bytes")
    return body


def parse(body: bytearray) -> setpart.Problem:
    try:
        arguments = json.loads(body)
    except (ValueError, RecursionError) as error:
        raise setpart.InputError(f"the body is not valid JSON: {error}") from None
    if not isinstance(arguments, dict):
        raise setpart.InputError("the body must be a JSON object")
    try:
        inspect.signature(setpart.Problem).bind(**arguments)
        if isinstance(limits := arguments.get("limits"), dict):
            arguments["limits"] = {name: setpart.Limit(**each) for name, each in limits.items()}
    except TypeError as error:
        raise setpart.InputError(f"the body does not describe a problem: {error}") from None
    return setpart.Problem(**arguments)


def as_json(result: setpart.Result) -> Response:
    fields = ("status", "message", "names", "totals", "objective", "bound")
    answer = {field: getattr(result, field) for field in fields}
    answer["uses"] = None if result.uses is None else result.uses.tolist()
    answer["gap"] = None if result.gap == math.inf else result.gap  # JSON has no infinity.
    # json.dumps escapes names that JSON allows and UTF-8 does not, such as a lone surrogate.
    return Response(json.dumps(answer), media_type="application/json")


async def solve_while_connected(
    request: Request, problem: setpart.Problem, **options: Any
) -> setpart.Result:
    """Once the body has been read, the only message left to receive is the disconnect."""
    solving = asyncio.create_task(setpart.solve_async(problem, **options))
    leaving = asyncio.ensure_future(request.receive())
    try:
        await asyncio.wait([solving, leaving], return_when=asyncio.FIRST_COMPLETED)
    finally:
        solving.cancel()
        leaving.cancel()
        await asyncio.wait([solving])  # The slot is free only once the search has stopped.
    if solving.cancelled():
        raise ClientDisconnect
    return solving.result()


def create_app(limits: Limits) -> FastAPI:
    app = FastAPI(title="setpart")
    app.state.busy = 0

    async def answer(request: Request, seconds: float) -> Response:
        ends_at = time.monotonic() + seconds
        try:
            async with asyncio.timeout(seconds):
                body = await read_body(request, limits.request_bytes)
        except TimeoutError:
            raise HTTPException(408, "the request did not arrive before its deadline") from None
        problem = await asyncio.to_thread(parse, body)
        left = max(ends_at - time.monotonic(), 0)
        return as_json(
            await solve_while_connected(
                request, problem, time_limit=left, memory_limit=limits.solve_bytes
            )
        )

    @app.post("/solve")
    async def solve(
        request: Request,
        deadline: Annotated[float, Query(gt=0, le=limits.seconds)] = limits.seconds,
    ) -> Response:
        """Solve the problem in the body, and give the best found within `deadline` seconds."""
        # Refusing, where a queue would wait, keeps both memory and latency bounded.
        if app.state.busy >= limits.concurrent_solves:
            raise HTTPException(503, "every solver is busy", headers={"Retry-After": "1"})
        app.state.busy += 1
        try:
            return await answer(request, deadline)
        except setpart.InputError as error:
            return JSONResponse({"detail": str(error)}, 422)
        except ClientDisconnect:
            return Response(status_code=CLIENT_CLOSED_REQUEST)
        finally:
            app.state.busy -= 1

    @app.get("/health")
    async def health() -> dict[str, int]:
        return {"busy": app.state.busy}

    return app


if __name__ == "__main__":
    uvicorn.run(create_app(Limits()), host="127.0.0.1", port=8000)
