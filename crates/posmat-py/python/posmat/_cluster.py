"""The P-test on a Dask cluster."""

import asyncio
import contextlib
import time
from collections import Counter
from collections.abc import Callable
from typing import Any

from distributed import KilledWorker, wait

from ._arguments import matrix
from ._ask import Fields, ask
from ._input import Input
from ._result import Rows, Run

# A task of a walk has about 2^31 minors, which take seconds. Dask cannot stop a running one.
_TASK_BITS = 31
_TASKS_PER_THREAD = 4
_LARGEST_WALKED = 64
# The time of a search is not known beforehand, and each of its shards repeats the shortcuts.
_MOST_SEARCH_BITS = 4
_TICK_SECONDS = 0.2
# Dask itself gives a task up when a few workers have died with it.
_RESUBMISSIONS = 3

_Witness = list[int]


class _GaveUp(RuntimeError):
    """A shard was lost too often."""


def _check_shard(a: Rows, request: Fields, shard: tuple[int, int], run: Run) -> Fields:
    return ask("minors check", {**request, "shard": shard}, [matrix(a, False)], run)


def _given_up(parts: int, unfinished: list[int], untried: range) -> str:
    """Says which shards of a block are done, and how to go on."""
    return (
        f"workers kept dying. Of its {parts} shards, all below {untried.start} passed except "
        f"{unfinished}. To go on, give the block to minors.check with the same options "
        f"and shard=(k, {parts}), for those k and for k in {untried}"
    )


def _first_witness(
    client: Any, a: Rows, request: Fields, run: Run, tick: Callable[[float], None]
) -> tuple[_Witness | None, str]:
    """The witness of the first shard that has one, and the name of the proof."""

    def window() -> int:
        return _TASKS_PER_THREAD * max(1, sum(client.nthreads().values()))

    bits = max(0, len(a) - _TASK_BITS)
    has_zero_pivot = any(row[i] == 0 for i, row in enumerate(a))
    is_walked = request["exhaustive"] or (has_zero_pivot and len(a) <= _LARGEST_WALKED)
    bits = bits if is_walked else min(bits // 4, _MOST_SEARCH_BITS)
    parts, proof = min(max(2**bits, window()), 2 ** min(len(a), 31)), ""
    pending: dict[Any, int] = {}
    witness, submitted, end = None, 0, parts
    losses: Counter[int] = Counter()

    def submit(k: int) -> None:
        # The matrix goes with each task, so the death of a worker loses nothing.
        pending[
            client.submit(_check_shard, a, request, (k, parts), run, pure=False, priority=-k)
        ] = k

    try:
        while pending or submitted < end:
            for k in range(submitted, min(end, submitted + window() - len(pending))):
                submit(k)
                submitted = k + 1
            with contextlib.suppress(asyncio.TimeoutError):
                wait(list(pending), _TICK_SECONDS, "FIRST_COMPLETED")
            for task in [task for task in pending if task.done()]:
                k = pending.pop(task)
                try:
                    found = task.result()
                except KilledWorker as error:
                    losses[k] += 1
                    if losses[k] <= _RESUBMISSIONS:
                        submit(k)
                    elif witness is None:
                        unfinished = sorted([k, *pending.values()])
                        message = _given_up(parts, unfinished, range(submitted, parts))
                        raise _GaveUp(message) from error
                    continue
                proof = found["proved_by"]
                if found["witness"] is not None and k < end:
                    witness, end = found["witness"]["indices"], k
            needless = [task for task, k in pending.items() if k > end]
            if needless:
                client.cancel(needless)
                pending = {task: k for task, k in pending.items() if k < end}
            tick((submitted - len(pending)) / parts)
    finally:
        client.cancel(list(pending))
    return witness, proof


def check_on(client: Any, a: Input, request: Fields, run: Run) -> Fields:
    """Tries the shortcuts here, and leaves the rest to the cluster."""
    (progress, timeout, threads), start = run, time.monotonic()

    def tick(fraction: float) -> None:
        if timeout is not None and time.monotonic() - start > timeout:
            raise TimeoutError("the time limit passed")
        if progress is not None:
            progress("checking minors", fraction)

    fields = ask("minors screen", request, [a], run, depth=2)
    if "blocks" not in fields:
        return fields
    witness, proof, task_run = None, "", (None, timeout, threads or 1)
    for number, block in enumerate(fields["blocks"]):
        try:
            with client.as_current():
                found, proof = _first_witness(client, block["entries"], request, task_run, tick)
        except _GaveUp as error:
            later = [block["indices"] for block in fields["blocks"][number + 1 :]]
            rest = f". Then check the blocks {later}" if later else ""
            where = f"in the block with the indices {block['indices']}"
            raise RuntimeError(f"{where}, {error}{rest}") from error.__cause__
        if found is not None:
            witness = [block["indices"][k] for k in found]
            break
    outcome = {"check": request, "witness": witness, "proved_by": proof}
    return ask("minors conclude", outcome, [a], run, depth=2)
