"""The command and the package give the same answer to the same request."""

import dataclasses
import functools
import json
import subprocess
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import posmat
import pytest

# Each is a question, its inputs and its options. The R package answers them too.
REQUESTS = json.loads((Path(__file__).parents[2] / "posmat-query/tests/requests.json").read_text())

INDICES = {
    "row",
    "col",
    "on",
    "pivots",
    "rows",
    "cols",
    "indices",
    "pivot_rows",
    "pivot_cols",
    "members",
    "vertices",
    "trace",
    "positive",
    "negative",
    "necklace",
    "permutation",
    "loops",
    "coloops",
}


def assert_same(ours, theirs, name):
    """Compares a Python value with the command's JSON."""
    if isinstance(ours, np.ndarray):
        ours = ours.tolist()
    if isinstance(theirs, dict):
        assert dataclasses.is_dataclass(ours), name
        for key, value in theirs.items():
            kind = "indices" if (name, key) == ("dependencies", "index") else key
            assert_same(getattr(ours, "from_" if key == "from" else key), value, kind)
    elif ours is None:
        assert theirs is None, name
    elif isinstance(ours, complex):
        assert [ours.real, ours.imag] == theirs, name
    elif isinstance(theirs, list):
        for x, y in zip(ours, theirs, strict=True):
            assert_same(x, y, name)
    elif isinstance(ours, Decimal):
        assert abs(Fraction(ours) / Fraction(theirs) - 1) < 1e-15, name
    elif isinstance(theirs, str) and not isinstance(ours, str):
        assert isinstance(ours, int | Fraction) and ours == Fraction(theirs), name
    else:
        assert (
            None if ours in (np.inf, -np.inf) else ours + 1 if name in INDICES else ours
        ) == theirs, name


def arguments_of(question, inputs, options):
    flags = [
        f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}")
        for key, value in options.items()
    ]
    return [*question.split(), *inputs, *flags]


def function_of(question):
    return functools.reduce(getattr, question.split(), posmat)


@pytest.mark.parametrize("question, inputs, options", REQUESTS, ids=[r[0] for r in REQUESTS])
def test_the_same_answer(command, question, inputs, options):
    run = subprocess.run(
        [command, *arguments_of(question, inputs, options), "--json"],
        capture_output=True,
        text=True,
    )
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = function_of(question)(*inputs, **options)

    printed = json.loads(run.stdout)
    assert_same(found, printed, question)
    if question not in ("tn classify", "tn cauchon"):
        assert run.returncode == (not found)
    is_doubtful = "rounded" in run.stderr or printed.get("tolerance") is not None
    assert is_doubtful == any(w.category is posmat.RoundingWarning for w in caught)


def test_advice_names_keywords_and_functions():
    with pytest.raises(MemoryError, match=r"Try max_order=K, or `posmat\.minors\.summary`"):
        posmat.minors.all(np.eye(60))
    with pytest.warns(posmat.RoundingWarning, match="snap=True") as caught:
        posmat.tn.check([[1 / 3, 1], [1, 3]])
    assert caught[0].filename == __file__
