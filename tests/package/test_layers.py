"""Includes in the C core point one way, in the order of docs/architecture.md."""

import re
from pathlib import Path

CORE = Path(__file__).parents[2] / "csrc"

# Files directly in csrc/ are the layer "".
LAYERS = [
    "include",
    "base",
    "model",
    "bound",
    "lp",
    "cuts",
    "restate",
    "presolve",
    "search",
    "learning",
    "covering",
    "tree",
    "parallel",
    "heuristics",
    "root",
    "",
    "listing",
    "api",
]


def layer_of(path):
    return LAYERS.index(path.parts[0] if len(path.parts) > 1 else "")


def test_no_file_includes_a_higher_layer():
    files = [path.relative_to(CORE) for path in CORE.rglob("*.[ch]")]
    assert len(files) > 50
    upward = [
        f"{path} includes {name}"
        for path in files
        for name in re.findall(r'#include "(.+)"', (CORE / path).read_text(encoding="utf-8"))
        if (CORE / name).exists() and layer_of(Path(name)) > layer_of(path)
    ]
    assert upward == []
