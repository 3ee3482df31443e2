"""Known families of matrices, as rows of int and Fraction.

>>> pascal(3)
[[1, 1, 1], [1, 2, 3], [1, 3, 6]]
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ._ask import ask
from ._files import Matrix
from ._result import Exact, Rows, interruptible, whole

__all__ = [
    "bell",
    "eulerian",
    "hankel",
    "hilbert",
    "nakayama",
    "narayana",
    "pascal",
    "random_tn",
    "stirling_cycle",
    "stirling_subset",
    "toeplitz",
    "vandermonde",
]


def _family(name: str, n: int, **random: int) -> Rows:
    request = {"family": name, "n": whole("n", n), "for_fields": True, **random}
    rows: Rows = interruptible(lambda: ask("gen", request, [], (None, None, None)))["entries"]
    return rows


def hilbert(n: int) -> Rows:
    """The matrix 1/(i + j + 1)."""
    return _family("hilbert", n)


def pascal(n: int) -> Rows:
    """The symmetric matrix of binomial coefficients."""
    return _family("pascal", n)


def vandermonde(n: int) -> Rows:
    """The matrix (i + 1)^j."""
    return _family("vandermonde", n)


def eulerian(n: int) -> Rows:
    """The triangle that counts permutations by their descents."""
    return _family("eulerian", n)


def stirling_subset(n: int) -> Rows:
    """The triangle that counts partitions by their blocks."""
    return _family("stirling-subset", n)


def stirling_cycle(n: int) -> Rows:
    """The triangle that counts permutations by their cycles."""
    return _family("stirling-cycle", n)


def narayana(n: int) -> Rows:
    """The triangle that counts Dyck paths by their peaks."""
    return _family("narayana", n)


def nakayama(n: int) -> Rows:
    """A dense unit form of Dynkin type A."""
    return _family("nakayama", n)


def random_tn(n: int, *, cols: int | None = None, rank: int | None = None, seed: int = 0) -> Rows:
    """A totally nonnegative matrix of integers, by default square and of full rank."""
    cols = whole("cols", n if cols is None else cols)
    rank = whole("rank", min(n, cols) if rank is None else rank, 0)
    return _family("random-tn", n, cols=cols, rank=rank, seed=whole("seed", seed, 0, 64))


def bell(n: int) -> list[Exact]:
    """The first n Bell numbers."""
    return [term for (term,) in _family("bell", n)]


def _listed(terms: Iterable[Any] | Matrix) -> list[Any]:
    if getattr(terms, "ndim", 1) == 2:
        # To go through a frame gives its labels, and through an array its rows.
        cells = np.asarray(terms, dtype=object)
        if 1 not in cells.shape:
            raise ValueError(f"expected a list of terms, found a matrix of shape {cells.shape}")
        return list(cells.flat)
    if not isinstance(terms, Matrix):
        return list(terms)
    if 1 not in (terms.rows, terms.cols):
        raise ValueError("expected a list of terms, found a matrix: give read sequence=True")
    return [x for row in terms.entries for x in row]


def hankel(terms: Iterable[Any] | Matrix) -> list[list[Any]]:
    """The matrix s[i + j] that holds every term. `read` may supply them.

    >>> hankel(bell(3))
    [[1, 1], [1, 2]]
    """
    terms = _listed(terms)
    rows = (len(terms) + 1) // 2
    return [terms[i : i + len(terms) + 1 - rows] for i in range(rows)]


def toeplitz(terms: Iterable[Any] | Matrix) -> list[list[Any]]:
    """The lower triangular matrix s[i - j], with a row for each term."""
    terms = _listed(terms)
    return [[*terms[i::-1], *[0] * (len(terms) - 1 - i)] for i in range(len(terms))]
