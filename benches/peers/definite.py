"""Input and peers for the test of definiteness."""

import random
import sys
from pathlib import Path

import numpy as np
from flint import arb_mat, ctx, fmpz_mat
from scipy import linalg, sparse
from scipy.io import mmread, mmwrite
from scipy.sparse.linalg import splu
from timing import report


def write_gram(n: int, shift: int, path: str) -> None:
    """B B^T + shift I, where B has n - 10 columns of 64-bit integers."""
    generator = random.Random(n)
    b = fmpz_mat([[generator.getrandbits(64) - 2**63 for _ in range(n - 10)] for _ in range(n)])
    rows = (b * b.transpose()).tolist()
    for i, row in enumerate(rows):
        row[i] += shift
    Path(path).write_text("".join(",".join(map(str, row)) + "\n" for row in rows))


def write_grid(side: int, path: str) -> None:
    """The Laplacian of a grid with a fixed boundary, less about half of its least eigenvalue."""
    line = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(side, side))
    grid = sparse.kronsum(line, line) - 10 / side**2 * sparse.eye_array(side**2)
    mmwrite(path, grid.tocoo(), symmetry="symmetric")


def read_integers(path: str) -> fmpz_mat:
    return fmpz_mat([[*map(int, line.split(","))] for line in Path(path).read_text().split()])


def main(job: str, argument: str, *rest: str) -> None:
    if job == "covariance":
        x = np.random.default_rng(0).normal(size=(2 * int(argument), int(argument)))
        np.save(rest[-1], x.T @ x)
    elif job == "gram":
        write_gram(int(argument), int(rest[0]), rest[-1])
    elif job == "grid":
        write_grid(int(argument), rest[-1])
    elif job == "cholesky":
        doubles = np.asfortranarray(np.load(argument))
        report(lambda: linalg.cholesky(doubles, lower=True, check_finite=False))
    elif job == "charpoly":
        report(read_integers(argument).charpoly)
    elif job == "determinant":
        ctx.prec = int(rest[0])
        report(arb_mat(read_integers(argument)).det)
    else:
        a, symmetric = sparse.csc_array(mmread(argument)), {"SymmetricMode": True}
        report(lambda: splu(a, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=symmetric))


if __name__ == "__main__":
    main(*sys.argv[1:])
