"""What importing setpart exposes, costs and says."""

import inspect
import shutil
import subprocess
import sys
import types
from pathlib import Path

import pytest

import setpart
from tests.helpers.processes import run_python


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_the_public_names():
    functions = {"solve", "solve_async", "relax", "explain", "network_bound", "flow_network"}
    functions |= {"all_solutions", "count_solutions", "solve_by_pricing"}
    classes = {"Problem", "Limit", "Result", "InputError", "Interrupted"}
    assert set(setpart.__all__) == functions | classes | {"read", "milp", "core", "get_include"}
    assert public(setpart) - {"cvxpy", "distributed", "plot", "pulp", "pyomo"} == set(
        setpart.__all__
    )
    assert public(setpart.core) == {"solve", "network_bound"}
    assert public(setpart.Problem) == {
        *("from_csc", "from_matrix", "write", "extended", "replace", "check"),
        *("num_items", "num_sets", "items", "names", "costs", "sets"),
        *("lower", "upper", "min_sets", "max_sets", "maximize", "offset"),
        *("min_uses", "max_uses", "divisible", "limits"),
    }
    assert public(setpart.Result) == {
        *("status", "selected", "names", "objective", "bound", "gap"),
        *("solutions", "message", "stats", "uses", "totals", "covering"),
    }
    assert public(setpart.Limit) == {"weights", "lower", "upper"}


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([each.replace(annotation=each.empty) for each in parameters]))


RULES = "items=None, lower=1, upper=1, min_sets=0, max_sets=None, maximize=False, offset=0"
EXTRAS = "min_uses=0, max_uses=1, divisible=False, limits=None"
OPTIONS = (
    "time_limit=None, node_limit=None, memory_limit=None, gap=0.0, start=None, num_solutions=1, "
    "threads=1, method='auto', progress=None, cancel=None"
)


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (setpart.Problem, f"(sets, costs=None, *, {RULES}, {EXTRAS})"),
        (
            setpart.Problem.from_csc,
            f"(indptr, indices, costs=None, *, num_items, {RULES}, {EXTRAS})",
        ),
        (setpart.Problem.from_matrix, f"(matrix, costs=None, *, {RULES}, {EXTRAS})"),
        (setpart.Problem.extended, "(self, sets, costs=None, *, weights=None, **keywords)"),
        (setpart.Problem.replace, "(self, **keywords)"),
        (setpart.Limit, "(weights, *, lower=None, upper=None)"),
        (setpart.Problem.check, "(self, selected, uses=None)"),
        (setpart.solve, f"(problem, *, {OPTIONS})"),
        (setpart.solve_async, f"(problem, *, {OPTIONS})"),
        (setpart.relax, "(problem, *, start=None, time_limit=None)"),
        (setpart.explain, "(problem, *, time_limit=None)"),
        (setpart.network_bound, "(problem, multipliers=None)"),
        (setpart.flow_network, "(problem)"),
        (setpart.get_include, "()"),
        (setpart.Problem.write, "(self, target, *, format=None)"),
        (setpart.read, "(source, *, format=None, columns=None, sheet=None, **keywords)"),
        (setpart.milp, "(c, *, integrality=None, bounds=None, constraints=None, options=None)"),
        (
            setpart.core.solve,
            f"(indptr, indices, costs=None, *, num_items, {RULES.removeprefix('items=None, ')}, "
            "time_limit=None, node_limit=None, memory_limit=None, gap=0.0, start=None, threads=1, "
            "method='auto', cancel=None)",
        ),
        (
            setpart.core.network_bound,
            "(indptr, indices, costs=None, multipliers=None, *, num_items, lower=1, upper=1, "
            "maximize=False, offset=0)",
        ),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_the_signatures(function, expected):
    assert signature(function) == expected


def test_the_names_and_signatures_of_plot():
    pytest.importorskip("matplotlib")
    assert {name: signature(getattr(setpart.plot, name)) for name in setpart.plot.__all__} == {
        "progress": "(result, *, ax=None)",
        "solution": "(problem, result, *, ax=None)",
    }


def test_the_names_and_signatures_of_distributed():
    assert setpart.distributed.__all__ == ["solve"]
    assert signature(setpart.distributed.solve) == (
        "(problem, executor, *, workers, time_limit=None, node_limit=None, memory_limit=None, "
        "gap=0.0, start=None, num_solutions=1, progress=None, cancel=None)"
    )


def test_the_names_and_signatures_of_pulp():
    pytest.importorskip("pulp")
    assert setpart.pulp.__all__ == ["Solver"]
    assert signature(setpart.pulp.Solver) == (
        "(mip=True, msg=True, timeLimit=None, gapRel=None, gapAbs=None, *, warmStart=False, "
        "threads=None, maxNodes=None, logPath=None, **others)"
    )


def test_the_names_of_pyomo_and_cvxpy():
    pytest.importorskip("pyomo")
    pytest.importorskip("cvxpy")
    assert (setpart.pyomo.__all__, setpart.cvxpy.__all__) == ([], ["Solver"])


def test_importing_and_solving_load_nothing_heavy():
    loaded = run_python("""
        import sys, numpy
        before = set(sys.modules)
        import setpart
        setpart.solve(setpart.Problem([[1]]))
        print(*set(sys.modules) - before)
    """).split()
    heavy = {"asyncio", "logging", "matplotlib", "multiprocessing", "pandas", "pulp", "scipy"}
    lazy = {"setpart._formats", "setpart._adapters", "setpart.plot", "setpart.pulp", "dataclasses"}
    assert "setpart.core" in loaded
    assert not (heavy | lazy).intersection(loaded)


def test_lazy_names_load_on_first_use():
    assert callable(setpart.read)
    assert callable(setpart.milp)
    with pytest.raises(AttributeError, match="no attribute 'slove'"):
        _ = setpart.slove
    pytest.importorskip("matplotlib")
    assert isinstance(setpart.plot, types.ModuleType)


def test_an_unbuilt_checkout_says_what_to_do(tmp_path):
    unbuilt = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(Path(setpart.__file__).parent, tmp_path / "setpart", ignore=unbuilt)
    # -S leaves out site-packages, where an editable install would supply the missing core.
    done = subprocess.run(
        [sys.executable, "-S", "-c", "import setpart"], cwd=tmp_path, capture_output=True, text=True
    )
    assert "ImportError: setpart's compiled core is missing" in done.stderr
    assert "make build" in done.stderr
