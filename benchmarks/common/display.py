"""How the benchmarks print numbers, tables and verdicts. The output is also valid Markdown."""

from collections.abc import Iterable, Sequence


def _three_digits(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    return f"{_three_digits(seconds)} s" if seconds >= 1 else f"{_three_digits(seconds * 1e3)} ms"


def times(ratio: float) -> str:
    return f"{_three_digits(ratio)}x"


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def at_least(what: str, ratio: float, target: float) -> str:
    return f"{what}: {times(ratio)} (target: at least {times(target)}, {verdict(ratio >= target)})"


def at_most(what: str, ratio: float, target: float) -> str:
    return f"{what}: {times(ratio)} (target: at most {times(target)}, {verdict(ratio <= target)})"


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    cells = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    return "\n".join(
        "| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |"
        for row in cells
    )
