"""What was compiled against a release goes on working with every later one.

released/abi*.h hold the interface of each release, and never change. abi.h is that of 0.1.
"""

import ctypes
import os
import re
import struct
import sys
import sysconfig
from pathlib import Path

import pytest

import setpart
from tests.helpers import headers
from tests.helpers.builds import run, tool
from tests.helpers.processes import TESTS, run_python

RELEASES = {
    path.name: headers.code_of(path.read_text(encoding="utf-8"))
    for path in sorted((TESTS / "released").glob("abi*.h"))
}
PRESENT = headers.installed()

MODULES = sorted(
    path for path in Path(setpart.__file__).parent.rglob("*") if path.suffix in (".so", ".pyd")
)


def test_this_release_has_left_its_interface():
    assert f"abi-{setpart.__version__}.h" in RELEASES


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("read", [headers.structs, headers.initialisers])
def test_structs_their_defaults_and_the_table_only_grow(read, release):
    released, present = read(RELEASES[release]), read(PRESENT)
    assert len(released) >= 5
    assert {name: present[name][: len(parts)] for name, parts in released.items()} == released


@pytest.mark.parametrize("release", RELEASES)
def test_constants_and_types_keep_their_meaning(release):
    released = headers.constants(RELEASES[release])
    assert released["SETPART_ABI_VERSION"] == "1"
    assert released.items() <= headers.constants(PRESENT).items()
    assert set() < headers.aliases(RELEASES[release]) <= headers.aliases(PRESENT)


def test_every_struct_starts_with_its_size():
    assert {fields[0] for fields in headers.structs(PRESENT).values()} == {"uint64_t size"}


def test_the_table_has_every_function():
    slots = [field for field in headers.structs(PRESENT)["setpart_api"] if "(*" in field]
    assert sorted(slots) == sorted(headers.functions(PRESENT))


def test_cython_is_given_every_name():
    declarations = (headers.INCLUDE / "setpart.pxd").read_text(encoding="utf-8")
    names = {*headers.constants(PRESENT), *headers.initialisers(PRESENT)}
    assert names <= set(re.findall(r"\w+", declarations))
    blocks = dict(re.findall(r"ctypedef struct (\w+):\n((?: {8}.*\n)+)", declarations))
    for name, fields in headers.structs(PRESENT).items():
        for field in fields:
            wanted = f"(*{headers.field_name(field)})" if "(*" in field else f" {field}\n"
            assert wanted in blocks[name]


@pytest.mark.skipif(os.name != "posix", reason="uses the flags of GCC and Clang")
@pytest.mark.parametrize(
    ("compiler", "language"), [("cc", "-xc -std=c11"), ("c++", "-xc++ -std=c++11")]
)
def test_the_headers_compile_with_no_warnings(compiler, language, tmp_path):
    uses = "".join(
        f"{name.removesuffix('_INIT').lower()} value{number} = {name};\n"
        for number, name in enumerate(headers.initialisers(PRESENT))
    )
    (tmp_path / "user.c").write_text(f"#include <setpart_capsule.h>\n{uses}")
    flags = f"{language} -fsyntax-only -Wall -Wextra -Wpedantic -Wconversion -Werror".split()
    if not sysconfig.get_config_var("Py_GIL_DISABLED"):
        flags.append("-DPy_LIMITED_API=0x030B0000")
    paths = ["-I", headers.INCLUDE, "-isystem", sysconfig.get_path("include")]
    assert run(tool(compiler), *flags, *paths, tmp_path / "user.c") == ""


@pytest.fixture(scope="module")
def table():
    """The capsule's slots as the header of 0.1 lays them out, by name."""
    signature = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    get_pointer = signature(("PyCapsule_GetPointer", ctypes.pythonapi))
    address = get_pointer(setpart.core._C_API, b"setpart.core._C_API")
    size, abi_version = struct.unpack("Qq", ctypes.string_at(address, 16))
    pointers = memoryview(ctypes.string_at(address, size))[16:].cast("P").tolist()
    assert (abi_version, ctypes.string_at(pointers[0]).decode()) == (1, setpart.__version__)
    assert all(pointers)
    names = map(headers.field_name, headers.structs(RELEASES["abi.h"])["setpart_api"][2:])
    return dict(zip(names, map(ctypes.CFUNCTYPE(ctypes.c_int32), pointers), strict=False))


def older(layout, *values):
    """A struct of these fields after its size, with bytes beyond it that are no valid value."""
    fields = struct.pack(f"Q{layout}", struct.calcsize(f"Q{layout}"), *values)
    return ctypes.create_string_buffer(fields + b"\xff" * 200, len(fields) + 200)


# Each field of setpart_options up to `method`, with a value.
OPTIONS = list(zip("dqqdPqqii", [60.0, 1000, 2**30, 0.0, 0, 0, 2, 1, 0], strict=True))


@pytest.mark.parametrize("num_fields", range(1, len(OPTIONS) + 1))
def test_nothing_beyond_a_shorter_struct_is_read_or_written(table, num_fields):
    starts, items = (ctypes.c_int32 * 4)(0, 1, 2, 4), (ctypes.c_int32 * 4)(0, 1, 0, 1)
    sets = (2, 3, 4, ctypes.addressof(starts), ctypes.addressof(items), 4, 4)
    data = older("qqqPPii" + "PPPqqqqdq", *sets, 0, 0, 0, 1, 1, 0, 3, 0.0, 0)
    layout, values = zip(*OPTIONS[:num_fields], strict=True)
    options, summary = older("".join(layout), *values), older("ddddqqqPPqi", *[0] * 11)
    problem, result = ctypes.c_void_p(), ctypes.c_void_p()

    assert table["problem_create"](data, ctypes.byref(problem), None) == 0
    assert table["solve"](problem, options, ctypes.byref(result), None) == 0
    assert table["result_summary"](result, summary, None) == 0
    table["result_free"](result)
    table["problem_free"](problem)

    _, objective, *_, num_solutions = struct.unpack_from("Qddddqq", summary)
    assert (objective, num_solutions) == (1, 2 if 2 in values else 1)
    assert summary.raw.endswith(b"\xff" * 200)


@pytest.mark.skipif(sys.platform != "linux", reason="reads ELF symbols")
def test_each_module_exports_only_its_init_function():
    assert MODULES
    for module in MODULES:
        symbols = run(tool("nm"), "--dynamic", "--defined-only", module).splitlines()
        assert [line.split()[-1] for line in symbols] == [f"PyInit_{module.name.split('.')[0]}"]


@pytest.mark.skipif(
    not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="needs free-threaded Python"
)
def test_no_module_turns_the_gil_back_on():
    top = Path(setpart.__file__).parent.parent
    names = [".".join(path.relative_to(top).parts).rsplit(".", 2)[0] for path in MODULES]
    assert run_python(f"import sys, {', '.join(names)}; print(sys._is_gil_enabled())") == "False\n"
