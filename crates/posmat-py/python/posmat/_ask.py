"""Asks the native code a question, and builds the result from the fields of its answer."""

import dataclasses
import json
import math
from collections.abc import Hashable, Mapping, Sequence
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar, cast, get_args, get_type_hints

from . import _native
from ._files import ReadingWarning
from ._input import Input, RoundingWarning
from ._result import Result, Run, warn

Fields = dict[str, Any]
ProofPath = str | PathLike[str] | None

PICTURE = {"pictures": {"svg": "if-small"}}
"""The part of a request that asks for what a notebook shows."""

_R = TypeVar("_R", bound=Result)

_encode = json.JSONEncoder(check_circular=False).encode


def _check_options(request: Mapping[str, object]) -> None:
    """Refuses, by its name, an option that is of the wrong type or that JSON cannot carry."""
    for name, value in request.items():
        if isinstance(value, float) and not math.isfinite(value):
            raise ValueError(f"{name} must be a finite number")
        if name in ("method", "algorithm", "strategy", "basis") and not (
            isinstance(value, str) or (value is None and name != "method")
        ):
            raise TypeError(f"{name} must be a string, not {type(value).__name__}")


def ask(
    question: str,
    request: Mapping[str, object],
    inputs: Sequence[Input | None],
    run: Run,
    proof: ProofPath = None,
) -> Fields:
    """The fields of the answer, with its words, picture and notes, and the labels of its input."""
    _check_options(request)
    answer = _native.ask(question, _encode(request), inputs, run, proof is not None)
    if proof is not None:
        Path(proof).write_text(answer["proof"], encoding="ascii")
    for text in answer["readings"]:
        warn(text, ReadingWarning)
    for text in answer["warnings"]:
        warn(text, RoundingWarning)
    fields: Fields = answer["fields"]
    fields["svg"], fields["notes"] = answer["svg"], answer["remarks"] or None
    fields["_words"] = answer["words"]
    if inputs and inputs[0]:
        rows, cols = inputs[0].labels_after(answer["labels"])
        fields["row_labels"], fields["col_labels"], fields["labels"] = rows, cols, rows or cols
    return fields


def _result_type(hint: object) -> type[Result] | None:
    """The class of result in a type such as ``list[Minor] | None``."""
    if isinstance(hint, type) and not get_args(hint) and issubclass(hint, Result):
        return hint
    return next(filter(None, map(_result_type, get_args(hint))), None)


@cache
def _layout(cls: Any) -> list[tuple[str, object, type[Result] | None]]:
    """For each field of a result: its name, its default, and the class of results that it holds."""
    hints = get_type_hints(cls)
    return [
        (
            field.name,
            None if field.default is dataclasses.MISSING else field.default,
            _result_type(hints[field.name]),
        )
        for field in dataclasses.fields(cls)
    ]


def build(cls: type[_R], fields: Fields, **own: object) -> _R:
    """The result with these fields, and those that Python knows better.

    A field that this answer lacks has its default. A test holds each class to the schema.
    """
    given: Fields = fields | own
    # A frozen class is several times slower to fill through its constructor.
    result = object.__new__(cls)
    values = vars(result)
    for name, default, part in _layout(cast(Hashable, cls)):
        value = given.get(name, default)
        if part and isinstance(value, list):
            value = [build(part, item) for item in value]
        elif part and value is not None:
            value = build(part, value)
        values[name] = value
    if "_words" in given:
        values["_words"] = given["_words"]
    return result
