"""Checks the cibuildwheel settings against its own schema, and that they select every wheel."""

import json
import subprocess
import sys
import tomllib
from importlib.resources import files
from itertools import product
from pathlib import Path

import jsonschema

PYTHONS = ("cp311", "cp312", "cp313", "cp314", "cp315", "cp314t", "cp315t")

# Each runner of the wheels workflow, and the platforms that it must build for.
RUNNERS = {
    ("linux", "x86_64"): ("manylinux_x86_64", "musllinux_x86_64"),
    ("linux", "aarch64"): ("manylinux_aarch64", "musllinux_aarch64"),
    ("macos", "x86_64"): ("macosx_x86_64",),
    ("macos", "arm64"): ("macosx_arm64",),
    ("windows", "AMD64"): ("win_amd64",),
}


def main() -> None:
    settings = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["tool"]
    schema = files("cibuildwheel") / "resources" / "cibuildwheel.schema.json"
    jsonschema.validate(settings["cibuildwheel"], json.loads(schema.read_text(encoding="utf-8")))
    for (system, processor), platforms in RUNNERS.items():
        command = [sys.executable, "-m", "cibuildwheel", "--print-build-identifiers"]
        command += ["--platform", system, "--archs", processor]
        selected = set(subprocess.check_output(command, text=True).split())
        if differences := selected ^ set(map("-".join, product(PYTHONS, platforms))):
            raise SystemExit(f"missing or unwanted builds: {', '.join(sorted(differences))}")
        print(f"{system} {processor}: {len(selected)} builds")


if __name__ == "__main__":
    main()
