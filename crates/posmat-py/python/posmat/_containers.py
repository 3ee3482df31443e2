"""From whatever holds a matrix to an `Input`. What the question makes of it is decided in Rust."""

import os
import sys
from collections import deque
from collections.abc import Hashable, Iterator, Sequence, ValuesView
from dataclasses import replace
from itertools import chain
from types import GeneratorType
from typing import Any

import numpy as np

from . import _native
from ._files import Matrix, source_of
from ._formulas import Formulas
from ._input import Input, Labels, MatrixLike, is_a, objects
from ._result import Array
from ._snap import is_exact, snapped

_NATIVE_TYPES = frozenset(map(np.dtype, ("i1", "i8", "f8", "c16")))


def _of_rows(rows: Sequence[Any]) -> Array:
    """Nested lists as an array of objects, since NumPy would turn big integers into floats."""
    is_row = [isinstance(row, list | tuple | range) or np.ndim(row) > 0 for row in rows]
    if not any(is_row):
        return objects(rows, len(rows))
    for i, row in enumerate(rows):
        if not is_row[i] or len(row) != len(rows[0]):
            raise ValueError(f"row {i} is not a list as long as the others")
    return objects(chain.from_iterable(rows), len(rows) * len(rows[0])).reshape(len(rows), -1)


def _of_graph(graph: Any, signed: bool, key: Hashable) -> Input:
    """The adjacency matrix or, if signed, the Gram matrix in which an edge is solid by default."""
    index = {node: k for k, node in enumerate(graph)}

    def arcs() -> Iterator[tuple[int, int, object]]:
        plain = -1 if signed else 1
        for u, v, data in graph.edges(data=True):
            weight = plain if key is None else data.get(key, plain)
            if signed and u == v:
                raise ValueError(f"a bigraph has no loops, but there is one at {u!r}")
            yield index[u], index[v], weight
            if u != v and not signed and not graph.is_directed():
                yield index[v], index[u], weight
        yield from ((k, k, 1) for k in range(len(index) * signed))

    triples = list(arcs())
    i, j, weights = (objects((arc[k] for arc in triples), len(triples)) for k in range(3))
    shape, nodes = (len(index), len(index)), list(index)
    places = i.astype(np.int64), j.astype(np.int64)
    return Input(weights, shape, places, nodes, nodes)


def _labels_of_axis(axis: Any) -> Labels:
    """None for the numbers that pandas gives where there are no labels."""
    return None if axis.name is None and list(axis) == list(range(len(axis))) else list(axis)


def _of_frame(frame: Any) -> Input:
    # Columns of different types would all become floats.
    values = (frame if frame.dtypes.nunique() == 1 else frame.astype(object)).to_numpy()
    kinds = [getattr(kind, "numpy_dtype", kind) for kind in frame.dtypes]
    narrow = [k for k, kind in enumerate(kinds) if kind in (np.float32, np.float16)]
    if values.dtype == object and narrow and not frame.isna().any(axis=None):
        # As objects they became doubles, which hides how much they were rounded.
        values = values.copy()
        for k in narrow:
            values[:, k] = objects(frame.iloc[:, k].to_numpy(kinds[k]), len(frame))
        if len(narrow) == len(kinds) and len(set(kinds)) == 1:
            values = values.astype(kinds[0])
    rows, cols = map(_labels_of_axis, frame.axes)
    return Input(values, frame.shape, None, rows, cols, framed=True)


def _of_sparse(a: Any) -> Input:
    # SciPy joins truth values in one place by "or".
    a = a.tocsr().tocoo() if a.dtype == bool else a.tocoo()
    i, j = (np.require(side, np.int64, ["C", "A"]) for side in (a.row, a.col))
    return Input(a.data, a.shape, (i, j))


def _of_read(a: Matrix, snap: bool) -> Input:
    if snap and a.rounded:
        raise ValueError("a file is snapped as it is read: give read snap=True")
    values = a._stored() if a._places else np.asarray(a)
    rows: Labels = [*a.row_labels] if a.row_labels else None
    cols: Labels = [*a.col_labels] if a.col_labels else None
    given = Input(values, (a.rows, a.cols), a._places, rows, cols, a.rounded, a._rounding)
    given.snapped, given.written = a._snapped, a._written
    if a._parts:
        given.data = given.of_parts(*a._parts)
    return given


def _of_container(a: MatrixLike, signed: bool, weight: Hashable) -> Input:
    if is_a(a, "networkx", "Graph"):
        return _of_graph(a, signed, weight)
    are_series = isinstance(a, list | tuple) and all(is_a(x, "pandas", "Series") for x in a)
    if are_series and not all(row.index.equals(a[0].index) for row in a):
        # Their labels say which entries share a column.
        a = sys.modules["pandas"].DataFrame(list(a)).reset_index(drop=True)
    if is_a(a, "pandas", "DataFrame"):
        return _of_frame(a)
    if is_a(a, "pandas", "Series"):
        return replace(_of_frame(a.to_frame(0)), flat=True)
    if hasattr(a, "tocoo") and a.ndim != 2:
        a = a.toarray()
    if hasattr(a, "tocoo"):
        return _of_sparse(a)
    if is_a(a, "sympy", "MatrixBase") or is_a(a, "sympy", "NDimArray"):
        a = a.tolist()
    if is_a(a, "numpy.ma", "MaskedArray") and np.any(a.mask):
        raise ValueError(f"the entry at {np.argwhere(a.mask)[0].tolist()} is masked")
    if not isinstance(a, list | tuple | range) and not hasattr(a, "__array__"):
        raise TypeError(
            f"expected a matrix, found {type(a).__module__}.{type(a).__name__}".replace(
                "builtins.", ""
            )
        )
    values = _of_rows(a) if isinstance(a, list | tuple | range) else np.asarray(a)
    if values.ndim not in (1, 2):
        raise ValueError(f"expected a matrix, found an array of shape {values.shape}")
    flat = values.ndim == 1
    return Input(values, (len(values), 1 if flat else values.shape[1]), flat=flat)


def _native_type(a: Array) -> Array:
    """The array in one of the types that the native code takes, with no value changed."""
    if a.dtype in _NATIVE_TYPES and a.flags.aligned and a.flags.forc:
        return a
    if a.dtype.kind not in "biufcO":
        raise TypeError(f"expected numbers, found an array of {a.dtype}")
    exact = a.dtype.kind == "u" and a.size > 0 and a.max() >= 2**63
    if a.dtype == object or exact or (a.dtype.kind in "fc" and a.real.itemsize > 8):
        return a.astype(object, copy=False)
    small = a.dtype in (np.dtype(bool), np.dtype(np.int8))
    dtype = np.dtype({"f": "f8", "c": "c16"}.get(a.dtype.kind, "i1" if small else "i8"))
    a = a.astype(dtype, copy=False)
    odd = any(stride % dtype.itemsize for stride in a.strides)
    return a.copy() if odd or not a.flags.aligned else a


def _with_numbers(given: Input, snap: bool) -> Input:
    values = given.values if given.values.ndim == 2 else given.values[:, np.newaxis]
    if values.dtype.char in "efF":
        given.rounding = max(given.rounding, float(np.finfo(values.dtype).eps) / 2)
    if snap:
        given.snapped |= values.dtype.kind in "fcO" and not all(map(is_exact, values.flat))
    given.values = _native_type(snapped(values) if snap else values)
    given.data = given.native_numbers()
    return given


def _is_gap(cell: object) -> bool:
    is_nan = isinstance(cell, float | np.floating) and np.isnan(cell)
    return cell is None or bool(is_nan) or cell is getattr(sys.modules.get("pandas"), "NA", None)


def _with_gaps(given: Input) -> Input:
    """Takes NaN, None and pandas' NA for missing entries."""
    values = given.values
    if given.places is not None or values.ndim != 2 or values.dtype.kind not in "fO":
        return given
    gaps = np.isnan(values) if values.dtype.kind == "f" else np.vectorize(_is_gap, "?")(values)
    if gaps.any():
        given.values, given.missing = values.copy(), [(i, j) for i, j in np.argwhere(gaps).tolist()]
        given.values[gaps] = 0
    return given


def _with_polynomials(given: Input, rows: Sequence[Any]) -> Input:
    """A flat list is one row."""
    is_row = [isinstance(row, list | tuple | range | np.ndarray) for row in rows]
    rows = (
        [row if flag else [row] for row, flag in zip(rows, is_row, strict=True)]
        if any(is_row)
        else [rows]
    )
    formulas = Formulas()
    given.portable = [
        [formulas.entry(cell, f"the entry in row {i}, column {j}") for j, cell in enumerate(row)]
        for i, row in enumerate(rows)
    ]
    given.data = _native.Data.of_polynomials(given.portable)
    return given


def as_input(
    a: MatrixLike,
    snap: bool = False,
    *,
    polynomials: bool = False,
    gaps: bool = False,
    signed: bool = False,
    weight: Hashable = "weight",
) -> Input:
    """Any argument, as the native code takes it. A flat list of numbers is a column."""
    if type(a) is np.ndarray and a.ndim == 2 and not polynomials and not gaps:
        return _with_numbers(Input(a, a.shape), snap)
    if isinstance(a, str | os.PathLike):
        source = source_of(a, polynomials)
        return Input(portable=source, data=_native.Data.of_file(source, bool(snap)))
    if polynomials and isinstance(a, list | tuple | deque | GeneratorType | map | ValuesView):
        return _with_polynomials(Input(), list(a))
    given = _of_read(a, snap) if isinstance(a, Matrix) else _of_container(a, signed, weight)
    if polynomials and given.places is None:
        return _with_polynomials(
            given, (given.values.ravel() if given.flat else given.values).tolist()
        )
    return given if given.data else _with_numbers(_with_gaps(given) if gaps else given, snap)
