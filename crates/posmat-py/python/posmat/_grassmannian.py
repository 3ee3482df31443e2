"""The totally nonnegative Grassmannian."""

from dataclasses import dataclass

from ._ask import PICTURE, ask, build
from ._containers import as_input
from ._input import Labels, MatrixLike
from ._result import Progress, Result, run


@dataclass(frozen=True, repr=False, eq=False)
class GrassmannianWitness(Result):
    """Two sets of columns whose minors have opposite signs."""

    positive: list[int]
    negative: list[int]


@dataclass(frozen=True, repr=False, eq=False)
class Grassmannian(Result):
    """The answer of `grassmannian`. It is true if the point is nonnegative."""

    holds: bool
    witness: GrassmannianWitness | None
    necklace: list[list[int]] | None
    """For each column, the first basis in the cyclic order that starts there."""
    permutation: list[int] | None
    loops: list[int] | None
    """Its fixed points that are in no basis."""
    coloops: list[int] | None
    """Those that are in every basis."""
    diagram: list[str] | None
    """A string for each row, with # for zero."""
    dimension: int | None
    row_labels: Labels
    col_labels: Labels
    svg: str | None

    def __bool__(self) -> bool:
        return self.holds


def grassmannian(
    a: MatrixLike,
    *,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Grassmannian:
    """Whether all maximal minors of a matrix with independent rows have one sign, or vanish.

    >>> grassmannian([[1, 0, -1, -2], [0, 1, 3, 1]]).permutation
    [2, 3, 0, 1]
    """
    fields = ask("tn grassmannian", PICTURE, [as_input(a, snap)], run(progress, timeout, threads))
    return build(Grassmannian, fields)
