"""What a worker runs.

An executor pickles both names here, so they must stay in this module in every release. A worker of
another version then finds them, and says that the versions differ.
"""

from __future__ import annotations

import os

from . import core


class Parcel:
    """One attempt at a task.

    Dask names a call by hashing its arguments, which takes longer than sending them, and would
    answer a second attempt with the failure of the first. So a parcel brings a name of its own.
    """

    def __init__(self, task: bytes) -> None:
        self.task = task
        self.name = os.urandom(16).hex()

    def __dask_tokenize__(self) -> str:
        return self.name


def run_task(parcel: Parcel) -> bytes:
    """Runs on a worker."""
    return core._run_task(parcel.task)
