"""The example with no Python in it, through each way of finding the library."""

import os
import shlex
import subprocess

import pytest

from tests.helpers.builds import CFLAGS, EXAMPLES, run, tool
from tests.helpers.processes import ROOT

PLAN = "optimal, at a cost of 7: early late\n"


def build_and_run(folder, *definitions):
    cmake = tool("cmake")
    # CMAKE_RUNTIME_OUTPUT_DIRECTORY_DEBUG puts the program in one place under every generator.
    settings = ["-DCMAKE_BUILD_TYPE=Debug", f"-DCMAKE_RUNTIME_OUTPUT_DIRECTORY_DEBUG={folder}"]
    run(cmake, "-S", EXAMPLES / "c_program", "-B", folder, *settings, *definitions)
    run(cmake, "--build", folder, "--config", "Debug", "--parallel", "2")
    return run(folder / "shifts")


@pytest.fixture(scope="module")
def vendored(tmp_path_factory):
    """The one build of the library: its folder, and what its program printed."""
    folder = tmp_path_factory.mktemp("vendored")
    source = f"-DSETPART_SOURCE={ROOT / 'csrc'}"
    return folder, build_and_run(folder, source, "-DSETPART_INSTALL=ON")


@pytest.fixture(scope="module")
def prefix(vendored, tmp_path_factory):
    """Where the library was installed, and then moved to."""
    folder = tmp_path_factory.mktemp("installed")
    run(tool("cmake"), "--install", vendored[0], "--config", "Debug", "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def test_add_subdirectory(vendored):
    assert vendored[1] == PLAN


def test_find_package(prefix, tmp_path):
    assert build_and_run(tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}") == PLAN


@pytest.mark.skipif(os.name != "posix", reason="uses the flags of GCC and Clang")
@pytest.mark.parametrize(
    ("compiler", "language"), [("cc", "-std=c99"), ("c++", "-xc++ -std=c++11")], ids=["C", "C++"]
)
def test_pkg_config_with_no_warnings(prefix, tmp_path, compiler, language):
    (package,) = prefix.rglob("setpart.pc")
    query = tool("pkg-config"), "--cflags", "--libs", "setpart"
    flags = shlex.split(run(*query, PKG_CONFIG_PATH=str(package.parent)))
    strict = f"{language} {CFLAGS} -Wall -Wextra -Wpedantic -Wconversion -Werror".split()
    source = EXAMPLES / "c_program" / "shifts.c"
    run(tool(compiler), *strict, source, *flags, "-o", tmp_path / "shifts")
    assert run(tmp_path / "shifts") == PLAN


def test_a_build_folder_among_the_sources_is_refused(tmp_path):
    (tmp_path / "CMakeLists.txt").write_bytes((ROOT / "csrc" / "CMakeLists.txt").read_bytes())
    command = [tool("cmake"), "-S", tmp_path, "-B", tmp_path / "build"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode != 0
    assert "Choose a build folder outside csrc" in done.stderr
