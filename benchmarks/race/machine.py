"""Describes the hardware and software that a figure was measured on."""

import importlib.metadata
import os
import platform
import re
from collections.abc import Iterable
from pathlib import Path

from benchmarks import peers
from benchmarks.common import ours


def describe(peer_names: Iterable[str] = ()) -> dict[str, str]:
    description = {
        "Processor": f"{_processor()}, {os.cpu_count()} logical cores",
        "System": f"{platform.system()} {platform.machine()}, Python {platform.python_version()}",
        "setpart": f"{importlib.metadata.version('setpart')}, {ours.kernels_in_use()} kernels",
    }
    if versions := sorted({peers.version(name) or f"no {name}" for name in peer_names}):
        description["Peers"] = ", ".join(versions)
    return description


def _processor() -> str:
    details = Path("/proc/cpuinfo")
    if details.exists() and (found := re.search(r"model name\s*: (.+)", details.read_text())):
        return found[1]
    return platform.processor() or platform.machine()
