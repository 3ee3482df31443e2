"""The numbers of an argument, and how each becomes one that the native code takes."""

import numbers
import sys
from collections.abc import Hashable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from . import _native
from ._result import Array

MatrixLike = Any
Labels = list[Hashable] | None

_LARGEST_EXPONENT = 100_000


class RoundingWarning(UserWarning):
    """The answer may turn on how the input was rounded."""


@dataclass
class Input:
    """A dense matrix, or a column of values with their places."""

    values: Array
    shape: tuple[int, int]
    places: tuple[Array, Array] | None = None
    row_labels: Labels = None
    col_labels: Labels = None
    rounded: bool = False
    """Whether exact values are known to be rounded ones."""
    rounding: float = 2.0**-53
    """The relative error of a value, if it was rounded."""
    snapped: bool = False
    """Whether they were rounded, and have been snapped."""
    flat: bool = False
    framed: bool = False
    """Whether pandas held it, so that without labels its indices are named 0, 1, 2, ..."""
    may_repeat: bool = False
    """Whether two values may have one place."""
    entry: str = "the entry"

    def names(self, axis: int) -> Labels:
        """What the rows, or the columns, are called."""
        labels = (self.row_labels, self.col_labels)[axis]
        return labels or (list(range(self.shape[axis])) if self.framed else None)

    def named(self, argument: str) -> "Input":
        """The same, with errors that tell it from the first argument."""
        given = replace(self, entry=f"the entry of {argument}")
        if given.values.dtype.kind == "f":
            for k in np.flatnonzero(~np.isfinite(given.values)):
                given.ratio(given.values.flat[k], int(k))
        return given

    def transposed(self) -> "Input":
        """The transpose of a dense matrix."""
        labels: dict[str, Any] = {"row_labels": self.col_labels, "col_labels": self.row_labels}
        return replace(self, values=self.values.T, shape=self.shape[::-1], **labels)

    @property
    def labels(self) -> Labels:
        return self.row_labels or self.col_labels

    @property
    def label_texts(self) -> list[str] | None:
        """The labels for a picture, which a large matrix does not get."""
        labels = self.labels
        return list(map(str, labels)) if labels and len(labels) <= 1000 else None

    @cached_property
    def data(self) -> _native.Data:
        a = self.values
        if a.dtype != object:
            return _native.Data.of_array(a)
        try:
            return _native.Data.of_cells(a.ravel().tolist(), (len(a), a.shape[1]), self.ratio)
        except _IsComplex:
            cells = [self._complex(cell, k) for k, cell in enumerate(a.flat)]
            self.values = np.reshape(cells, a.shape)
            return _native.Data.of_array(self.values)

    @property
    def is_complex(self) -> bool:
        return self.data is not None and self.values.dtype.kind == "c"

    def lent(self) -> dict[str, object]:
        """What the native code needs. The cells are read first, which may find them rounded."""
        return {
            "data": self.data,
            "places": self.places and (self.shape, *self.places),
            "rounded": self.rounded,
            "snapped": self.snapped,
            "rounding": self.rounding,
            "labels": self.label_texts,
        }

    def where(self, k: int) -> str:
        """Names the value with this number."""
        i, j = (
            divmod(k, self.values.shape[1])
            if self.places is None
            else (side[k] for side in self.places)
        )
        return f"{self.entry} in row {i}, column {j}"

    def _complex(self, cell: Any, k: int) -> complex:
        try:
            return complex(Fraction(*self.ratio(cell, k)))
        except _IsComplex:
            if (value := complex(cell)).imag:
                return value
            raise ValueError(
                f"{self.where(k)} is complex, and too nearly real for a double"
            ) from None
        except OverflowError:
            raise ValueError(f"{self.where(k)} is beyond the range of a double") from None

    def ratio(self, cell: Any, k: int) -> tuple[int, int]:
        """The numerator and the denominator of the value with this number."""
        if type(cell) is Fraction:
            return cell.as_integer_ratio()
        where = self.where(k)
        if isinstance(cell, numbers.Rational):
            return int(cell.numerator), int(cell.denominator)
        if isinstance(cell, np.bool_):
            return int(cell), 1
        if isinstance(cell, Decimal) and abs(cell.adjusted()) > _LARGEST_EXPONENT:
            raise ValueError(f"{where} has an exponent beyond {_LARGEST_EXPONENT}")
        if isinstance(cell, complex | np.complexfloating):
            if cell.imag:
                raise _IsComplex
            cell = np.longdouble(cell.real)
        if is_a(cell, "sympy", "Expr") and cell.is_number and cell.as_real_imag()[1] != 0:
            raise _IsComplex
        if is_a(cell, "sympy", "Float"):
            cell = sys.modules["sympy"].Rational(cell)
            self.rounded = self.rounded or cell.q != 1
            return cell.p, cell.q
        if not hasattr(cell, "as_integer_ratio"):
            raise TypeError(f"{where} must be a rational or a float, not {type(cell).__name__}")
        try:
            above, below = cell.as_integer_ratio()
        except (ValueError, OverflowError):
            raise ValueError(f"{where} is not a finite number") from None
        if isinstance(cell, np.floating):
            self.rounded |= below != 1 or abs(above) > 2 ** max(53, np.finfo(cell).nmant + 1)
        return above, below


class _IsComplex(Exception):
    """A cell is complex, so all of them must become complex doubles."""


def is_a(value: object, module: str, name: str) -> bool:
    """Whether it is of a library's class, without importing that library."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def objects(cells: Any, count: int) -> Array:
    return np.fromiter(cells, dtype=object, count=count)
