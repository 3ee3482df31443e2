"""Proof files."""

import os
from dataclasses import dataclass

from . import _native
from ._ask import ask, build
from ._containers import as_input
from ._files import source_of
from ._input import Input, MatrixLike
from ._result import Progress, Result, run


@dataclass(frozen=True, repr=False, eq=False)
class Verified(Result):
    """The answer of `verify`. It is true if the evidence proves the claim."""

    holds: bool
    statement: str
    """What was proved and of which matrix, or why nothing was."""

    def __bool__(self) -> bool:
        return self.holds


def verify(
    proof: str | bytes | os.PathLike[str],
    a: MatrixLike = None,
    *,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Verified:
    """Checks a file that ``proof=`` wrote, by its path or its content.

    With `a`, the proof must also be about just that matrix. Any other file is a `ValueError`.

    >>> import posmat, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     found = posmat.psd([[2, 1], [1, 2]], proof=f"{folder}/proof.json")
    ...     verify(f"{folder}/proof.json").statement.splitlines()[0]
    'Proved: the matrix is positive semidefinite, of rank 2.'
    """
    inputs = [
        Input(data=_native.Data.of_file(source_of(proof), False)),
        None if a is None else as_input(a, snap),
    ]
    return build(Verified, ask("verify", {}, inputs, run(progress, timeout, threads)))
