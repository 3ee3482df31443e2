"""Input and peers for the benchmarks of the Perron eigenspace and of Markov chains."""

import random
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import sympy
from scipy import sparse
from scipy.io import mmread, mmwrite
from scipy.sparse.linalg import eigs, eigsh, splu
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


def write_queue(path: str, side: int) -> None:
    """The generator of two queues in tandem, each of which holds fewer than `side` customers."""
    up, down, same = (sparse.eye_array(side, k=k) for k in (1, -1, 0))
    rates = 0.9 * sparse.kron(up, same) + sparse.kron(down, up) + 1.1 * sparse.kron(same, down)
    mmwrite(path, sparse.coo_array(rates - sparse.diags_array(rates.sum(axis=1))))


def write_blocks(path: str, n: int) -> None:
    """A dense chain of five blocks, with a probability of about 1e-7 between them."""
    block = np.arange(n) * 5 // n
    weights = np.random.default_rng(1).random((n, n)) * (np.equal.outer(block, block) + 1e-7)
    np.save(path, weights / weights.sum(axis=1, keepdims=True))


def write_roads(path: str, side: int) -> None:
    """A square grid that keeps each edge with a probability of 0.7."""
    step, same = sparse.eye_array(side, k=-1), sparse.eye_array(side)
    grid = sparse.coo_array(sparse.kron(step, same) + sparse.kron(same, step))
    grid.data *= np.random.default_rng(1).random(grid.nnz) < 0.7
    grid.eliminate_zeros()
    mmwrite(path, (grid + grid.T).astype(int), symmetry="symmetric")


def write_births(path: str, n: int) -> None:
    """The generator of a birth and death process whose weights soon fall below any double."""
    rng = np.random.default_rng(1)
    rates = sparse.diags_array([rng.random(n - 1) + 0.6, rng.random(n - 1) + 0.5], offsets=[-1, 1])
    mmwrite(path, sparse.coo_array(rates - sparse.diags_array(rates.sum(axis=1))))


def write_walk(path: str, side: int) -> None:
    """A random walk on a square grid, which ends in one of four states as it crosses a side."""
    n = side * side
    step, same = sparse.eye_array(side, k=1) + sparse.eye_array(side, k=-1), sparse.eye_array(side)
    rows, cols = np.divmod(np.arange(n), side)
    exits = np.column_stack([rows == 0, rows == side - 1, cols == 0, cols == side - 1])
    inside = sparse.kron(step, same) + sparse.kron(same, step)
    blocks = [[inside / 4, sparse.coo_array(exits / 4)], [None, sparse.eye_array(4)]]
    walk = sparse.block_array(blocks, format="coo")
    walk.eliminate_zeros()
    mmwrite(path, walk)


def time_absorption(path: str) -> None:
    """The factorization and the solves, for a chain whose last four states absorb."""
    p = sparse.csc_array(mmread(path))
    system = sparse.csc_array(sparse.eye_array(p.shape[0] - 4) - p[:-4, :-4])
    sides = p[:-4, -4:].toarray()
    report(lambda: splu(system).solve(sides))


def time_splu(path: str) -> None:
    """Only the factorization, of the balance equations without the first."""
    equations = sparse.csc_array(mmread(path).T)[1:, 1:]
    report(lambda: splu(equations))


def time_gth(path: str) -> None:
    from quantecon import gth_solve

    gth_solve(np.full((2, 2), 0.5))  # Numba compiles it here.
    report(lambda: gth_solve(np.load(path)))


def time_igraph(path: str) -> None:
    """The eigenvector centrality, with the reading of the file as the peer from SciPy has it."""
    from igraph import Graph

    def work() -> object:
        a = sparse.coo_array(mmread(path))
        graph = Graph(n=a.shape[0], edges=np.column_stack([a.col, a.row]), directed=True)
        return graph.eigenvector_centrality()

    warnings.simplefilter("ignore")  # It warns that the graph is not strongly connected.
    report(work)


def main(job: str, argument: str, *output: str) -> None:
    rng = random.Random(1)
    if job == "eigs":
        report(lambda: eigs(mmread(argument).tocsr().astype(float), k=1, which="LR"))
        return
    if job == "eigsh":
        report(lambda: eigsh(mmread(argument).tocsr().astype(float), k=1, which="LA"))
        return
    timers = {
        "splu": time_splu,
        "gth": time_gth,
        "absorption": time_absorption,
        "igraph": time_igraph,
    }
    if job in timers:
        timers[job](argument)
        return
    if job == "jordan":
        report(sympy.Matrix(np.loadtxt(argument, dtype=int, delimiter=",")).jordan_form)
        return
    n, path = int(argument), output[-1]
    writers = {
        "triangle": write_triangle,
        "queue": write_queue,
        "blocks": write_blocks,
        "roads": write_roads,
        "births": write_births,
        "walk": write_walk,
    }
    if job in writers:
        writers[job](path, n)
    elif job == "random":
        write_graph(path, n, ((rng.randrange(n), rng.randrange(n), 1) for _ in range(5 * n)))
    elif job == "cycle":
        write_graph(path, n, ((i, (i + 1) % n, rng.randint(1, 9)) for i in range(n)))
    else:
        arcs = [(i - 1, i, 1) for i in range(1, n)]
        write_graph(path, n, arcs + [(j, i, 1) for i, j, _ in arcs if job == "undirected-path"])


if __name__ == "__main__":
    main(*sys.argv[1:])
