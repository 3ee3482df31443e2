"""Markov chains in the containers that people hold them in."""

import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import posmat
import pytest
from scipy import sparse


def test_a_walk_on_a_graph_is_weighted_by_degree():
    graph = nx.grid_2d_graph(3, 4)
    found = posmat.markov(graph, normalize=True, exact=True, hit=(0, 0))
    assert found.stationary == [[Fraction(degree, 34) for _, degree in graph.degree]]
    assert found.classes[0].period == 2
    # Kac: the mean time to return is the reciprocal of the weight.
    after_one_step = [found.hitting_time[found.labels.index(v)] for v in graph[0, 0]]
    assert 1 + sum(after_one_step) / Fraction(2) == 17
    assert pickle.loads(pickle.dumps(found)) == found


def test_states_are_named_by_label_or_index():
    frame = pd.DataFrame([[1, 0, 0], [0.25, 0.5, 0.25], [0, 0, 1]], [*"abc"], [*"abc"])
    assert posmat.markov(frame, hit="c").hitting_time.tolist() == [math.inf, math.inf, 0]
    assert posmat.markov(frame, hit=["a", 2]).hitting_time.tolist() == [0, 2, 0]
    for wrong in ("d", -1, 3, True):
        with pytest.raises(ValueError, match=r"no state|out of range"):
            posmat.markov(frame, hit=wrong)


def test_rounded_rows_pass_and_others_get_advice():
    for kind in (float, np.float32):
        assert posmat.markov(np.full((3, 3), 0.3333, kind)).unique
    with pytest.raises(ValueError, match=r"row 0 must sum to 1.*columns=True"):
        posmat.markov([[0.9, 0.5], [0.1, 0.5]])


def test_many_closed_classes_build_nothing_square():
    found = posmat.markov(sparse.eye_array(100_000))
    assert found.stationary is None and found.weights.tolist() == [1] * 100_000
