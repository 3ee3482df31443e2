"""Coefficientwise total positivity."""

import numbers
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from ._ask import Fields, ask, build
from ._containers import as_input
from ._result import Exact, Progress, Result, optional_count, optional_shard, run


@dataclass(frozen=True, repr=False, eq=False)
class NegativeTerm(Result):
    """A minor, and the first of its terms, by degree, that is negative."""

    rows: list[int]
    cols: list[int]
    monomial: str
    coefficient: Exact
    approximate: str | None = field(default=None, compare=False)
    """The coefficient to three digits."""


@dataclass(frozen=True, repr=False, eq=False)
class Coefficientwise(Result):
    """The proved answer of `coefficientwise`."""

    holds: bool
    witness: NegativeTerm | None
    shard: tuple[int, int] | None
    notes: list[str] | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.holds


def _number_text(x: Any) -> str:
    """A number as the native code reads it, with no digit lost."""
    if isinstance(x, numbers.Rational):
        # Python refuses to print a very long integer, but not a Decimal.
        return f"{Decimal(int(x.numerator))}/{Decimal(int(x.denominator))}"
    return "{}/{}".format(*x.as_integer_ratio()) if hasattr(x, "as_integer_ratio") else str(x)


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

    `a` is a file, a text, or any matrix or lists of SymPy expressions, strings and numbers. With
    `hankel` or `toeplitz` it is a sequence, and with `row_polynomials` each term is a list of its
    coefficients, constant first. `shift` is added to each variable. `shard` and `client` are as
    in `minors.check`.

    >>> coefficientwise([["1", "1 + x"], ["1", "x"]]).witness
    NegativeTerm(rows=[0, 1], cols=[0, 1], monomial='1', coefficient=-1)
    >>> coefficientwise([[1], [1, 1], [1, 4, 1]], hankel=True, row_polynomials=True).holds
    True
    """
    how, shard = run(progress, timeout, threads), optional_shard(shard, client)
    given = as_input(a, polynomials=True)
    request: Fields = {
        "hankel": bool(hankel),
        "toeplitz": bool(toeplitz),
        "triangle": bool(triangle),
        "row_polynomials": bool(row_polynomials),
        "shift": None if shift is None else _number_text(shift),
        "order": optional_count("order", order),
        "shard": shard,
    }
    if client is None:
        fields = ask("tn coefficientwise", request, [given], how)
    else:
        from ._cluster import coefficientwise_on

        fields = coefficientwise_on(client, given, request, how)
    return build(Coefficientwise, fields, shard=shard)
