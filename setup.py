"""Builds the extension modules. Everything else about the package is in pyproject.toml."""

import os
import re
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

# Fused multiply-add is off so that every CPU gives the same answer.
GCC_FLAGS = ["-std=c11", "-O3", "-ffp-contract=off", "-fno-math-errno", "-fvisibility=hidden"]
MSVC_FLAGS = ["/std:c11", "/O2", "/fp:precise"]

# One binary serves every CPython from 3.11, except free-threaded ones, which have no stable ABI.
STABLE_ABI = sys.implementation.name == "cpython" and not sysconfig.get_config_var(
    "Py_GIL_DISABLED"
)


def find(folder: str, pattern: str) -> list[str]:
    return sorted(path.as_posix() for path in Path(folder).rglob(pattern))


def version() -> str:
    header = Path("csrc/include/setpart.h").read_text(encoding="utf-8")
    return re.findall(r'#define SETPART_VERSION "(.+)"', header)[0]


def extension(source: str) -> Extension:
    name = source.removesuffix(".pyx").replace("/", ".")
    holds_solver = name == "setpart.core"
    return Extension(
        name,
        sources=[source, *(find("csrc", "*.c") if holds_solver else [])],
        depends=find("csrc", "*.h") if holds_solver else [],
        include_dirs=["csrc/include", "csrc"],
        define_macros=[("Py_LIMITED_API", "0x030B0000")] if STABLE_ABI else [],
        py_limited_api=STABLE_ABI,
    )


def in_parallel(compile_sources):
    """setuptools compiles the files of one module in turn, and the core has dozens."""

    def compile_each(sources, **options):
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            batches = pool.map(lambda source: compile_sources([source], **options), sources)
            return [built for batch in batches for built in batch]

    return compile_each


class BuildExtensions(build_ext):
    """Adds the flags, which depend on a compiler that is not known until now."""

    def build_extensions(self) -> None:
        for module in self.extensions:
            if self.compiler.compiler_type == "msvc":
                module.extra_compile_args = MSVC_FLAGS
            else:
                module.extra_compile_args = [*GCC_FLAGS, "-pthread", "-g0"]
                module.extra_link_args = ["-pthread"]
                module.libraries = ["m"]
                if sys.platform == "linux":
                    module.extra_link_args += ["-Wl,--version-script=setpart/_cython/exports.map"]
        if self.compiler.compiler_type == "unix":
            self.compiler.compile = in_parallel(self.compiler.compile)
        super().build_extensions()


class BuildPackage(build_py):
    """Adds what setpart.get_include() points to."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            self.copy_tree("csrc/include", str(Path(self.build_lib, "setpart", "include")))


setup(
    version=version(),
    ext_modules=cythonize(
        [extension(source) for source in find("setpart", "*.pyx")],
        include_path=[".", "csrc/include"],
        build_dir="build/cython",
        compiler_directives={"language_level": 3, "freethreading_compatible": True},
    ),
    cmdclass={"build_ext": BuildExtensions, "build_py": BuildPackage},
    options={"bdist_wheel": {"py_limited_api": "cp311"}} if STABLE_ABI else {},
)
