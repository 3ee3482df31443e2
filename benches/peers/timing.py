"""Times a piece of work, or as a script a whole process, and prints the result as JSON."""

import json
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

BUDGET_SECONDS = 3.0
MOST_RUNS = 21


def median_seconds(work: Callable[[], object]) -> float:
    """The median time of as many runs as fit in the budget, and at least one."""
    times: list[float] = []
    while sum(times) < BUDGET_SECONDS and len(times) < MOST_RUNS:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def report(work: Callable[[], object]) -> None:
    """Times work in this process."""
    print(json.dumps({"seconds": median_seconds(work)}))


def report_process(command: list[str]) -> None:
    """Times a command that must say yes or no, with its peak memory."""

    def run() -> None:
        finished = subprocess.run(command, stdout=subprocess.DEVNULL, check=False)
        if finished.returncode != 1:
            finished.check_returncode()

    seconds = median_seconds(run)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    unit = 1 if sys.platform == "darwin" else 1024
    print(json.dumps({"seconds": seconds, "megabytes": peak * unit / 1e6}))


if __name__ == "__main__":
    report_process(sys.argv[1:])
