"""The numbers and the labels in whatever holds a matrix."""

import os
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from ._files import Matrix, read
from ._input import Input, Labels, MatrixLike, is_a, objects
from ._result import Array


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
    return Input(weights, shape, places, nodes, nodes, may_repeat=graph.is_multigraph())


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
    rows, cols = (
        None if list(axis) == list(range(len(axis))) else list(axis) for axis in frame.axes
    )
    return Input(values, frame.shape, None, rows, cols, framed=True)


def _of_sparse(a: Any) -> Input:
    # SciPy joins truth values in one place by "or".
    a = a.tocsr().tocoo() if a.dtype == bool else a.tocoo()
    i, j = (np.require(side, np.int64, ["C", "A"]) for side in (a.row, a.col))
    return Input(a.data, a.shape, (i, j), may_repeat=not a.has_canonical_format)


def of_anything(a: MatrixLike, snap: bool, signed: bool, weight: Hashable) -> Input:
    if isinstance(a, str | os.PathLike):
        a = read(a, snap=snap)
    if isinstance(a, Matrix):
        if snap and a.rounded:
            raise ValueError("a file is snapped as it is read: give read snap=True")
        values = a._stored() if a._places else np.asarray(a)
        rows: Labels = [*a.row_labels] if a.row_labels else None
        cols: Labels = [*a.col_labels] if a.col_labels else None
        shape = a.rows, a.cols
        return Input(values, shape, a._places, rows, cols, a.rounded, a._rounding, a._snapped)
    if is_a(a, "networkx", "Graph"):
        return _of_graph(a, signed, weight)
    if is_a(a, "pandas", "DataFrame"):
        return _of_frame(a)
    if is_a(a, "pandas", "Series"):
        return replace(_of_frame(a.to_frame(0)), flat=True)
    if hasattr(a, "tocoo") and a.ndim != 2:
        a = a.toarray()
    if hasattr(a, "tocoo"):
        return _of_sparse(a)
    if is_a(a, "sympy", "MatrixBase"):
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
