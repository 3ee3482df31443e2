"""The schema, the words of a result, and the papers' examples in both front ends."""

import dataclasses
import inspect
import json
import pickle
import re
import subprocess
import typing
import warnings
from fractions import Fraction
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pandas as pd
import posmat
import pytest
import sympy
import tomllib
from posmat import _native
from posmat._ask import _result_type
from test_front_ends import REQUESTS, arguments_of, assert_same, function_of

ROOT = Path(__file__).parents[3]
SCHEMA = [question for question in _native.schema() if question["name"] not in ("show", "gen")]
# What Python adds to an answer, and what one class has for the sake of another use.
ADDED = {"labels", "row_labels", "col_labels", "svg", "notes"}
SHARED = {(posmat.minors.Minor, "approximate")}


def assert_holds_fields(cls, fields):
    hints = typing.get_type_hints(cls)
    own = {field.name.strip("_") for field in dataclasses.fields(cls)}
    names = {field["name"] for field in fields}
    assert names <= own, cls
    assert all(name in ADDED or (cls, name) in SHARED for name in own - names), cls
    for field in fields:
        if field["fields"]:
            name = field["name"]
            hint = hints.get(name) or typing.get_type_hints(getattr(cls, name).func)["return"]
            assert_holds_fields(_result_type(hint), field["fields"])


@pytest.mark.parametrize("question", SCHEMA, ids=lambda question: question["name"])
def test_functions_and_classes_follow_the_schema(question):
    function = function_of(question["name"])
    assert_holds_fields(typing.get_type_hints(function)["return"], question["fields"])
    parameters = inspect.signature(function).parameters
    names = {option["name"] for option in question["options"]}
    names |= {given["name"] for given in question["inputs"] if given["optional"]}
    # There ``exact=False`` stands for the flag.
    assert names - set(parameters) == ({"float"} if function is posmat.perron else set())


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("question, inputs, options", REQUESTS, ids=[r[0] for r in REQUESTS])
def test_print_gives_the_words_of_the_command(command, question, inputs, options):
    run = subprocess.run(
        [command, *arguments_of(question, inputs, options)], capture_output=True, text=True
    )
    found = function_of(question)(*inputs, **options)

    def words(text):
        """Indices, and the spelling of advice, differ."""
        return re.findall(r"\b[A-Za-z]+\b", re.sub(r"`.*?`|\S*(--|=\S)\S*|note:.*", "", text))

    assert words(str(found)) == words(run.stdout)
    assert str(found).count("note:") == run.stderr.count("note:")
    assert str(pickle.loads(pickle.dumps(found))) == str(found)


def test_words_count_from_0_and_name_keywords():
    with pytest.warns(posmat.RoundingWarning):
        found = posmat.tn.check([[1 / 3, 1], [1, 3]])
    assert "rows 0, 1 and columns 0, 1 is" in str(found)
    assert "snap=True" in str(found)
    assert repr(found).startswith("Verdict(")
    assert str(found.witness) == repr(found.witness)


def test_labels_stay_text_in_a_notebook():
    labels = ["<script>x</script>", "--snap {}", "a & $b$"]
    found = posmat.markov(pd.DataFrame(np.full((3, 3), 1), labels, labels), normalize=True)
    tags, texts = [], []

    class Reader(HTMLParser):
        def handle_starttag(self, tag, attrs):
            tags.append(tag)

        def handle_data(self, data):
            texts.append(data)

    Reader().feed(found._repr_html_())
    assert {"table", "svg"} <= set(tags) and "script" not in tags
    assert all(label in "".join(texts) and label in str(found) for label in labels)


@pytest.mark.parametrize(
    "call",
    [
        lambda: posmat.psd("a,b\n1,0\n0,1"),
        lambda: posmat.tn.eig("a,b\n1,0\n0,1"),
        lambda: posmat.tn.moments("n\n1\n1\n2"),
        lambda: posmat.read("a,b\n1,0\n0,1"),
    ],
)
def test_a_warning_points_at_the_caller(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call()
    assert [(w.filename, w.lineno) for w in caught] == [(__file__, call.__code__.co_firstlineno)]


def fixture(name):
    return tomllib.loads((ROOT / "fixtures" / f"{name}.toml").read_text())


def rows_of(text):
    return [[Fraction(x) for x in line.split()] for line in text.strip().splitlines()]


def from_both(command, question, a, **options):
    """Python's result, once the command has given the same."""
    run = subprocess.run(
        [command, *arguments_of(question, [a], options), "--json"], capture_output=True, text=True
    )
    found = function_of(question)(a, **options)
    assert_same(found, json.loads(run.stdout), question)
    assert run.returncode == (not found)
    return found


def test_restoration_undoes_the_reduction(command):
    example = fixture("adm-garloff/example-5-3")
    a = posmat.read(example["input"]["a"]).entries
    assert from_both(command, "tn restore", example["derived"]["reduced"]).matrix == a
    assert posmat.tn.restore(posmat.tn.cauchon(a)).matrix == a


@pytest.mark.parametrize("name", ["example-3-1", "example-3-2"])
def test_lu_of_any_matrix_in_a_class(command, name):
    example = fixture(f"goodearl-lenagan/{name}")
    lower, upper = (rows_of(example["printed"][factor]) for factor in "lu")
    found = from_both(command, "tn lu", example["input"]["a"], any=True)
    assert (found.l, found.u) == (lower, upper)
    # The negative is not TN, and its U is the negative.
    negative = str((-np.array(posmat.read(example["input"]["a"]))).tolist())
    found = from_both(command, "tn lu", negative, any=True)
    assert (found.l, found.u) == (lower, [[-x for x in row] for row in upper])


def test_lu_of_a_matrix_in_no_class(command):
    a = fixture("goodearl-lenagan/remark-1-3")["input"]["a"]
    found = from_both(command, "tn lu", a, any=True)
    assert not found and found.l is None and found.witness is None


@pytest.mark.parametrize("kind", ["jordan", "height", "combinatorial"])
@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_bases_meet_their_definitions(command, number, kind):
    example = fixture(f"neumann-schneider/example-{number}")
    a = example["input"]["a"]
    found = from_both(command, "perron", a, basis=kind)
    p = sympy.Matrix(posmat.read(a).entries)
    z = p - found.root_exact * sympy.eye(p.rows)
    kernels = [p.rows - (z**k).rank() for k in range(p.rows + 1)]
    basis = [sympy.Matrix(x) for x in found.basis]
    assert sympy.Matrix.hstack(*basis).rank() == len(basis) == kernels[-1]
    heights = [next(k for k in range(p.rows + 1) if (z**k * x).is_zero_matrix) for x in basis]
    if kind == "combinatorial":
        assert all(min(x) >= 0 for x in basis)
    else:
        assert [sum(h <= k for h in heights) for k in range(p.rows + 1)] == kernels
    if kind == "jordan":
        assert all(h == 1 or z * basis[k] == basis[k - 1] for k, h in enumerate(heights))
