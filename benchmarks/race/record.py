"""What a benchmark run measured, and its JSON form. Every table and chart is made from this."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Self

from benchmarks.race.judge import Outcome

MODEL_CAP = 30.0  # in place of Settings.cap, for a folder of models
# These are judged by the solution in hand at a time limit, and have no ratio.
UNPROVED_FAMILIES = ("open", "stubborn")


@dataclass(frozen=True)
class Settings:
    peers: str = "all"  # all, listed or none
    cap: float = 60.0
    reorder: int | None = None
    kernels: bool = False
    threads: int | None = None
    max_sets: bool = False

    @property
    def open_cap(self) -> float:
        """Our time on an open problem: 10 s to the peer's 60."""
        return self.cap / 6

    @property
    def stubborn_cap(self) -> float:
        """Our time on a stubborn model: 10 s where the others have 30."""
        return self.cap / 3


@dataclass(frozen=True)
class Measurement:
    name: str
    family: str
    items: int
    sets: int
    maximize: bool
    listed_best: float
    # The fastest peer, or the listed one if none finished or none was run.
    peer: str
    peer_seconds: float
    plain_pass_seconds: float
    # By solver: "setpart", the peers, and setpart again under each setting that is compared.
    outcomes: dict[str, Outcome]

    @property
    def ours(self) -> Outcome:
        return self.outcomes["setpart"]

    @property
    def ratio(self) -> float:
        return self.peer_seconds / self.ours.seconds


@dataclass(frozen=True)
class Record:
    settings: Settings
    machine: dict[str, str]
    problems: list[Measurement] = field(default_factory=list)

    def families(self) -> dict[str, list[Measurement]]:
        """The problems that have a ratio, which is all but the open and stubborn ones."""
        families: dict[str, list[Measurement]] = {}
        for problem in self.problems:
            if problem.family not in UNPROVED_FAMILIES:
                families.setdefault(problem.family, []).append(problem)
        return families

    def faults(self) -> list[str]:
        return [
            f"{problem.name}: {solver} {outcome.fault}"
            for problem in self.problems
            for solver, outcome in problem.outcomes.items()
            if outcome.fault
        ]

    def save(self, path: Path) -> None:
        """Replaces the file whole, so that an interrupted run leaves a readable one."""
        partial = path.with_name(path.name + ".partial")
        partial.write_text(json.dumps(asdict(self), indent=1) + "\n", encoding="utf-8")
        partial.replace(path)

    @classmethod
    def load(cls, path: Path) -> Self:
        content = json.loads(path.read_text(encoding="utf-8"))
        for problem in content["problems"]:
            problem["outcomes"] = {
                solver: Outcome(**outcome) for solver, outcome in problem["outcomes"].items()
            }
        problems = [Measurement(**problem) for problem in content["problems"]]
        return cls(Settings(**content["settings"]), content["machine"], problems)
