"""`posmat.psd`, and the guide's checker of certificates."""

import copy
import dataclasses
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import posmat
import pytest
from scipy import sparse

GUIDE = Path(__file__).parents[3] / "docs" / "semidefinite.md"


@pytest.fixture(scope="module")
def check():
    scope = {}
    exec(GUIDE.read_text().split("```python\n")[1].split("```")[0], scope)
    return scope["check"]


def gram(n, rank, seed):
    b = np.random.default_rng(seed).integers(-9, 10, (n, rank))
    return (b @ b.T).tolist()


def certificate_of(a):
    """As the command writes it, with indices from 1."""
    found = dataclasses.asdict(posmat.psd(a, certificate=True).certificate)
    return found | {"pivots": [k + 1 for k in found["pivots"]]}


@pytest.mark.parametrize(
    "a",
    [
        gram(8, 12, 0),
        gram(9, 4, 1),
        [[0, 0], [0, 0]],
        posmat.gen.hilbert(16),
        [[1e-320, 0], [0, 1e300]],
    ],
)
def test_the_checker_accepts_a_certificate(check, a):
    assert check(a, certificate_of(a))


def test_the_checker_refuses_a_damaged_one(check):
    a = gram(9, 4, 1)
    good = certificate_of(a)

    def damaged(field, change):
        other = copy.deepcopy(good)
        change(other[field])
        return other

    def double(values, k):
        values[k] = 2 * values[k] + 1

    assert not check(a, damaged("factor", lambda b: double(b[2], 1)))
    assert not check(a, damaged("scales", lambda d: double(d, 0)))
    assert not check(a, damaged("kernel", lambda rows: double(rows[0], 0)))
    assert not check(a, damaged("kernel", list.pop))
    assert not check(a, damaged("pivots", list.pop))
    assert not check(a, good | {"kernel": [good["kernel"][0]] * 5})
    assert not check(a, good | {"kernel": [[0] * 9] * 5})
    a[8][8] -= Fraction(1, 10**60)
    assert not check(a, good)


def test_a_hermitian_witness_has_its_value():
    a = np.array([[2, 3 - 1j, 0], [3 + 1j, 4, 1j], [0, -1j, 5]])
    for given in (a, sparse.csr_array(a)):
        witness = posmat.psd(given).witness
        x = np.array(witness.vector) + 1j * np.array(witness.imaginary)
        assert x.conj() @ a @ x == witness.value < 0


def test_rounding_is_named_with_a_tolerance_that_passes():
    a = np.cov(np.random.default_rng(2).normal(size=(30, 10)))
    with pytest.warns(posmat.RoundingWarning, match="passes with tolerance=") as caught:
        assert not posmat.psd(a)
    assert posmat.psd(a, tolerance=float(str(caught[0].message).rsplit("=", 1)[1]))


def test_a_sparse_form_has_the_extras_of_a_dense_one():
    a2 = sparse.csr_array([[2, -1], [-1, 2]])
    assert posmat.dynkin(a2, coxeter=True).coxeter.number == 3
    assert posmat.dynkin(a2).svg == posmat.dynkin(a2.toarray()).svg is not None
    assert posmat.dynkin(-a2).negative_type == "A2"


def test_sparse_input_stays_sparse():
    path = nx.path_graph(100_000)
    assert posmat.psd(nx.laplacian_matrix(path), inertia=True).inertia == [99_999, 0, 1]
    assert posmat.dynkin(path).type == "A100000"


def test_a_sparse_product_is_symmetric_within_rounding():
    q = sparse.csr_array(np.linalg.qr(np.random.default_rng(0).normal(size=(20, 20)))[0])
    a = q @ sparse.csr_array(np.diag(1 + 1e-6 * np.arange(20))) @ q.T
    assert not a.has_sorted_indices
    assert posmat.psd(a) == posmat.psd(a.sorted_indices())
    assert posmat.psd(a).definiteness == "positive-definite"


def test_a_tolerance_is_taken_exactly():
    for x in (Fraction(1, 3), Decimal("0.33333333333333333334"), 2**60 + 1):
        assert posmat.psd([[-Fraction(x)]], tolerance=x).definiteness == "zero"
    assert posmat.psd([[Fraction(-1, 10)]], tolerance=0.1).definiteness == "zero"
    with pytest.raises(ValueError, match="not negative"):
        posmat.psd([[1]], tolerance=Fraction(-1, 3))


@pytest.mark.filterwarnings("ignore::posmat.ReadingWarning")
def test_repair_fills_the_gaps_of_any_container():
    rows = [[1, None, 0.31], [None, 1, 0.1], [0.31, 0.1, 1]]
    frame = pd.DataFrame(rows, list("abc"), list("abc"))
    for given in rows, np.array(rows, float), frame, frame.astype("Float64"), frame[list("cab")]:
        found = posmat.repair(given)
        assert found.matrix[0, 1] == pytest.approx(0.031, abs=1e-15)
        assert [(x.row, x.col, x.from_) for x in found.changes] == [(0, 1, None)]
    assert frame.isna().sum(axis=None).sum() == 2
