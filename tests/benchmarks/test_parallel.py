"""The parallel benchmark runs to its verdicts, and its simulated cluster keeps time."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.common import generated
from benchmarks.common.folder import Entry
from benchmarks.common.instance import Instance
from benchmarks.single import parallel
from benchmarks.single.simulated import Overheads, SimulatedCluster
from setpart import distributed
from tests.helpers.generators import planted_case


def report(best):
    instance = Instance.partitioning(5, generated.TINY_SETS, generated.TINY_COSTS)
    entries = [
        Entry("tiny", family, best, True, "cbc", 1, lambda: instance)
        for family in ("crew-tall", "crew-wide")
    ]
    with ThreadPoolExecutor(2) as pool:
        return "\n".join(parallel.report(entries, pool, runs=1, long_seconds=0))


def test_each_target_gets_a_verdict_and_the_estimate_is_labelled():
    output = report(best=20)
    assert output.count("(target: ") == 3
    assert "An estimate, not a measurement" in output
    assert "1,024 workers" in output


def test_a_wrong_answer_is_not_timed():
    with pytest.raises(SystemExit, match="The optimum is 19"):
        report(best=19)


def test_the_simulated_scheduler_takes_tasks_in_turn():
    cluster = SimulatedCluster(16, Overheads(scheduling=3, latency=0))
    case = planted_case(1, num_items=120, num_sets=1500, rule="cover", largest=8)
    result = distributed._solve_with(case.problem(), cluster, 16, node_limit=300)
    assert result.status == "node_limit"
    assert cluster.now() >= 3 * len(cluster.task_bytes) > 0
