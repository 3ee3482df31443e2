"""Input and the peer for the benchmarks of the Dynkin type."""

import sys

import numpy as np
from scipy.linalg import cholesky
from scipy.sparse import coo_array
from timing import report


def write_form(path: str, n: int, forked: bool) -> None:
    """The products of the roots of a random tree with three hubs. One more root makes it type D."""
    rng = np.random.default_rng(1)
    leaves = np.arange(1, n + 1)
    hubs, second = rng.integers(0, np.minimum(leaves, 3)), np.full(n, -1)
    if forked:
        hubs[-1], leaves[-1], second[-1] = 0, n - 1, 1
    rows, signs = rng.permutation(n), rng.choice([-1, 1], n)
    roots = coo_array((np.r_[signs, signs * second], (np.r_[rows, rows], np.r_[hubs, leaves])))
    np.save(path, (roots @ roots.T).toarray(order="C").astype(np.int8))


def main(job: str, argument: str, *output: str) -> None:
    if job == "cholesky":
        a = np.asfortranarray(np.load(argument), dtype=float)
        report(lambda: cholesky(a, lower=True, check_finite=False))
    else:
        write_form(output[-1], int(argument), forked=job == "D")


if __name__ == "__main__":
    main(*sys.argv[1:])
