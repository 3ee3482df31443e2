"""Proof files."""

import posmat
import pytest


@pytest.mark.parametrize(
    "ask",
    [posmat.psd, posmat.repair, posmat.perron, posmat.leontief, posmat.dynkin]
    + [posmat.tn.check, posmat.minors.check],
)
@pytest.mark.parametrize("a", [[[2, 1], [1, 2]], [[0.25, 0.5], [0.5, 0.25]]])
@pytest.mark.filterwarnings("ignore")
def test_a_saved_proof_holds_of_just_its_matrix(tmp_path, ask, a):
    path = tmp_path / "proof.json"
    ask(a, proof=path)
    assert posmat.verify(path, a) and posmat.verify(path.read_bytes())
    assert not posmat.verify(path, [[2, 1], [1, 3]])


def test_without_a_proof_nothing_is_written(tmp_path):
    with pytest.raises(ValueError, match="no proof file"):
        posmat.tn.check([[0, 1], [1, 0]], order=1, proof=tmp_path / "proof.json")
    assert not list(tmp_path.iterdir())
    with pytest.raises(ValueError, match="no proof file"):
        posmat.verify(b"[1 2; 3 4]")
