"""Arguments as matrices and vectors, in the types that the native code takes."""

import io
import numbers
import os
from collections.abc import Hashable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._containers import of_anything
from ._files import read
from ._input import Input, Labels, MatrixLike, is_a, objects
from ._result import Array


def _snapped(a: Array) -> Array:
    def fractions(floats: Array) -> Array:
        file = io.BytesIO()
        np.save(file, floats)
        return read(file.getvalue(), snap=True)._stored().astype(object)

    def plain(x: Any) -> Any:
        """The cell as a float or an exact number, if it is another kind of rounded number."""
        if is_a(x, "sympy", "Float") or (isinstance(x, complex) and not x.imag):
            return complex(x).real
        is_finite_decimal = isinstance(x, Decimal) and x.is_finite()
        return read(f"[{x}]", snap=True).entries[0][0] if is_finite_decimal else x

    if a.dtype.kind == "c" and not a.imag.any():
        a = a.real
    if a.dtype.kind == "f" and a.size and np.isfinite(a).all():
        return np.reshape(fractions(a.astype(float) if a.itemsize > 8 else a), a.shape)
    if a.dtype == object:
        a = objects(map(plain, a.flat), a.size).reshape(a.shape)
        for kind in (float, np.float32, np.float16):
            chosen = [isinstance(x, kind) and np.isfinite(x) for x in a.flat]
            if any(chosen):
                mask = np.reshape(chosen, a.shape)
                a[mask] = fractions(a[mask].astype(kind))
    return a


def _is_exact(x: object) -> bool:
    return isinstance(x, numbers.Rational) or (isinstance(x, float) and x.is_integer())


def _native_type(a: Array) -> Array:
    """The array in one of the types that the native code takes, with no value changed."""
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


def matrix(
    a: MatrixLike,
    snap: bool,
    *,
    keep_sparse: bool = False,
    may_be_complex: bool = False,
    signed: bool = False,
    weight: Hashable = "weight",
) -> Input:
    """The input as a matrix. A flat list is a column."""
    given = of_anything(a, snap, signed, weight)
    if 0 in given.shape:
        raise ValueError("expected a matrix, found no numbers")
    values = given.values if given.values.ndim == 2 else given.values[:, np.newaxis]
    if values.dtype.kind in "fc":
        given.rounding = max(given.rounding, float(np.finfo(values.dtype).eps) / 2)
    if snap:
        given.snapped |= values.dtype.kind in "fcO" and not all(map(_is_exact, values.flat))
    given.values = _native_type(_snapped(values) if snap else values)
    if given.places is None:
        return given
    if not keep_sparse or (may_be_complex and given.is_complex):
        return _dense(given, given.places)
    # The native code adds values in one place, but imaginary parts must cancel before that.
    if given.may_repeat and given.is_complex:
        given = _merged(given, given.places)
    if given.is_complex and given.values.imag.any():
        raise ValueError(f"{given.where(int(np.flatnonzero(given.values.imag)[0]))} must be real")
    return given


def _merged(given: Input, places: tuple[Array, Array]) -> Input:
    """Adds the values in each place: exactly, unless they are complex."""
    flat = np.ravel_multi_index(places, given.shape)
    _, first, place, counts = np.unique(
        flat, return_index=True, return_inverse=True, return_counts=True
    )
    if len(first) == len(flat):
        return given
    is_complex, values, rounded = given.is_complex, given.values[:, 0], given.rounded
    if not is_complex:
        values = values.astype(object)
        for k in np.flatnonzero(counts[place] > 1).tolist():
            exact = Fraction(*given.ratio(values[k], k))
            rounded |= isinstance(values[k], float) and exact.denominator > 1
            values[k] = exact
    sums, later = values[first], np.setdiff1d(np.arange(len(flat)), first)
    np.add.at(sums, place[later], values[later])
    places = places[0][first], places[1][first]
    return replace(given, values=sums[:, np.newaxis], places=places, rounded=rounded)


def _dense(given: Input, places: tuple[Array, Array]) -> Input:
    given = _merged(given, places)
    # This names a bad cell by its place, and finds out whether the values are complex.
    dtype = complex if given.is_complex else given.values.dtype
    a = np.zeros(given.shape, dtype)
    a[given.places] = given.values[:, 0]
    return replace(given, values=a, places=None)


def square(a: MatrixLike, snap: bool, **options: Any) -> Input:
    """A matrix whose row k and column k stand for the same thing."""
    given = matrix(a, snap, **options)
    if given.shape[0] != given.shape[1]:
        raise ValueError("expected a square matrix, found one of size {} x {}".format(*given.shape))
    if given.framed:
        rows, cols = given.names(0) or [], given.names(1) or []
        # read_csv gives one label as a number on the side, and as a string on top.
        if set(map(str, rows)) == set(cols):
            rows = [*map(str, rows)]
        # Labels from 1 on one side alone may overlap the default numbers on the other.
        if (given.row_labels and given.col_labels) or set(rows) == set(cols):
            require_aligned(rows, cols, "the rows and the columns")
    return given


def require_aligned(ours: Labels, theirs: Labels, both: str = "the two arguments") -> None:
    """Refuses a label that stands in two places, since indices are matched by position."""
    if ours and theirs and ours != theirs and set(ours) & set(theirs):
        raise ValueError(
            f"{both} have their labels in different orders: reorder one, or drop its labels"
        )


def vector(a: MatrixLike, snap: bool) -> Input:
    """A list, a row or a column, as a column."""
    given = matrix(a, snap)
    if 1 not in given.shape:
        raise ValueError(f"expected a list, found a matrix of shape {given.shape}")
    return given if given.shape[1] == 1 else given.transposed()


def sequence(a: MatrixLike, snap: bool) -> Input:
    """The terms of a list or of a file, which may be an OEIS b-file, without any labels."""
    if isinstance(a, str | os.PathLike):
        a = read(a, snap=snap, sequence=True)
    return replace(vector(a, snap), row_labels=None, col_labels=None)
