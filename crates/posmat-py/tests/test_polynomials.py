"""Matrices of polynomials, from SymPy and on Dask."""

from fractions import Fraction
from math import comb

import networkx as nx
import pandas as pd
import pytest
import sympy
from distributed import Client
from posmat.tn import coefficientwise

x, y = sympy.symbols("x y")
DOMB = [
    [comb(n, k) ** 2 * comb(2 * k, k) * comb(2 * n - 2 * k, n - k) for k in range(n + 1)]
    for n in range(15)
]


def test_sympy_objects_agree_with_sympy():
    a = sympy.Matrix([[1 + x, y / 3], [x * y, (x + y) ** 2 / 7]])
    assert not coefficientwise(a)
    witness = coefficientwise(a).witness
    expected = sympy.Poly(a.det(), x, y).coeff_monomial(sympy.sympify(witness.monomial))
    assert witness.coefficient == Fraction(expected.p, expected.q) < 0
    assert coefficientwise([sympy.Poly((1 + x) ** n, x) for n in range(5)], hankel=True)
    assert coefficientwise([[10**5000], [x - 0.5, "y"]], triangle=True, shift=Fraction(1, 2))


def test_bad_input_is_refused():
    for bad in ([[sympy.sqrt(x)]], [[1 / x]], [[1, 2], [3]], [[]], [["1, 2"]]):
        with pytest.raises(ValueError):
            coefficientwise(bad)
    with pytest.raises(FileNotFoundError):
        coefficientwise("missing.txt")


def test_entries_are_taken_by_their_values():
    u, v = sympy.Dummy("t"), sympy.Dummy("t")
    graph = nx.DiGraph([(0, 1), (1, 0)])
    for a in (
        pd.DataFrame([[1, 2], [3, 1]]),
        pd.DataFrame([["1", "x + 1"], ["1", "x"]], columns=["p", "q"]),
        graph,
        sympy.Matrix([[1, (1 + 2**-52) * x], [1, x]]),
        [[u, v], [1, 1]],
        sympy.Matrix(sympy.MatrixSymbol("A", 2, 2)),
        [[sympy.Symbol("E"), sympy.Symbol("E", positive=True)], [1, 1]],
    ):
        assert not coefficientwise(a)
    assert coefficientwise(((1 + x) ** n for n in range(5)), hankel=True)
    for bad in ({1: 2}, {1, 2}, b"1 2", [[1, None]], [[object()]]):
        with pytest.raises(TypeError):
            coefficientwise(bad)
    for bad in ([[1, 0], [0, 1j]], [["NA"]], [[float("nan")]], [[sympy.I * x]]):
        with pytest.raises(ValueError):
            coefficientwise(bad)


def test_a_cluster_finds_the_same_witness():
    options = {"hankel": True, "row_polynomials": True}
    with Client(
        processes=False, n_workers=1, threads_per_worker=2, dashboard_address=None
    ) as client:
        assert coefficientwise(DOMB[:13], client=client, **options)
        found = coefficientwise(DOMB, client=client, **options)
    assert found == coefficientwise(DOMB, **options)
    assert found.witness.coefficient == -63283755721271659826786034399232
