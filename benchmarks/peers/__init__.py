"""Runs a general solver on an instance.

Each runs in a process of its own, as highspy and ortools bundle libraries that clash.
"""

import importlib.metadata
import pickle
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.common.instance import Instance
from benchmarks.common.linear import Linear
from benchmarks.common.timing import Answer

# Those that are most often the fastest come first, to cap the others early.
PEERS = ("cbc", "highs-no-presolve", "scip", "highs", "cpsat")

_PACKAGES = {
    "highs": "highspy",
    "highs-no-presolve": "highspy",
    "scip": "pyscipopt",
    "cpsat": "ortools",
}


def version(peer: str) -> str | None:
    """The peer's package and release, or None if it is not installed."""
    if peer == "cbc":
        if shutil.which("cbc") is None:
            return None
        banner = subprocess.run(["cbc", "-quit"], capture_output=True, text=True, check=True)
        found = re.search(r"Version: (\S+)", banner.stdout)
        return f"CBC {found[1] if found else 'of unknown version'}"
    try:
        return f"{_PACKAGES[peer]} {importlib.metadata.version(_PACKAGES[peer])}"
    except (KeyError, importlib.metadata.PackageNotFoundError):
        return None


def run(peer: str, instance: Instance | Linear, cap: float) -> list[Answer]:
    """The peer's answer from each of its runs, with `cap` seconds for each."""
    with tempfile.TemporaryDirectory(prefix="setpart-peer-") as name:
        folder = Path(name)
        (folder / "task").write_bytes(pickle.dumps((peer, instance, cap)))
        process = subprocess.run(
            [sys.executable, "-m", "benchmarks.peers", name],
            cwd=Path(__file__).parents[2],
            capture_output=True,
            text=True,
            check=False,
        )
        if process.returncode == -signal.SIGALRM:
            return [Answer("stopped", cap)]
        if process.returncode != 0:
            last_line = process.stderr.strip().rpartition("\n")[2]
            return [Answer("failed", cap, error=last_line or f"exit status {process.returncode}")]
        answers: list[Answer] = pickle.loads((folder / "answers").read_bytes())
        return answers
