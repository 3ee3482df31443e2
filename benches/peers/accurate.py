"""Peers for the spectrum of the Hilbert matrix, and the plot of their errors."""

import json
import subprocess
import sys

import numpy as np
from mpmath import mp
from scipy.linalg import hilbert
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


def main(job: str, argument: str, *output: str) -> None:
    if job == "plot":
        plot(argument, *output)
    elif job == "mpmath":
        # The condition number is about 10^(1.53 n), and 15 digits must be left.
        mp.dps = int(1.53 * int(argument)) + 15
        report(lambda: mp.eig(mp.hilbert(int(argument)), right=False))
    else:
        a = hilbert(int(argument))
        report(lambda: np.linalg.eigvals(a) if job == "eig" else np.linalg.svdvals(a))


if __name__ == "__main__":
    main(*sys.argv[1:])
