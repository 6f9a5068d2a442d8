"""Find every way to tile a 3 x 20 board with the twelve pentominoes.

A set is one piece in one place. Its items are the piece and the five cells under it.
"""

from itertools import product

import setpart

Cell = tuple[int, int]

PIECES = {
    "F": ".## ##. .#.",
    "I": "#####",
    "L": "#### #...",
    "N": "###. ..##",
    "P": "### ##.",
    "T": "### .#. .#.",
    "U": "#.# ###",
    "V": "#.. #.. ###",
    "W": "#.. ##. .##",
    "X": ".#. ### .#.",
    "Y": "#### .#..",
    "Z": "##. .#. .##",
}


def orientations(drawing: str) -> list[tuple[Cell, ...]]:
    """The distinct shapes that turning and flipping give, each moved to the corner."""
    rows = drawing.split()
    cells = [(y, x) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark == "#"]
    shapes = set()
    for step in range(8):
        cells = [(x, y) if step == 4 else (x, -y) for y, x in cells]
        top, left = min(y for y, _ in cells), min(x for _, x in cells)
        shapes.add(tuple(sorted((y - top, x - left) for y, x in cells)))
    return sorted(shapes)


def tilings(height: int, width: int) -> list[list[str]]:
    """Each tiling, as rows of letters."""
    board = list(product(range(height), range(width)))
    places = [
        (piece, [(top + y, left + x) for y, x in shape])
        for piece, drawing in PIECES.items()
        for shape in orientations(drawing)
        for top, left in board
        if all(top + y < height and left + x < width for y, x in shape)
    ]
    problem = setpart.Problem([[piece, *cells] for piece, cells in places], items=[*PIECES, *board])
    pictures = []
    for solution in setpart.all_solutions(problem):
        piece_at = {cell: places[j][0] for j in solution.selected for cell in places[j][1]}
        pictures.append(["".join(piece_at[y, x] for x in range(width)) for y in range(height)])
    return pictures


if __name__ == "__main__":
    found = tilings(3, 20)
    for picture in found:
        print(*picture, sep="\n", end="\n\n")
    print(f"{len(found)} tilings, mirror images included")
