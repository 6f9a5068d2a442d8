"""CBC, through its command line. By default it has one thread and a gap of 0."""

import contextlib
import os
import pty
import signal
import subprocess
import threading
import time
from pathlib import Path

from benchmarks.common.instance import Instance
from benchmarks.common.linear import Linear
from benchmarks.common.timing import Answer
from benchmarks.peers.clock import patience

# How the first line of the solution file begins.
_STATUSES = {
    "Optimal": "optimal",
    "Infeasible": "infeasible",
    "Integer infeasible": "infeasible",
    "Stopped": "stopped",
}
# Log lines between which CBC solves. It prints the second once it has undone its presolve.
_READ = "read with 0 errors"
_SOLVED = ("Result - ", "Problem is infeasible", "Pre-processing says infeasible")


def solve(instance: Instance | Linear, cap: float, *, model_file: Path) -> Answer:
    solution_file = model_file.with_suffix(".solution")
    solution_file.unlink(missing_ok=True)
    command = ["cbc", str(model_file), "-timeMode", "elapsed", "-seconds", str(cap)]
    if instance.start is not None:
        start_file = model_file.with_suffix(".start")
        start = set(instance.start)
        lines = (f"{j} x{j} {int(j in start)}\n" for j in range(instance.num_sets))
        start_file.write_text("".join(lines), encoding="ascii")
        command += ["-mipstart", str(start_file)]
    log = _timed_log([*command, "-solve", "-solution", str(solution_file)], patience(cap))

    began = next(when for when, line in log if _READ in line)
    ended = next((when for when, line in log if line.startswith(_SOLVED)), None)
    if ended is None:
        return Answer("stopped", cap)
    seconds = ended - began
    verdict, *rows = solution_file.read_text(encoding="ascii").splitlines()
    status = next(status for word, status in _STATUSES.items() if verdict.startswith(word))
    if status == "infeasible" and seconds >= cap:
        status = "stopped"  # what CBC means when time runs out in its preprocessing
    if not verdict.startswith(("Optimal", "Stopped on time - ")):
        return Answer(status, seconds)
    used = {int(name[1:]): float(value) for name, value in (row.split()[-3:-1] for row in rows)}
    if isinstance(instance, Linear):
        return Answer(status, seconds, values=[used.get(j, 0.0) for j in range(instance.num_sets)])
    return Answer(status, seconds, [j for j, value in used.items() if value > 0.5])


def _timed_log(command: list[str], limit: float) -> list[tuple[float, str]]:
    """Each line of output with the time at which it came, until the end or `limit` seconds.

    The times that CBC prints include reading, and are rounded to 10 ms, which is all that a small
    problem takes. On a terminal it writes each line at once, so the lines can be timed instead.
    """
    reader, writer = pty.openpty()
    log = []
    with (
        open(reader, encoding="ascii", errors="replace") as terminal,
        subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=writer) as process,
    ):
        os.close(writer)
        deadline = threading.Timer(limit, process.kill)
        with contextlib.suppress(OSError):  # how Linux ends a terminal's output
            for line in terminal:
                log.append((time.perf_counter(), line))
                if _READ in line:
                    deadline.start()
        deadline.cancel()
    if process.returncode not in (0, -signal.SIGKILL):
        raise RuntimeError(f"cbc ended with status {process.returncode}")
    return log
