"""The race against general solvers on families of problems, which `python -m benchmarks` runs."""
