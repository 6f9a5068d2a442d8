"""Ordinary models from many applications, written well and clumsily, beside HiGHS."""
