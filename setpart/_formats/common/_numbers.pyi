import numpy as np
from numpy.typing import NDArray

def scan(data: bytes) -> tuple[NDArray[np.float64], int]: ...
def find_word(data: bytes, index: int) -> tuple[int, int]: ...
def gather(
    numbers: NDArray[np.float64],
    at: int,
    num_lists: int,
    first: int,
    num_members: int,
    with_costs: bool,
) -> tuple[str, int, int, NDArray[np.int64], NDArray[np.int32], NDArray[np.float64]]: ...
