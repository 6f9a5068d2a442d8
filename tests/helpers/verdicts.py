"""For running a benchmark at a tiny size, and counting the verdicts that it prints."""

import re
import sys

import pytest

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads memory from /proc")


def verdicts(output):
    return len(re.findall(r"\(target: .*, (met|MISSED)\)", output))
