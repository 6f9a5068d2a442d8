"""Lists and tables for a terminal or a notebook. Long lists are cut short."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Any

from .errors import show

MOST_SHOWN = 10


def abridged(labels: Any, spell: Callable[[Any], str] = show) -> str:
    text = ", ".join(map(spell, labels[:MOST_SHOWN]))
    hidden = len(labels) - MOST_SHOWN
    return f"{text} and {hidden:,} more" if hidden > 0 else text


def html_table(caption: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        inner = "".join(f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in cells)
        return f"<tr>{inner}</tr>"

    head = f"<thead>{row(header, 'th')}</thead>" if header else ""
    body = "".join(row(cells, "td") for cells in rows)
    return f"<div><p>{escape(caption)}</p><table>{head}<tbody>{body}</tbody></table></div>"
