"""Input and peers for the benchmarks of principal minors."""

import random
import sys
from pathlib import Path

from flint import fmpz_mat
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


def determinants(n: int) -> None:
    rng = random.Random(1)
    a = [[rng.randint(-99, 99) for _ in range(n)] for _ in range(n)]
    sets: list[list[int]] = [[]]
    for i in range(n):
        sets += [[*members, i] for members in sets]
    report(lambda: [fmpz_mat([[a[i][j] for j in s] for i in s]).det() for s in sets[1:]])


if __name__ == "__main__":
    if sys.argv[1] == "p-matrix":
        p_matrix(int(sys.argv[2]), sys.argv[-1])
    else:
        determinants(int(sys.argv[2]))
