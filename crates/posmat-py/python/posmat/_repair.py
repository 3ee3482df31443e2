"""The nearest valid covariance or correlation matrix."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from ._ask import PICTURE, ProofPath, ask, build
from ._containers import as_input
from ._input import Labels, MatrixLike
from ._result import Array, Progress, Result, Rows, as_written, run, whole


@dataclass(frozen=True, repr=False, eq=False)
class RepairChange(Result):
    """An entry that moved, or was filled in."""

    row: int
    col: int
    from_: float | None
    """None if it was missing."""
    to: float


@dataclass(frozen=True, repr=False, eq=False)
class RepairWitness(Result):
    """A matrix B. For any X within the limits, ``trace(B.T @ X @ B)`` is at most `value`."""

    factor: Array
    value: float
    """It is negative, so no such X is semidefinite."""
    indices: list[int]
    """The variables that carry most of B."""


@dataclass(frozen=True, repr=False, eq=False)
class Repair(Result):
    """The answer of `repair`. It is true if there is a matrix."""

    holds: bool
    matrix: Array | Rows | None
    """Proved valid: an array or, with `decimals`, exact rows."""
    distance: list[float] | None
    """No valid matrix with the fixed entries is nearer than the first, and this is within the
    second."""
    changes: list[RepairChange]
    """The largest few, and then the first that were filled in."""
    witness: RepairWitness | None
    labels: Labels
    svg: str | None = field(compare=False)
    notes: list[str] | None = field(compare=False)

    def __bool__(self) -> bool:
        return self.holds


def repair(
    a: MatrixLike,
    *,
    floor: float | None = None,
    fixed: MatrixLike = None,
    decimals: int | None = None,
    within: float | Fraction | Decimal | None = None,
    free_diagonal: bool = False,
    proof: ProofPath = None,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Repair:
    """The nearest positive definite matrix with the same diagonal, on the scale of correlations.

    Its least eigenvalue on that scale is at least `floor`, by default 1e-8. Entries stay where
    `fixed` is not zero, and none moves by more than `within`. Changed entries have `decimals`
    decimals. NaN and None are missing entries, which are filled in. With `free_diagonal` the
    diagonal may move too, and the distance is the plain one.

    >>> repair([[1, 1, 0], [1, 1, 1], [0, 1, 1]], decimals=2).changes[0]
    RepairChange(row=0, col=1, from_=1.0, to=0.76)
    """
    inputs = [as_input(a, snap, gaps=True), None if fixed is None else as_input(fixed)]
    request = {
        "floor": None if floor is None else float(floor),
        "decimals": None if decimals is None else whole("decimals", decimals, 0),
        "within": None if within is None else as_written(within),
        "free_diagonal": bool(free_diagonal),
        **PICTURE,
    }
    fields = ask("repair", request, inputs, run(progress, timeout, threads), proof)
    changes = [{**change, "from_": change["from"]} for change in fields["changes"]]
    return build(Repair, fields, changes=changes)
