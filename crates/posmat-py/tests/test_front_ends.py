"""The command and the package give the same answer to the same request."""

import dataclasses
import functools
import json
import subprocess
import warnings
from decimal import Decimal
from fractions import Fraction

import numpy as np
import posmat
import pytest

TN, NOT_TN = "[1 2 3; 1 3 5; 1 3 6]", "[1 2; 3 4]"
ROUNDED = "[2 -0.99999999999999989; -1 2]"
CHAIN = "[0.333333333333333 0.666666666666667; 0.25 0.75]"
RATES = ",a,b,c\na,0,1,0\nb,4,0,1\nc,0,4,0"

REQUESTS = [
    ("tn check", [TN], {"method": "auto"}),
    ("tn check", [NOT_TN], {"strict": True, "method": "neville"}),
    ("tn check", ["[0.333333333333333 1; 1 3]"], {}),
    ("tn check", ["[1 1 2 5 14]"], {"hankel": True, "tolerance": 1e-3}),
    ("tn classify", ["[1 2 1 0]"], {"toeplitz": True}),
    ("tn moments", ["[1 1 1 1 2]"], {}),
    ("tn polya", ["[1 1 1]"], {}),
    ("tn classify", [TN], {}),
    ("tn cauchon", [NOT_TN], {}),
    ("tn bidiagonal", [TN], {}),
    ("tn restore", [NOT_TN], {}),
    ("tn lu", [TN], {}),
    ("tn lu", [NOT_TN], {"any": True}),
    ("tn lu", [NOT_TN], {}),
    ("tn eig", ["[1e-400 0; 0 1]"], {}),
    ("tn svd", [TN], {"bd": True}),
    ("tn inverse", [TN], {}),
    ("tn solve", [TN, "[1 -1 1]"], {}),
    ("tn solve", ["[0 1 3]", "[1 0; 2 1; 4 1]"], {"nodes": "vandermonde", "cols": 2}),
    ("tn eig", ["[1 -1; -1 1]"], {"equivalent": True}),
    ("tn svd", ["[1 2; 2 4; 0 0]"], {}),
    ("minors all", [TN], {"max_order": 2}),
    ("minors all", ["[1 2; 2 4]"], {"log": True}),
    ("minors all", ["[1 2i; 3 4]"], {}),
    ("minors check", [NOT_TN], {"p0": True}),
    ("minors summary", [TN], {"float": True}),
    ("minors solve", ["[2 2 0 -1 -37 7 -64]"], {}),
    ("minors solve", ["[1 1 0 1 0 0 5]"], {"symmetric": True}),
    ("minors same", [NOT_TN, "[1 6; 1 4]"], {}),
    ("minors same", [NOT_TN, "[1 6; 2 4]"], {}),
    ("perron", ["[0 1 0; 1 0 1; 0 0 1]"], {"start": "[1 1 1]", "epsilon": "1/4"}),
    ("perron", ["[1 1; 0 1]"], {"basis": "jordan"}),
    ("perron", [CHAIN], {"left": True, "scale": "max", "sensitivity": True}),
    ("markov", [CHAIN], {"absorption": True}),
    ("markov", [",a,b,c\na,1,0,0\nb,1,2,3\nc,0,0,0"], {"normalize": True, "hit": "a"}),
    ("markov", [",a,b\na,0,2\nb,0,-2"], {"columns": True, "exact": True, "hit": "b"}),
    ("markov", [RATES], {"rates": True, "hit": "c", "reward": "[0 1 2]", "exact": True}),
    ("markov", [RATES], {"rates": True, "hit": "c", "avoid": "a", "at": 2, "start": "b"}),
    ("markov", [RATES], {"rates": True, "reward": "[0 1 2]", "brief": True}),
    ("leontief", ["[0.2 0.3; 0.4 -0.1]"], {}),
    ("leontief", ["[0.2 0.3; 0.4 0.1]", "[1 2]"], {"left": True, "exact": True}),
    ("leontief", [NOT_TN], {}),
    ("dynkin", ["[2 1; 1 2]"], {"certificate": True, "roots": True, "coxeter": True}),
    ("dynkin", ["[2 1; 1 2]"], {"trace": True, "strategy": "last"}),
    ("psd", ["[1 2; 2 4]"], {"certificate": True, "strict": True}),
    ("psd", ["[1 2i; -2i 1]"], {"inertia": True, "bounds": True}),
    ("psd", ["[0.333333333333333 1; 1 3]"], {}),
    ("psd", ["[1 2; 2 4]"], {"certificate": True, "tolerance": 1e-3}),
    ("psd", ["[1 2; 2 4]"], {"dependencies": True}),
    ("repair", ["[1 1 0; 1 1 1; 0 1 1]"], {"decimals": 3, "floor": 0.01}),
    ("repair", [",a,b,c\na,1,NA,0.5\nb,NA,1,0.5\nc,0.5,0.5,1"], {"decimals": 2}),
    ("repair", ["[1 2; 2 1]"], {"within": 0.5}),
    ("repair", ["[1 2; 2 1]"], {"fixed": "[0 1; 1 0]", "free_diagonal": True, "decimals": 1}),
    ("dynkin", ["[-2 1; 1 -2]"], {}),
    ("dynkin", [ROUNDED], {}),
]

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
