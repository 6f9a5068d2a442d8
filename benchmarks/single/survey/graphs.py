"""Shapes on graphs and grids: colouring, matching and puzzles."""

from itertools import combinations, pairwise, permutations, product

import numpy as np

from benchmarks.single.survey.sketch import Sketch, weighted


def colouring(s: Sketch) -> None:
    """The fewest of interchangeable colours."""
    x, used = s.variables(np.zeros((18, 6))), s.variables(np.ones(6))
    for row in x:
        s.exactly(row)
    for (a, b), colour in product(s.edges(18, 0.4), range(6)):
        s.at_most({x[a, colour]: 1, x[b, colour]: 1, used[colour]: -1}, 0)


def frequencies(s: Sketch) -> None:
    """Close transmitters keep two channels apart, and low channels are preferred."""
    x = s.variables(np.tile(np.arange(12), (28, 1)))
    for row in x:
        s.exactly(row)
    for close, channel in product(np.argwhere(np.triu(s.distances(28) < 21, 1)), range(11)):
        s.at_most(x[close, channel : channel + 2].ravel())


def room_mates(s: Sketch) -> None:
    """A perfect matching of least distance, in a graph with odd cycles."""
    distance = s.distances(120)
    near = np.argsort(distance, axis=1, kind="stable")[:, :9]
    edges = sorted({(min(a, b), max(a, b)) for a in range(120) for b in near[a] if a != b})
    for holders in s.columns(edges, s.variables([distance[edge] for edge in edges])).values():
        s.exactly(holders)


def three_way_assignment(s: Sketch) -> None:
    """Workers, tasks and rooms are matched in triples."""
    x = s.variables(s.numbers(1, 99, 10, 10, 10))
    for axis, at in product(range(3), range(10)):
        s.exactly(x.take(at, axis).ravel())


def kidney_exchange(s: Sketch) -> None:
    """Disjoint cycles of two or three donors, for the most transplants."""
    gives = s.random.rand(90, 90) < 0.09
    rings = [r for k in (2, 3) for r in permutations(range(90), k) if r[0] == min(r)]
    cycles = [r for r in rings if all(gives[arc] for arc in pairwise((*r, r[0])))]
    for holders in s.columns(cycles, s.variables([-len(cycle) for cycle in cycles])).values():
        s.at_most(holders)


def stable_admissions(s: Sketch) -> None:
    """The stable matching with the least sum of ranks, where ranks may tie."""
    theirs, ours = s.numbers(0, 9, 16, 16), s.numbers(0, 9, 16, 16)
    x = s.variables(theirs + ours)
    for row in (*x, *x.T):
        s.at_most(row)
    for a, b in product(range(16), repeat=2):
        s.at_least([*x[a, theirs[a] <= theirs[a, b]], *x[ours[:, b] <= ours[a, b], b]])


def vertex_cover(s: Sketch) -> None:
    """The fewest vertices that touch each edge of a sparse graph."""
    x = s.variables(np.ones(130))
    for edge in s.edges(130, 0.04):
        s.at_least(x[list(edge)])


def grid_guards(s: Sketch) -> None:
    """The fewest cells of a grid that are next to all the others."""
    x = s.variables(np.ones((9, 9)))
    for a, b in product(range(9), repeat=2):
        s.at_least([*x[max(a - 1, 0) : a + 2, b], *x[a, max(b - 1, 0) : b + 2]])


def max_cut(s: Sketch) -> None:
    """Two sides with the most weight between them, linearised edge by edge."""
    side = s.variables(np.zeros(22))
    for a, b in s.edges(22, 0.22):
        cut = s.variable(-s.number(1, 9))
        s.at_most({cut: 1, side[a]: -1, side[b]: -1}, 0)
        s.at_most([cut, side[a], side[b]], 2)


def clustering(s: Sketch) -> None:
    """Likes and dislikes of pairs, with the triangle rows that make groups of them."""
    x = {pair: s.variable(s.number(-9, 9)) for pair in combinations(range(14), 2)}
    for triple in combinations(range(14), 3):
        sides = [x[pair] for pair in combinations(triple, 2)]
        for apart in sides:
            s.at_most(weighted(sides, 1) | {apart: -1})


def sudoku(s: Sketch) -> None:
    """A grid with few clues, and no costs."""
    x = s.variables(np.zeros((9, 9, 9)))
    boxes = x.reshape(3, 3, 3, 3, 9).transpose(0, 2, 4, 1, 3)
    for view in (x, x.transpose(0, 2, 1), x.transpose(1, 2, 0), boxes):
        for row in view.reshape(-1, 9):
            s.exactly(row)
    for a, b in (divmod(cell, 9) for cell in s.some(81, 18)):
        s.exactly([x[a, b, (3 * a + a // 3 + b) % 9]])


def queens(s: Sketch) -> None:
    """Twelve queens on the cheapest squares."""
    x = s.variables(s.numbers(1, 50, 12, 12))
    for line in (*x, *x.T):
        s.exactly(line)
    for board, offset in product((x, x[::-1]), range(-10, 11)):
        s.at_most(board.diagonal(offset))


def tiling(s: Sketch) -> None:
    """The most bars of four cells on a floor with pillars."""
    floor = np.arange(196).reshape(14, 14)
    pillars = set(s.some(196, 8))
    bars = [line[at : at + 4].tolist() for line in (*floor, *floor.T) for at in range(11)]
    bars = [bar for bar in bars if pillars.isdisjoint(bar)]
    for holders in s.columns(bars, s.variables([-1] * len(bars))).values():
        s.at_most(holders)


def magic_square(s: Sketch) -> None:
    """The numbers 1 to 16, with equal sums and no costs."""
    x = s.variables(np.zeros((16, 16)))
    for row in (*x, *x.T):
        s.exactly(row)
    cells = np.arange(16).reshape(4, 4)
    for line in (*cells, *cells.T, cells.diagonal(), cells[::-1].diagonal()):
        s.exactly(weighted(x[line].ravel(), np.tile(np.arange(1, 17), 4)), 34)


def lights_out(s: Sketch) -> None:
    """The fewest presses that switch each light an odd number of times."""
    x = s.variables(np.ones((6, 6)))
    for a, b in product(range(6), repeat=2):
        near = {*x[max(a - 1, 0) : a + 2, b], *x[a, max(b - 1, 0) : b + 2]}
        s.exactly(weighted(sorted(near), 1) | {s.variable(0, 2): -2})


SHAPES = (
    colouring,
    frequencies,
    room_mates,
    three_way_assignment,
    kidney_exchange,
    stable_admissions,
    vertex_cover,
    grid_guards,
    max_cut,
    clustering,
    sudoku,
    queens,
    tiling,
    magic_square,
    lights_out,
)
