"""Progress, limits and Ctrl-C, and the P-test on a cluster."""

import asyncio
import json
import os
import signal
import threading
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import posmat
import pytest
from distributed import Client, KilledWorker, LocalCluster
from scipy.linalg import block_diag

NEVER_RUN = {"resources": {"what no worker has": 1}}


def dominant(n):
    """A P-matrix, since its diagonal dominates."""
    return np.random.default_rng(n).integers(-3, 4, (n, n)) + 4 * n * np.eye(n, dtype=int)


def cycle(n, weight):
    """The identity and one cycle. Only its determinant, 1 - (-weight)^n, is not 1."""
    return np.eye(n, dtype=int) + weight * np.roll(np.eye(n, dtype=int), 1, axis=1)


def endless(**keywords):
    return posmat.minors.check(dominant(56), exhaustive=True, **keywords)


def test_a_timeout_or_the_callback_stops_the_work():
    with pytest.raises(TimeoutError):
        endless(timeout=0.05)

    def progress(stage, fraction):
        assert 0 <= fraction <= 1
        raise LookupError(stage)

    with pytest.raises(LookupError, match="checking minors"):
        endless(progress=progress)


def test_another_thread_runs_and_can_interrupt():
    # A shell starts a background job with SIGINT ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        endless()


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_a_cluster_gives_the_answer_of_one_machine(client):
    blocks = np.zeros((22, 22), int)
    blocks[:12, :12], blocks[12:, 12:] = cycle(12, 2), cycle(10, 2)
    many = dominant(14)
    many[[3, 9, 12], [3, 9, 12]] = 0
    for a in (cycle(11, 2), cycle(12, 2), blocks, many, dominant(9)):
        for exhaustive in (False, True):
            found = posmat.minors.check(a, exhaustive=exhaustive, client=client)
            assert found == posmat.minors.check(a, exhaustive=exhaustive)
    assert (
        posmat.minors.check(cycle(12, 2), exhaustive=True, client=client).witness.value == 1 - 2**12
    )


@pytest.mark.parametrize("losses", [3, 4])
def test_a_task_that_dask_gives_up_is_submitted_again(client, monkeypatch, losses):
    submit, left = client.submit, [None] * losses

    def die(*arguments):
        raise KilledWorker("shard", SimpleNamespace(address="a worker"), 3)

    def unlucky(work, a, p0, shard, run, **options):
        if shard[0] == 1 and left:
            work = left.pop() or die
        return submit(work, a, p0, shard, run, **options)

    monkeypatch.setattr(client, "submit", unlucky)
    if losses == 3:
        assert posmat.minors.check(dominant(9), exhaustive=True, client=client).holds
    else:
        with pytest.raises(RuntimeError, match=r"passed except \[1[],].*shard=\(k, 8\)"):
            posmat.minors.check(dominant(9), exhaustive=True, client=client)
    assert not left


def test_a_worker_may_die(client):
    victims = list(client.run(os.getpid).values())[:1]

    def kill_one(stage, fraction):
        while victims:
            os.kill(victims.pop(), signal.SIGKILL)

    found = posmat.minors.check(cycle(30, 2), exhaustive=True, client=client, progress=kill_one)
    assert not victims and (found.witness.indices, found.witness.value) == ([*range(30)], 1 - 2**30)


def test_a_cluster_stops_at_a_witness(client):
    a = dominant(56)
    a[5, 5] = -1
    assert posmat.minors.check(a, exhaustive=True, client=client).witness.indices == [5]


def test_a_cluster_shares_a_search(client, shards):
    # In its own order it would be a Hessenberg matrix.
    order = np.random.default_rng(0).permutation(71)
    # Behind a block that is walked, even a short search goes to the cluster.
    a = block_diag(cycle(11, 2), cycle(71, 2)[np.ix_(order, order)])
    found = posmat.minors.check(a, client=client)
    assert (found.holds, found.proved_by, shards[-1]) == (True, "search", (15, 16))


@pytest.fixture
def shards(client, monkeypatch):
    """Each `(k, parts)` that has been submitted."""
    submit, seen = client.submit, []

    def recorded(work, *arguments, **options):
        seen.append(arguments[-2])
        return submit(work, *arguments, **options)

    monkeypatch.setattr(client, "submit", recorded)
    return seen


def test_a_short_search_needs_no_shards(client, shards):
    # A skew matrix plus a nonnegative diagonal is P0, and positive factors keep each minor's sign.
    random = np.random.default_rng(1)
    b = random.integers(-4, 5, (60, 60))
    a = random.integers(1, 50, (60, 1)) * (b - b.T + np.diag([0, *random.integers(1, 5, 59)]))
    found = posmat.minors.check(a, p0=True, client=client)
    assert (found.holds, found.proved_by, shards) == (True, "search", [])


def test_workers_that_arrive_late_get_shards(client, shards, monkeypatch):
    submit = client.submit

    def held_at_first(*arguments, **options):
        return submit(*arguments, **options, **(NEVER_RUN if len(shards) < 4 else {}))

    monkeypatch.setattr(client, "submit", held_at_first)
    monkeypatch.setattr(client, "nthreads", lambda: {"late": 16} if shards else {})
    found = posmat.minors.check(cycle(12, 2), exhaustive=True, client=client)
    assert found.witness.value == 1 - 2**12
    assert shards[0][1] == 4 and shards[-64:] == [(k, 64) for k in range(64)]


def test_waiting_leaves_no_tasks_behind(client, monkeypatch):
    submit, counts = client.submit, []

    def never_run(*arguments, **options):
        return submit(*arguments, **options, **NEVER_RUN)

    async def count():
        return len(asyncio.all_tasks())

    def progress(stage, fraction):
        counts.append(client.sync(count))
        if len(counts) == 50:
            raise LookupError

    monkeypatch.setattr(client, "submit", never_run)
    monkeypatch.setattr("posmat._cluster._TICK_SECONDS", 0.005)
    with pytest.raises(LookupError):
        endless(client=client, progress=progress)
    # A task for each of 8 futures at each tick would add over 300.
    assert counts[-1] < counts[10] + 30


def test_the_guide_asks_every_part_of_an_array_job(tmp_path, monkeypatch):
    guide = (Path(__file__).parents[3] / "docs" / "python.md").read_text()
    script = guide.split("#SBATCH")[-1].split("```python\n")[1].split("```")[0]
    monkeypatch.chdir(tmp_path)
    for k in range(1, 1001):
        Path(f"part-{k}.json").write_text(json.dumps({"holds": True, "shard": [k, 1000]}))
    exec(script, {})
    # A job that is killed leaves an empty file, or an error.
    for text in (
        "",
        '{"error": "stopped"}',
        '{"holds": false}',
        '{"holds": true, "shard": [7, 9]}',
    ):
        Path("part-7.json").write_text(text)
        with pytest.raises((AssertionError, KeyError, ValueError)):
            exec(script, {})
