"""Input and peers for the benchmarks of principal minors."""

import random
import sys
from pathlib import Path

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray
from timing import report


def p_matrix(n: int, path: str) -> None:
    """A P-matrix that no shortcut decides: a dense matrix with a definite symmetric part, with its
    rows scaled unevenly."""
    rng, lines = random.Random(1), []
    for i in range(n):
        scale = 10 ** rng.randrange(4)
        row = [scale * (rng.randint(-99, 99) + 22 * n * (i == j)) for j in range(n)]
        lines.append(",".join(map(str, row)))
    Path(path).write_text("\n".join(lines))


def nearly_definite(n: int, percent: int, path: str) -> None:
    """A Gaussian matrix, plus a shift so much short of making its symmetric part definite."""
    a = np.random.default_rng(n).normal(size=(n, n))
    needed = -np.linalg.eigvalsh((a + a.T) / 2)[0]
    np.save(path, a + needed * (1 - percent / 100) * np.eye(n))


def scaled_skew(n: int, path: str) -> None:
    """D (S + K), with S definite and K skew."""
    rng = np.random.default_rng(n)
    b, k = rng.normal(size=(2, n, n))
    np.save(path, np.exp(2 * rng.normal(size=(n, 1))) * (b @ b.T / n + np.eye(n) / 10 + k - k.T))


def tridiagonal(n: int, path: str) -> None:
    """Each pair beside the diagonal has a negative product, or a positive one below 1/4."""
    rng = np.random.default_rng(n)
    above = np.exp(2 * rng.normal(size=n - 1))
    below = rng.choice([-9.0, 0.2], size=n - 1) / above
    np.save(path, np.eye(n) + np.diag(above, 1) + np.diag(below, -1))


def cycle(n: int, path: str) -> None:
    """The identity, plus a cycle of weight 3 on each arc whose sign adds to the determinant."""
    a = np.eye(n) + 3 * np.eye(n, k=1)
    a[-1, 0] = 3 * (-1) ** (n + 1)
    np.save(path, a)


def response_matrix(n: int) -> NDArray[np.float64]:
    """The leading rows of the response matrix of a model with a bound on the interest rate.

    It was computed from `BPYModelPersistentLow` in Tom Holden's dynareOBC.
    """
    whole: NDArray[np.float64] = np.load(Path(__file__).with_name("bound100.npy"))
    return whole[:n, :n]


def response(n: int, path: str) -> None:
    np.save(path, response_matrix(n))


def shuffled_response(n: int, path: str) -> None:
    """The same with its indices in a random order, which hides its low ranks from the sweep."""
    order = np.random.default_rng(n).permutation(n)
    np.save(path, response_matrix(n)[np.ix_(order, order)])


def determinants(n: int) -> None:
    rng = random.Random(1)
    a = [[rng.randint(-99, 99) for _ in range(n)] for _ in range(n)]
    sets: list[list[int]] = [[]]
    for i in range(n):
        sets += [[*members, i] for members in sets]
    report(lambda: [fmpz_mat([[a[i][j] for j in s] for i in s]).det() for s in sets[1:]])


if __name__ == "__main__":
    makers = {
        "p-matrix": p_matrix,
        "scaled-skew": scaled_skew,
        "tridiagonal": tridiagonal,
        "cycle": cycle,
        "response": response,
        "shuffled-response": shuffled_response,
    }
    if sys.argv[1] in makers:
        makers[sys.argv[1]](int(sys.argv[2]), sys.argv[-1])
    elif sys.argv[1] == "nearly-definite":
        nearly_definite(int(sys.argv[2]), int(sys.argv[3]), sys.argv[-1])
    else:
        determinants(int(sys.argv[2]))
