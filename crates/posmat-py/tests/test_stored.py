"""Results that an earlier release pickled still load, whole."""

import pickle
import runpy
from pathlib import Path

import posmat
import pytest

STORED = Path(__file__).parent / "stored"


@pytest.mark.filterwarnings("ignore::posmat.ReadingWarning")
def test_version_1():
    old = pickle.loads((STORED / "version-1.pickle").read_bytes())
    new = runpy.run_path(str(STORED / "calls.py"))["results"]()
    for stored, fresh in zip(old, new, strict=True):
        assert stored == fresh and repr(stored)
        assert pickle.loads(pickle.dumps(stored)) == stored

    perron = next(result for result in old if isinstance(result, posmat.Perron))
    assert [part.members for part in perron.classes] == [[2], [0, 1]]
    assert perron.vector_error is None
    assert posmat.tn.check(old[0]).holds
