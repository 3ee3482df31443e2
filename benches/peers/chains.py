"""Input and peers for large Markov chains."""

import sys
from functools import reduce
from itertools import product
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import breadth_first_order, connected_components
from scipy.sparse.linalg import bicgstab, splu
from scipy.spatial import cKDTree
from timing import report


def kron(*factors: Any) -> Any:
    return reduce(lambda a, b: sp.kron(a, b, "csr"), factors)


def reachable(rates: Any) -> Any:
    """The generator on the states that the first one reaches."""
    rates = sp.csr_array(rates)
    rates.eliminate_zeros()
    kept = breadth_first_order(rates, 0, return_predecessors=False)
    rates = rates[kept][:, kept]
    return sp.csr_array(rates - sp.diags(rates.sum(1)))


def kanban(cards: int) -> Any:
    """Four cells of a production line."""
    states = [s for s in product(range(cards + 1), repeat=3) if sum(s) <= cards]

    def move(*change: int) -> Any:
        return sp.csr_array(
            [[float(np.array_equal(np.add(s, change), t)) for t in states] for s in states]
        )

    same, put, take = sp.eye(len(states)), move(1, 0, 0), move(0, 0, -1)
    rates = kron(put, same, same, same) + 0.4 * kron(take, put, put, same)
    rates += 0.5 * kron(same, take, take, put) + 0.9 * kron(same, same, same, take)
    for cell, (redo, done) in enumerate([(0.36, 0.84), (0.42, 0.98), (0.39, 0.91), (0.33, 0.77)]):
        factors = [same] * 4
        factors[cell] = redo * move(-1, 1, 0) + done * move(-1, 0, 1) + 0.3 * move(1, -1, 0)
        rates += kron(*factors)
    return reachable(rates)


def tandem(capacity: int) -> Any:
    """Two queues in line, the first overloaded, so most probabilities underflow."""
    length = np.arange(capacity + 1.0)
    up, same, phase = sp.eye(capacity + 1, k=1), sp.eye(capacity + 1), sp.eye(2)
    rates = 4 * capacity * kron(up, phase, same) + kron(
        sp.diags(np.sign(length)), [[0, 0.2], [0, 0]], same
    )
    rates += kron(up.T, [[1.8, 0], [2, 0]], up) + 4 * kron(same, phase, up.T)
    return reachable(rates)


def fates(n: int, seed: int = 0) -> Any:
    """A walk on the neighbours of cells along a branching path, with three closed sets of tips."""
    rng = np.random.default_rng(seed)
    age, branch = rng.random(n), rng.integers(3, size=n)
    points = 0.1 * rng.normal(size=(n, 10))
    points[:, 0] += 2 * np.minimum(age, 0.4)
    points[np.arange(n), 1 + branch] += 2 * np.maximum(age - 0.4, 0)
    near = cKDTree(points).query(points, 31)[1][:, 1:]
    graph = sp.csr_array((np.ones(near.size), (np.repeat(np.arange(n), 30), near.ravel())), (n, n))
    source, target = (graph + graph.T).nonzero()
    tips = np.array([np.argsort(-age * (branch == b))[:30] for b in range(3)])
    free = ~np.isin(source, tips)
    source, target = (
        np.r_[source[free], tips.ravel()],
        np.r_[target[free], np.roll(tips, 1, 1).ravel()],
    )
    weights = sp.csr_array(
        (1 / (1 + np.exp(20 * (age[source] - age[target]))), (source, target)), (n, n)
    )
    return sp.csr_array(sp.diags(1 / weights.sum(1)) @ weights)


def gauss_seidel(q: Any) -> None:
    """Damped sweeps, until no entry moves by a relative 1e-14."""
    balance = sp.csc_array(q.T)
    lower = splu(sp.csc_array(sp.tril(balance)), "NATURAL", diag_pivot_thresh=0)
    upper = sp.csr_array(sp.triu(balance, 1))
    x, change = np.full(q.shape[0], 1 / q.shape[0]), 1.0
    while change > 1e-14:
        new = 0.1 * x - 0.9 * lower.solve(upper @ x)
        new /= new.sum()
        x, change = new, np.abs(new / x - 1).max()


def absorption(p: Any) -> None:
    """One solve for each closed class."""
    _, classes = connected_components(p, connection="strong")
    is_open = classes == np.bincount(classes).argmax()
    rows = p[is_open]
    system = sp.csr_array(sp.eye(rows.shape[0]) - rows[:, is_open])
    for closed in np.unique(classes[~is_open]):
        bicgstab(system, rows @ (classes == closed).astype(float), rtol=1e-12)


def main(job: str, argument: str, *rest: str) -> None:
    makers = {"kanban": kanban, "tandem": tandem, "fates": fates}
    if job in makers:
        maker: Any = makers[job]
        sp.save_npz(rest[-1], maker(int(argument)), compressed=False)
        return
    q = sp.load_npz(argument)
    if job == "splu":
        report(lambda: splu(sp.csc_array(q.T[1:, 1:])))
    else:
        report(lambda: (gauss_seidel if job == "gauss-seidel" else absorption)(q))


if __name__ == "__main__":
    main(*sys.argv[1:])
