"""Tests in shards on a Dask cluster."""

import contextlib
import threading
import time
import warnings
from collections import Counter
from collections.abc import Callable
from typing import Any

from distributed import KilledWorker

from ._ask import Fields, ask
from ._containers import as_input
from ._files import ReadingWarning
from ._input import Input
from ._result import Rows, Run

_TASKS_PER_THREAD = 4
_TICK_SECONDS = 0.2
# Dask itself gives a task up when a few workers have died with it.
_RESUBMISSIONS = 3

_Tick = Callable[[float], None]


class _GaveUp(RuntimeError):
    """A shard was lost too often."""


class _Outgrown(Exception):
    """The cluster has grown so much that it pays to start again, with more shards."""


def _check_shard(a: Rows, request: Fields, shard: tuple[int, int], run: Run) -> Fields:
    return ask("minors check", {**request, "shard": shard}, [as_input(a)], run)


def _coefficientwise_shard(a: Input, request: Fields, shard: tuple[int, int], run: Run) -> Fields:
    with warnings.catch_warnings():
        # The caller has had the notes on reading.
        warnings.simplefilter("ignore", ReadingWarning)
        return ask("tn coefficientwise", {**request, "shard": shard}, [a.arrived()], run)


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
    least_parts: int,
    run: Run,
    tick: _Tick,
) -> Fields:
    """The answer of the first shard that has a witness, or else of any.

    There are enough shards for the cluster, also if its workers arrive late.
    """
    while True:
        with contextlib.suppress(_Outgrown):
            parts = max(least_parts, _window(client))
            return _run_shards(client, task, arguments, parts, run, tick)


def _run_shards(
    client: Any,
    task: Callable[..., Fields],
    arguments: tuple[object, ...],
    parts: int,
    run: Run,
    tick: _Tick,
) -> Fields:
    """The same for a fixed number of shards."""
    pending: dict[Any, int] = {}
    answer: Fields = {}
    submitted, end = 0, parts
    losses: Counter[int] = Counter()
    task_run = (None, run[1], run[2] or 1)
    # Dask's own `wait` leaves an asyncio task for each future whenever it times out.
    any_done = threading.Event()

    def submit(k: int) -> None:
        # The matrix goes with each task, so the death of a worker loses nothing.
        future = client.submit(task, *arguments, (k, parts), task_run, pure=False, priority=-k)
        future.add_done_callback(lambda _: any_done.set())
        pending[future] = k

    try:
        while pending or submitted < end:
            window, is_early = _window(client), 2 * (submitted - len(pending)) < parts
            if window > 2 * parts and is_early and end == parts:
                raise _Outgrown
            for k in range(submitted, min(end, submitted + window - len(pending))):
                submit(k)
                submitted = k + 1
            any_done.wait(_TICK_SECONDS)
            any_done.clear()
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


def check_on(client: Any, a: Input, request: Fields, run: Run) -> Fields:
    """Tries the shortcuts here, and leaves the rest to the cluster."""
    tick, fields = _ticker(run), ask("minors screen", request, [a], run)
    if "blocks" not in fields:
        return fields
    witness, proof = None, ""
    for number, block in enumerate(fields["blocks"]):
        entries, parts = block["entries"], block["parts"]
        try:
            with client.as_current():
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
    return ask("minors conclude", outcome, [a], run)


def coefficientwise_on(client: Any, a: Input, request: Fields, run: Run) -> Fields:
    """Tests order 2 here, and the rest on the cluster. A witness is of the lowest order."""
    tick, order = _ticker(run), request["order"]
    answer = ask("tn coefficientwise", {**request, "order": min(order or 2, 2)}, [a], run)
    if not answer["holds"]:
        return answer
    while order is None or order > 2:
        with client.as_current():
            arguments = (a.for_sending(), {**request, "order": order})
            found = _first_failure(client, _coefficientwise_shard, arguments, 1, run, tick)
        if found["holds"]:
            break
        answer, order = found, len(found["witness"]["rows"]) - 1
    if not answer["holds"]:
        return answer
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ReadingWarning)
        return ask("tn coefficientwise", {**request, "has_passed": True}, [a], run)
