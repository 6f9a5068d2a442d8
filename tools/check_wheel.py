"""Builds the Linux wheel from the sdist, audits it, and tests it as a user would get it.

Each Python gets a clean environment outside the checkout. The tests are those that cibuildwheel
runs, read from its settings, and they come from the sdist.
"""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DIST = ROOT / "dist"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
SETTINGS = PROJECT["tool"]["cibuildwheel"]

MOST_BYTES = 1_500_000

# The oldest NumPy that is supported, on the one Python that needs it.
OLDEST_NUMPY = "numpy==1.26.*; python_version == '3.11'"

SOLVE = """
import sys, numpy, setpart
assert setpart.__file__.startswith(sys.prefix), setpart.__file__
result = setpart.solve(setpart.Problem([[1, 2], [3], [1, 2, 3]], [4, 3, 8]))
assert (result.status, result.objective) == ("optimal", 7), result
print(f"Python {sys.version.split()[0]}, NumPy {numpy.__version__}: {result.message}")
"""


def run(*command: str | Path, cwd: Path = ROOT, **variables: str) -> None:
    if subprocess.run(command, cwd=cwd, env={**os.environ, **variables}).returncode:
        raise SystemExit(f"failed: {shlex.join(map(str, command))}")


def build(scratch: Path) -> None:
    """Leaves the sdist in dist/, with the wheel that was built from it."""
    shutil.rmtree(DIST, ignore_errors=True)
    run(sys.executable, "-m", "build", "--quiet", "--outdir", scratch)
    (sdist,), (wheel,) = scratch.glob("*.tar.gz"), scratch.glob("*.whl")
    # auditwheel looks for patchelf on the PATH.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    run("auditwheel", "repair", "--wheel-dir", DIST, wheel, PATH=path)
    shutil.move(sdist, DIST)


def audit(wheel: Path) -> None:
    size = wheel.stat().st_size
    print(f"{wheel.name}: {size:,} bytes", flush=True)
    if size >= MOST_BYTES:
        raise SystemExit(f"the wheel must be under {MOST_BYTES:,} bytes")
    if not sysconfig.get_config_var("Py_GIL_DISABLED"):
        if "-cp311-abi3-" not in wheel.name:
            raise SystemExit("the wheel must be tagged cp311-abi3")
        run(sys.executable, "-m", "abi3audit", "--strict", "--summary", wheel)


def test(python: str, wheel: Path, scratch: Path, whole_suite: bool) -> None:
    run(python, "-m", "venv", scratch / "environment")
    programs = scratch / "environment" / "bin"
    install = programs / "pip", "install", "--quiet", "--no-compile", "--only-binary", ":all:"
    run(*install, wheel, OLDEST_NUMPY, CC="false")
    run(programs / "python", "-c", SOLVE, cwd=scratch)
    (scratch / "problem.txt").write_text("2 3\n3 2 1 2\n1 1 1\n1 1 2\n")
    run(programs / "setpart", "solve", "problem.txt", cwd=scratch)

    (sdist,) = DIST.glob("*.tar.gz")
    with tarfile.open(sdist) as archive:
        archive.extractall(scratch, filter="data")
    folder = scratch / "tests"
    folder.mkdir()
    for name in SETTINGS["test-sources"]:
        shutil.move(scratch / sdist.name.removesuffix(".tar.gz") / name, folder)
    run(*install, OLDEST_NUMPY, *([f"{wheel}[test]"] if whole_suite else SETTINGS["test-requires"]))
    command = ["pytest"] if whole_suite else shlex.split(SETTINGS["test-command"])
    run(programs / command[0], *command[1:], "--quiet", cwd=folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("pythons", nargs="*", default=[sys.executable], help="default: the one that runs this")
    add("--all", action="store_true", help="run the whole test suite")
    add("--no-build", action="store_true", help="use the sdist and the wheel in dist/")
    options = parser.parse_args()
    if not options.no_build:
        with tempfile.TemporaryDirectory() as scratch:
            build(Path(scratch))
    (wheel,) = DIST.glob("*.whl")
    audit(wheel)
    for python in options.pythons:
        with tempfile.TemporaryDirectory() as scratch:
            test(python, wheel, Path(scratch), options.all)


if __name__ == "__main__":
    main()
