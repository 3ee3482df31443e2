"""The sum b + A b + A^2 b + ..., and the inverse of I - A."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from ._ask import ProofPath, ask, build
from ._containers import as_input
from ._input import Labels, MatrixLike
from ._result import Array, Exact, Progress, Result, Rows, run


@dataclass(frozen=True, repr=False, eq=False)
class LeontiefWitness(Result):
    """A nonnegative x that is not zero, with ``A x >= x``."""

    vector: list[Exact]


@dataclass(frozen=True, repr=False, eq=False)
class Leontief(Result):
    """The answer of `leontief`. It is true if the Perron root is below 1."""

    holds: bool
    witness: LeontiefWitness | None
    solution: Array | list[Exact] | Rows | None
    inverse: Array | Rows | None
    multipliers: Array | list[Exact] | None
    """The column sums of the inverse."""
    vector_error: float | None
    """A proved bound on the relative error of each number."""
    labels: Labels
    notes: list[str] | None = field(compare=False)

    def __bool__(self) -> bool:
        return self.holds


def leontief(
    a: MatrixLike,
    b: MatrixLike = None,
    *,
    left: bool = False,
    exact: bool = False,
    weight: Hashable = "weight",
    proof: ProofPath = None,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Leontief:
    """The x with ``x = a x + b`` or, without `b`, the inverse of I - a, if the series converges.

    `left` takes the transpose, and `exact` gives fractions. Negative entries are taken if the
    matrix of absolute values passes. Sparse input stays sparse.

    >>> leontief([[0.25, 0.5], [0.25, 0]], [5, 0], exact=True).solution
    [8, 2]
    """
    side = None if b is None else as_input(b, snap)
    keep_columns = side is not None and not side.flat and side.portable is None
    request = {"left": bool(left), "exact": bool(exact), "keep_columns": keep_columns}
    inputs = [as_input(a, snap, weight=weight), side]
    return build(Leontief, ask("leontief", request, inputs, run(progress, timeout, threads), proof))
