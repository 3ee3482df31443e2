"""Input and peers for the repair, and for matrices that are singular within rounding."""

import json
import subprocess
import sys
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.io import mmwrite
from timing import report

Array = NDArray[Any]

NEAR_PD = """
x <- scan(file("stdin"), quiet = TRUE)
a <- matrix(x, sqrt(length(x)))
invisible(Matrix::nearPD(diag(2)))
cat(system.time(Matrix::nearPD(a, corr = TRUE))[["elapsed"]])
"""


def pairwise(n: int, seed: int = 1) -> Array:
    """Correlations of 500 samples with 30% missing, each from its own pairs, to four decimals."""
    rng = np.random.default_rng(seed)
    x = 0.4 * rng.normal(size=(500, 10)) @ rng.normal(size=(10, n)) + rng.normal(size=(500, n))
    present = (rng.random(x.shape) > 0.3).astype(float)
    x *= present
    count, sums = present.T @ present, x.T @ present
    variance = (x * x).T @ present - sums**2 / count
    a = (x.T @ x - sums * sums.T / count) / np.sqrt(variance * variance.T)
    return with_unit_diagonal(np.round(a, 4))


def linkage(n: int, seed: int = 2) -> Array:
    """Correlations of genotypes whose neighbours are often equal, to six decimals."""
    rng = np.random.default_rng(seed)
    rows = [rng.integers(0, 3, 600)]
    while len(rows) < n:
        changed = rng.random(600) < rng.choice([0, 0.002, 0.01, 0.3])
        rows.append(np.where(changed, rng.integers(0, 3, 600), rows[-1]))
    return with_unit_diagonal(np.round(np.corrcoef(rows), 6))


def with_unit_diagonal(a: Array) -> Array:
    above = np.triu(a, 1)
    return np.asarray(above + above.T + np.eye(len(a)))


def laplacian(side: int, seed: int = 0) -> sp.sparray:
    """Of a grid with random weights. In doubles its least eigenvalue is within rounding of zero."""
    step = sp.diags([1.0, -1.0], [0, 1], shape=(side - 1, side))
    edges = sp.vstack([sp.kron(step, sp.eye(side)), sp.kron(sp.eye(side), step)])
    return edges.T @ sp.diags(np.random.default_rng(seed).random(edges.shape[0]) + 0.5) @ edges


def covariance(n: int) -> Array:
    return np.cov(np.random.default_rng(0).normal(size=(n, n // 8)))


def pure_state(qubits: int) -> Array:
    state = np.random.default_rng(0).normal(size=(2**qubits, 2)) @ [1, 1j]
    return np.asarray(np.outer(state, state.conj()) / np.vdot(state, state).real)


def main(job: str, argument: str, *rest: str) -> None:
    makers = {"pairwise": pairwise, "linkage": linkage, "wide": covariance, "pure": pure_state}
    if job in makers:
        maker: Any = makers[job]
        np.save(rest[-1], maker(int(argument)))
    elif job == "laplacian":
        entries = sp.coo_array(laplacian(int(argument)))
        mmwrite(rest[-1], entries, symmetry="symmetric", precision=17)
    elif job == "nearPD":
        numbers = " ".join(map(str, np.load(argument).flat))
        seconds = subprocess.check_output(["Rscript", "-e", NEAR_PD], input=numbers, text=True)
        print(json.dumps({"seconds": float(seconds)}))
    else:
        a = np.load(argument)
        report(lambda: getattr(np.linalg, job)(a))


if __name__ == "__main__":
    main(*sys.argv[1:])
