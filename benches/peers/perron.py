"""Input and peers for the benchmarks of the Perron eigenspace."""

import random
import sys
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import sympy
from scipy.io import mmread
from scipy.sparse.linalg import eigs
from timing import report


def write_graph(path: str, n: int, arcs: Iterable[tuple[int, int, int]]) -> None:
    lines = [f"{i + 1} {j + 1} {weight}\n" for i, j, weight in arcs]
    header = f"%%MatrixMarket matrix coordinate integer general\n{n} {n} {len(lines)}\n"
    Path(path).write_text(header + "".join(lines))


def write_triangle(path: str, n: int) -> None:
    """A triangular matrix with the eigenvalues 2, 1 and 0, permuted. SymPy's easiest case."""
    rng = np.random.default_rng(1)
    a = np.tril(rng.integers(1, 4, (n, n)) * (rng.random((n, n)) < 0.15), -1)
    a += np.diag(rng.choice([2, 2, 1, 0], n))
    order = rng.permutation(n)
    np.savetxt(path, a[np.ix_(order, order)], fmt="%d", delimiter=",")


def main(job: str, argument: str, *output: str) -> None:
    rng = random.Random(1)
    if job == "eigs":
        report(lambda: eigs(mmread(argument).tocsr().astype(float), k=1, which="LR"))
        return
    if job == "jordan":
        report(sympy.Matrix(np.loadtxt(argument, dtype=int, delimiter=",")).jordan_form)
        return
    n, path = int(argument), output[-1]
    if job == "triangle":
        write_triangle(path, n)
    elif job == "random":
        write_graph(path, n, ((rng.randrange(n), rng.randrange(n), 1) for _ in range(5 * n)))
    elif job == "cycle":
        write_graph(path, n, ((i, (i + 1) % n, rng.randint(1, 9)) for i in range(n)))
    else:
        arcs = [(i - 1, i, 1) for i in range(1, n)]
        write_graph(path, n, arcs + [(j, i, 1) for i, j, _ in arcs if job == "undirected-path"])


if __name__ == "__main__":
    main(*sys.argv[1:])
