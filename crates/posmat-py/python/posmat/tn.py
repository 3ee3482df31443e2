"""Total nonnegativity (TN): are all minors >= 0? If so, its factors and its spectrum.

A factorization or a spectrum is false, and has only a `witness`, if the matrix is not TN.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal, TypeVar

from ._ask import PICTURE, ProofPath, ask, build
from ._containers import as_input
from ._grassmannian import Grassmannian, GrassmannianWitness, grassmannian
from ._input import Input, Labels, MatrixLike
from ._polynomials import Coefficientwise, NegativeTerm, coefficientwise
from ._result import Array, Exact, Progress, Result, Rows, Run, optional_count, run
from ._sequences import Moments, Polya, moments, polya

__all__ = [
    "Bidiagonal",
    "Classes",
    "Coefficientwise",
    "Eigenvalues",
    "Grassmannian",
    "GrassmannianWitness",
    "Inverse",
    "Lu",
    "Moments",
    "NegativeTerm",
    "Polya",
    "Reduction",
    "Restoration",
    "SingularValues",
    "Solution",
    "Verdict",
    "Witness",
    "bidiagonal",
    "cauchon",
    "check",
    "classify",
    "coefficientwise",
    "eig",
    "grassmannian",
    "inverse",
    "lu",
    "moments",
    "polya",
    "restore",
    "solve",
    "svd",
]

# A pickle names the module of its class, so that must be a public one.
Moments.__module__ = Polya.__module__ = __name__
Grassmannian.__module__ = GrassmannianWitness.__module__ = __name__
Coefficientwise.__module__ = NegativeTerm.__module__ = __name__


@dataclass(frozen=True, repr=False, eq=False)
class Witness(Result):
    """A minor of the wrong sign. Its value is None where that would cost more than the verdict."""

    rows: list[int]
    cols: list[int]
    value: Exact | None
    approximate: str | None = field(default=None, compare=False)
    """The value to three digits."""


@dataclass(frozen=True, repr=False, eq=False)
class _Answer(Result):
    witness: Witness | None = field(kw_only=True)
    row_labels: Labels = field(kw_only=True)
    col_labels: Labels = field(kw_only=True)

    def __bool__(self) -> bool:
        return self.witness is None


_R = TypeVar("_R", bound=Result)


def _ask(
    cls: type[_R],
    question: str,
    request: Mapping[str, object],
    inputs: list[Input],
    how: Run,
    proof: ProofPath = None,
) -> _R:
    """The result, with the labels of the first input unless that holds nodes."""
    fields = ask(f"tn {question}", request, inputs, how, proof)
    if request.get("nodes"):
        return build(cls, fields, row_labels=None, col_labels=None)
    return build(cls, fields)


@dataclass(frozen=True, repr=False, eq=False)
class Verdict(_Answer):
    """The proved answer of `check`."""

    holds: bool
    proved_by: str
    robust: bool | None = None
    """With a tolerance: whether it is proved that every matrix so near gets this verdict."""
    notes: list[str] | None = field(default=None, compare=False)


def check(
    a: MatrixLike,
    strict: bool = False,
    *,
    order: int | None = None,
    method: Literal["auto", "cauchon", "neville", "lacunary", "minors"] = "cauchon",
    tolerance: float | None = None,
    hankel: bool = False,
    toeplitz: bool = False,
    proof: ProofPath = None,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Verdict:
    """Whether all minors, or those up to `order`, are >= 0, or if `strict` are > 0.

    `tolerance` also asks about every matrix within that relative distance. With `hankel` or
    `toeplitz`, the argument is a sequence, and stands for that matrix. Sparse input stays sparse.

    >>> bool(check([[1, 1], [1, 2]], strict=True))
    True
    """
    given = as_input(a, snap)
    request = {
        "strict": bool(strict),
        "order": optional_count("order", order),
        "method": method,
        "tolerance": None if tolerance is None else float(tolerance),
        "hankel": bool(hankel),
        "toeplitz": bool(toeplitz),
    }
    return _ask(Verdict, "check", request, [given], run(progress, timeout, threads), proof)


@dataclass(frozen=True, repr=False, eq=False)
class Classes(_Answer):
    """The classes of a matrix. It is true if the matrix is TN."""

    tn: bool
    tp: bool
    rank: int
    nonsingular: bool
    oscillatory: bool
    tp_power: int | None
    """The least power that is totally positive."""
    almost_tp: bool


def classify(
    a: MatrixLike,
    *,
    hankel: bool = False,
    toeplitz: bool = False,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Classes:
    """The rank, and whether it is totally positive, oscillatory or almost totally positive.

    >>> classify([[2, 1, 0], [1, 2, 1], [0, 1, 2]]).tp_power
    2
    """
    request = {"hankel": bool(hankel), "toeplitz": bool(toeplitz)}
    how = run(progress, timeout, threads)
    return _ask(Classes, "classify", request, [as_input(a, snap)], how)


@dataclass(frozen=True, repr=False, eq=False)
class Reduction(Result):
    """The Cauchon reduction. It is true if the matrix is TN."""

    reduced: Rows
    is_cauchon: bool
    tn: bool
    diagram: list[str]
    """A string for each row, with # for zero."""
    svg: str | None
    row_labels: Labels
    col_labels: Labels

    def __bool__(self) -> bool:
        return self.tn


def cauchon(
    a: MatrixLike,
    *,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Reduction:
    """The Cauchon reduction and its diagram.

    >>> cauchon([[1, 1], [1, 1]]).diagram
    ['#.', '..']
    """
    return _ask(Reduction, "cauchon", PICTURE, [as_input(a, snap)], run(progress, timeout, threads))


@dataclass(frozen=True, repr=False, eq=False)
class Restoration(Result):
    """The matrix that has a given Cauchon reduction."""

    matrix: Rows
    row_labels: Labels
    col_labels: Labels


def restore(
    a: MatrixLike,
    *,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Restoration:
    """The matrix whose Cauchon reduction is `a`, which may be what `cauchon` returns.

    >>> restore([[1, 1], [1, 1]]).matrix
    [[2, 1], [1, 1]]
    """
    if isinstance(a, Reduction):
        given = replace(as_input(a.reduced), row_labels=a.row_labels, col_labels=a.col_labels)
    else:
        given = as_input(a, snap)
    return _ask(Restoration, "restore", {}, [given], run(progress, timeout, threads))


@dataclass(frozen=True, repr=False, eq=False)
class Bidiagonal(_Answer):
    """The bidiagonal factors."""

    bd: Rows | None = None
    """The pivots on the diagonal, and elsewhere the multiplier that clears that entry."""
    svg: str | None = None


def bidiagonal(
    a: MatrixLike,
    *,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Bidiagonal:
    """The exact bidiagonal factors of a nonsingular TN matrix.

    >>> bidiagonal([[1, 2], [3, 7]]).bd
    [[1, 2], [3, 1]]
    """
    return _ask(
        Bidiagonal, "bidiagonal", PICTURE, [as_input(a, snap)], run(progress, timeout, threads)
    )


@dataclass(frozen=True, repr=False, eq=False)
class Lu(_Answer):
    """The factors in echelon form, whose inner size is the rank."""

    l: Rows | None = None  # noqa: E741
    u: Rows | None = None
    pivot_rows: list[int] | None = None
    pivot_cols: list[int] | None = None

    def __bool__(self) -> bool:
        return self.l is not None


def lu(
    a: MatrixLike,
    *,
    any: bool = False,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Lu:
    """The unique LU decomposition of a TN matrix of any shape and rank.

    With `any` the matrix need not be TN. The result is then false, with no witness, if the matrix
    is in none of the classes of Goodearl and Lenagan.

    >>> lu([[1, 2], [2, 4]])
    Lu(l=[[1], [2]], u=[[1, 2]], pivot_rows=[0], pivot_cols=[0])
    """
    return _ask(Lu, "lu", {"any": bool(any)}, [as_input(a, snap)], run(progress, timeout, threads))


_Family = Literal["vandermonde", "cauchy", "bernstein"]


def _factorable(
    a: MatrixLike, bd: bool, snap: bool, nodes: _Family | None, cols: int | None, equivalent: bool
) -> tuple[Input, dict[str, object]]:
    """The input, and the request that says what it stands for."""
    request: dict[str, object] = {
        "bd": bool(bd) or isinstance(a, Bidiagonal),
        "nodes": nodes,
        "cols": optional_count("cols", cols),
        "equivalent": bool(equivalent),
    }
    if not isinstance(a, Bidiagonal):
        return as_input(a, snap), request
    if not a:
        raise ValueError("there are no factors, since the matrix was not totally nonnegative")
    return replace(as_input(a.bd), row_labels=a.row_labels, col_labels=a.col_labels), request


@dataclass(frozen=True, repr=False, eq=False)
class _Accurate(_Answer):
    out_of_range: bool = field(default=False, kw_only=True)
    """Whether a field is beyond the range of a double, and so holds Decimal instead."""
    rank: int | None = field(default=None, kw_only=True, compare=False)


@dataclass(frozen=True, repr=False, eq=False)
class Eigenvalues(_Accurate):
    """The eigenvalues, largest first."""

    values: Array | list[Decimal] | None = None
    determinant: float | Decimal | None = None
    jordan_blocks: list[int] | None = field(default=None, compare=False)
    """The sizes of the Jordan blocks at zero, largest first."""
    vectors: Array | None = None
    """A right eigenvector in each row, of length 1."""
    vector_error: float | None = None
    """A proved bound on the length of the error of each."""


def eig(
    a: MatrixLike,
    *,
    bd: bool = False,
    nodes: _Family | None = None,
    cols: int | None = None,
    equivalent: bool = False,
    vectors: bool = False,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Eigenvalues:
    """The eigenvalues of a TN matrix, each to full relative accuracy. Zeros are exact.

    The input may be what `bidiagonal` returns or, with `bd`, a table of factors like its own.
    With `nodes` it is a list of the nodes of such a matrix, which has `cols` columns or is square.
    A Cauchy matrix takes two columns x and y. With `equivalent` the matrix may also be one that
    is TN once rows or columns are reversed or change sign. `vectors` adds the eigenvectors, if no
    eigenvalue is repeated.

    >>> from posmat.gen import hilbert
    >>> f"{eig(hilbert(20)).values[-1]:.12e}"
    '7.777377396856e-29'
    """
    given, request = _factorable(a, bd, snap, nodes, cols, equivalent)
    request["vectors"] = bool(vectors)
    return _ask(Eigenvalues, "eig", request, [given], run(progress, timeout, threads))


@dataclass(frozen=True, repr=False, eq=False)
class SingularValues(_Accurate):
    """The singular values, largest first."""

    values: Array | list[Decimal] | None = None
    condition_number: float | Decimal | None = None
    """None if the least is zero."""


def svd(
    a: MatrixLike,
    *,
    bd: bool = False,
    nodes: _Family | None = None,
    cols: int | None = None,
    equivalent: bool = False,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> SingularValues:
    """The singular values of a TN matrix of any shape, as `eig` gives its eigenvalues.

    >>> svd([[2, 0], [0, 8]]).condition_number
    4.0
    """
    given, request = _factorable(a, bd, snap, nodes, cols, equivalent)
    return _ask(SingularValues, "svd", request, [given], run(progress, timeout, threads))


@dataclass(frozen=True, repr=False, eq=False)
class Inverse(_Accurate):
    """The inverse."""

    inverse: Array | list[list[Decimal]] | None = None


def inverse(
    a: MatrixLike,
    *,
    bd: bool = False,
    nodes: _Family | None = None,
    cols: int | None = None,
    equivalent: bool = False,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Inverse:
    """The inverse of a nonsingular TN matrix, each entry to full relative accuracy.

    >>> inverse([[1, 1], [1, 2]]).inverse.tolist()
    [[2.0, -1.0], [-1.0, 1.0]]
    """
    given, request = _factorable(a, bd, snap, nodes, cols, equivalent)
    return _ask(Inverse, "inverse", request, [given], run(progress, timeout, threads))


@dataclass(frozen=True, repr=False, eq=False)
class Solution(_Accurate):
    """The solution of a linear system."""

    solution: Array | list[Decimal] | list[list[Decimal]] | None = None
    residual_norm: float | Decimal | Array | list[Decimal] | None = field(
        default=None, compare=False
    )
    """The Euclidean norm of b - a x, for each right-hand side if there are several."""


def solve(
    a: MatrixLike,
    b: MatrixLike,
    *,
    bd: bool = False,
    nodes: _Family | None = None,
    cols: int | None = None,
    equivalent: bool = False,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Solution:
    """The x with a x = b, each entry to full relative accuracy. `b` is a list or a matrix.

    If `a` is not square or is singular, it is the least-squares solution of least norm. The options
    are those of `eig`, and nodes may be any real numbers.

    >>> solve([0, 1, 2], [1, 2, 6], nodes="vandermonde", cols=2).solution.tolist()
    [0.5, 2.5]
    >>> solve([[1, 1], [1, 2]], [3, 5]).solution.tolist()
    [1.0, 2.0]
    """
    given, request = _factorable(a, bd, snap, nodes, cols, equivalent)
    side = as_input(b, snap)
    request["keep_columns"] = not side.flat
    return _ask(Solution, "solve", request, [given, side], run(progress, timeout, threads))
