"""What a solve takes from the system, read in a fresh process, with and without a limit."""

import sys

import pytest

from tests.helpers.processes import run_python

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads memory from /proc")

MEGABYTE = 2**20

# What the allocator and Python keep besides, such as rounding to pages and the code that is run.
SLACK = 2 * MEGABYTE


def solve_and_measure(problem, **options):
    """The status, the objective, and by how many bytes the solve raised the process's peak."""
    status, objective, extra = run_python(f"""
        import pathlib, re
        from tests.helpers.generators import planted_case
        from setpart import _testing

        def read(field):
            status = pathlib.Path("/proc/self/status").read_text()
            return 1024 * int(re.search(field + r":\\s*(\\d+)", status)[1])

        problem = {problem}
        pathlib.Path("/proc/self/clear_refs").write_text("5")  # Forgets the peak so far.
        before = read("VmRSS")
        result = _testing.solve(problem, **{options!r})
        print(result.status, result.objective, read("VmHWM") - before)
    """).split()
    return status, objective, int(extra)


def test_a_limit_shrinks_the_caches_and_the_optimum_is_still_proved():
    problem, limit = "planted_case(0, 52, 1500, largest=7).problem()", 2 * MEGABYTE
    status, optimum, unlimited = solve_and_measure(problem)
    assert status == "optimal"
    assert unlimited > limit + SLACK
    status, objective, limited = solve_and_measure(problem, memory_limit=limit)
    assert (status, objective) == ("optimal", optimum)
    assert limited <= limit + SLACK


@pytest.mark.parametrize(("threads", "megabytes"), [(1, 2), (1, 4), (2, 4)])
def test_a_long_search_stays_within_its_limit(threads, megabytes):
    problem, limit = "planted_case(0, 120, 700, 'cover').problem()", megabytes * MEGABYTE
    options = {"memory_limit": limit, "node_limit": 2000, "threads": threads}
    status, objective, extra = solve_and_measure(problem, **options)
    assert status == "node_limit"
    assert objective != "None"
    assert extra <= limit + SLACK


def test_without_a_limit_the_stack_search_does_not_grow_with_its_nodes():
    # The LP tree has a cap of its own on open nodes, which the C tests reach.
    problem, nodes = "planted_case(0, 66, 1500, largest=7).problem()", 2_000_000
    techniques = {"force": ["stack_search"], "off": ["best_first", "cuts", "neighbourhoods"]}
    status, _, extra = solve_and_measure(problem, node_limit=nodes, **techniques)
    assert status == "node_limit"
    assert extra < 8 * nodes  # Less than a pointer each.
