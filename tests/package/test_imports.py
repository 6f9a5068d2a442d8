"""Imports in the Python package point one way, in the order of docs/architecture.md.

Those inside functions count, as do those that only a type checker or Cython follows.
"""

import ast
import graphlib
import importlib.util
import re
from pathlib import Path

import pytest

import setpart

PACKAGE = Path(setpart.__file__).parent

# From the bottom up. Those that share a line do not import each other. "" is the __init__.py.
LAYERS = [
    ["_base"],
    ["_results"],
    ["_cython"],
    ["core"],
    ["_dispatch"],
    ["_linear"],
    ["_formats"],
    ["_problem"],
    ["_solving"],
    ["_adapters"],
    ["cvxpy", "distributed", "plot", "pulp", "pyomo", "_testing"],
    [""],
    ["_cli"],
    ["__main__"],
]
FORMAT_LAYERS = [
    ["", "common"],
    ["benchmarks", "models", "tables"],
    ["detect", "solutions", "writers"],
]


def module_of(path):
    parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


FILES = [path for path in PACKAGE.rglob("*") if re.fullmatch(r"\.(py[ix]?|px[di])", path.suffix)]
MODULES = set(map(module_of, FILES))


def named_in(path):
    """What a file imports. Of `from a import b`, that is a.b if it is a module, and else a."""
    text = path.read_text(encoding="utf-8")
    if path.suffix not in (".py", ".pyi"):
        # A bare `setpart` in Cython is the C header's setpart.pxd.
        yield from re.findall(r"^\s*(?:from|c?import) (setpart\.[\w.]+)", text, re.MULTILINE)
        return
    folder = ".".join(path.parent.relative_to(PACKAGE.parent).parts)
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), folder)
            for alias in node.names:
                yield inner if (inner := f"{source}.{alias.name}") in MODULES else source


IMPORTS = {(module_of(path), name) for path in FILES for name in named_in(path) if name in MODULES}


def test_no_modules_import_each_other_in_a_circle():
    assert len(IMPORTS) > 200
    order = graphlib.TopologicalSorter()
    for importer, imported in IMPORTS:
        order.add(importer, imported)
    order.prepare()  # whose error lists the circle


@pytest.mark.parametrize(
    ("package", "layers"),
    [("setpart", LAYERS), ("setpart._formats", FORMAT_LAYERS)],
    ids=["package", "formats"],
)
def test_a_layer_imports_only_those_below_it(package, layers):
    heights = {part: height for height, layer in enumerate(layers) for part in layer}
    parts = {
        module: module.removeprefix(package)[1:].split(".")[0]
        for module in MODULES
        if f"{module}.".startswith(f"{package}.")
    }
    assert set(parts.values()) <= set(heights)
    upward = [
        f"{importer} imports {imported}"
        for importer, imported in sorted(IMPORTS)
        if importer in parts and imported in parts and parts[importer] != parts[imported]
        if heights[parts[imported]] >= heights[parts[importer]]
    ]
    assert upward == []
