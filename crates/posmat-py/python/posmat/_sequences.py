"""The questions about a sequence."""

from dataclasses import dataclass, field

from ._ask import ask, build
from ._containers import as_input
from ._input import MatrixLike
from ._result import Exact, Progress, Result, run


@dataclass(frozen=True, repr=False, eq=False)
class Moments(Result):
    """The proved answer of `moments`."""

    holds: bool
    terms: int
    """The length of the longest start that some measure has as its moments."""
    coefficients: list[Exact]
    """Those of ``a0 / (1 - a1 t / (1 - ...))``, up to the first that is not positive."""
    notes: list[str] | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.holds


def moments(
    terms: MatrixLike,
    *,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Moments:
    """Whether these are the moments of order 0, 1, 2, ... of a measure on [0, infinity).

    >>> moments([1, 1, 2, 6, 24])
    Moments(holds=True, terms=5, coefficients=[1, 1, 1, 2, 2])
    """
    how = run(progress, timeout, threads)
    return build(Moments, ask("tn moments", {}, [as_input(terms, snap)], how))


@dataclass(frozen=True, repr=False, eq=False)
class Polya(Result):
    """The proved answer of `polya`."""

    holds: bool

    def __bool__(self) -> bool:
        return self.holds


def polya(
    terms: MatrixLike,
    *,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Polya:
    """Whether these terms, with zeros after them, are a Polya frequency sequence.

    That holds just if none is negative, and their polynomial has only real roots.

    >>> bool(polya([1, 11, 11, 1])), bool(polya([1, 1, 1]))
    (True, False)
    """
    how = run(progress, timeout, threads)
    return build(Polya, ask("tn polya", {}, [as_input(terms, snap)], how))
