"""What all results, and all calls, have in common."""

import dataclasses
import numbers
import operator
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Exact = int | Fraction
Rows = list[list[Exact]]
Array = NDArray[Any]
Progress = Callable[[str, float], object]
Run = tuple[Progress | None, float | None, int | None]

_T = TypeVar("_T")
_SHOWN = 8
_SHOWN_BITS = 200


def whole(name: str, value: int, least: int = 1, bits: int = 63) -> int:
    """The argument as an int, if it is in range."""
    if not least <= operator.index(value) < 2**bits:
        raise ValueError(f"{name} must be at least {least}, and below 2^{bits}")
    return operator.index(value)


def optional_count(name: str, value: int | None) -> int | None:
    return None if value is None else whole(name, value)


def optional_shard(shard: tuple[int, int] | None, client: object) -> tuple[int, int] | None:
    """Checks the two ways to divide a test."""
    if client is not None and getattr(client, "status", None) != "running":
        raise ValueError("client must be a running distributed.Client")
    if shard is None:
        return None
    if not isinstance(shard, tuple | list) or len(shard) != 2 or not 0 <= shard[0] < shard[1]:
        raise ValueError("shard must be a pair (k, parts), with k from 0 to parts - 1")
    if client is not None:
        raise ValueError("give a shard or a client, not both")
    return whole("the shard", shard[0], 0, 32), whole("the number of shards", shard[1], 1, 32)


def as_written(x: float | Fraction | Decimal) -> float | str:
    """An exact number as a text, since JSON would round it."""
    if isinstance(x, numbers.Rational):
        return f"{x.numerator}/{x.denominator}"
    return str(x) if isinstance(x, Decimal) else float(x)


def run(progress: Progress | None, timeout: float | None, threads: int | None) -> Run:
    if progress is not None and not callable(progress):
        raise TypeError("progress must be a function of a stage and a fraction")
    if timeout is not None and not (isinstance(timeout, numbers.Real) and float(timeout) >= 0):
        raise ValueError("timeout must be a number of seconds, at least 0")
    return progress, timeout, optional_count("threads", threads)


def warn(text: str, category: type[Warning]) -> None:
    """Warns at the line that called this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, category, stacklevel=level)


def interruptible(work: Callable[[], _T]) -> _T:
    """Waits for native work that cannot be cancelled. Ctrl-C leaves it to finish unseen."""
    future: Future[_T] = Future()

    def fill() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=fill, daemon=True).start()
    return future.result()


def decimal(x: Exact) -> Decimal:
    """A double with an exponent of any size, given as an exact number, to 17 digits."""
    above, below = x.as_integer_ratio()
    if not above:
        return Decimal(0)
    zeros = (above & -above).bit_length() - 1
    wide, narrow = (Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX) for digits in (40, 17))
    return narrow.multiply(above >> zeros, wide.power(2, zeros + 1 - below.bit_length()))


def _short(value: object) -> str:
    """A repr that stays short, and never asks for the digits of a huge integer."""
    if isinstance(value, np.ndarray):
        return (
            f"<array of shape {value.shape}>" if value.size > _SHOWN**2 else _short(value.tolist())
        )
    if isinstance(value, list):
        more = [f"... {len(value) - _SHOWN} more"] * (len(value) > _SHOWN)
        return f"[{', '.join([*map(_short, value[:_SHOWN]), *more])}]"
    if isinstance(value, Fraction):
        return f"{_short(value.numerator)}/{_short(value.denominator)}"
    if isinstance(value, int) and value.bit_length() > _SHOWN_BITS:
        return f"{'-' * (value < 0)}<{value.bit_length()} bits>"
    return repr(value)


def _equal(x: Any, y: Any) -> bool:
    if isinstance(x, np.ndarray) or isinstance(y, np.ndarray):
        return np.array_equal(x, y)
    if isinstance(x, dict) and isinstance(y, dict):
        return _equal(list(x.items()), list(y.items()))
    if isinstance(x, list | tuple) and isinstance(y, list | tuple):
        return len(x) == len(y) and all(map(_equal, x, y))
    return bool(x == y)


@dataclasses.dataclass(frozen=True, repr=False, eq=False)
class Result:
    """Named fields that print briefly, compare by value and can be pickled."""

    def _fields(self) -> dict[str, object]:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def _compared(self) -> list[object]:
        return [getattr(self, field.name) for field in dataclasses.fields(self) if field.compare]

    def __repr__(self) -> str:
        shown = (
            f"{name}={_short(value)}"
            for name, value in self._fields().items()
            if value is not None and name not in ("svg", "approximate") and name[0] != "_"
        )
        return f"{type(self).__name__}({', '.join(shown)})"

    def __str__(self) -> str:
        """The answer in words. A part of a result has none, nor has one built by hand."""
        words: tuple[str, str] | None = vars(self).get("_words")
        return words[0].rstrip("\n") if words else repr(self)

    def _repr_html_(self) -> str | None:
        words: tuple[str, str] | None = vars(self).get("_words")
        return words[1] if words else None

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and _equal(self._compared(), other._compared())

    def _repr_svg_(self) -> str | None:
        return getattr(self, "svg", None)
