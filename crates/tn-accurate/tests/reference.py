"""Writes reference.txt with mpmath, from the matrices themselves, at 400 digits.

Each case has five lines: its name and order; its nodes or table of factors; its eigenvalues; its
singular values; and its inverse, row by row.
"""

import random
from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import comb
from pathlib import Path

from mpmath import mp

Rows = list[list[Fraction]]


def product(table: Rows) -> Rows:
    """The matrix with these bidiagonal factors."""
    n = len(table)
    a = [[table[i][i] * (i == j) for j in range(n)] for i in range(n)]
    for k in reversed(range(n)):
        for i in range(k + 1, n):
            a[i] = [x + table[i][k] * y for x, y in zip(a[i], a[i - 1], strict=True)]
            for row in a:
                row[i] += table[k][i] * row[i - 1]
    return a


def cases() -> Iterator[tuple[str, list[Fraction], Rows]]:
    rng = random.Random(1)
    for n in (7, 20, 40):
        side = range(n)
        yield "hilbert", [], [[Fraction(1, i + j + 1) for j in side] for i in side]
        yield "pascal", [], [[Fraction(comb(i + j, i)) for j in side] for i in side]
        xs = [Fraction(k, 100) for k in sorted(rng.sample(range(1, 500), n))]
        yield "vandermonde", xs, [[x**j for j in side] for x in xs]
        xs = [Fraction(k + 1, n + 1) if n > 7 else Fraction(k, n - 1) for k in side]
        basis = [[comb(n - 1, j) * x**j * (1 - x) ** (n - 1 - j) for j in side] for x in xs]
        yield "bernstein", xs, basis
    for n, zeros in ((1, 0.0), (2, 0.0), (9, 0.3), (12, 0.7), (16, 0.0), (30, 0.2)):
        table = [
            [Fraction(rng.randint(1, 99), 10) * (i == j or rng.random() >= zeros) for j in range(n)]
            for i in range(n)
        ]
        yield "table", [x for row in table for x in row], product(table)


def line(values: Iterable[object]) -> str:
    return " ".join(mp.nstr(mp.chop(x, 1e-300), 17, min_fixed=0, max_fixed=0) for x in values)


def main() -> None:
    mp.dps = 400
    lines = []
    for name, data, rows in cases():
        a = mp.matrix([[mp.mpf(x.numerator) / x.denominator for x in row] for row in rows])
        spectrum = [a[0, 0]] if a.rows == 1 else mp.eig(a, right=False)
        lines += [f"{name} {a.rows}", " ".join(map(str, data))]
        lines += [line(sorted(map(mp.re, spectrum), reverse=True))]
        lines += [line(mp.svd_r(a, compute_uv=False)), line(mp.inverse(a))]
    Path(__file__).with_name("reference.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
