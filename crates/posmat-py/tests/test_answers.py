"""Answers against SymPy, NumPy and NetworkX, and the examples of the manual."""

import doctest
import importlib
import pickle
import runpy
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import posmat
import pytest
import sympy

HOME = Path(__file__).parent.parent


def det(a, rows, cols):
    return sympy.Matrix(a).extract(list(rows), list(cols)).det()


def subsets(n):
    return [[i for i in range(n) if mask >> i & 1] for mask in range(1, 2**n)]


@pytest.mark.parametrize("seed", range(20))
def test_tn_verdicts_and_factors(seed):
    a = posmat.gen.random_tn(3, cols=4, rank=2 + seed % 2, seed=seed)
    a[1][2] += seed % 3
    pairs = [(r, c) for r in subsets(3) for c in combinations(range(4), len(r))]
    verdict, factors = posmat.tn.check(a), posmat.tn.lu(a)
    assert bool(verdict) == bool(factors) == all(det(a, r, c) >= 0 for r, c in pairs)
    assert posmat.tn.classify(a).rank == sympy.Matrix(a).rank()
    if verdict:
        assert sympy.Matrix(factors.l) * sympy.Matrix(factors.u) == sympy.Matrix(a)
    else:
        assert det(a, verdict.witness.rows, verdict.witness.cols) == verdict.witness.value < 0


def test_accurate_results():
    a = np.array(posmat.gen.vandermonde(4))
    assert np.allclose(posmat.tn.eig(a).values, sorted(np.linalg.eigvals(a).real)[::-1])
    assert np.allclose(
        posmat.tn.svd(posmat.tn.bidiagonal(a).bd, bd=True).values, np.linalg.svd(a)[1]
    )
    assert np.allclose(posmat.tn.solve(a, np.eye(4)).solution, np.linalg.inv(a))
    h = posmat.gen.hilbert(15)
    exact = np.array(sympy.Matrix(h).inv(), dtype=float)
    assert np.allclose(posmat.tn.inverse(h).inverse, exact, rtol=1e-14, atol=0)
    tiny = posmat.tn.eig([[Fraction(1, 2**5000)]])
    assert tiny.out_of_range and tiny.values == [Decimal(f"{Decimal(2) ** -5000:.16e}")]
    wide = posmat.tn.inverse([[3 * 10**400, 0], [0, 4]]).inverse
    assert abs(wide[0][0] * 3 * 10**400 - 1) < 1e-15 and wide[1] == [0, Decimal("0.25")]
    assert posmat.tn.eig(posmat.tn.bidiagonal([[2, 1], [1, 2]])).values == pytest.approx([3, 1])


@pytest.mark.parametrize("seed", range(10))
def test_principal_minors(seed):
    a = np.random.default_rng(seed).integers(-3, 4, (4, 4)) + 4 * np.eye(4, dtype=int)
    expected = [det(a, s, s) for s in subsets(4)]
    assert posmat.minors.all(a).minors == expected
    assert np.allclose(posmat.minors.all(a, float=True).minors, np.array(expected, float))
    logs = posmat.minors.all(a, log=True)
    assert np.allclose(logs.signs * np.exp(logs.minors), np.array(expected, float))
    assert np.isclose(posmat.minors.all(a * 1j).minors[2], -float(expected[2]))
    assert bool(posmat.minors.check(a)) == all(x > 0 for x in expected)
    assert posmat.minors.summary(a).orders[0].sum == a.trace()
    found = posmat.minors.solve(expected).matrix
    assert [det(found, s, s) for s in subsets(4)] == expected


@pytest.mark.parametrize("seed", range(10))
def test_perron_on_graphs(seed):
    graph = nx.relabel_nodes(nx.gnp_random_graph(12, 0.15, seed, directed=True), str)
    a, found = nx.to_numpy_array(graph), posmat.perron(graph)
    classes = {frozenset(found.labels[k] for k in part.members) for part in found.classes}
    assert classes == set(map(frozenset, nx.strongly_connected_components(graph)))
    assert found.root == pytest.approx(
        float(max(sympy.Matrix(a.astype(int)).charpoly().real_roots()))
    )
    x = np.array(found.eigenvectors, float).T
    assert np.allclose(a @ x, found.root * x) and x.min() >= 0


def test_dynkin_on_graphs():
    assert posmat.dynkin(nx.path_graph(5)).type == "A5"
    assert posmat.dynkin(nx.cycle_graph(4)).corank == 1
    cartan = 2 * np.eye(4, dtype=np.int8) - nx.to_numpy_array(nx.star_graph(3), dtype=np.int8)
    found = posmat.dynkin(cartan, certificate=True, roots=True, coxeter=True, trace=True)
    assert (found.type, len(found.roots), found.coxeter.number) == ("D4", 12, 6)
    assert abs(sympy.Matrix(found.basis).det()) == 1


def test_results_print_draw_and_pickle():
    a = [[2, 1], [1, 2]]
    drawn = [posmat.tn.cauchon(a), posmat.tn.bidiagonal(a), posmat.perron(a), posmat.dynkin(a)]
    assert all(result._repr_svg_().startswith("<svg") for result in drawn)
    huge = posmat.tn.check([[-(10**5000)]])
    for result in [*drawn, huge, posmat.tn.eig(a), posmat.minors.all(a), posmat.read("[0.5 2]")]:
        assert pickle.loads(pickle.dumps(result)) == result and len(repr(result)) < 500
        assert b"posmat._" not in pickle.dumps(result)


@pytest.mark.parametrize("name", ["", ".tn", ".minors", ".gen", "._perron", "._dynkin", "._files"])
def test_docstrings(name):
    results = doctest.testmod(importlib.import_module("posmat" + name))
    assert results.attempted and not results.failed


@pytest.mark.parametrize("page", [HOME / "README.md", HOME / "../../docs/python.md"])
def test_pages(page, monkeypatch):
    monkeypatch.chdir(HOME / "../..")
    results = doctest.testfile(str(page), module_relative=False)
    assert results.attempted and not results.failed


@pytest.mark.parametrize("example", sorted(HOME.glob("examples/*.py")), ids=lambda path: path.stem)
def test_examples(example, capsys):
    runpy.run_path(str(example))
    assert capsys.readouterr().out


def test_a_quiver_stands_for_its_euler_form():
    import networkx as nx

    square = nx.DiGraph(["ab", "bd", "ac", "cd"])
    assert posmat.dynkin(square, directed=True, coxeter=True).coxeter.polynomial == [1, 0, -2, 0, 1]
    assert posmat.dynkin(nx.MultiDiGraph(["ab", "ab"]), directed=True).euclidean == "~A1"
