"""The Perron eigenspace."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ._ask import PICTURE, ProofPath, ask, build
from ._containers import as_input
from ._files import read
from ._input import Labels, MatrixLike
from ._result import Array, Exact, Progress, Result, Rows, run


@dataclass(frozen=True, repr=False, eq=False)
class Class(Result):
    """Vertices that all reach one another."""

    members: list[int]
    root: float
    basic: bool
    """Whether its root is that of the whole matrix."""
    level: int
    period: int | None


@dataclass(frozen=True, repr=False, eq=False)
class Perron(Result):
    """The Perron root and its nonnegative vectors.

    Vectors are rows: lists if they are exact, and else arrays.
    """

    root: float
    root_exact: Exact | None
    root_bounds: list[float]
    """Two doubles that are proved to enclose it."""
    exact: bool
    """Whether the structure is proved. If not, roots within `tie_tolerance` counted as equal."""
    tie_tolerance: float | None
    index: int
    unique: bool
    level_characteristic: list[int]
    height_characteristic: list[int] | None
    peak_characteristic: list[int] | None
    eigenvectors: Rows | Array | None
    """The extreme nonnegative ones, each with sum 1 unless `scale` says otherwise."""
    chains: list[Rows | Array] | None
    """The nonnegative Jordan chains, longest first, each from its eigenvector up."""
    chains_left_out: str | None
    epsilon: Exact | None
    growth_rates: Array | None
    long_run: list[Exact] | Array | None
    labels: Labels
    svg: str | None = field(compare=False)
    _classes: dict[str, Array] | None
    vector_error: float | None = field(default=None, compare=False)
    """A proved bound on the relative error of every entry of every eigenvector, if there is one."""
    equal_sums: Literal["rows", "columns"] | None = field(default=None, compare=False)
    """The lines whose sums agree within rounding. The diagonal then follows from the rest."""
    sensitivities: Array | None = None
    """The derivative of the root by each entry."""
    elasticities: Array | None = None
    notes: list[str] | None = field(default=None, compare=False)
    """What else to know about the vectors, if anything."""
    basis: Rows | Array | None = None
    """The basis of the generalized eigenspace that was asked for."""

    @cached_property
    def classes(self) -> list[Class] | None:
        """The classes, in the order of the Frobenius normal form."""
        if self._classes is None:
            return None
        counts = self._classes["counts"].astype(np.int64).reshape(-1, 4)
        members, ends = self._classes["members"].tolist(), counts[:, 0].cumsum().tolist()
        rows = zip(counts.tolist(), ends, self._classes["roots"].tolist(), strict=True)
        return [
            Class(members[end - size : end], root, bool(basic), level, period or None)
            for (size, level, period, basic), end, root in rows
        ]


def _packed(columns: dict[str, Any]) -> dict[str, Array]:
    """The classes in the three arrays that a pickle holds."""
    members, sizes = columns["members"]
    counts = np.column_stack([sizes, columns["level"], columns["period"], columns["basic"]])
    return {"members": members, "roots": columns["root"], "counts": counts.ravel()}


def perron(
    a: MatrixLike,
    *,
    left: bool = False,
    exact: bool | None = None,
    tie_tolerance: float = 1e-10,
    epsilon: object = None,
    start: MatrixLike = None,
    scale: Literal["sum", "max", "norm", "first"] = "sum",
    sensitivity: bool = False,
    basis: Literal["jordan", "height", "combinatorial"] | None = None,
    brief: bool = False,
    weight: Hashable = "weight",
    proof: ProofPath = None,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Perron:
    """The Perron root, classes and eigenvectors of a matrix that is nonnegative off its diagonal.

    `left` gives left vectors, such as stationary distributions. ``exact=True`` insists on a proof,
    and ``exact=False`` on doubles, which rounded data gets by default. `start` asks for the
    long-run direction from that vector. `scale` makes the sum, the greatest entry, the Euclidean
    length or the first nonzero entry of each eigenvector 1. `sensitivity` adds the derivatives of a
    simple root, and `basis` that basis of the generalized eigenspace. `brief` leaves out the
    classes and the vectors. A graph stands for its adjacency matrix, with the attribute that
    `weight` names, or with ones if that is None. Sparse input stays sparse. A vector whose error
    could not be bounded gives a `RoundingWarning`.

    >>> found = perron([[0, 1], [1, 0]])
    >>> found.root_exact, found.eigenvectors, found.classes[0].period
    (1, [[Fraction(1, 2), Fraction(1, 2)]], 2)
    """
    given = as_input(a, snap, weight=weight)
    first = None if start is None else as_input(start, snap)
    if isinstance(epsilon, str):
        epsilon = read(f"[{epsilon}]").entries[0][0]
    inputs = [given, first, None if epsilon is None else as_input([[epsilon]], snap)]
    request = {
        "left": bool(left),
        "exact": bool(exact),
        "float": exact is not None and not exact,
        "tie_tolerance": float(tie_tolerance),
        "scale": scale,
        "sensitivity": bool(sensitivity),
        "basis": basis,
        "brief": bool(brief),
        **PICTURE,
    }
    fields = ask("perron", request, inputs, run(progress, timeout, threads), proof)
    classes = fields.get("classes")
    return build(Perron, fields, _classes=classes and _packed(classes))
