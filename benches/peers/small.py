"""The cost of one call of the Python package, on a matrix so small that nothing else counts."""

import sys

import numpy as np
import posmat
from timing import report

CALLS = 10_000


def main(job: str) -> None:
    factor = np.random.default_rng(1).random((5, 8))
    a = factor @ factor.T
    call = posmat.psd if job == "psd" else np.linalg.eigvalsh
    report(lambda: [call(a) for _ in range(CALLS)])


if __name__ == "__main__":
    main(*sys.argv[1:])
