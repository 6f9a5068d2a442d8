"""An exact solver for weighted set partitioning, covering and packing.

>>> import setpart
>>> problem = setpart.Problem({"a": [1, 2], "b": [3], "c": [1, 2, 3]}, costs=[4, 3, 8])
>>> setpart.solve(problem).names
['a', 'b']
"""

import importlib as _importlib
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
from ._errors import InputError
from ._include import get_include
from ._problem import Problem
from ._result import Interrupted, Result
from ._solve import solve

__version__: str = core._VERSION

__all__ = [
    "InputError",
    "Interrupted",
    "Problem",
    "Result",
    "core",
    "explain",
    "flow_network",
    "get_include",
    "milp",
    "network_bound",
    "read",
    "relax",
    "solve",
    "solve_async",
]

# These load on first use, which keeps the import quick and their dependencies optional.
_LAZY_FUNCTIONS = {
    "explain": "._explain",
    "flow_network": "._network",
    "milp": "._milp",
    "network_bound": "._network",
    "read": "._formats",
    "relax": "._relax",
    "solve_async": "._async",
}
_LAZY_MODULES = ("distributed", "plot", "pulp")

if _typing.TYPE_CHECKING:
    from . import distributed as distributed
    from . import plot as plot
    from . import pulp as pulp
    from ._async import solve_async
    from ._explain import explain
    from ._formats import read
    from ._milp import milp
    from ._network import flow_network, network_bound
    from ._relax import relax
else:

    def __getattr__(name: str) -> object:
        if name in _LAZY_MODULES:
            return _importlib.import_module(f".{name}", __name__)
        if name in _LAZY_FUNCTIONS:
            module = _importlib.import_module(_LAZY_FUNCTIONS[name], __name__)
            globals()[name] = getattr(module, name)
            return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        # Not the lazy modules: tools that fetch every name would need their dependencies.
        return sorted({*globals(), *_LAZY_FUNCTIONS})
