from typing import Any

from numpy.typing import NDArray

SECTIONS: dict[str, str]

class Parser:
    line: int
    maximize: bool
    offset: float
    rows: list[tuple[str, int, float, float]]
    columns: dict[str, int]
    column_lines: list[int]
    binary: list[int]
    general: list[int]
    lower: dict[int, float]
    upper: dict[int, float]
    def __init__(self, data: bytes) -> None: ...
    def parse(self) -> list[NDArray[Any]]: ...
