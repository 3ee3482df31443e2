"""Coefficientwise total positivity."""

import numbers
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from ._ask import Fields, ask, build
from ._input import is_a
from ._result import Exact, Progress, Result, optional_count, optional_shard, run


@dataclass(frozen=True, repr=False, eq=False)
class NegativeTerm(Result):
    """A minor, and the first of its terms, by degree, that is negative."""

    rows: list[int]
    cols: list[int]
    monomial: str
    coefficient: Exact


@dataclass(frozen=True, repr=False, eq=False)
class Coefficientwise(Result):
    """The proved answer of `coefficientwise`."""

    holds: bool
    witness: NegativeTerm | None
    shard: tuple[int, int] | None
    notes: list[str] | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.holds


def _cell(x: Any) -> str:
    """A number or a polynomial as text."""
    if isinstance(x, numbers.Rational):
        # Python refuses to print a very long integer, but not a Decimal.
        return f"{Decimal(int(x.numerator))}/{Decimal(int(x.denominator))}"
    if isinstance(x, float | np.floating | Decimal):
        return "{}/{}".format(*x.as_integer_ratio())
    if isinstance(x, np.poly1d | np.polynomial.Polynomial) or x is None:
        raise TypeError(
            f"expected a number, a string or a SymPy polynomial, found {type(x).__name__}"
        )
    return f"({x.as_expr() if is_a(x, 'sympy', 'Poly') else x})".replace("\n", " ")


def _is_row(x: object) -> bool:
    return isinstance(x, list | tuple | range | np.ndarray)


def _text(a: Any) -> str:
    """The polynomials as nested lists, with a line for each row."""
    if isinstance(a, os.PathLike) or (isinstance(a, str) and os.path.isfile(a)):
        return Path(a).read_text(encoding="utf-8")
    if isinstance(a, str):
        if not set(a) & set("[{,\n"):
            raise FileNotFoundError(f"{a} is no file, and no list of polynomials")
        return a
    if not isinstance(a, Iterable) and not hasattr(a, "tolist"):
        raise TypeError(f"expected a list or a matrix of polynomials, found {type(a).__name__}")
    items = list(a.tolist() if hasattr(a, "tolist") else a)
    is_flat = not any(map(_is_row, items))
    rows = [items] if is_flat else [row if _is_row(row) else [row] for row in items]
    return "{" + ",\n".join("{" + ", ".join(map(_cell, row)) + "}" for row in rows) + "}"


def coefficientwise(
    a: Any,
    *,
    hankel: bool = False,
    toeplitz: bool = False,
    triangle: bool = False,
    row_polynomials: bool = False,
    shift: Exact | str | None = None,
    order: int | None = None,
    shard: tuple[int, int] | None = None,
    client: Any = None,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Coefficientwise:
    """Whether every minor of a matrix of polynomials has nonnegative coefficients.

    `a` is a file, a text, a SymPy matrix, or lists of SymPy expressions, strings and numbers. With
    `hankel` or `toeplitz` it is a sequence, and with `row_polynomials` each term is a list of its
    coefficients, constant first. `shift` is added to each variable. `shard` and `client` are as
    in `minors.check`.

    >>> coefficientwise([["1", "1 + x"], ["1", "x"]]).witness
    NegativeTerm(rows=[0, 1], cols=[0, 1], monomial='1', coefficient=-1)
    >>> coefficientwise([[1], [1, 1], [1, 4, 1]], hankel=True, row_polynomials=True).holds
    True
    """
    if hankel and toeplitz:
        raise ValueError("a sequence is either hankel or toeplitz")
    how, shard = run(progress, timeout, threads), optional_shard(shard, client)
    request: Fields = {
        "text": _text(a),
        "sequence": "hankel" if hankel else "toeplitz" if toeplitz else None,
        "triangle": bool(triangle),
        "row_polynomials": bool(row_polynomials),
        "shift": None if shift is None else _cell(shift).strip("()"),
        "order": optional_count("order", order),
        "shard": shard,
    }
    if client is None:
        fields = ask("tn coefficientwise", request, [], how)
    else:
        from ._cluster import coefficientwise_on

        fields = coefficientwise_on(client, request, how)
    return build(Coefficientwise, fields, shard=shard)
