"""Input for the tests of polynomial matrices, and Laplace expansion on python-flint."""

import sys
from collections.abc import Callable
from itertools import combinations
from math import comb
from pathlib import Path
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly
from timing import report

Rows = list[list[Any]]
Cols = tuple[int, ...]
Known = dict[Cols, Any]


def apery(n: int) -> Rows:
    """The terms of the n x n Hankel matrix of the Apery polynomials at x + 1, as a column."""
    terms = (
        fmpz_poly([(comb(m, k) * comb(m + k, k)) ** 2 for k in range(m + 1)])
        for m in range(2 * n - 1)
    )
    return [[term(fmpz_poly([1, 1]))] for term in terms]


def trees(n: int) -> Rows:
    """The same for the inversion enumerators of trees."""
    terms = [fmpz_poly([1])]
    for m in range(2 * n - 2):
        parts = (
            comb(m, i) * fmpz_poly([1] * (i + 1)) * terms[i] * terms[m - i] for i in range(m + 1)
        )
        terms.append(sum(parts, fmpz_poly()))
    return [[term] for term in terms]


def network(n: int) -> Rows:
    """The matrix whose bidiagonal factors all have positive linear weights."""
    a = [[fmpz_poly([int(i == j)]) for j in range(n)] for i in range(n)]
    for side in range(2):
        for k in reversed(range(n)):
            for i in range(k + 1, n):
                weight = fmpz_poly([1 + (i + k + side) % 3, 1 + (i * k) % 2])
                a[i] = [x + weight * y for x, y in zip(a[i], a[i - 1], strict=True)]
        a = [list(column) for column in zip(*a, strict=True)]
    return a


def triangle(n: int) -> Rows:
    """T(n, k) = (a (n - k) + c) T(n - 1, k - 1) + e T(n - 1, k), in three variables.

    Chen, Deb, Dyachenko, Gilmore and Sokal (2021) prove that it passes.
    """
    a, c, e = fmpz_mpoly_ctx.get(("a", "c", "e")).gens()
    rows = [[a**0 * int(k == 0) for k in range(n)]]
    for m in range(1, n):
        left = [0 * a, *rows[-1]]
        rows.append([(a * (m - k) + c) * left[k] + e * rows[-1][k] for k in range(n)])
    return rows


def eulerian(n: int) -> Rows:
    """A generalized Eulerian triangle in six variables."""
    a, c, d, e, f, g = fmpz_mpoly_ctx.get(tuple("acdefg"), "lex").gens()
    t = [[a**0 * int(i == k == 0) for k in range(n)] for i in range(n)]
    for i in range(1, n):
        for k in range(i + 1):
            t[i][k] = (d * k + e) * t[i - 1][k]
            if k:
                t[i][k] += (a * (i - k) + c) * t[i - 1][k - 1]
            if k and i > 1:
                t[i][k] += (f * (i - 2) + g) * t[i - 2][k - 1]
    return t


def check_triangle(rows: Rows) -> None:
    """Walks the sets of rows depth first, and skips the minors that vanish or factor."""

    def minor(stack: list[tuple[int, Known]], cols: Cols) -> Any:
        if not cols:
            return 1
        row, known = stack[len(cols) - 1]
        if cols not in known:
            total = 0 * rows[0][0]
            for place, j in enumerate(cols):
                if rows[row][j] != 0:
                    term = rows[row][j] * minor(stack, cols[:place] + cols[place + 1 :])
                    total = total + term if (len(cols) - place) % 2 else total - term
            known[cols] = total
        return known[cols]

    def walk(stack: list[tuple[int, Known]], sets: list[Cols]) -> None:
        for i in range(stack[-1][0] + 1 if stack else 0, len(rows)):
            last = stack[-1][0] if stack else i
            longer = [
                (*cols, j) for cols in sets for j in range(max(cols, default=-1) + 1, last + 1)
            ]
            larger = [*stack, (i, Known())]
            assert all(min(minor(larger, cols).coeffs(), default=0) >= 0 for cols in longer)
            walk(larger, longer)

    walk([], [()])


def expand(
    minors: dict[tuple[int, ...], Any], row: list[Any], order: int
) -> dict[tuple[int, ...], Any]:
    """The nonzero minors with one more row, whose coefficients must be nonnegative."""
    larger = {}
    for cols in combinations(range(len(row)), order):
        total: Any = 0
        for place, j in enumerate(cols):
            other = minors.get(cols[:place] + cols[place + 1 :])
            if other is not None and row[j] != 0:
                term = row[j] * other
                total = total + term if (order - place) % 2 else total - term
        if total != 0:
            assert min(total.coeffs()) >= 0
            larger[cols] = total
    return larger


def check_hankel(terms: list[Any]) -> None:
    """The minors on the first rows that use no later term."""
    minors: dict[tuple[int, ...], Any] = {(): 1}
    for i in range((len(terms) + 1) // 2):
        minors = expand(minors, terms[i:], i + 1)


def check_matrix(rows: Rows, minors: dict[tuple[int, ...], Any], order: int) -> None:
    for i, row in enumerate(rows):
        # Columns past the last nonzero entry of a row of a triangle are in no nonzero minor.
        width = max(j for j, entry in enumerate(row) if entry != 0) + 1
        check_matrix(rows[i + 1 :], expand(minors, row[:width], order), order + 1)


FAMILIES: dict[str, Callable[[int], Rows]] = {
    "apery": apery,
    "trees": trees,
    "network": network,
    "triangle": triangle,
    "eulerian": eulerian,
}

if __name__ == "__main__":
    rows = FAMILIES[sys.argv[1]](int(sys.argv[2]))
    if "-o" in sys.argv:
        Path(sys.argv[-1]).write_text("".join(", ".join(map(str, row)) + "\n" for row in rows))
    elif sys.argv[1] == "eulerian":
        # It is homogeneous in two ways, so two variables can be 1.
        fewer = [[entry.subs({"e": 1, "g": 1}) for entry in row] for row in rows]
        report(lambda: check_triangle(fewer))
    elif len(rows[0]) == 1:
        report(lambda: check_hankel([row[0] for row in rows]))
    else:
        report(lambda: check_matrix(rows, {(): 1}, 1))
