"""setpart as a solver for Pyomo. Importing this adds the name "setpart" to both its factories."""

from __future__ import annotations

import datetime
import math
import time
from collections.abc import Sequence
from typing import Any

try:
    from pyomo.common.collections import ComponentMap
    from pyomo.common.config import Bool, ConfigValue
    from pyomo.common.timing import HierarchicalTimer
    from pyomo.contrib.solver.common import util as errors
    from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
    from pyomo.contrib.solver.common.config import BranchAndBoundConfig
    from pyomo.contrib.solver.common.factory import SolverFactory
    from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
    from pyomo.contrib.solver.common.solution_loader import SolutionLoader
    from pyomo.core.staleflag import StaleFlagManager
except ImportError as error:
    raise ImportError("setpart.pyomo needs Pyomo 6.11: pip install 'setpart[pyomo]'") from error

from . import core
from ._adapters.answers import Answer, Settings, answer
from ._adapters.pyomo_model import Extracted, extract
from ._base.errors import InputError, show
from ._linear.draft import Floats
from ._linear.model import MisfitError

__all__: list[str] = []

_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "gap_limit": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "node_limit": TerminationCondition.iterationLimit,
    "memory_limit": TerminationCondition.interrupted,
    "cancelled": TerminationCondition.interrupted,
}


class _RefusalError(InputError, errors.IncompatibleModelError):  # type: ignore[misc]
    """Caught both by those who expect setpart's errors and by those who expect Pyomo's."""


class _Loader(SolutionLoader):  # type: ignore[misc]
    """Holds an answer, so it stays valid whatever is solved later."""

    def __init__(self, block: Any, extracted: Extracted, found: Answer) -> None:
        self._pyomo_model, self._found = block, found
        self._variables, self._constraints = extracted.variables, extracted.constraints

    def get_number_of_solutions(self) -> int:
        return int(self._found.values is not None)

    def get_vars(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        return _mapped(self._variables, self._found.values, vars_to_load, errors.NoSolutionError)

    def get_reduced_costs(self, vars_to_load: Sequence[Any] | None = None) -> Any:
        costs = self._found.reduced_costs
        return _mapped(self._variables, costs, vars_to_load, errors.NoReducedCostsError)

    def get_duals(self, cons_to_load: Sequence[Any] | None = None) -> dict[Any, float]:
        duals = _mapped(self._constraints, self._found.duals, cons_to_load, errors.NoDualsError)
        return dict(duals.items())

    def load_import_suffixes(self) -> None:
        """A model with integers may declare them too. They are then left empty, as CBC does."""
        if self._found.duals is None:
            self._collect_and_clear_import_suffixes()
        else:
            super().load_import_suffixes()


def _mapped(
    parts: list[Any], values: Floats | None, wanted: Sequence[Any] | None, lack: type[Exception]
) -> Any:
    if values is None:
        raise lack
    every = ComponentMap(zip(parts, values.tolist(), strict=True))
    return every if wanted is None else ComponentMap((part, every[part]) for part in wanted)


class _Solver(SolverBase):  # type: ignore[misc]
    """Solves a linear model, with or without integers."""

    CONFIG = BranchAndBoundConfig()
    CONFIG.declare(
        "warmstart_discrete_vars",
        ConfigValue(False, Bool, "Start from the values that the integer variables have."),
    )

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in core._VERSION.split(".") if part.isdigit())

    def solve(self, model: Any, **keywords: Any) -> Any:
        config = self.config(value=keywords, preserve_implicit=True)
        timestamp, began = datetime.datetime.now(datetime.UTC), time.perf_counter()
        timer = config.timer or HierarchicalTimer()
        StaleFlagManager.mark_all_as_stale()
        timer.start("solve")
        try:
            extracted, found = _solved(model, config)
        finally:
            timer.stop("solve")
        results = self._results(model, extracted, found, config)
        for stream in config.tee:
            stream.write(results.solver_log)
        self._finish(results, found, config)
        results.timing_info.start_timestamp, results.timing_info.timer = timestamp, timer
        results.timing_info.wall_time = time.perf_counter() - began
        return results

    def _results(self, model: Any, extracted: Extracted, found: Answer, config: Any) -> Any:
        results = Results()
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config, results.solution_loader = config, _Loader(model, extracted, found)
        lines = filter(None, (found.unused_start, found.message))
        results.solver_log = "".join(f"setpart: {line}\n" for line in lines)
        results.termination_condition = _CONDITIONS.get(found.status, TerminationCondition.unknown)
        if found.status in ("optimal", "gap_limit"):
            results.solution_status = SolutionStatus.optimal
        elif found.values is not None:
            results.solution_status = SolutionStatus.feasible
        if extracted.has_objective:
            unproved = math.inf if extracted.model.maximize else -math.inf
            results.incumbent_objective = found.objective
            results.objective_bound = unproved if found.bound is None else found.bound
        results.timing_info.setpart_time, results.extra_info.nodes = found.seconds, found.nodes
        return results

    def _finish(self, results: Any, found: Answer, config: Any) -> None:
        """Load the solution, or raise what the configuration asks for."""
        is_optimal = results.solution_status == SolutionStatus.optimal
        if config.raise_exception_on_nonoptimal_result and not (is_optimal or found.interrupt):
            advice = errors.NoOptimalSolutionError.default_message
            raise errors.NoOptimalSolutionError(f"{advice} setpart: {found.message}")
        if config.load_solutions and found.values is not None:
            results.solution_loader.load_solution()
        if found.interrupt is not None:
            raise found.interrupt
        if config.load_solutions and found.values is None:
            self._lack_solution()

    def _lack_solution(self) -> None:
        raise errors.NoFeasibleSolutionError


class _LegacySolver(LegacySolverWrapper, _Solver):  # type: ignore[misc]
    """Behaves as CBC and GLPK do there: it takes `warmstart`, and no outcome is an exception."""

    def solve(self, model: Any, *arguments: Any, warmstart: bool = False, **keywords: Any) -> Any:
        self.config.warmstart_discrete_vars = warmstart
        time_limit = self.config.time_limit
        try:
            return super().solve(model, *arguments, **keywords)
        finally:
            self.config.time_limit = time_limit  # the wrapper would keep `timelimit` for good

    def warm_start_capable(self) -> bool:
        return True

    def _lack_solution(self) -> None:
        pass


def _solved(block: Any, config: Any) -> tuple[Extracted, Answer]:
    settings = Settings(
        config.time_limit, gap=config.rel_gap, abs_gap=config.abs_gap, threads=config.threads
    ).updated(config.solver_options.value())
    try:
        extracted = extract(block)
        start = extracted.values() if config.warmstart_discrete_vars else None
        return extracted, answer(extracted.model, settings, start)
    except MisfitError as error:
        parts = extracted.constraints if error.kind == "row" else extracted.variables
        raise _RefusalError(f"{error.kind} {show(parts[error.index].name)} {error.why}") from None
    except InputError as error:
        raise _RefusalError(str(error)) from None


SolverFactory.register("setpart", doc="The setpart solver")(_Solver, _LegacySolver)
