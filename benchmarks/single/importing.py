"""What `import setpart` adds to importing NumPy, in fresh interpreters."""

import os
import subprocess
import sys
import tempfile
from statistics import median

from benchmarks.common.display import duration, verdict

TARGET_SECONDS = 0.020

_TIME_THE_IMPORT = """
import time, numpy
began = time.perf_counter()
import setpart
print(time.perf_counter() - began)
"""


def main(runs: int = 21) -> None:
    with tempfile.TemporaryDirectory() as folder:
        # An installed package has its bytecode, so the first run writes that and is left out.
        variables = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}
        command = [sys.executable, "-P", "-c", _TIME_THE_IMPORT]
        times = [float(subprocess.check_output(command, env=variables)) for _ in range(runs + 1)]
    seconds = median(times[1:])
    target = f"at most {duration(TARGET_SECONDS)}, {verdict(seconds <= TARGET_SECONDS)}"
    print(f"Importing setpart after NumPy: {duration(seconds)} (target: {target})")


if __name__ == "__main__":
    main()
