"""Input and peers for the tests of sequences and bands."""

import sys
from pathlib import Path

from flint import arb, ctx
from scipy import sparse
from scipy.io import mmread, mmwrite
from scipy.sparse.linalg import splu
from timing import report


def prove_moments(terms: list[int]) -> None:
    """The recurrence of Euler and Viskovatov, with one multiplication for each entry."""
    earlier, line = [arb(1)] + [arb(0)] * len(terms), [arb(term) for term in terms]
    while line:
        coefficient = line[0] / earlier[0]
        if not coefficient > 0:
            raise ValueError("a sign is not proved")
        pairs = zip(earlier[1:], line[1:], strict=False)
        earlier, line = line, [y - coefficient * x for x, y in pairs]


def main(job: str, argument: str, *rest: str) -> None:
    if job == "spline":
        n, values = int(argument), [1, 120, 1191, 2416, 1191, 120, 1]
        band = sparse.diags_array(values, offsets=range(-3, 4), shape=(n, n), dtype=int)
        mmwrite(rest[-1], band.tocsr().tocoo(), symmetry="general")
    elif job == "splu":
        report(lambda: splu(sparse.csc_array(mmread(argument), dtype=float), "NATURAL"))
    else:
        ctx.prec = int(rest[0])
        terms = [int(line) for line in Path(argument).read_text().split()]
        report(lambda: prove_moments(terms))


if __name__ == "__main__":
    main(*sys.argv[1:])
