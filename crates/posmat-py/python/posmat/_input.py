"""From whatever holds a matrix to the forms that the native code takes."""

import io
import numbers
import os
import sys
import warnings
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from . import _native
from ._files import Matrix, read
from ._result import Array

MatrixLike = Any
Labels = list[Hashable] | None

_LARGEST_EXPONENT = 100_000


class RoundingWarning(UserWarning):
    """A "no" rests on a minor whose sign the rounding of the input could explain."""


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
    flat: bool = False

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

    @property
    def is_rounded(self) -> bool:
        return self.rounded or self.data.is_rounded()

    def where(self, k: int) -> str:
        """Names the value with this number."""
        i, j = (
            divmod(k, self.values.shape[1])
            if self.places is None
            else (side[k] for side in self.places)
        )
        return f"the entry in row {i}, column {j}"

    def _complex(self, cell: Any, k: int) -> complex:
        try:
            return complex(Fraction(*self.ratio(cell, k)))
        except _IsComplex:
            return complex(cell)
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
        if _is(cell, "sympy", "Expr") and cell.is_number and cell.as_real_imag()[1] != 0:
            raise _IsComplex
        if _is(cell, "sympy", "Float"):
            cell = sys.modules["sympy"].Rational(cell)
            self.rounded = self.rounded or cell.q != 1
            return cell.p, cell.q
        if not hasattr(cell, "as_integer_ratio"):
            raise TypeError(f"{where} must be a rational or a float, not {type(cell).__name__}")
        try:
            above, below = cell.as_integer_ratio()
        except (ValueError, OverflowError):
            raise ValueError(f"{where} is not a finite number") from None
        self.rounded = self.rounded or (below != 1 and isinstance(cell, np.floating))
        return above, below

    def warn_if_rounded(self, rows: list[int], cols: list[int], depth: int = 2) -> None:
        if self.is_rounded and self.data.rounding_could_explain(rows, cols):
            message = "the entries are rounded, and that could be why the minor has this sign"
            warnings.warn(f"{message}: try snap=True", RoundingWarning, stacklevel=2 + depth)


class _IsComplex(Exception):
    """A cell is complex, so all of them must become complex doubles."""


def _is(value: object, module: str, name: str) -> bool:
    """Whether it is of a library's class, without importing that library."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _objects(cells: Any, count: int) -> Array:
    return np.fromiter(cells, dtype=object, count=count)


def _of_rows(rows: Sequence[Any]) -> Array:
    """Nested lists as an array of objects, since NumPy would turn big integers into floats."""
    is_row = [isinstance(row, list | tuple | range) or np.ndim(row) > 0 for row in rows]
    if not any(is_row):
        return _objects(rows, len(rows))
    for i, row in enumerate(rows):
        if not is_row[i] or len(row) != len(rows[0]):
            raise ValueError(f"row {i} is not a list as long as the others")
    return _objects(chain.from_iterable(rows), len(rows) * len(rows[0])).reshape(len(rows), -1)


def _of_graph(graph: Any, signed: bool) -> Input:
    """The adjacency matrix or, if signed, the Gram matrix in which an edge is solid by default."""
    index = {node: k for k, node in enumerate(graph)}

    def arcs() -> Iterator[tuple[int, int, object]]:
        for u, v, weight in graph.edges(data="weight", default=-1 if signed else 1):
            if signed and u == v:
                raise ValueError(f"a bigraph has no loops, but there is one at {u!r}")
            yield index[u], index[v], weight
            if u != v and not signed and not graph.is_directed():
                yield index[v], index[u], weight
        yield from ((k, k, 1) for k in range(len(index) * signed))

    triples = list(arcs())
    i, j, weights = (_objects((arc[k] for arc in triples), len(triples)) for k in range(3))
    shape, nodes = (len(index), len(index)), list(index)
    return Input(weights, shape, (i.astype(np.int64), j.astype(np.int64)), nodes, nodes)


def _of_frame(frame: Any) -> Input:
    # Columns of different types would all become floats.
    values = (frame if frame.dtypes.nunique() == 1 else frame.astype(object)).to_numpy()
    rows, cols = (
        None if list(axis) == list(range(len(axis))) else list(axis) for axis in frame.axes
    )
    if (
        list(frame.index) != list(frame.columns)
        and (rows or cols)
        and set(frame.index) & set(frame.columns)
    ):
        warnings.warn("a label names different places among the rows and the columns", stacklevel=5)
    return Input(values, frame.shape, None, rows, cols)


def _of_anything(a: MatrixLike, snap: bool, signed: bool) -> Input:
    if isinstance(a, str | os.PathLike):
        a = read(a, snap=snap)
    if isinstance(a, Matrix):
        if snap and a.rounded:
            raise ValueError("a file is snapped as it is read: give read snap=True")
        values = a._stored() if a._places else np.asarray(a)
        rows: Labels = [*a.row_labels] if a.row_labels else None
        cols: Labels = [*a.col_labels] if a.col_labels else None
        return Input(values, (a.rows, a.cols), a._places, rows, cols, a.rounded)
    if _is(a, "networkx", "Graph"):
        return _of_graph(a, signed)
    if _is(a, "pandas", "DataFrame"):
        return _of_frame(a)
    if _is(a, "pandas", "Series"):
        return replace(_of_frame(a.to_frame(0)), flat=True)
    if hasattr(a, "tocoo") and a.ndim != 2:
        a = a.toarray()
    if hasattr(a, "tocoo"):
        a = a.tocoo()
        i, j = (np.require(side, np.int64, ["C", "A"]) for side in (a.row, a.col))
        return Input(a.data, a.shape, (i, j))
    if _is(a, "sympy", "MatrixBase"):
        a = a.tolist()
    if _is(a, "numpy.ma", "MaskedArray") and np.any(a.mask):
        raise ValueError(f"the entry at {np.argwhere(a.mask)[0].tolist()} is masked")
    if not isinstance(a, list | tuple | range) and not hasattr(a, "__array__"):
        raise TypeError(f"expected a matrix, found {type(a).__name__}")
    values = _of_rows(a) if isinstance(a, list | tuple | range) else np.asarray(a)
    if values.ndim not in (1, 2):
        raise ValueError(f"expected a matrix, found an array of shape {values.shape}")
    flat = values.ndim == 1
    return Input(values, (len(values), 1 if flat else values.shape[1]), flat=flat)


def _snapped(a: Array) -> Array:
    def fractions(floats: Array) -> Array:
        file = io.BytesIO()
        np.save(file, floats)
        return read(file.getvalue(), snap=True)._stored().astype(object)

    def plain(x: Any) -> Any:
        """The cell as a float or an exact number, if it is another kind of rounded number."""
        if _is(x, "sympy", "Float") or (isinstance(x, complex) and not x.imag):
            return complex(x).real
        is_finite_decimal = isinstance(x, Decimal) and x.is_finite()
        return read(f"[{x}]", snap=True).entries[0][0] if is_finite_decimal else x

    if a.dtype.kind == "c" and not a.imag.any():
        a = a.real
    if a.dtype.kind == "f" and a.size and np.isfinite(a).all():
        return np.reshape(fractions(a.astype(float) if a.itemsize > 8 else a), a.shape)
    if a.dtype == object:
        a = _objects(map(plain, a.flat), a.size).reshape(a.shape)
        for kind in (float, np.float32):
            chosen = [isinstance(x, kind) and np.isfinite(x) for x in a.flat]
            if any(chosen):
                mask = np.reshape(chosen, a.shape)
                a[mask] = fractions(a[mask].astype(kind))
    return a


def _native_type(a: Array) -> Array:
    """The array in one of the types that the native code takes, with no value changed."""
    if a.dtype.kind not in "biufcO":
        raise TypeError(f"expected numbers, found an array of {a.dtype}")
    exact = a.dtype.kind == "u" and a.size > 0 and a.max() >= 2**63
    if a.dtype == object or exact or (a.dtype.kind == "f" and a.dtype.itemsize > 8):
        return a.astype(object, copy=False)
    small = a.dtype in (np.dtype(bool), np.dtype(np.int8))
    dtype = np.dtype({"f": "f8", "c": "c16"}.get(a.dtype.kind, "i1" if small else "i8"))
    a = a.astype(dtype, copy=False)
    odd = any(stride % dtype.itemsize for stride in a.strides)
    return a.copy() if odd or not a.flags.aligned else a


def matrix(a: MatrixLike, snap: bool, *, keep_sparse: bool = False, signed: bool = False) -> Input:
    """The input as a matrix. A flat list is a column."""
    given = _of_anything(a, snap, signed)
    if 0 in given.shape:
        raise ValueError("expected a matrix, found no numbers")
    values = given.values if given.values.ndim == 2 else given.values[:, np.newaxis]
    given.values = _native_type(_snapped(values) if snap else values)
    if given.places is None:
        return given
    if not keep_sparse:
        return replace(
            given, values=_dense(given, given.places), places=None, rounded=given.is_rounded
        )
    if given.is_complex and given.values.imag.any():
        raise ValueError(f"{given.where(int(np.flatnonzero(given.values.imag)[0]))} must be real")
    return given


def _dense(given: Input, places: tuple[Array, Array]) -> Array:
    values = given.values[:, 0]
    if len(np.unique(np.ravel_multi_index(places, given.shape))) == len(values):
        a = np.zeros(given.shape, values.dtype)
        a[places] = values
        return a
    # Entries in one place are added exactly, unless they are complex.
    if not given.is_complex:
        values = _objects((Fraction(*given.ratio(x, k)) for k, x in enumerate(values)), len(values))
    a = np.zeros(given.shape, values.dtype)
    np.add.at(a, places, values)
    return a


def require_aligned(ours: Labels, theirs: Labels) -> None:
    """Refuses two inputs that name their indices differently: they are matched by position."""
    if ours and theirs and ours != theirs and set(ours) & set(theirs):
        raise ValueError("the two arguments have their labels in different orders: reorder one")


def vector(a: MatrixLike, snap: bool) -> Input:
    """A list, a row or a column, as a column."""
    given = matrix(a, snap)
    if 1 not in given.shape:
        raise ValueError(f"expected a list, found a matrix of shape {given.shape}")
    given.values = given.values.reshape(-1, 1)
    return given
