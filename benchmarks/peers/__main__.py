"""The process that a peer runs in: reads FOLDER/task and writes FOLDER/answers."""

import importlib
import pickle
import sys
from functools import partial
from pathlib import Path

from benchmarks.common.timing import repeated
from benchmarks.peers.mps import write_mps


def main(folder: Path) -> None:
    peer, instance, cap = pickle.loads((folder / "task").read_bytes())
    module, _, option = peer.partition("-")
    solve = importlib.import_module(f"benchmarks.peers.{module}").solve
    if option == "no-presolve":
        solve = partial(solve, presolve=False)
    if module != "cpsat":
        write_mps(instance, folder / "model.mps")
        solve = partial(solve, model_file=folder / "model.mps")
    answers = repeated(partial(solve, instance, cap))
    (folder / "answers").write_bytes(pickle.dumps(answers))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
