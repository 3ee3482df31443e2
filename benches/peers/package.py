"""The Python package on the inputs of library/package.rs."""

import sys

import numpy as np
import posmat
from scipy.sparse import coo_array
from timing import report


def main(job: str) -> None:
    if job == "tn":
        triangle = posmat.gen.eulerian(256)
        report(lambda: posmat.tn.check(triangle))
    elif job == "minors":
        i, j = np.indices((26, 26))
        a = (i * i + 3 * j) % 7 + 99.0 * (i == j)
        report(lambda: posmat.minors.all(a, float=True))
    elif job == "dynkin":
        signs = np.resize(np.array([1, -1], np.int8), 8000)
        form = np.triu(np.outer(signs, signs))
        report(lambda: posmat.dynkin(form))
    else:
        n = 1_000_003
        k = np.arange(5 * n)
        graph = coo_array((1 + k % 3, (k // 5, (k * k // 7 + k) % n)), shape=(n, n))
        report(lambda: posmat.perron(graph))


if __name__ == "__main__":
    main(*sys.argv[1:])
