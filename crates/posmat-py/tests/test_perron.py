"""The bound on the vectors, and what only Python can pass."""

import numpy as np
import posmat
import pytest
from scipy.sparse import coo_array


def test_repeated_entries_are_added_exactly():
    rows, cols = [0, 0, 0, 1, 1, 2, 2, 3], [0, 0, 1, 1, 2, 2, 0, 3]
    values = [2**60 - 3, -(2**60), 1, -(10**6), 1, -5, 1, -1]
    assert posmat.perron(coo_array((values, (rows, cols)))).root == -1


def test_float32_sums_agree_within_their_own_rounding(tmp_path):
    chain = np.array([[0.1, 0.9, 0], [0.1, 0.9, 0], [0, 0, 1]], dtype=np.float32)
    np.save(tmp_path / "chain.npy", chain)
    for given in (chain, coo_array(chain), tmp_path / "chain.npy"):
        found = posmat.perron(given, left=True)
        assert (found.equal_sums, len(found.eigenvectors)) == ("rows", 2)
    assert posmat.perron(chain.astype(float), left=True).unique


def test_a_weak_link_is_within_the_bound():
    found = posmat.perron(np.array([[1, 1e-12], [4e-12, 1]]), scale="first")
    assert abs(found.eigenvectors[0][1] / 2 - 1) <= found.vector_error < 1e-12
    assert posmat.perron([[1, 1], [1, 1]], brief=True).vector_error == 0


def test_sensitivities_are_the_derivatives_of_the_root():
    leslie = np.array([[0, 1, 5], [0.3, 0, 0], [0, 0.5, 0]])
    found = posmat.perron(leslie, sensitivity=True)
    for place in np.ndindex(3, 3):
        step = np.zeros((3, 3))
        step[place] = 1e-6
        above, below = (np.linalg.eigvals(leslie + s).real.max() for s in (step, -step))
        assert found.sensitivities[place] == pytest.approx((above - below) / 2e-6, rel=1e-6)
    assert found.elasticities.sum() == pytest.approx(1, abs=1e-12)
    with pytest.raises(ValueError, match="simple"):
        posmat.perron(np.eye(2), sensitivity=True)
    with pytest.raises(ValueError, match="scale"):
        posmat.perron(leslie, scale="l2")


def test_the_root_of_one_huge_entry():
    assert posmat.perron([[1e308]], exact=True).root_exact == int(1e308)
