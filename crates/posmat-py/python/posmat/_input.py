"""The numbers of an argument, and how each becomes one that the native code takes."""

import numbers
import sys
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from . import _native
from ._result import Array

MatrixLike = Any
Labels = list[Hashable] | None

_LARGEST_EXPONENT = 100_000


class RoundingWarning(UserWarning):
    """The answer may turn on how the input was rounded."""


@dataclass(slots=True)
class Input:
    """A dense matrix, a column of values with their places, polynomials, or an unread file."""

    values: Array = field(default_factory=lambda: np.empty((0, 0)))
    shape: tuple[int, int] = (0, 0)
    places: tuple[Array, Array] | None = None
    row_labels: Labels = None
    col_labels: Labels = None
    rounded: bool = False
    """Whether exact values are known to be rounded ones."""
    rounding: float = 2.0**-53
    """The relative error of a value, if it was rounded."""
    snapped: bool = False
    """Whether they were rounded, and have been snapped."""
    written: tuple[int, int] | None = None
    """For short decimals of a file, their most digits and the least power of ten of a last one."""
    missing: list[tuple[int, int]] | None = None
    """The places of the missing entries, whose values are 0."""
    flat: bool = False
    framed: bool = False
    """Whether pandas held it, so that without labels its indices are named 0, 1, 2, ..."""
    portable: Any = None
    """The source of a file, or the rows of polynomials, from which `data` was made."""
    data: _native.Data | None = None

    @property
    def sparse(self) -> tuple[tuple[int, int], Array, Array] | None:
        return self.places and (self.shape, *self.places)

    @property
    def label_texts(self) -> tuple[list[str] | None, list[str] | None]:
        rows = None if self.row_labels is None else list(map(str, self.row_labels))
        if self.col_labels is self.row_labels:
            return rows, rows
        return rows, None if self.col_labels is None else list(map(str, self.col_labels))

    def labels_after(self, texts: Sequence[list[str] | None] | None) -> list[Labels]:
        """The labels of the rows and the columns, once the native code has read or aligned them."""
        sides = [self.row_labels, self.col_labels]
        if texts is not None:
            own = {str(label): label for side in sides[::-1] for label in side or ()}
            sides = [[own.get(text, text) for text in side] if side else None for side in texts]
        if self.framed:
            return [None if side == list(range(len(side or ()))) else side for side in sides]
        return sides

    def for_sending(self) -> "Input":
        """Without its native part, and with a file's content, since a worker may lack the path."""
        is_path = isinstance(self.portable, str)
        content = Path(self.portable).read_bytes() if is_path else self.portable
        return replace(self, portable=content, data=None)

    def arrived(self) -> "Input":
        """Undoes `for_sending`."""
        if self.portable is None:
            return replace(self, data=self.native_numbers())
        if isinstance(self.portable, bytes):
            return replace(self, data=_native.Data.of_file(self.portable, False))
        return replace(self, data=_native.Data.of_polynomials(self.portable))

    def native_numbers(self) -> _native.Data:
        """Reads the values, which may find them rounded."""
        if self.values.dtype != object:
            return _native.Data.of_array(self.values)
        cells = self.values.ravel().tolist()
        try:
            return self._of_cells(cells)
        except _IsComplex:
            return self.of_parts(*map(list, zip(*map(_parts, cells), strict=True)))

    def _of_cells(self, cells: list[Any]) -> _native.Data:
        return _native.Data.of_cells(cells, (len(self.values), self.values.shape[1]), self.ratio)

    def of_parts(self, real: list[Any], imaginary: list[Any]) -> _native.Data:
        return _native.Data.of_parts(self._of_cells(real), self._of_cells(imaginary))

    def where(self, k: int) -> str:
        """Names the value with this number."""
        i, j = (
            divmod(k, self.values.shape[1])
            if self.places is None
            else (side[k] for side in self.places)
        )
        return f"the entry in row {i}, column {j}"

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
    """A cell is complex, so each is taken in two parts."""


def _parts(cell: Any) -> tuple[Any, Any]:
    """The real and the imaginary part. Those of SymPy stay exact if they are rational."""
    if isinstance(cell, complex | np.complexfloating):
        return cell.real, cell.imag
    if is_a(cell, "sympy", "Expr") and cell.is_number and cell.as_real_imag()[1] != 0:
        real, imaginary = (x if x.is_Number else float(x) for x in cell.as_real_imag())
        return real, imaginary
    return cell, 0


def is_a(value: object, module: str, name: str) -> bool:
    """Whether it is of a library's class, without importing that library."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def objects(cells: Any, count: int) -> Array:
    return np.fromiter(cells, dtype=object, count=count)
