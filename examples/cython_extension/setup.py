"""Build with `pip install --no-build-isolation .`, where setpart and Cython are installed."""

from Cython.Build import cythonize
from setuptools import Extension, setup

import setpart

include = [setpart.get_include()]
extension = Extension("scenarios", ["scenarios.pyx"], include_dirs=include)
setup(name="scenarios", ext_modules=cythonize([extension], include_path=include))
