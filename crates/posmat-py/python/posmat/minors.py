"""Principal minors: all of them, whether they are positive, and a matrix that has them.

Lists of minors are in binary order: those of {0}, {1}, {0,1}, {2}, {0,2}, {1,2}, {0,1,2}, ...
"""

import builtins
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native
from ._ask import ProofPath, ask, build
from ._containers import as_input
from ._files import Matrix
from ._input import Labels, MatrixLike
from ._result import (
    Array,
    Exact,
    Progress,
    Result,
    Rows,
    optional_count,
    optional_shard,
    run,
)

__all__ = [
    "Assignment",
    "Comparison",
    "Conflict",
    "Difference",
    "Minor",
    "Order",
    "Similarity",
    "Summary",
    "Table",
    "Verdict",
    "all",
    "check",
    "same",
    "solve",
    "summary",
]

# It is told by its identity from the same number given by the caller.
_DEFAULT_TOLERANCE = 1e-9


@dataclass(frozen=True, repr=False, eq=False)
class Minor(Result):
    """A principal minor."""

    indices: list[int]
    value: Exact | float
    approximate: str | None = field(default=None, compare=False)
    """For a witness, the value to three digits."""


@dataclass(frozen=True, repr=False, eq=False)
class Table(Result):
    """The principal minors in binary order."""

    n: int
    exact: bool
    max_order: int
    minors: list[Exact] | Array
    labels: Labels
    signs: Array | None = None
    """With `log`, the sign of each minor as computed in doubles, which is not proved."""

    def indices(self, position: int) -> list[int]:
        """The set whose minor stands at this position."""
        position = range(len(self.minors))[position]
        return _native.index_set(position, len(self.minors), self.max_order) or []


def all(
    a: MatrixLike,
    *,
    float: bool = False,
    log: bool = False,
    max_order: int | None = None,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: builtins.float | None = None,
    threads: int | None = None,
) -> Table:
    """All principal minors, or those up to `max_order`.

    They are exact, unless `float` is set or the matrix is complex. `log` gives the logarithms of
    their absolute values, which never overflow.

    >>> table = all([[1, 2], [3, 4]])
    >>> table.minors, table.indices(2)
    ([1, 4, -2], [0, 1])
    """
    given, max_order = as_input(a, snap), optional_count("max_order", max_order)
    request = {"float": bool(float), "log": bool(log), "max_order": max_order}
    fields = ask("minors all", request, [given], run(progress, timeout, threads))
    return build(Table, fields)


@dataclass(frozen=True, repr=False, eq=False)
class Verdict(Result):
    """The proved answer of `check`."""

    holds: bool
    witness: Minor | None
    proved_by: str
    shard: tuple[int, int] | None
    labels: Labels

    def __bool__(self) -> bool:
        return self.holds


def check(
    a: MatrixLike,
    p0: bool = False,
    *,
    exhaustive: bool = False,
    shard: tuple[int, int] | None = None,
    client: Any = None,
    proof: ProofPath = None,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Verdict:
    """Whether all principal minors are > 0, or with `p0` are >= 0.

    `exhaustive` turns off the shortcuts. ``shard=(k, parts)`` checks only part k, counted from 0,
    and its verdict is about that part: the matrix passes if every part does.
    With a Dask `client`, its workers check the parts, and the answer and the witness are the same.
    `threads` is then for each task, and is 1 by default.

    >>> check([[1, 2], [2, 1]]).witness
    Minor(indices=[0, 1], value=-3)
    """
    given, how = as_input(a, snap), run(progress, timeout, threads)
    shard = optional_shard(shard, client)
    request = {"p0": bool(p0), "exhaustive": bool(exhaustive), "shard": shard}
    if client is not None and proof is not None:
        raise ValueError("a proof file is written on one machine: leave out the client")
    if client is None:
        fields = ask("minors check", request, [given], how, proof)
    else:
        from ._cluster import check_on

        fields = check_on(client, given, request, how)
    return build(Verdict, fields, shard=shard)


@dataclass(frozen=True, repr=False, eq=False)
class Order(Result):
    """The minors of one order."""

    order: int
    count: int
    sum: Exact | float
    least: Minor
    greatest: Minor


@dataclass(frozen=True, repr=False, eq=False)
class Summary(Result):
    """The minors of each order, from 1."""

    orders: list[Order]
    labels: Labels


def summary(
    a: MatrixLike,
    *,
    float: bool = False,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: builtins.float | None = None,
    threads: int | None = None,
) -> Summary:
    """The count, sum, least and greatest of the minors of each order, without storing them.

    >>> summary([[1, 2], [3, 4]]).orders[0].sum
    5
    """
    given = as_input(a, snap)
    fields = ask("minors summary", {"float": bool(float)}, [given], run(progress, timeout, threads))
    return build(Summary, fields)


@dataclass(frozen=True, repr=False, eq=False)
class Conflict(Result):
    """A set whose minors, with those of its subsets, fit no matrix."""

    indices: list[int]


@dataclass(frozen=True, repr=False, eq=False)
class Assignment(Result):
    """The answer of `solve`. It is true if there is a matrix."""

    solved: bool
    outcome: Literal["solved", "impossible", "not-found"]
    """Impossible is proved, and not found is not."""
    exact: bool
    matrix: Rows | Array | None = None
    residual: float | None = None
    conflict: Conflict | None = None

    def __bool__(self) -> bool:
        return self.solved


def solve(
    minors: MatrixLike,
    *,
    symmetric: bool = False,
    max_order: int | None = None,
    float: bool = False,
    tolerance: builtins.float = _DEFAULT_TOLERANCE,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: builtins.float | None = None,
    threads: int | None = None,
) -> Assignment:
    """A matrix with these principal minors: a list, or what `all` returns.

    Rounded or complex minors, or any with `float`, are matched within `tolerance`. So are exact
    ones that no real matrix has, if it is given.

    >>> found = solve([1, 4, -2])
    >>> all(found.matrix).minors
    [1, 4, -2]
    """
    if isinstance(minors, Table | Matrix) and max_order is None:
        max_order = minors.max_order
    if isinstance(minors, Table):
        if minors.signs is not None:
            raise ValueError("the table holds logarithms of minors, not the minors")
        minors, float = minors.minors, float or not minors.exact
    request = {
        "symmetric": bool(symmetric),
        "max_order": optional_count("max_order", max_order),
        "float": bool(float),
        "tolerance": None if tolerance is _DEFAULT_TOLERANCE else builtins.float(tolerance),
    }
    how = run(progress, timeout, threads)
    return build(Assignment, ask("minors solve", request, [as_input(minors, snap)], how))


@dataclass(frozen=True, repr=False, eq=False)
class Difference(Result):
    """A principal minor, with its value in each matrix."""

    indices: list[int]
    values: list[Exact]


@dataclass(frozen=True, repr=False, eq=False)
class Similarity(Result):
    """The D with b = D^-1 a D, where a is perhaps transposed."""

    diagonal: list[Exact]
    transposed: bool


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Result):
    """The proved answer of `same`."""

    holds: bool
    witness: Difference | None
    similarity: Similarity | None

    def __bool__(self) -> bool:
        return self.holds


def same(
    a: MatrixLike,
    b: MatrixLike,
    *,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Comparison:
    """Whether two matrices have the same principal minors.

    >>> same([[1, 2], [3, 4]], [[1, 6], [1, 4]]).holds
    True
    """
    first, second = as_input(a, snap), as_input(b, snap)
    return build(
        Comparison, ask("minors same", {}, [first, second], run(progress, timeout, threads))
    )
