"""Asks the native code a question, and builds the result from the fields of its answer."""

import dataclasses
import json
import math
import warnings
from collections.abc import Hashable, Mapping, Sequence
from functools import cache
from typing import Any, TypeVar, cast, get_args, get_type_hints

from . import _native
from ._input import Input, RoundingWarning
from ._result import Result, Run

Fields = dict[str, Any]

PICTURE = {"pictures": {"svg": "if-small"}}
"""The part of a request that asks for what a notebook shows."""

_R = TypeVar("_R", bound=Result)


def _check_options(request: Mapping[str, object]) -> None:
    """Refuses, by its name, an option that is of the wrong type or that JSON cannot carry."""
    for name, value in request.items():
        if isinstance(value, float) and not math.isfinite(value):
            raise ValueError(f"{name} must be a finite number")
        is_word = isinstance(value, str) or (value is None and name != "method")
        if name in ("method", "algorithm", "strategy") and not is_word:
            raise TypeError(f"{name} must be a string, not {type(value).__name__}")


def ask(
    question: str,
    request: Mapping[str, object],
    inputs: Sequence[Input | None],
    run: Run,
    depth: int = 1,
) -> Fields:
    """The fields of the answer, with its `svg` and its `notes`.

    Warnings point `depth` calls above the caller.
    """
    _check_options(request)
    arguments = [a.lent() if a else None for a in inputs]
    answer = _native.ask(question, json.dumps(request), arguments, run)
    for text in answer["warnings"]:
        warnings.warn(text, RoundingWarning, stacklevel=2 + depth)
    return {**answer["fields"], "svg": answer["svg"], "notes": answer["remarks"] or None}


def _result_type(hint: object) -> type[Result] | None:
    """The class of result in a type such as ``list[Minor] | None``."""
    if isinstance(hint, type) and not get_args(hint) and issubclass(hint, Result):
        return hint
    return next(filter(None, map(_result_type, get_args(hint))), None)


@cache
def _parts(cls: object) -> dict[str, type[Result]]:
    """The fields of a result that hold other results."""
    found = {name: _result_type(hint) for name, hint in get_type_hints(cls).items()}
    return {name: part for name, part in found.items() if part}


def build(cls: type[_R], fields: Fields, **own: object) -> _R:
    """The result with these fields, and those that Python knows better. Any other is None."""
    given: Fields = fields | own
    values: Fields = {}
    for field in dataclasses.fields(cls):
        if field.name not in given and field.default is not dataclasses.MISSING:
            continue
        value, part = given.get(field.name), _parts(cast(Hashable, cls)).get(field.name)
        if part and isinstance(value, list):
            value = [build(part, item) for item in value]
        elif part and value is not None:
            value = build(part, value)
        values[field.name] = value
    return cls(**values)
