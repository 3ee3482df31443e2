"""Complete Neville elimination on gmpy2 numbers: the fastest exact test of total nonnegativity
that we found. Rows lose their leading entry at each step, and never hold trailing zeros."""

import random
import sys
from collections.abc import Callable
from itertools import zip_longest
from pathlib import Path
from typing import Any

from gmpy2 import divexact, gcd, lcm, mpq, mpz
from timing import report

Row = list[Any]


def trimmed(row: Row) -> Row:
    while row and not row[-1]:
        row.pop()
    return row


def leading(rows: list[Row]) -> int:
    """The number of rows with a positive pivot, which must come first."""
    count = next((i for i, row in enumerate(rows) if row[0] <= 0), len(rows))
    if any(row[0] for row in rows[count:]):
        raise ValueError("the matrix is not totally nonnegative")
    return count


def by_rationals(matrix: list[Row]) -> list[Row]:
    """The echelon form."""
    rows, upper, col = [trimmed(list(row)) for row in matrix], [], 0
    while rows := [row for row in rows if row]:
        count = leading(rows)
        fresh = []
        for above, row in zip(rows, rows[1:count], strict=False):
            factor = row[0] / above[0]
            pairs = zip_longest(row[1:], above[1:], fillvalue=0)
            fresh.append(trimmed([x - factor * y for x, y in pairs]))
        if count:
            upper.append([mpq(0)] * col + rows[0])
        rows, col = fresh + [row[1:] for row in rows[count:]], col + 1
    return upper


def by_integers(matrix: list[Row]) -> list[Row]:
    """The echelon form up to a positive factor in each row, without fractions.

    By Sylvester's identity a new row is divisible by the last pivot of the row above. Once a row
    has dropped out that can fail, and the divisor is cut down to one that divides.
    """
    rows, upper, col = [trimmed(list(row)) for row in matrix], [], 0
    divisors, regular = [mpz(1)] * len(rows), True
    while any(rows):
        regular = regular and all(rows)
        divisors = [d for d, row in zip(divisors, rows, strict=True) if row]
        rows = [row for row in rows if row]
        count = leading(rows)
        fresh = []
        for above, row, divisor in zip(rows, rows[1:count], divisors, strict=False):
            p, q = above[0], row[0]
            new = [p * x - q * y for x, y in zip_longest(row[1:], above[1:], fillvalue=0)]
            exact = divisor if regular else gcd(divisor, *new)
            fresh.append(trimmed([divexact(x, exact) for x in new]))
        if count:
            upper.append([mpz(0)] * col + rows[0])
        regular = regular and count == len(rows)
        divisors = [row[0] for row in rows[1:count]] + divisors[count:]
        rows, col = fresh + [row[1:] for row in rows[count:]], col + 1
    return upper


def primitive(row: Row) -> Row:
    """The integers without a common factor that are proportional to a row."""
    common = lcm(*(x.denominator for x in row))
    integers = [mpz(x * common) for x in row]
    content = gcd(*integers) or 1
    return [x // content for x in integers]


def transposed(rows: list[Row]) -> list[Row]:
    return [list(column) for column in zip_longest(*rows, fillvalue=mpq(0))]


def integers(matrix: list[Row]) -> None:
    upper = by_integers([primitive(row) for row in matrix])
    by_integers([[mpz(x) for x in row] for row in transposed([primitive(row) for row in upper])])


def rationals(matrix: list[Row]) -> None:
    by_rationals(transposed(by_rationals(matrix)))


def lu(matrix: list[Row]) -> list[Row]:
    """The columns of L, by Gaussian elimination on a nonsingular matrix."""
    rows, lower = [trimmed(list(row)) for row in matrix], []
    while rows:
        top, *rows = rows
        lower.append(factors := [row[0] / top[0] for row in rows])
        rows = [
            [x - factor * y for x, y in zip(row[1:], top[1:], strict=False)] + row[len(top) :]
            for row, factor in zip(rows, factors, strict=True)
        ]
    return lower


def write_point(k: int, path: str) -> None:
    """A positive point of Gr(k, 2k), by k * k bridges with weights of 64 bits."""
    generator = random.Random(k)
    rows = [[int(i == j) for j in range(2 * k)] for i in range(k)]
    for first in reversed(range(k)):
        for j in range(first, first + k):
            weight = generator.getrandbits(64) + 1
            for row in rows:
                row[j + 1] += weight * row[j]
    Path(path).write_text("".join(",".join(map(str, row)) + "\n" for row in rows))


def main(job: str, source: str, *output: str) -> None:
    if job == "point":
        return write_point(int(source), output[-1])
    lines = Path(source).read_text().splitlines()
    if job == "repeat-row":
        middle = len(lines) // 2
        lines[middle] = lines[middle - 1]
        Path(output[-1]).write_text("\n".join(lines))
        return
    jobs: dict[str, Callable[[list[Row]], object]] = {
        "integers": integers,
        "rationals": rationals,
        "lu": lu,
    }
    matrix = [[mpq(cell) for cell in line.split(",")] for line in lines]
    report(lambda: jobs[job](matrix))


if __name__ == "__main__":
    main(*sys.argv[1:])
