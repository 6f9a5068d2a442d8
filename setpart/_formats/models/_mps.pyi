from typing import Any

import numpy as np
from numpy.typing import NDArray

class Scanner:
    line: int
    section: str | None
    argument: str
    def __init__(self, data: bytes, form: str) -> None: ...
    def lines_left(self) -> int: ...
    def fields(self) -> list[str] | None: ...
    def columns(
        self, rows: dict[str, int]
    ) -> tuple[dict[str, int], list[int], NDArray[np.bool_], list[NDArray[Any]]]: ...
    def bounds(
        self,
        positions: dict[str, int],
        lines: list[int],
        lower: NDArray[np.float64],
        upper: NDArray[np.float64],
        integer: NDArray[np.uint8],
        bounded: NDArray[np.uint8],
    ) -> None: ...

def one_vector(first: str | None, name: str, section: str) -> str: ...
def number(word: str) -> float: ...
