"""Calls that give every class of result. As a script, it pickles their results into a file.

`version-1.pickle` was written so by release 0.3.0, which is commit 6426ad1.
"""

import pickle
import sys
from pathlib import Path

import numpy as np
import posmat
from posmat import minors, tn

TN, NOT_TN = [[1, 2, 3], [1, 3, 5], [1, 3, 6]], [[1, 2], [3, 4]]


def results() -> list[object]:
    return [
        posmat.read(b",a,b\nx,1,1/2\ny,0.25,3"),
        tn.check(NOT_TN),
        tn.classify(TN),
        tn.cauchon(TN),
        tn.bidiagonal(TN),
        tn.lu(TN),
        tn.lu(NOT_TN),
        tn.eig("[1e-400 0; 0 1]"),
        tn.svd([[2, 0], [0, 8]]),
        tn.inverse([[1, 1], [1, 2]]),
        tn.solve([[1, 1], [1, 2]], [3, 5]),
        minors.all(TN),
        minors.all(np.array([[1.0, 1], [1, 1]]), log=True),
        minors.check(NOT_TN, shard=(0, 2)),
        minors.summary(TN),
        minors.solve([1, 4, -2]),
        minors.solve([1, 1, 0, 1, 0, 0, 5], symmetric=True),
        minors.same(NOT_TN, [[1, 6], [1, 4]]),
        minors.same(NOT_TN, [[1, 6], [2, 4]]),
        posmat.perron([[0, 1, 0], [1, 0, 1], [0, 0, 1]], start=[1, 1, 1]),
        posmat.dynkin([[2, 1], [1, 2]], certificate=True, roots=True, coxeter=True, trace=True),
    ]


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(pickle.dumps(results(), protocol=4))
