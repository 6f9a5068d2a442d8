"""What the caller asks of a table, and the account of what was made of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..._linear.draft import Draft
from ..common.source import FileError
from .headers import Columns

_LISTED = 12  # of the things left out, which a sheet of subtotals has by the hundred


@dataclass(frozen=True)
class Request:
    """The arguments of `read` that are about tables."""

    columns: Columns = field(default_factory=dict)
    sheet: str | None = None
    weights: Sequence[str] = ()  # the headers of the columns that limits are on
    optional: bool = False  # the caller says how often items are needed, so one may be in no set


@dataclass
class Account:
    """Doubts are kept, not raised, since a sheet that is passed over must draw no warning."""

    used: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def doubt(self, placed: FileError) -> None:
        """Keep a warning, which names its cell as an error does."""
        self.doubts.append(str(placed))

    def lines(self) -> list[str]:
        """Say what was understood."""
        lines = [f"Read {'; '.join(self.used)}."] if self.used else []
        if self.left_out:
            more = len(self.left_out) - _LISTED
            listed = self.left_out[:_LISTED] + [f"and {more:,} more"] * (more > 0)
            lines.append(f"Left out {'; '.join(listed)}.")
        return lines


@dataclass
class Understood:
    """A file's problem, with the account of it and the columns that limits asked for."""

    draft: Draft
    account: Account = field(default_factory=Account)
    weights: dict[str, list[float]] = field(default_factory=dict)


class NoSetsError(FileError):
    """The table is about something else, as most sheets of a workbook are."""
