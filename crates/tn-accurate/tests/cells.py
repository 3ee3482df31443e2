"""Writes cells.txt with mpmath at 200 digits, and with SymPy for the Jordan blocks.

Each case has five lines: the shape of a matrix from a random TN cell; its entries, row by row; its
singular values; and if it is square, its eigenvalues and the sizes of its Jordan blocks at zero.
"""

import random
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path

import sympy
from mpmath import mp


def random_cell(rows: int, cols: int, black: float, rng: random.Random) -> list[list[Fraction]]:
    """Restores a random Cauchon matrix, in which a zero has only zeros to its left or above it."""
    a = [[Fraction(0)] * cols for _ in range(rows)]
    for i in range(rows):
        for j in range(cols):
            may_be_zero = not any(a[i][:j]) or not any(a[k][j] for k in range(i))
            if not may_be_zero or rng.random() >= black:
                a[i][j] = Fraction(2) ** rng.randint(-2, 3)
    for i in range(rows):
        for j in range(cols):
            for k in range(i if a[i][j] else 0):
                for h in range(j):
                    a[k][h] += a[k][j] * a[i][h] / a[i][j]
    return a


def line(values: Iterable[object]) -> str:
    ordered = sorted((mp.chop(mp.re(x), 1e-150) for x in values), reverse=True)
    return " ".join(mp.nstr(x, 17, min_fixed=0, max_fixed=0) for x in ordered)


def jordan_blocks(a: sympy.Matrix) -> list[int]:
    ranks = [(a**k).rank() for k in range(a.rows + 2)]
    counts = {k: ranks[k - 1] - 2 * ranks[k] + ranks[k + 1] for k in range(a.rows, 0, -1)}
    return [size for size, count in counts.items() for _ in range(count)]


def eigenvalues(a: sympy.Matrix) -> list[object]:
    """The roots of each square-free factor of the exact characteristic polynomial."""
    roots: list[object] = []
    for factor, power in a.charpoly().sqf_list()[1]:
        coefficients = [mp.mpf(c.p) / c.q for c in factor.all_coeffs()]
        roots += mp.polyroots(coefficients, maxsteps=2000, extraprec=1000) * power
    return roots


def main() -> None:
    mp.dps, rng = 200, random.Random(1)
    lines = []
    for case in range(120):
        rows = rng.randint(1, 9)
        cols = rows if case % 3 else rng.randint(1, 9)
        cell = random_cell(rows, cols, (0.2, 0.5, 0.65, 0.8)[case % 4], rng)
        floats = mp.matrix([[mp.mpf(x.numerator) / x.denominator for x in row] for row in cell])
        lines += [f"{rows} {cols}", " ".join(str(x) for row in cell for x in row)]
        lines += [line(mp.svd_r(floats if rows >= cols else floats.T, compute_uv=False))]
        exact = sympy.Matrix(cell)
        lines += [line(eigenvalues(exact)) if rows == cols else ""]
        lines += [" ".join(map(str, jordan_blocks(exact))) if rows == cols else ""]
    Path(__file__).with_name("cells.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
