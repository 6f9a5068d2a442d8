"""Measurements of one thing each, run as `python -m benchmarks.single.NAME`."""
