"""The flow network and Algorithm 1, against a general min-cost flow solver."""

import math
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import setpart
from tests.helpers.generators import RULES, small_case
from tests.helpers.oracles import brute_force_optimum

# A multiple of every set's size, which makes unit costs the integers that networkx needs.
SCALE = 12


def min_cost_flow(case):
    """The value of the cheapest flow in a network built from the definition."""
    sign = -1 if case.maximize else 1
    graph = nx.DiGraph()
    graph.add_node("hub", demand=-sum(case.lower))  # The source and the sink in one.
    constant = 0
    for position, (members, cost) in enumerate(zip(case.sets, case.costs, strict=True)):
        if not members:
            constant += min(sign * cost, 0)
            continue
        unit_cost = sign * cost * SCALE // len(members)
        graph.add_edge("hub", ("set", position), capacity=len(members), weight=unit_cost)
        graph.add_edges_from(((("set", position), item) for item in members), capacity=1)
    for item, (lower, upper) in enumerate(zip(case.lower, case.upper, strict=True)):
        graph.add_node(item, demand=lower)
        graph.add_edge(item, "hub", capacity=len(case.sets) if upper is None else upper - lower)
    try:
        return sign * (nx.min_cost_flow_cost(graph) / SCALE + constant) + case.offset
    except nx.NetworkXUnfeasible:
        return sign * math.inf


@pytest.mark.parametrize("costs", ["integer", "negative", "tied"])
@pytest.mark.parametrize("rule", RULES)
def test_the_greedy_bound_is_the_min_cost_flow(rule, costs):
    for seed in range(25):
        case = small_case(seed, rule, costs)
        bound = setpart.network_bound(case.problem())
        assert bound.value == pytest.approx(min_cost_flow(case), abs=1e-9)


def test_the_flow_fills_every_item_at_the_cost_of_the_bound():
    for seed in range(40):
        case = replace(small_case(seed), maximize=False, offset=0)
        bound = setpart.network_bound(case.problem())
        if math.isinf(bound.value):
            continue
        sizes = np.array([len(members) for members in case.sets])
        assert np.all((bound.flow >= 0) & (bound.flow <= sizes))
        assert bound.flow.sum() == case.num_items
        assert bound.flow @ (case.costs / np.maximum(sizes, 1)) == pytest.approx(bound.value)


@pytest.mark.parametrize("rule", RULES)
def test_any_multipliers_give_a_true_bound(rule):
    rng = random.Random(rule)
    for seed in range(40):
        case = small_case(seed, rule, "negative")
        optimum = brute_force_optimum(case)
        if optimum is not None:
            multipliers = [rng.uniform(-8, 8) for _ in range(case.num_items)]
            value = setpart.network_bound(case.problem(), multipliers).value
            assert value >= optimum - 1e-9 if case.maximize else value <= optimum + 1e-9


def test_multipliers_reweight_the_costs():
    problem = setpart.Problem([["a", "b"], ["b", "c"], ["c"], ["a"]], [2, 2, 5, 5])
    assert setpart.network_bound(problem).value == 3
    assert setpart.network_bound(problem, [5, -3, 5]).value == 7
    assert setpart.network_bound(problem, {"c": 5, "a": 5, "b": -3}).value == 7


@pytest.mark.parametrize(
    ("multipliers", "message"),
    [
        ([1], "2 items, but 1 multipliers"),
        ([1, math.nan], "multiplier of item 'b'"),
        ({"z": 1}, "'z', which is not one of the items"),
        (["1", "2"], "must be a number"),
    ],
)
def test_bad_multipliers_are_refused(multipliers, message):
    with pytest.raises(setpart.InputError, match=message):
        setpart.network_bound(setpart.Problem([["a", "b"]]), multipliers)


def test_the_layout_of_the_network():
    network = setpart.flow_network(setpart.Problem([["a", "b"], ["b"]], [6, 2]))
    assert (network.source, network.sink) == (0, 5)
    arcs = zip(network.tails, network.heads, network.capacities, network.costs, strict=True)
    assert list(arcs) == [
        (0, 1, 2, 3), (0, 2, 1, 2),
        (1, 3, 1, 0), (1, 4, 1, 0), (2, 4, 1, 0),
        (3, 5, 1, 0), (4, 5, 1, 0),
    ]  # fmt: skip


def test_the_cheapest_flow_in_the_returned_network_is_the_bound():
    for seed in range(30):
        case = replace(small_case(seed), maximize=False, offset=0)
        problem = case.problem()
        network = setpart.flow_network(problem)
        graph = nx.DiGraph()
        graph.add_node(network.source, demand=-case.num_items)
        graph.add_node(network.sink, demand=case.num_items)
        for tail, head, capacity, cost in zip(
            network.tails, network.heads, network.capacities, network.costs, strict=True
        ):
            graph.add_edge(int(tail), int(head), capacity=int(capacity), weight=round(cost * SCALE))
        try:
            expected = nx.min_cost_flow_cost(graph) / SCALE
        except nx.NetworkXUnfeasible:
            expected = math.inf
        assert setpart.network_bound(problem).value == pytest.approx(expected)
