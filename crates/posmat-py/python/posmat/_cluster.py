"""The P-test on a Dask cluster."""

import asyncio
import contextlib
import time
from collections.abc import Callable
from typing import Any

from distributed import wait

from ._arguments import matrix
from ._ask import Fields, ask
from ._input import Input
from ._result import Rows, Run

# A task has at most about 2^31 minors, which take seconds. Dask cannot stop a running one.
_TASK_BITS = 31
_TASKS_PER_THREAD = 4
_LARGEST_ORDER = 64
_TICK_SECONDS = 0.2

_Witness = list[int]


def _check_shard(a: Rows, p0: bool, shard: tuple[int, int], run: Run) -> _Witness | None:
    request = {"p0": p0, "exhaustive": True, "shard": shard}
    minor = ask("minors check", request, [matrix(a, False)], run)["witness"]
    witness: _Witness | None = minor and minor["indices"]
    return witness


def _first_witness(
    client: Any, a: Rows, p0: bool, run: Run, tick: Callable[[float], None]
) -> _Witness | None:
    """The witness of the first shard that has one, which is the witness of a single machine."""
    if len(a) > _LARGEST_ORDER:
        raise ValueError(
            f"a block that no shortcut decides must have order at most {_LARGEST_ORDER}"
        )

    def window() -> int:
        return _TASKS_PER_THREAD * max(1, sum(client.nthreads().values()))

    parts = min(max(2 ** max(0, len(a) - _TASK_BITS), window()), 2 ** min(len(a), 31))
    pending: dict[Any, int] = {}
    witness, submitted, end = None, 0, parts
    try:
        while pending or submitted < end:
            for k in range(submitted, min(end, submitted + window() - len(pending))):
                # The matrix goes with each task, so the death of a worker loses nothing.
                task = client.submit(_check_shard, a, p0, (k, parts), run, pure=False, priority=-k)
                pending[task], submitted = k, k + 1
            with contextlib.suppress(asyncio.TimeoutError):
                wait(list(pending), _TICK_SECONDS, "FIRST_COMPLETED")
            for task in [task for task in pending if task.done()]:
                k, found = pending.pop(task), task.result()
                if found is not None and k < end:
                    witness, end = found, k
            needless = [task for task, k in pending.items() if k > end]
            if needless:
                client.cancel(needless)
                pending = {task: k for task, k in pending.items() if k < end}
            tick((submitted - len(pending)) / parts)
    finally:
        client.cancel(list(pending))
    return witness


def check_on(client: Any, a: Input, request: Fields, run: Run) -> Fields:
    """Tries the shortcuts here, and walks what they leave on the cluster."""
    (progress, timeout, threads), start = run, time.monotonic()

    def tick(fraction: float) -> None:
        if timeout is not None and time.monotonic() - start > timeout:
            raise TimeoutError("the time limit passed")
        if progress is not None:
            progress("checking minors", fraction)

    fields = ask("minors screen", request, [a], run, depth=2)
    if "blocks" not in fields:
        return fields
    witness, task_run = None, (None, timeout, threads or 1)
    for block in fields["blocks"]:
        with client.as_current():
            found = _first_witness(client, block["entries"], request["p0"], task_run, tick)
        if found is not None:
            witness = [block["indices"][k] for k in found]
            break
    return ask("minors conclude", {"check": request, "witness": witness}, [a], run, depth=2)
