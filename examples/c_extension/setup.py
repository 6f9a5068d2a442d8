"""Build with `pip install --no-build-isolation .`, where setpart and setuptools are installed."""

from setuptools import Extension, setup

import setpart

setup(
    name="queens",
    ext_modules=[Extension("queens", ["queens.c"], include_dirs=[setpart.get_include()])],
)
