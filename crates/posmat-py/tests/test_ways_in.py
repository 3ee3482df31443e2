"""Each question gets the same answer about one matrix, whichever way that comes in."""

import dataclasses
import gzip
import json
import subprocess

import networkx as nx
import numpy as np
import pandas as pd
import posmat
import pytest
import scipy.io
import scipy.sparse
import sympy
from test_front_ends import arguments_of, assert_same, function_of

pytestmark = pytest.mark.filterwarnings("ignore::posmat.ReadingWarning")

# What each question takes, and its options. In a "square" one, labels say which column is which.
QUESTIONS = [
    ("tn check", "matrix", {}),
    ("tn classify", "matrix", {}),
    ("tn cauchon", "matrix", {}),
    ("tn grassmannian", "matrix", {}),
    ("tn restore", "matrix", {}),
    ("tn bidiagonal", "matrix", {}),
    ("tn lu", "matrix", {}),
    ("tn eig", "matrix", {}),
    ("tn svd", "matrix", {}),
    ("tn inverse", "matrix", {}),
    ("tn solve", "matrix twice", {}),
    ("tn coefficientwise", "matrix", {}),
    ("tn coefficientwise", "list", {"hankel": True}),
    ("tn check", "list", {"toeplitz": True}),
    ("tn moments", "list", {}),
    ("tn polya", "list", {}),
    ("minors all", "square", {}),
    ("minors check", "square", {}),
    ("minors summary", "square", {}),
    ("minors same", "square twice", {}),
    ("minors solve", "list", {}),
    ("perron", "square", {}),
    ("markov", "square", {"normalize": True, "exact": True}),
    ("leontief", "square", {}),
    ("psd", "square", {"inertia": True}),
    ("repair", "square", {"decimals": 3}),
    ("dynkin", "square", {}),
]
LABELS = ("labels", "row_labels", "col_labels")


def seeded(kind, seed):
    """Seven terms, or a symmetric matrix that for an even seed is totally nonnegative."""
    random = np.random.default_rng(seed)
    if kind == "list":
        return random.integers(2, 300, (7, 1))
    factor = np.diag(random.integers(1, 9, 4)) + np.diag(random.integers(1, 9, 3), -1)
    return factor @ factor.T + seed % 2 * 50 * np.eye(4, dtype=int)[::-1]


def frame_of(a, kind):
    names = ["north", "east", "south", "west", "up", "down", "here"]
    frame = pd.DataFrame(a, names[: len(a)], names[: len(a)] if kind != "list" else ["term"])
    return frame.iloc[:, [2, 0, 3, 1]] if kind.startswith("square") else frame


def files(a, kind, folder):
    frame, sparse = frame_of(a, kind), scipy.sparse.coo_array(a)
    rows = [" ".join(map(str, row)) for row in a]
    latex = r"\\".join(row.replace(" ", "&") for row in rows)
    octave = f"# name: a\n# type: matrix\n# rows: {len(a)}\n# columns: {a.shape[1]}\n"
    markdown = frame.to_csv(sep="|").replace("\n", "|\n|").replace("\n", "\n|-|-|\n", 1)
    writers = {
        "a.txt": lambda path: np.savetxt(path, a),
        "a.csv": frame.to_csv,
        "semicolons.csv": lambda path: (1.0 * frame).to_csv(path, sep=";", decimal=","),
        "wide.tsv": lambda path: frame.to_csv(path, sep="\t", encoding="utf-16"),
        "a.csv.gz": lambda path: path.write_bytes(gzip.compress(frame.to_csv().encode())),
        "printed.txt": lambda path: path.write_text(frame.to_string()),
        "a.md": lambda path: path.write_text("|" + markdown[:-1]),
        "a.json": lambda path: frame.to_json(path, orient="split"),
        "a.tex": lambda path: path.write_text(rf"\begin{{pmatrix}}{latex}\end{{pmatrix}}"),
        "a.xlsx": frame.to_excel,
        "a.npy": lambda path: np.save(path, a.astype(float)),
        "a.npz": lambda path: scipy.sparse.save_npz(path, sparse.tocsc()),
        "a.mat": lambda path: scipy.io.savemat(path, {"a": a}),
        "a.mtx": lambda path: scipy.io.mmwrite(path, sparse),
        "octave.txt": lambda path: path.write_text(octave + "\n".join(rows)),
    }
    for name, write in writers.items():
        write(folder / name)
    return [folder / name for name in writers]


def containers(a, kind):
    flipped = scipy.sparse.csr_array(a[:, ::-1])
    parts = flipped.data, a.shape[1] - 1 - flipped.indices, flipped.indptr
    found = [a.tolist(), a, np.asfortranarray(a, float), frame_of(a, kind), sympy.Matrix(a)]
    found += [scipy.sparse.csr_array(parts, a.shape), posmat.read(str(a.tolist()))]
    if kind == "list":
        return [*found, frame_of(a, kind)["term"]]
    return found + ([] if kind == "square" else [nx.from_numpy_array(a, create_using=nx.DiGraph)])


def unlabelled(result):
    own = {field.name for field in dataclasses.fields(result)}
    return dataclasses.replace(result, **dict.fromkeys(own & {*LABELS, "svg"}))


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("question, kind, options", QUESTIONS, ids=[q[0] for q in QUESTIONS])
def test_every_way_in(command, tmp_path, question, kind, options, seed):
    a, count = seeded(kind, seed), 1 + kind.endswith("twice")
    literal = "[" + "; ".join(" ".join(map(str, row)) for row in a) + "]"
    paths = files(a, kind, tmp_path)

    def printed(first, stdin=None):
        arguments = [first, literal if first == "-" else first][:count]
        line = [command, *arguments_of(question, arguments, options), "--json"]
        found = json.loads(subprocess.run(line, input=stdin, capture_output=True).stdout)
        return {key: value for key, value in found.items() if key not in LABELS}

    expected = printed(literal)
    assert "error" not in expected
    assert printed("-", paths[0].read_bytes()) == expected
    for path in paths:
        assert printed(path) == expected, path.name

    function = function_of(question)
    first = unlabelled(function(*[literal] * count, **options))
    assert_same(first, expected, question)
    for given in containers(a, kind) + paths:
        assert unlabelled(function(*[given] * count, **options)) == first, given
