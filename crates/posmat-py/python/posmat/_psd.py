"""Positive semidefinite matrices."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from ._ask import ProofPath, ask, build
from ._containers import as_input
from ._input import Labels, MatrixLike
from ._result import Exact, Progress, Result, as_written, run


@dataclass(frozen=True, repr=False, eq=False)
class PsdWitness(Result):
    """An integer vector x for which ``x* A x`` is negative or, if no vector has that, zero."""

    vector: list[int]
    imaginary: list[int] | None
    """For a Hermitian matrix, x is ``vector + 1j * imaginary``."""
    value: Exact
    approximate: str
    indices: list[int]
    """Where x is not zero."""


@dataclass(frozen=True, repr=False, eq=False)
class PsdCertificate(Result):
    """On the pivots, ``D A D - B B^T`` is strictly diagonally dominant."""

    pivots: list[int]
    scales: list[int]
    """The diagonal of D."""
    factor: list[list[int]]
    """B."""
    kernel: list[list[int]]
    """A row x with ``A x = 0`` for each other index."""


@dataclass(frozen=True, repr=False, eq=False)
class PsdDependency(Result):
    """One variable as a combination of a few others."""

    index: int
    on: list[int]
    coefficients: list[float]
    unexplained: float
    """The share of its variance that is left: zero, or no more than rounding explains."""


@dataclass(frozen=True, repr=False, eq=False)
class Psd(Result):
    """The answer of `psd`. It is true if the matrix passes."""

    holds: bool
    definiteness: Literal[
        "positive-definite",
        "positive-semidefinite",
        "negative-definite",
        "negative-semidefinite",
        "indefinite",
        "zero",
    ]
    proved_by: str
    witness: PsdWitness | None
    inertia: list[int] | None
    """The numbers of positive, negative and zero eigenvalues."""
    least_eigenvalue: list[float] | None
    """Two floats that are proved to enclose it."""
    certificate: PsdCertificate | None
    labels: Labels
    notes: list[str] | None = field(compare=False)
    dependencies: list[PsdDependency] | None = None

    def __bool__(self) -> bool:
        return self.holds


def psd(
    a: MatrixLike,
    *,
    strict: bool = False,
    inertia: bool = False,
    bounds: bool = False,
    certificate: bool = False,
    dependencies: bool = False,
    tolerance: float | Fraction | Decimal = 0.0,
    proof: ProofPath = None,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Psd:
    """Whether a symmetric or Hermitian matrix is positive semidefinite, or with `strict` definite.

    `inertia` counts the eigenvalues by sign, `bounds` encloses the least, and `certificate` adds
    what a checker needs for a yes. With a `tolerance` T, every result is about A + T I. A float
    stands for the decimal that it prints as, and a fraction is exact. `dependencies` names the
    variables that are combinations of a few others. Real sparse input stays sparse.

    >>> found = psd([[1, 2], [2, 1]], inertia=True)
    >>> found.inertia, found.witness.vector, found.witness.value
    ([1, 1, 0], [1, -1], -2)
    """
    given = as_input(a, snap)
    request = {
        "strict": bool(strict),
        "inertia": bool(inertia),
        "bounds": bool(bounds),
        "certificate": bool(certificate),
        "dependencies": bool(dependencies),
        "tolerance": as_written(tolerance),
    }
    fields = ask("psd", request, [given], run(progress, timeout, threads), proof)
    return build(Psd, fields)
