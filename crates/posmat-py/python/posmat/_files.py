"""Matrix files."""

import os
import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np

from . import _native
from ._result import Array, Exact, Result, Rows, interruptible, warn


class ReadingWarning(UserWarning):
    """The reader skipped or guessed something, such as a header."""


@dataclass(frozen=True, repr=False, eq=False)
class Matrix(Result):
    """A matrix as it was read. Every function takes one, and a sparse one stays sparse."""

    rows: int
    cols: int
    format: str
    row_labels: list[str] | None
    col_labels: list[str] | None
    rounded: bool
    """Whether it has a double that is no integer or exceeds 2**53, or a decimal of 15 digits."""
    max_order: int | None
    """The largest order, if it is a list of minors whose file says so."""
    notes: list[str] = field(compare=False)
    _values: list[Exact] | Array
    _places: tuple[Array, Array] | None
    _rounding: float = field(default=2.0**-53, compare=False)
    _snapped: bool = field(default=False, compare=False)
    _written: tuple[int, int] | None = field(default=None, compare=False)
    _parts: Rows | None = field(default=None, compare=False)
    """The real and the imaginary parts of entries that complex doubles cannot hold."""

    @cached_property
    def entries(self) -> Rows | Array:
        """Rows of int and Fraction, or an array if the file holds doubles or complex numbers."""
        a = np.asarray(self)
        return a if a.dtype.kind in "fc" else a.tolist()

    def _stored(self) -> Array:
        values = self._values
        return np.array(values, dtype=object) if isinstance(values, list) else values

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        a = self._stored()
        if self._places is not None:
            a, values = np.zeros((self.rows, self.cols), a.dtype), a
            a[self._places] = values
        return a.reshape(self.rows, self.cols).astype(dtype or a.dtype, copy=bool(copy))


def _is_pasted(text: str, polynomials: bool) -> bool:
    has_extension = re.search(r"\.[A-Za-z]\w*\Z", text)
    has_brackets = re.search(r"[\[{]|matrix\(|structure\(", text) and not has_extension
    is_list = polynomials and "," in text
    return bool("\n" in text or has_brackets or is_list) and not os.path.exists(text)


def source_of(source: str | bytes | os.PathLike[str], polynomials: bool = False) -> str | bytes:
    """The path of a file that exists, or the content."""
    if isinstance(source, bytes):
        return source
    if isinstance(source, str) and _is_pasted(source, polynomials):
        return source.encode()
    os.stat(source)
    return os.fspath(source)


def read(
    source: str | bytes | os.PathLike[str],
    *,
    snap: bool = False,
    triangle: bool = False,
    mirror: bool = False,
    sequence: bool = False,
    edges: Literal["directed", "undirected", "signed", "quiver"] | None = None,
    weight: str | int | None = None,
    ends: tuple[str | int, str | int] | None = None,
    header: bool | None = None,
    labels: bool | None = None,
    separator: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    variable: str | None = None,
    sheet: str | int | None = None,
) -> Matrix:
    """Reads a path, the bytes of a file, or a pasted text, in any format of the command.

    The keywords are the command's flags. `sequence` reads a list or an OEIS b-file as a column.
    Sheets and the columns `ends` and `weight` count from 1. What is skipped or guessed gives a
    `ReadingWarning`.

    >>> read("[1 0.5; 1/3 2]").entries
    [[1, Fraction(1, 2)], [Fraction(1, 3), 2]]
    """
    source = source_of(source)
    if separator is not None and len(separator) != 1:
        raise ValueError("separator must be one character")
    choices = {
        "snap": bool(snap),
        "triangle": bool(triangle),
        "mirror": bool(mirror),
        "weight": None if weight is None else str(weight),
        "ends": ends if ends is None or isinstance(ends, str) else ",".join(map(str, ends)),
        "sequence": bool(sequence),
        "edges": edges,
        "header": header,
        "labels": labels,
        "separator": separator,
        "decimal": decimal,
        "encoding": encoding,
        "variable": variable,
        "sheet": None if sheet is None else str(sheet),
    }
    matrix = Matrix(**interruptible(lambda: _native.read(source, choices, (None, None, None))))
    for note in matrix.notes:
        # The summary of a plain edge list reports no guess.
        plain = "from column 1 to column 2, (without weights|weighted by column 3)"
        if not re.fullmatch(rf"read \d+ \w+ and \d+ [\w ]+, {plain}", note):
            warn(note, ReadingWarning)
    return matrix
