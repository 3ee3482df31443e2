"""Floats as the simplest fractions nearby, which the reader of files finds."""

import io
import numbers
from decimal import Decimal
from typing import Any

import numpy as np

from ._files import read
from ._input import is_a, objects
from ._result import Array


def snapped(a: Array) -> Array:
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


def is_exact(x: object) -> bool:
    return isinstance(x, numbers.Rational) or (isinstance(x, float) and x.is_integer())
