"""Positivity questions about matrices, answered with proof.

A "yes" is proved, and a "no" comes with a witness. Indices count from 0.

>>> import posmat
>>> posmat.tn.check([[1, 2], [3, 4]]).witness
Witness(rows=[0, 1], cols=[0, 1], value=-2)

A matrix is a nested list, a NumPy array, a SciPy sparse matrix, a SymPy matrix, a pandas frame,
a NetworkX graph, a path, a literal such as ``"[1 2; 3 4]"``, or what `read` returns. A float
stands for its binary value, unless ``snap=True`` makes it the simplest fraction nearby.

Each long function also takes:

progress
    Called now and then with the name of a stage and the fraction of it that is done.
timeout
    The seconds after which `TimeoutError` is raised.
threads
    The most threads to use. No answer depends on it.

Those with a verdict that can be handed over take `proof`, the path of a file for `verify`.
"""

from . import gen, minors, tn
from ._dynkin import CartanType, Component, Coxeter, Dynkin, dynkin
from ._files import Matrix, ReadingWarning, read
from ._input import RoundingWarning
from ._leontief import Leontief, LeontiefWitness, leontief
from ._markov import Markov, MarkovClass, markov
from ._native import VERSION as __version__
from ._perron import Class, Perron, perron
from ._psd import Psd, PsdCertificate, PsdDependency, PsdWitness, psd
from ._repair import Repair, RepairChange, RepairWitness, repair
from ._verify import Verified, verify

__all__ = [
    "CartanType",
    "Class",
    "Component",
    "Coxeter",
    "Dynkin",
    "Leontief",
    "LeontiefWitness",
    "leontief",
    "Markov",
    "MarkovClass",
    "Matrix",
    "Perron",
    "ReadingWarning",
    "RoundingWarning",
    "__version__",
    "dynkin",
    "gen",
    "markov",
    "psd",
    "Psd",
    "PsdCertificate",
    "PsdDependency",
    "PsdWitness",
    "Repair",
    "RepairChange",
    "RepairWitness",
    "repair",
    "minors",
    "perron",
    "read",
    "tn",
    "Verified",
    "verify",
]

# A pickle names the module of its class, so that must be a public one.
for _name in __all__:
    if isinstance(_class := globals()[_name], type):
        _class.__module__ = __name__
