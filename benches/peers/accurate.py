"""Input and peers for accurate spectra and fits, and the plot of errors on the Hilbert matrix."""

import json
import subprocess
import sys

import numpy as np
from flint import acb_mat, ctx, fmpq_mat
from mpmath import mp
from numpy.typing import NDArray
from scipy.io import mmwrite
from scipy.linalg import hilbert, lapack
from scipy.sparse import diags_array
from timing import report


def plot(posmat: str, path: str) -> None:
    """Draws the relative error of each eigenvalue at n = 20, against mpmath at 100 digits."""
    import matplotlib.pyplot as plt

    mp.dps = 100
    true = sorted(mp.eigsy(mp.hilbert(20), eigvals_only=True), reverse=True)
    matrix = subprocess.check_output([posmat, "gen", "hilbert", "20"])
    answer = subprocess.check_output([posmat, "tn", "eig", "-", "--json"], input=matrix)
    spectra = {
        "LAPACK (numpy.linalg.eigvalsh)": np.linalg.eigvalsh(hilbert(20))[::-1],
        "posmat tn eig": json.loads(answer)["values"],
    }
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "posmat"})
    figure, axes = plt.subplots(figsize=(6.4, 3.6), layout="constrained")
    for (name, values), style in zip(spectra.items(), ("s-C3", "o-C0"), strict=True):
        errors = [float(abs(float(x) / y - 1)) for x, y in zip(values, true, strict=True)]
        axes.semilogy(range(1, 21), errors, style, label=name)
    axes.set(xlabel="Eigenvalue of Hilbert 20, largest first", ylabel="Relative error")
    axes.set_xticks([1, 5, 10, 15, 20])
    axes.legend()
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def diagonals(n: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Those of a positive definite tridiagonal matrix with positive entries."""
    rng = np.random.default_rng(n)
    return rng.uniform(2, 3, n), rng.uniform(0.5, 1, n - 1)


def write_tridiagonal(n: int, path: str) -> None:
    middle, beside = diagonals(n)
    mmwrite(path, diags_array([beside, middle, beside], offsets=[-1, 0, 1]))


def time_dpteqr(n: int) -> None:
    middle, beside = diagonals(n)
    no_vectors = np.zeros((0, 0))
    report(lambda: lapack.dpteqr(middle, beside, no_vectors, compute_z=0))


def points(count: int) -> NDArray[np.float64]:
    """Nodes from 0 to 1 in one row, and noisy values in another."""
    rng = np.random.default_rng(count)
    x = rng.uniform(size=count)
    return np.array([x, np.sin(7 * x) + rng.normal(size=count) / 100])


def time_qr(count: int) -> None:
    """The fit of degree 20. Its condition number is near 10^15, and 15 digits must be left."""
    mp.dps = 32
    x, y = points(count).tolist()
    report(lambda: mp.qr_solve(mp.matrix([[mp.mpf(t) ** j for j in range(21)] for t in x]), y))


def main(job: str, argument: str, *output: str) -> None:
    if job == "plot":
        plot(argument, *output)
    elif job == "tridiagonal":
        write_tridiagonal(int(argument), output[-1])
    elif job in ("nodes", "values"):
        np.save(output[-1], points(int(argument))[int(job == "values")])
    elif job == "dpteqr":
        time_dpteqr(int(argument))
    elif job == "qr":
        time_qr(int(argument))
    elif job == "eigsy":
        mp.dps = int(1.53 * int(argument)) + 15
        report(lambda: mp.eigsy(mp.hilbert(int(argument)), eigvals_only=True))
    elif job == "arb":
        ctx.dps = int(1.53 * int(argument)) + 15
        report(
            lambda: acb_mat(fmpq_mat.hilbert(int(argument), int(argument))).eig(algorithm="approx")
        )
    elif job == "vectors":
        # The smallest eigenvalue is about 10^(-1.53 n), and its vector must keep 15 digits.
        n = int(argument)
        mp.dps = ctx.dps = int(1.53 * n) + 15
        if output[0] == "arb":
            report(lambda: acb_mat(fmpq_mat.hilbert(n, n)).eig(right=True, algorithm="approx"))
        else:
            report(lambda: mp.eigsy(mp.hilbert(n)))
    elif job == "mpmath":
        # The condition number is about 10^(1.53 n), and 15 digits must be left.
        mp.dps = int(1.53 * int(argument)) + 15
        report(lambda: mp.eig(mp.hilbert(int(argument)), right=False))
    else:
        a = hilbert(int(argument))
        report(lambda: np.linalg.eigvals(a) if job == "eig" else np.linalg.svdvals(a))


if __name__ == "__main__":
    main(*sys.argv[1:])
