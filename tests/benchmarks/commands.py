"""Run a command of `tnformal` in a process of its own, for its time and its peak memory."""

import re
import subprocess
import sys
import time
from typing import NamedTuple

from tests.benchmarks.settings import WrongAnswerError

# The process reports its own peak, since the figure from `wait4` starts at that of its parent.
_COMMAND = """
import sys
from tnformal.cli import main
status = main(sys.argv[1:])
print(open("/proc/self/status").read(), file=sys.stderr)
sys.exit(status)
"""


class Finished(NamedTuple):
    status: int
    output: str
    seconds: float
    peak_mb: float


def run_command(*arguments, statuses=(0,), timeout=None):
    """An exit status that is not among `statuses` counts as a wrong answer."""
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", _COMMAND, *arguments], capture_output=True, encoding="utf-8", timeout=timeout
    )
    seconds = time.perf_counter() - start
    peak = re.search(r"VmHWM:\s*(\d+)", done.stderr)
    if done.returncode not in statuses or not peak:
        raise WrongAnswerError(f"tnformal {' '.join(map(str, arguments))}: {done.stderr}")
    return Finished(done.returncode, done.stdout, seconds, int(peak[1]) * 1024 / 1e6)
