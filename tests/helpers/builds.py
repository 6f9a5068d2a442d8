"""Builds the native examples against the setpart that is being tested."""

import os
import shutil
import subprocess
import sys
import sysconfig

import pytest

from tests.helpers.processes import ROOT, environment

EXAMPLES = ROOT / "examples"

# Unoptimised, for quick builds. The Windows compiler does not read it.
CFLAGS = "-O0 -g0"


def tool(name):
    """A program from this environment, which need not be activated, or else from the PATH."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    return shutil.which(name, path=path) or pytest.skip(f"{name} is not installed")


def run(*command, cwd=None, **variables):
    """Returns what the command printed. It must succeed."""
    done = subprocess.run(
        command, capture_output=True, text=True, cwd=cwd, env=environment(**variables)
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def build_extension(name, folder, headers=None):
    """Builds an example in `folder`. `headers` are by name, and hide the installed ones."""
    shutil.copytree(EXAMPLES / name, folder, dirs_exist_ok=True)
    for header, text in (headers or {}).items():
        (folder / header).write_text(text, encoding="utf-8")
    if headers:
        script = folder / "setup.py"
        script.write_text(script.read_text().replace("setpart.get_include()", "'.'"))
    run(sys.executable, "setup.py", "build_ext", "--inplace", cwd=folder, CFLAGS=CFLAGS)
    return folder
