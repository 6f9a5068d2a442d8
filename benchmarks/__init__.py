"""Benchmarks of setpart beside general solvers. See docs/benchmarks.md."""
