"""Every container gives the same numbers, and bad input gives its position."""

import io
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import posmat
import pytest
import scipy.io
import scipy.sparse
import sympy

A = [[1, 2], [3, 4]]
BIG = 2**63 + 1


@pytest.mark.parametrize(
    "a",
    [
        ((1, Fraction(2)), (Decimal("3.0"), 4.0)),
        [np.array([1, 2]), [3 + 0j, np.float32(4)]],
        *(np.array(A, kind) for kind in ["i1", ">u2", "f2", "g", "c8", object]),
        np.array([[4, 0, 3], [2, 0, 1]])[::-1, ::-2],
        np.asfortranarray(A),
        scipy.sparse.csr_array(A),
        scipy.sparse.coo_array(([1, 2, 3, 3, 1], ([0, 0, 1, 1, 1], [0, 1, 0, 1, 1]))),
        sympy.Matrix([[1, 2.0], [3, 4]]),
        pd.DataFrame({"x": [1, 3], "y": [2.0, 4.0]}),
        scipy.sparse.coo_array(([1, 5, -3, 3, 4], ([0, 0, 0, 1, 1], [0, 1, 1, 0, 1]))),
        nx.MultiDiGraph(
            [
                (i, j, {"weight": x})
                for i, j, x in [(0, 0, 1), (0, 1, -1), (0, 1, 3), (1, 0, 3), (1, 1, 4)]
            ]
        ),
        nx.from_numpy_array(np.array(A), create_using=nx.DiGraph),
        "[1 2; 3 4]",
        posmat.read(b"%%MatrixMarket matrix array real general\n2 2\n1\n3\n2\n4"),
    ],
)
def test_containers(a):
    assert posmat.tn.check(a).witness.value == -2
    assert posmat.perron(a).root == pytest.approx((5 + 33**0.5) / 2)


@pytest.mark.parametrize(
    "a",
    [
        [[BIG, 0.5], [0, 1]],
        [[BIG, 0j], [0, 1]],
        nx.MultiDiGraph(
            [(0, 0, {"weight": x}) for x in (np.int64(2**62), np.int64(2**62), 1.0)] + [(1, 1)]
        ),
        np.array([[BIG, 0], [0, 1]], np.uint64),
        pd.DataFrame({"x": np.array([BIG, 0], np.uint64), "y": [0.5, 1]}),
    ],
)
def test_big_integers_stay_exact(a):
    assert posmat.minors.all(a).minors == [BIG, 1, BIG]


def test_integers_of_every_length_in_any_order():
    class Odd(int):
        def bit_length(self):
            return 1

    edges = [
        s * (2**k + d) for k in (0, 62, 63, 64, 127, 128, 640) for d in (-1, 0, 1) for s in (1, -1)
    ]
    for kind in (int, Odd, sympy.Integer):
        for before in (1, 2**70):
            for x in edges:
                assert posmat.minors.all([[before, 0], [0, kind(x)]]).minors[1] == x


def test_huge_integers_never_become_decimal_strings():
    x = Fraction(7**20000, 3**20000)
    assert posmat.minors.all([[x]]).minors == [x]


def test_labels_and_files(tmp_path):
    frame = pd.DataFrame(A, index=["a", "b"], columns=["a", "b"])
    assert posmat.perron(frame).labels == posmat.tn.check(frame).row_labels == ["a", "b"]
    frame.to_csv(tmp_path / "a.csv")
    with pytest.warns(posmat.ReadingWarning):
        read = posmat.read(tmp_path / "a.csv")
    assert (read.entries, read.col_labels) == (A, ["a", "b"])
    with pytest.raises(ValueError, match="triangle=True"):
        posmat.read("1\n1 1")
    with pytest.raises(FileNotFoundError):
        posmat.read(tmp_path / "none.csv")
    sparse = posmat.read(b"%%MatrixMarket matrix coordinate real general\n99999 99999 1\n5 5 0.5")
    assert posmat.perron(sparse, brief=True).root_exact == Fraction(1, 2)


def test_labels_in_another_order_are_aligned():
    graph, swapped = nx.Graph([(1, 0), (1, 2)]), pd.DataFrame(A, ["a", "b"], ["b", "a"])
    named = pd.DataFrame([[1, 1], [1, 2]], ["a", "b"], ["a", "b"])
    apart = nx.DiGraph([(1, 1), (0, 0)])
    for call, expected in [
        (lambda: posmat.minors.same(apart, pd.DataFrame(np.eye(2))).holds, True),
        (lambda: posmat.minors.same(graph, nx.to_pandas_adjacency(graph, [0, 1, 2])).holds, True),
        (lambda: posmat.perron(apart, start=pd.Series([1, 0])).long_run, [0, 1]),
        (lambda: posmat.tn.solve(named, swapped[:1]).solution.tolist(), [3, -1]),
        (lambda: posmat.tn.solve(named, pd.Series({"b": 5, "a": 3})).solution.tolist(), [1, 2]),
        (lambda: posmat.minors.all(swapped).minors, [2, 3, 2]),
        (lambda: posmat.minors.all(pd.DataFrame(A, [1, 0])).minors, [2, 3, 2]),
    ]:
        with pytest.warns(posmat.ReadingWarning, match="matched") as caught:
            assert call() == expected
        assert caught[0].filename == __file__
    with pytest.raises(ValueError, match="only in part"):
        posmat.psd(pd.DataFrame(A, ["a", "b"], ["a", "c"]))


def test_margins_and_rows_of_series():
    with pytest.warns(posmat.ReadingWarning, match="margins"):
        posmat.markov(pd.crosstab([*"abba"], [*"bbaa"], margins=True), normalize=True)
    rows = [pd.Series({"a": 1, "b": 2}), pd.Series({"b": 4, "a": 3})]
    assert posmat.minors.all(rows).minors == [1, 4, -2]


def test_counts_take_the_union_of_their_labels():
    path = pd.Series([0, 1, 1, 2, 1, 3])
    with pytest.warns(posmat.ReadingWarning, match="All 4 are states"):
        chain = posmat.markov(pd.crosstab(path, path.shift(-1)), normalize=True, exact=True, hit=3)
    assert chain.stationary == [[0, 0, 0, 1]] and chain.hitting_time == [5, 4, 5, 0]


@pytest.mark.filterwarnings("ignore:.*was taken as (a header|row labels)")
def test_a_path_is_read_by_the_question():
    cases = Path(__file__).parents[2] / "posmat/tests/command/cases/input"
    assert posmat.psd(cases / "hermitian.csv").definiteness == "positive-semidefinite"
    assert posmat.psd(posmat.read(cases / "hermitian.csv"))
    with pytest.warns(posmat.ReadingWarning, match="matched"):
        chain = posmat.markov(cases / "markov_perm.csv", exact=True)
    assert chain == replace(chain, labels=["a", "b", "c"])
    assert chain.stationary == [[Fraction(15, 28), Fraction(9, 28), Fraction(1, 7)]]
    with pytest.warns(posmat.ReadingWarning, match='the state "2"'):
        assert posmat.markov(cases / "num_labels.csv", hit=1).hitting_time[1] == 0
    with pytest.raises(TimeoutError):
        posmat.tn.coefficientwise(cases / "poly_slow_parse.txt", timeout=0.05)


def test_exact_complex_cells_stay_exact():
    z = sympy.Rational(3, 5) + sympy.Rational(4, 5) * sympy.I
    found = posmat.psd(sympy.Matrix([[1, z], [z.conjugate(), 1]]))
    assert found.definiteness == "positive-semidefinite"


@pytest.mark.filterwarnings("error")
def test_labels_that_conflict_with_nothing():
    assert posmat.tn.solve([[1, 1], [1, 2]], pd.Series([3, 5], [1, 0])).solution.tolist() == [1, 2]
    assert posmat.tn.check(pd.DataFrame(np.ones((2, 3)), ["a", "b"], ["a", "b", "c"]))
    assert posmat.minors.all(pd.DataFrame(A, [1, 2])).minors == [1, 4, -2]


def test_repeated_truth_values_count_once():
    a = scipy.sparse.coo_array(([True] * 5, ([0, 0, 0, 1, 1], [0, 1, 1, 0, 1])))
    assert posmat.tn.check(a) and posmat.perron(a).root == 2
    assert a.nnz == 5


@pytest.mark.parametrize("kind", [np.longdouble, np.clongdouble])
def test_long_doubles_keep_every_bit(kind):
    step = np.finfo(np.longdouble).eps
    verdict = posmat.tn.check(np.array([[1, 1 + step], [1, 1]], kind))
    assert verdict.witness.value == -Fraction(*step.as_integer_ratio())


def test_weights_can_be_chosen_or_ignored():
    graph = nx.from_numpy_array(1 - np.eye(4))
    assert posmat.dynkin(graph).type == "A4"
    assert posmat.dynkin(graph, weight=None).definiteness == "indefinite"
    nx.set_edge_attributes(graph, 5, "cost")
    assert posmat.perron(graph, weight="cost").root == 15


def test_sequences_from_a_file():
    with pytest.warns(posmat.ReadingWarning):
        terms = posmat.read("0 1\n1 1\n2 2\n", sequence=True)
    assert posmat.gen.hankel(terms) == [[1, 1], [1, 2]]
    assert posmat.gen.toeplitz(terms)[2] == [2, 1, 1]


def test_errors_of_other_arguments():
    with pytest.raises(ValueError, match="row 1"):
        posmat.tn.solve([[1, 1], [1, 2]], np.array([1, np.nan]))
    with pytest.raises(ValueError):
        posmat.perron(A, epsilon="1/0")
    with pytest.raises(FileNotFoundError):
        posmat.read("missing[1].csv")


def test_rounding_to_a_form_is_announced():
    a = [[2, -2.0000000001], [-2.0000000001, 2]]
    with pytest.warns(posmat.RoundingWarning, match="tolerance=0"):
        assert posmat.dynkin(a).corank == 1
    assert posmat.dynkin(a, tolerance=0).definiteness == "indefinite"


def test_rounded_data():
    h = np.array(posmat.gen.hilbert(20), float)
    with pytest.warns(posmat.RoundingWarning):
        assert not posmat.tn.check(h)
    assert all(
        posmat.tn.check(a, snap=True)
        for a in [
            h,
            h.tolist(),
            h.astype("f4"),
            h + 0j,
            sympy.Matrix(h),
            [[Decimal(repr(x)) for x in row] for row in h.tolist()],
        ]
    )
    assert not posmat.perron(h).exact


@pytest.mark.parametrize(
    ("a", "error", "message"),
    [
        ([[1, 2], [3, "x"]], TypeError, "row 1, column 1"),
        ([[1, float("nan")], [3, 4]], ValueError, "row 0, column 1"),
        (np.array([[1, 2], [np.inf, 4]]), ValueError, "row 1, column 0"),
        ([[1, 2j], [3, 4]], ValueError, "row 0, column 1"),
        ([[Decimal("1e999999999")]], ValueError, "row 0, column 0"),
        (sympy.Matrix([[sympy.sqrt(2)]]), TypeError, "row 0, column 0"),
        (scipy.sparse.csr_array([[1, 1j], [1, 1]]), ValueError, "row 0, column 1"),
        (sympy.Matrix([[1 + sympy.I / 10**400]]), ValueError, "row 0, column 0"),
        ([[1j, "2"], [3, 4]], TypeError, "row 0, column 1"),
        ([[1, 2], [3]], ValueError, "row 1"),
        (np.ma.masked_equal(A, 3), ValueError, "masked"),
        (np.ones((2, 2, 2)), ValueError, "shape"),
        ([], ValueError, "no numbers"),
        (None, TypeError, "NoneType"),
    ],
)
def test_bad_input(a, error, message):
    for function in (posmat.tn.check, posmat.minors.check, posmat.perron, posmat.dynkin):
        with pytest.raises(error, match=message):
            function(a)


def test_what_cannot_fit_is_refused():
    with pytest.raises(MemoryError):
        posmat.minors.all(np.eye(60), float=True)
    with pytest.raises(MemoryError):
        posmat.tn.check(np.broadcast_to(1, (10**6, 10**6)))


def test_a_frame_of_terms_gives_its_values():
    assert posmat.gen.hankel(pd.DataFrame([[1, 1, 2, 5, 14]])) == [[1, 1, 2], [1, 2, 5], [2, 5, 14]]


def test_nullable_floats_keep_their_precision():
    frame = pd.DataFrame([[1 / 3, 1], [1, 0.1]], dtype="Float32")
    minors = posmat.minors.all(frame, snap=True)
    assert list(minors.minors) == [Fraction(1, 3), Fraction(1, 10), Fraction(-29, 30)]


def test_a_call_of_r_is_no_path():
    assert posmat.read("matrix(c(1,2,3,4), nrow = 2)").entries == [[1, 3], [2, 4]]


def test_labels_that_pandas_read_as_numbers_are_matched():
    frame = pd.read_csv(io.StringIO(",1,2\n2,1,2\n1,3,4\n"), index_col=0)
    with pytest.warns(posmat.ReadingWarning):
        assert posmat.minors.all(frame).minors[0] == 2
    assert posmat.minors.all(frame.sort_index()).minors[0] == 3


def test_the_keywords_for_triangles_and_weights():
    assert posmat.read("1\n2 3", mirror=True).entries == [[1, 2], [2, 3]]
    with pytest.warns(posmat.ReadingWarning, match="column 4"):
        assert posmat.read("a b 3 4\n", edges="directed", weight=4).entries == [[0, 4], [0, 0]]


@pytest.fixture(scope="module")
def zeros_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "zeros.mat"
    scipy.io.savemat(path, {"A": np.zeros((11000, 11000))}, do_compression=True)
    return path


@pytest.mark.skipif(sys.platform != "linux", reason="the address limit is Linux's")
@pytest.mark.parametrize(
    "call",
    [
        "posmat.perron(random(7000), threads=2)",
        "posmat.tn.check(random(7000), snap=True, threads=2)",
        "posmat.read(sys.argv[1])",
    ],
)
def test_a_lack_of_memory_does_not_end_the_interpreter(call, zeros_file):
    script = f"""
import resource, sys, numpy, posmat
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
random = lambda n: numpy.random.default_rng(0).random((n, n))
try:
    {call}
except MemoryError:
    pass
"""
    child = subprocess.run([sys.executable, "-c", script, zeros_file], capture_output=True)
    assert child.returncode == 0, child.stderr
