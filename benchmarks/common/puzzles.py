"""Classic exact cover puzzles, whose numbers of solutions are known."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from itertools import product

import setpart
from examples.tiling import PIECES, orientations


@dataclass(frozen=True)
class Puzzle:
    """Each of `needed` is covered exactly once, and each of `optional` at most once."""

    sets: list[list[Hashable]]
    needed: list[Hashable]
    optional: list[Hashable] = field(default_factory=list)

    def problem(self) -> setpart.Problem:
        return setpart.Problem(
            self.sets, items=[*self.needed, *self.optional], lower=dict.fromkeys(self.optional, 0)
        )


def queens(size: int) -> Puzzle:
    lines, diagonals = range(size), range(2 * size - 1)
    return Puzzle(
        [
            [("row", y), ("column", x), ("rising", y + x), ("falling", y - x + size - 1)]
            for y, x in product(lines, lines)
        ],
        list(product(("row", "column"), lines)),
        list(product(("rising", "falling"), diagonals)),
    )


def langford(count: int) -> Puzzle:
    """The numbers from 1 to `count` twice each in a row, with k others between the two k."""
    numbers, places = range(1, count + 1), range(2 * count)
    return Puzzle(
        [[-k, first, first + k + 1] for k in numbers for first in places[: -k - 1]],
        [*(-k for k in numbers), *places],
    )


def tiling(height: int, width: int, pieces: Mapping[str, str], *, once_each: bool) -> Puzzle:
    board = list(product(range(height), range(width)))
    return Puzzle(
        [
            [*([name] if once_each else []), *((top + y, left + x) for y, x in shape)]
            for name, drawing in pieces.items()
            for shape in orientations(drawing)
            for top, left in board
            if all(top + y < height and left + x < width for y, x in shape)
        ],
        [*(pieces if once_each else ()), *board],
    )


def dominoes(height: int, width: int) -> Puzzle:
    return tiling(height, width, {"domino": "##"}, once_each=False)


def t_tetrominoes(height: int, width: int) -> Puzzle:
    return tiling(height, width, {"T": "### .#."}, once_each=False)


def pentominoes(height: int, width: int) -> Puzzle:
    return tiling(height, width, PIECES, once_each=True)
