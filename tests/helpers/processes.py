"""Runs code in a fresh interpreter, for what cannot be seen from inside the test's own."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import setpart

TESTS = Path(__file__).resolve().parents[1]
ROOT = TESTS.parent

# Only there to end a test that hangs.
PATIENCE = 120


def environment(**variables):
    """One in which a child finds the same setpart as this process, and the helpers."""
    paths = [str(Path(setpart.__file__).parent.parent), str(ROOT)]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths), **variables}


def run_python(code, cwd=TESTS, **variables):
    """Returns what the code printed. It must exit cleanly, with nothing on stderr."""
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)],
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        cwd=cwd,
        env=environment(**variables),
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout
