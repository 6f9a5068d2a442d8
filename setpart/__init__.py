"""An exact solver for weighted set partitioning, covering and packing.

>>> import setpart
>>> problem = setpart.Problem({"a": [1, 2], "b": [3], "c": [1, 2, 3]}, costs=[4, 3, 8])
>>> setpart.solve(problem).names
['a', 'b']
"""

import importlib as _importlib
import sys as _sys
import typing as _typing

try:
    _importlib.import_module("setpart.core")
except ModuleNotFoundError as _error:
    if _error.name != "setpart.core":
        raise
    raise ImportError(
        f"setpart's compiled core is missing from {__path__[0]}. If that is a source checkout, "
        "run `make build` there and use .venv/bin/python, or run `pip install -e .`. If setpart "
        "is already installed, start Python from another directory."
    ) from None

from . import core
from ._base.errors import InputError
from ._problem.problem import Problem
from ._results.result import Interrupted, Result
from ._solving.solve import solve

__version__: str = core._VERSION

__all__ = [
    "InputError",
    "Interrupted",
    "Limit",
    "Problem",
    "Result",
    "all_solutions",
    "core",
    "count_solutions",
    "explain",
    "flow_network",
    "get_include",
    "milp",
    "network_bound",
    "read",
    "relax",
    "solve",
    "solve_async",
    "solve_by_pricing",
]

# These load on first use, which keeps the import quick and their dependencies optional.
_LAZY_FUNCTIONS = {
    "Limit": "._base.limits",
    "all_solutions": "._solving.listing",
    "count_solutions": "._solving.listing",
    "explain": "._solving.explain",
    "flow_network": "._solving.network",
    "get_include": "._base.include",
    "milp": "._adapters.milp",
    "network_bound": "._solving.network",
    "read": "._problem.reading",
    "relax": "._solving.relax",
    "solve_async": "._solving.asynchronous",
    "solve_by_pricing": "._solving.pricing.entry",
}
_LAZY_MODULES = ("cvxpy", "distributed", "plot", "pulp", "pyomo")

# Pickles find these classes here, so that their modules are free to move. They are not exported.
_PICKLED = {
    "Explanation": "._solving.explain",
    "Fault": "._base.errors",
    "FlowNetwork": "._solving.network",
    "NetworkBound": "._solving.network",
    "PricedResult": "._solving.pricing.record",
    "Progress": "._results.records",
    "Relaxation": "._solving.relax",
    "Solution": "._results.records",
    "Stats": "._results.records",
    "Status": "._results.result",
}
# Pickles of 0.1 look for them in modules of these names.
for _former in ("_errors", "_explain", "_network", "_records", "_relax", "_result"):
    _sys.modules[f"{__name__}.{_former}"] = _sys.modules[__name__]

if _typing.TYPE_CHECKING:
    from . import cvxpy as cvxpy
    from . import distributed as distributed
    from . import plot as plot
    from . import pulp as pulp
    from . import pyomo as pyomo
    from ._adapters.milp import milp
    from ._base.include import get_include
    from ._base.limits import Limit
    from ._problem.reading import read
    from ._solving.asynchronous import solve_async
    from ._solving.explain import explain
    from ._solving.listing import all_solutions, count_solutions
    from ._solving.network import flow_network, network_bound
    from ._solving.pricing.entry import solve_by_pricing
    from ._solving.relax import relax
else:

    def __getattr__(name: str) -> object:
        if name in _LAZY_MODULES:
            return _importlib.import_module(f".{name}", __name__)
        if name in _LAZY_FUNCTIONS:
            module = _importlib.import_module(_LAZY_FUNCTIONS[name], __name__)
            globals()[name] = getattr(module, name)
            return globals()[name]
        if name in _PICKLED:
            return getattr(_importlib.import_module(_PICKLED[name], __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        # Not the lazy modules: tools that fetch every name would need their dependencies.
        return sorted({*globals(), *_LAZY_FUNCTIONS})
