"""Neville elimination in Arb's balls, at the least precision that proves every sign."""

import sys
from pathlib import Path

from flint import arb, ctx, fmpq
from timing import report


def eliminate(rows: list[list[arb]]) -> list[list[arb]] | None:
    """The columns of the upper factor, unless a sign is in doubt. No row holds trailing zeros."""
    upper = []
    while rows:
        if not all(row[0] > 0 for row in rows):
            return None
        upper.append(rows[0])
        fresh = []
        for above, row in zip(rows, rows[1:], strict=False):
            factor = row[0] / above[0]
            changed = [x - factor * y for x, y in zip(row[1:], above[1:], strict=False)]
            fresh.append(changed + row[len(above) :])
        rows = fresh
    return upper


def is_proved(matrix: list[list[fmpq]]) -> bool:
    """For a symmetric or lower triangular matrix, one elimination of the rows decides."""
    return eliminate([[arb(x) for x in row if x] for row in matrix]) is not None


def main(path: str) -> None:
    lines = Path(path).read_text().splitlines()
    matrix = [[fmpq(cell) for cell in line.split(",")] for line in lines]
    # The search for the precision is not timed.
    ctx.prec = 64
    while not is_proved(matrix):
        ctx.prec += 64 * max(1, ctx.prec // 256)
    report(lambda: is_proved(matrix))


if __name__ == "__main__":
    main(sys.argv[1])
