"""Prints the path of a Python that PuLP 4 runs on, and installs one with micromamba if need be."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

OLDEST = (3, 12)
# A free-threaded Python cannot load the modules that `make build` made.
PROBE = f"""
import sys, sysconfig, ensurepip
sys.exit(sys.version_info < {OLDEST} or bool(sysconfig.get_config_var("Py_GIL_DISABLED")))
"""


def candidates(spare: Path) -> Iterator[str | Path]:
    yield sys.executable
    yield from filter(None, (shutil.which(f"python3.{minor}") for minor in range(OLDEST[1], 20)))
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    yield from sorted(pyenv.glob("versions/3.*/bin/python"))
    if shutil.which("micromamba"):
        create = ["micromamba", "create", "--yes", "--quiet", "--channel", "conda-forge"]
        subprocess.run([*create, "--prefix", str(spare), "python=3.13"], stdout=sys.stderr)
        yield from spare.glob("bin/python")


if __name__ == "__main__":
    for python in candidates(Path(sys.argv[1]).resolve()):
        if subprocess.run([python, "-c", PROBE], capture_output=True).returncode == 0:
            print(python)
            break
    else:
        raise SystemExit("PuLP 4 needs Python 3.12 or later: put one, or micromamba, on the PATH")
