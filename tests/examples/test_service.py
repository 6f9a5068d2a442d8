"""The example service, served by uvicorn on a loopback port of the test's own."""

import json
import runpy
import socket
import threading
import time
from contextlib import closing
from http.client import HTTPConnection

import pytest
import uvicorn

from tests.helpers.generators import endless_sets
from tests.helpers.processes import PATIENCE, ROOT

SMALL = {"sets": {"a": [1, 2], "b": [3], "c": [1, 2, 3]}, "costs": [4, 3, 8]}
ENDLESS = {"sets": endless_sets(), "upper": None}
MOST_BYTES = 300_000


@pytest.fixture(scope="module")
def connect():
    service = runpy.run_path(str(ROOT / "examples" / "service.py"))
    # Requests may run for longer than the tests will wait, so only a cancel can free a slot.
    limits = service["Limits"](concurrent_solves=1, request_bytes=MOST_BYTES, seconds=2 * PATIENCE)
    server = uvicorn.Server(uvicorn.Config(service["create_app"](limits), log_level="error"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = listener.getsockname()
        thread = threading.Thread(target=server.run, args=[[listener]], daemon=True)
        thread.start()
        yield lambda: closing(HTTPConnection(*address, timeout=PATIENCE))
        server.should_exit = True
        thread.join(PATIENCE)


def ask(connect, path, body=None):
    with connect() as connection:
        payload = json.dumps(body).encode() if isinstance(body, dict) else body
        connection.request("GET" if body is None else "POST", path, payload)
        response = connection.getresponse()
        return response.status, json.load(response)


def wait_until(condition):
    give_up = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.01)


def is_solving():
    return any(thread.name == "setpart" for thread in threading.enumerate())


def test_a_problem_is_solved(connect):
    status, answer = ask(connect, "/solve", SMALL)
    assert status == 200
    assert (answer["status"], answer["names"], answer["objective"]) == ("optimal", ["a", "b"], 7)


def test_a_problem_may_have_limits_and_uses(connect):
    limits = {"hours": {"weights": {"a": 5, "c": 1}, "upper": 8}}
    body = SMALL | {"lower": 3, "upper": 3, "max_uses": None, "limits": limits}
    status, answer = ask(connect, "/solve", body)
    assert status == 200
    assert (answer["uses"], answer["totals"], answer["objective"]) == ([1, 1, 2], {"hours": 7}, 23)


def test_no_solution_is_an_answer_and_not_an_error(connect):
    status, answer = ask(connect, "/solve", SMALL | {"items": [1, 2, 3, 4]})
    assert (status, answer["status"]) == (200, "infeasible")
    assert "item 4 is in no set" in answer["message"]


def test_any_name_that_json_allows_comes_back(connect):
    assert ask(connect, "/solve", {"sets": {"é\ud800": [1]}})[1]["names"] == ["é\ud800"]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ({"sets": {"a": [1, 1]}}, "set 'a' holds item 1 twice"),
        ({"sets": [[1]], "costs": [float("nan")]}, "the cost of set 0 must be finite"),
        ({"sets": [[{}]]}, "not hashable"),
        ({"sets": [[1]], "cost": [1]}, "unexpected keyword argument 'cost'"),
        ({"sets": [[1]], "limits": {"h": {"weights": [1], "most": 1}}}, "argument 'most'"),
        ({"sets": [[1]], "limits": {"h": 3}}, "does not describe a problem"),
        ({}, "missing a required argument: 'sets'"),
        (b"[]", "must be a JSON object"),
        (b"{", "not valid JSON"),
        (b"\xff", "not valid JSON"),
        pytest.param(b"[" * 100_000, "not valid JSON", id="deeply nested"),
    ],
)
def test_bad_input_gets_a_422_with_the_cause(connect, body, message):
    status, answer = ask(connect, "/solve", body)
    assert status == 422
    assert message in answer["detail"]


@pytest.mark.parametrize("deadline", ["0", "nan", "1e9", "soon"])
def test_a_bad_deadline_gets_a_422(connect, deadline):
    assert ask(connect, f"/solve?deadline={deadline}", SMALL)[0] == 422


@pytest.mark.parametrize("send", [bytes, lambda body: iter([body])], ids=["whole", "chunked"])
def test_a_large_request_is_refused(connect, send):
    assert ask(connect, "/solve", send(b" " * (MOST_BYTES + 1)))[0] == 413


def test_the_deadline_ends_a_search(connect):
    status, answer = ask(connect, "/solve?deadline=1", ENDLESS)
    assert (status, answer["status"]) == (200, "time_limit")


def test_the_deadline_ends_a_stalled_upload(connect):
    with connect() as connection:
        connection.request("POST", "/solve?deadline=0.05", b"{", {"Content-Length": "100"})
        assert connection.getresponse().status == 408


def test_a_busy_service_refuses_and_a_client_that_leaves_frees_its_slot(connect):
    wait_until(lambda: not is_solving())
    with connect() as connection:
        connection.request("POST", "/solve", json.dumps(ENDLESS).encode())
        wait_until(is_solving)
        assert ask(connect, "/health") == (200, {"busy": 1})
        assert ask(connect, "/solve", SMALL)[0] == 503
    wait_until(lambda: not is_solving() and ask(connect, "/health")[1] == {"busy": 0})
    assert ask(connect, "/solve", SMALL)[0] == 200
