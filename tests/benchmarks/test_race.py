"""The benchmark harness, on tiny problems: it must time the right thing and catch wrong answers."""

import gzip
import math
import random
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from benchmarks import peers
from benchmarks.__main__ import main
from benchmarks.common import ours
from benchmarks.common.folder import Entry, read_index
from benchmarks.common.instance import Instance
from benchmarks.common.timing import MOST_RUNS, Answer, repeated
from benchmarks.race import mixed, report
from benchmarks.race.judge import Outcome, judge
from benchmarks.race.measure import measure, peers_to_run
from benchmarks.race.record import Measurement, Record, Settings

# The solutions are {0, 1} at 7 and {2} at 8.
FLIGHTS = Instance.partitioning(3, [[0, 1], [2], [0, 1, 2], [1, 2]], [4, 3, 8, 1])
FLIGHTS_ENTRY = Entry("flights", "crew-wide", 7, True, "highs", 0.5, lambda: FLIGHTS)


def tiny(seed):
    draw = random.Random(seed)
    sets = [[item] for item in range(5)]
    sets += [sorted(draw.sample(range(5), draw.randint(2, 3))) for _ in range(6)]
    return Instance.partitioning(5, sets, [round(draw.uniform(1, 9), 6) for _ in sets])


def with_every_rule(instance):
    return replace(
        instance,
        lower=np.array([1.0, 0, 2, 1, 0]),
        upper=np.array([1, 1, 3, np.inf, np.inf]),
        min_sets=2,
        max_sets=4,
        maximize=True,
    )


def optimum(instance):
    """By brute force, without the harness's own check."""
    sets, values = instance.sets(), []
    for size in range(instance.min_sets, (instance.max_sets or instance.num_sets) + 1):
        for chosen in combinations(range(instance.num_sets), size):
            covered = [item for j in chosen for item in sets[j]]
            limits = enumerate(zip(instance.lower, instance.upper, strict=True))
            if all(lower <= covered.count(item) <= upper for item, (lower, upper) in limits):
                values.append(sum(instance.costs[j] for j in chosen))
    return max(values) if instance.maximize else min(values)


def need(peer):
    if peers.version(peer) is None:
        pytest.skip(f"{peer} is not installed; see docs/benchmarks.md")


@pytest.fixture
def folder(tmp_path):
    rows = ["name,family,rule,items,sets,best,proved,peer,peer_seconds,file,start"]
    for seed, (family, rule, seconds, start) in enumerate(
        [
            ("crew-wide", "exact", "0.5", ""),
            ("routes", "exact", ">60", ""),
            ("cover", "cover", "2", ""),
            ("open", "exact", ">60", "singles.start"),
        ]
    ):
        instance = tiny(seed)
        lines = [f"{instance.num_items} {instance.num_sets}"]
        for cost, items in zip(instance.costs, instance.sets(), strict=True):
            lines.append(f"{cost} {len(items)}\n" + " ".join(str(item + 1) for item in items))
        (tmp_path / f"p{seed}.gz").write_bytes(gzip.compress("\n".join(lines).encode()))
        best = optimum(replace(instance, upper=np.full(5, np.inf)) if rule == "cover" else instance)
        rows.append(f"p{seed},{family},{rule},5,11,{best},yes,highs,{seconds},p{seed}.gz,{start}")
    (tmp_path / "singles.start").write_text("0 1 2 3 4")
    (tmp_path / "index.csv").write_text("\n".join(rows))
    return tmp_path


@pytest.mark.parametrize("solver", ["setpart", "cbc"])
@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (Answer("optimal", 1, [2]), "says 8.0 is optimal"),
        (Answer("optimal", 1, [0]), "covers item 2 0 times"),
        (Answer("stopped", 1, [0, 3]), "covers item 1 2 times"),
        (Answer("optimal", 1, [0, 1, 1]), "names a set twice"),
        (Answer("optimal", 1, [0, -3]), "does not exist"),
        (Answer("optimal", 1), "gives no solution"),
        (Answer("infeasible", 1), "says infeasible"),
        (Answer("stopped", 1, [2], objective=7), "says 7 of a solution that is worth 8"),
        (Answer("stopped", 1, [2], bound=7.5), "gives the bound 7.5"),
        (Answer("failed", 1, error="crash"), "failed: crash"),
    ],
)
def test_a_wrong_answer_in_any_run_is_caught_and_earns_no_time(solver, answer, fault):
    runs = [Answer("optimal", 0.5, [0, 1]), answer]
    outcome = judge(FLIGHTS_ENTRY, FLIGHTS, {solver: runs}, cap=60)[solver]
    assert fault in outcome.fault
    assert outcome.status != "optimal"
    assert outcome.seconds == 60


def test_right_answers_get_their_best_time_and_unfinished_ones_the_cap():
    answers = {
        "setpart": [Answer("optimal", seconds, [0, 1], 7, 7) for seconds in (3, 1, 2)],
        "cbc": [Answer("stopped", 1.2, [2])],
    }
    assert judge(FLIGHTS_ENTRY, FLIGHTS, answers, cap=60) == {
        "setpart": Outcome("optimal", 1, 7),
        "cbc": Outcome("stopped", 60, 8),
    }


def test_one_solver_can_refute_another_where_no_optimum_is_known():
    entry = replace(FLIGHTS_ENTRY, best=8, proved=False)
    answers = {"setpart": [Answer("optimal", 1, [2])], "cbc": [Answer("stopped", 1, [0, 1])]}
    outcomes = judge(entry, FLIGHTS, answers, cap=60)
    assert (outcomes["setpart"].status, outcomes["cbc"].fault) == ("wrong", "")


def test_the_check_knows_the_sense_and_the_limits_on_sets():
    entry, instance = replace(FLIGHTS_ENTRY, best=8), replace(FLIGHTS, maximize=True)
    answers = {"setpart": [Answer("optimal", 1, [0, 1])], "cbc": [Answer("optimal", 1, [2])]}
    outcomes = judge(entry, instance, answers, cap=60)
    assert (outcomes["setpart"].status, outcomes["cbc"].status) == ("wrong", "optimal")
    with pytest.raises(ValueError, match="has 2 sets"):
        replace(FLIGHTS, max_sets=1).objective([0, 1])
    with pytest.raises(ValueError, match="has 1 sets"):
        replace(FLIGHTS, min_sets=2).objective([2])


@pytest.mark.parametrize(
    ("answer", "runs"),
    [(Answer("optimal", 0.01), MOST_RUNS), (Answer("optimal", 5), 1), (Answer("stopped", 0.01), 1)],
)
def test_only_short_finished_runs_are_repeated(answer, runs):
    assert len(repeated(lambda: answer)) == runs


def test_reordering_moves_the_limits_and_the_start_with_their_items_and_sets():
    instance = replace(with_every_rule(tiny(1)), start=(0, 5))
    shuffled = instance.reordered(3)
    assert shuffled.sets() != instance.sets()
    assert optimum(shuffled) == pytest.approx(optimum(instance))
    assert shuffled.costs[list(shuffled.start)].tolist() == instance.costs[[0, 5]].tolist()


@pytest.mark.parametrize("solver", ["setpart", *peers.PEERS])
def test_each_solver_is_given_every_rule_and_a_start(solver):
    instance = with_every_rule(tiny(2))
    start = next(chosen for chosen in combinations(range(11), 3) if is_valid(instance, chosen))
    instance = replace(instance, start=start)
    if solver == "setpart":
        answers = ours.run(instance, 30)
    else:
        need(solver)
        answers = peers.run(solver, instance, 30)
    assert {(answer.status, answer.error) for answer in answers} == {("optimal", "")}
    assert instance.objective(answers[0].selected) == pytest.approx(optimum(instance), abs=1e-9)


def is_valid(instance, chosen):
    try:
        instance.objective(chosen)
    except ValueError:
        return False
    return True


def test_the_listed_peer_runs_first_and_alone_on_open_problems():
    entry = replace(FLIGHTS_ENTRY, peer="scip")
    everyone = peers_to_run(entry, Settings(peers="all"))
    assert everyone[0] == "scip"
    assert sorted(everyone) == sorted(peers.PEERS)
    assert peers_to_run(replace(entry, family="open"), Settings(peers="all")) == ["scip"]
    assert peers_to_run(entry, Settings(peers="listed")) == ["scip"]
    assert peers_to_run(entry, Settings(peers="none")) == []


def test_a_peer_that_is_run_replaces_its_listed_time():
    need("highs")
    problem = measure(FLIGHTS_ENTRY, Settings(peers="listed"))
    assert problem.outcomes["highs"] == Outcome("optimal", problem.peer_seconds, 7)


def test_a_quick_run_says_so_and_its_json_gives_the_same_report(folder, capsys):
    saved = folder / "results.json"
    comparisons = ["--kernels", "--threads", "2", "--max-sets", "--reorder", "1"]
    assert main([str(folder), "--quick", "--json", str(saved), *comparisons]) == 0
    printed = capsys.readouterr().out
    for words in ("Quick mode", "## Open", "## Kernels", "## Threads", "## A max_sets", "seed 1"):
        assert words in printed
    record = Record.load(saved)
    assert [problem.peer_seconds for problem in record.problems] == [0.5, 60, 2, 60]
    assert [problem.ours.objective for problem in record.problems] == pytest.approx(
        [entry.best for entry in read_index(folder)]
    )
    report.main([str(saved)])
    assert capsys.readouterr().out == printed


def test_filters_choose_the_problems(folder, capsys):
    main([str(folder), "--quick", "--family", "routes", "cover", "--name", "p[01]"])
    assert [line.split()[1] for line in capsys.readouterr().err.splitlines()] == ["p1:"]
    with pytest.raises(SystemExit):
        main([str(folder), "--quick", "--name", "absent"])
    assert "no problem matches" in capsys.readouterr().err


@pytest.mark.parametrize(("best", "fault"), [(0, "but 0.0 can be"), (99, "listed optimum 99")])
def test_a_disagreement_with_the_index_fails_the_run(folder, capsys, best, fault):
    index = folder / "index.csv"
    index.write_text(index.read_text().replace(f",{read_index(folder)[0].best},", f",{best},"))
    assert main([str(folder), "--quick"]) == 1
    assert fault in capsys.readouterr().out


def record_of(*timings):
    """A family of covering problems, from our status and seconds against a peer's one second."""
    problems = [
        Measurement("p", "cover", 1, 1, False, 1, "cbc", 1, 1, {"setpart": Outcome(*timing, 1)})
        for timing in timings
    ]
    return Record(Settings(), {}, problems)


@pytest.mark.parametrize(
    ("second", "cells"),
    [
        (("optimal", 0.25), ["2 of 2", "20x", "4x", "2x, met", "20x, met"]),
        (("optimal", 4), ["2 of 2", "5x", "0.25x", "2x, MISSED", "20x, MISSED"]),
        (("stopped", 1), ["1 of 2", "10x", "1x", "2x, MISSED", "20x, MISSED"]),
    ],
)
def test_a_family_needs_its_mean_and_every_problem_proved_and_no_loss(second, cells):
    lines = report.markdown(record_of(("optimal", 0.01), second)).splitlines()
    row = next(line for line in lines if line.startswith("| cover"))
    assert [cell.strip() for cell in row.split("|")[2:-1]] == cells


def test_the_chart_has_a_dot_for_each_problem_and_the_mean(tmp_path):
    pytest.importorskip("matplotlib")
    from benchmarks.race.chart import draw

    figure = draw(record_of(("optimal", 0.01), ("optimal", 0.25)))
    figure.savefig(tmp_path / "chart.svg")
    axes = figure.axes[0]
    assert [line.get_xdata()[0] for line in axes.lines[:2]] == [100, 4]
    assert [text.get_text() for text in axes.texts] == ["20x"]


def test_the_chart_joins_runs_that_compare_and_keeps_the_cap_of_each():
    pytest.importorskip("matplotlib")
    from benchmarks.race.chart import draw

    covers = record_of(("optimal", 0.01))
    models = [replace(record_of(("optimal", 0.5)).problems[0], family="loads")]
    axes = draw(covers, Record(Settings(cap=1), {}, models)).axes[0]
    assert [label.get_text() for label in axes.get_yticklabels()] == ["loads", "cover"]
    assert [line.get_marker() for line in axes.lines[:2]] == [">", "o"]
    with pytest.raises(ValueError, match="do not compare"):
        draw(covers, Record(Settings(peers="listed"), {}, models))
    with pytest.raises(ValueError, match="more than one run"):
        draw(covers, covers)


@pytest.mark.parametrize("variant", mixed.VARIANTS, ids=lambda variant: variant.base)
def test_a_mixed_variant_changes_the_rules_the_same_way_each_time(variant):
    base = Instance.partitioning(40, [[item] for item in range(40)], [1.5] * 40)
    (entry,) = mixed.derive([replace(FLIGHTS_ENTRY, name=variant.base, load=lambda: base)])

    def rules(instance):
        limits = (instance.lower.tolist(), instance.upper.tolist())
        return limits, instance.min_sets, instance.max_sets, instance.costs.tolist()

    assert rules(entry.load()) == rules(entry.load()) != rules(base)
    assert entry.load().sets() == base.sets()
    assert entry.peer in peers.PEERS
    assert 0 < entry.peer_seconds < math.inf
