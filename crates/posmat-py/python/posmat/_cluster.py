"""Tests in shards on a Dask cluster."""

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

_Tick = Callable[[float], None]


class _GaveUp(RuntimeError):
    """A shard was lost too often."""


def _check_shard(a: Rows, request: Fields, shard: tuple[int, int], run: Run) -> Fields:
    return ask("minors check", {**request, "shard": shard}, [matrix(a, False)], run)


def _coefficientwise_shard(request: Fields, shard: tuple[int, int], run: Run) -> Fields:
    return ask("tn coefficientwise", {**request, "shard": shard}, [], run)


def _given_up(parts: int, unfinished: list[int], untried: range) -> str:
    """Says which shards are done, and how to go on."""
    return (
        f"workers kept dying. Of its {parts} shards, all below {untried.start} passed except "
        f"{unfinished}. To go on, test it with the same options "
        f"and shard=(k, {parts}), for those k and for k in {untried}"
    )


def _window(client: Any) -> int:
    """How many tasks wait or run at a time."""
    return _TASKS_PER_THREAD * max(1, int(sum(client.nthreads().values())))


def _ticker(run: Run) -> _Tick:
    """What reports progress, and keeps the time limit from now on."""
    (progress, timeout, _), start = run, time.monotonic()

    def tick(fraction: float) -> None:
        if timeout is not None and time.monotonic() - start > timeout:
            raise TimeoutError("the time limit passed")
        if progress is not None:
            progress("checking minors", fraction)

    return tick


def _first_failure(
    client: Any,
    task: Callable[..., Fields],
    arguments: tuple[object, ...],
    parts: int,
    run: Run,
    tick: _Tick,
) -> Fields:
    """The answer of the first shard that has a witness, or else of any."""
    pending: dict[Any, int] = {}
    answer: Fields = {}
    submitted, end = 0, parts
    losses: Counter[int] = Counter()
    task_run = (None, run[1], run[2] or 1)

    def submit(k: int) -> None:
        # The matrix goes with each task, so the death of a worker loses nothing.
        pending[client.submit(task, *arguments, (k, parts), task_run, pure=False, priority=-k)] = k

    try:
        while pending or submitted < end:
            for k in range(submitted, min(end, submitted + _window(client) - len(pending))):
                submit(k)
                submitted = k + 1
            with contextlib.suppress(asyncio.TimeoutError):
                wait(list(pending), _TICK_SECONDS, "FIRST_COMPLETED")
            for future in [future for future in pending if future.done()]:
                k = pending.pop(future)
                try:
                    found = future.result()
                except KilledWorker as error:
                    losses[k] += 1
                    if losses[k] <= _RESUBMISSIONS:
                        submit(k)
                    elif end == parts:
                        unfinished = sorted([k, *pending.values()])
                        message = _given_up(parts, unfinished, range(submitted, parts))
                        raise _GaveUp(message) from error
                    continue
                if found["witness"] is not None and k < end:
                    answer, end = found, k
                elif end == parts:
                    answer = found
            needless = [future for future, k in pending.items() if k > end]
            if needless:
                client.cancel(needless)
                pending = {future: k for future, k in pending.items() if k < end}
            tick((submitted - len(pending)) / parts)
    finally:
        client.cancel(list(pending))
    return answer


def _parts_of_block(client: Any, a: Rows, exhaustive: bool) -> int:
    bits = max(0, len(a) - _TASK_BITS)
    has_zero_pivot = any(row[i] == 0 for i, row in enumerate(a))
    is_walked = exhaustive or (has_zero_pivot and len(a) <= _LARGEST_WALKED)
    bits = bits if is_walked else min(bits // 4, _MOST_SEARCH_BITS)
    return min(max(1 << bits, _window(client)), 1 << min(len(a), 31))


def check_on(client: Any, a: Input, request: Fields, run: Run) -> Fields:
    """Tries the shortcuts here, and leaves the rest to the cluster."""
    tick, fields = _ticker(run), ask("minors screen", request, [a], run, depth=2)
    if "blocks" not in fields:
        return fields
    witness, proof = None, ""
    for number, block in enumerate(fields["blocks"]):
        entries = block["entries"]
        try:
            with client.as_current():
                parts = _parts_of_block(client, entries, request["exhaustive"])
                found = _first_failure(client, _check_shard, (entries, request), parts, run, tick)
        except _GaveUp as error:
            later = [block["indices"] for block in fields["blocks"][number + 1 :]]
            rest = f". Then check the blocks {later}" if later else ""
            where = f"in the block with the indices {block['indices']}"
            raise RuntimeError(f"{where}, {error}{rest}") from error.__cause__
        proof = found["proved_by"]
        if found["witness"] is not None:
            witness = [block["indices"][k] for k in found["witness"]["indices"]]
            break
    outcome = {"check": request, "witness": witness, "proved_by": proof}
    return ask("minors conclude", outcome, [a], run, depth=2)


def coefficientwise_on(client: Any, request: Fields, run: Run) -> Fields:
    """Tests order 2 here, and the rest on the cluster. A witness is of the lowest order."""
    tick, order = _ticker(run), request["order"]
    answer = ask("tn coefficientwise", {**request, "order": min(order or 2, 2)}, [], run, depth=2)
    if not answer["holds"]:
        return answer
    while order is None or order > 2:
        with client.as_current():
            arguments = ({**request, "order": order},)
            found = _first_failure(
                client, _coefficientwise_shard, arguments, _window(client), run, tick
            )
        if found["holds"]:
            break
        answer, order = found, len(found["witness"]["rows"]) - 1
    return answer
