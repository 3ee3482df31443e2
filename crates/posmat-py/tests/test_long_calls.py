"""Progress, limits and Ctrl-C, and the P-test on a cluster."""

import os
import signal
import threading
from types import SimpleNamespace

import numpy as np
import posmat
import pytest
from distributed import Client, KilledWorker, LocalCluster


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


def test_a_cluster_shares_a_search(client):
    # In its own order it would be a Hessenberg matrix.
    order = np.random.default_rng(0).permutation(71)
    a = cycle(71, 2)[np.ix_(order, order)]
    found = posmat.minors.check(a, client=client)
    assert (found.holds, found.proved_by) == (True, "search")
