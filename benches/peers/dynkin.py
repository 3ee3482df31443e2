"""Input and the peer for the benchmarks of the Dynkin type."""

import sys

import numpy as np
from flint import fmpz_mat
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


def tamari(nodes: int) -> np.ndarray:
    """The order relation of the Tamari lattice, on bracket vectors."""
    vectors: list[tuple[int, ...]] = [()]
    for _ in range(nodes):
        vectors = [
            (k, *v)
            for v in vectors
            for k in range(len(v) + 1)
            if all(j + 1 + v[j] <= k for j in range(k))
        ]
    rows = np.array(sorted(vectors, key=sum))
    return np.asarray(np.all(rows[:, None] <= rows, axis=2), dtype=np.int8)


def main(job: str, argument: str, *output: str) -> None:
    if job == "tamari":
        np.save(output[-1], tamari(int(argument)))
    elif job == "path":
        np.save(
            output[-1],
            np.eye(int(argument), dtype=np.int8) - np.eye(int(argument), k=1, dtype=np.int8),
        )
    elif job == "coxeter":
        c = fmpz_mat(np.load(argument).tolist())
        report(lambda: (-c.inv(integer=True) * c.transpose()).charpoly())
    elif job == "cholesky":
        a = np.asfortranarray(np.load(argument), dtype=float)
        report(lambda: cholesky(a, lower=True, check_finite=False))
    else:
        write_form(output[-1], int(argument), forked=job == "D")


if __name__ == "__main__":
    main(*sys.argv[1:])
