"""Definiteness and Dynkin types."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Literal

from ._ask import PICTURE, ProofPath, ask, build
from ._containers import as_input
from ._input import Labels, MatrixLike, is_a
from ._result import Array, Progress, Result, run, whole


@dataclass(frozen=True, repr=False, eq=False)
class Component(Result):
    """A connected part of the form."""

    vertices: list[int]
    type: str | None
    corank: int | None


@dataclass(frozen=True, repr=False, eq=False)
class Coxeter(Result):
    """The Coxeter transformation."""

    matrix: list[list[int]]
    polynomial: list[int]
    """From the constant term up."""
    number: int | None
    """Its order, or None for infinity."""


@dataclass(frozen=True, repr=False, eq=False)
class CartanType(Result):
    """The type of a connected generalized Cartan matrix."""

    kind: Literal["finite", "affine", "hyperbolic", "indefinite"]
    name: str | None
    """Kac's name of a finite or an affine type, such as ``A5^(2)``."""


@dataclass(frozen=True, repr=False, eq=False)
class Dynkin(Result):
    """The answer of `dynkin`. It is true if the form is positive definite, or weakly positive."""

    definiteness: Literal["positive", "nonnegative", "indefinite"] | None
    """None for a generalized Cartan matrix that has no symmetrizer."""
    type: str | None
    corank: int | None
    witness: list[int] | None
    """A vector on which the form is zero or, if it can be, negative."""
    kind: Literal["unit", "quasi-cartan", "general"]
    """A general form has no type."""
    components: list[Component]
    inflations: int
    tolerance: float | None
    """Set if the answer is about a form whose coefficients were rounded to integers."""
    basis: list[list[int]] | None
    roots: Array | None
    coxeter: Coxeter | None
    trace: list[list[int]] | None
    labels: Labels
    svg: str | None
    euclidean: str | None = field(default=None, compare=False)
    """Such as ``~A2``, for a connected unit or symmetric form of corank 1."""
    negative_definite: bool | None = field(default=None, compare=False)
    """`definiteness` calls such a form indefinite."""
    negative_type: str | None = field(default=None, compare=False)
    """In that case, the Dynkin type of its negative."""
    cartan: CartanType | None = field(default=None, compare=False)
    weakly_positive: bool | None = None
    weakly_nonnegative: bool | None = None
    weak_witness: list[int] | None = None
    """A vector x >= 0 on which the form is zero or, if it can be, negative."""
    positive_roots: int | None = None
    """Their number, if it is finite."""

    def __bool__(self) -> bool:
        if self.weakly_positive is not None:
            return self.weakly_positive
        return self.definiteness == "positive"


def _euler_form(quiver: MatrixLike, weight: Hashable) -> MatrixLike:
    """The same arcs, with the entries that they give the matrix."""
    if not is_a(quiver, "networkx", "DiGraph"):
        raise TypeError("directed=True takes a DiGraph. For a file, use read(edges='quiver')")
    arrows = quiver.copy()
    for *_, data in arrows.edges(data=True):
        data[weight] = -data.get(weight, 1)
    return arrows


def dynkin(
    a: MatrixLike,
    *,
    certificate: bool = False,
    roots: bool = False,
    coxeter: bool = False,
    weak: bool = False,
    trace: bool = False,
    algorithm: Literal["auto", "inflations", "root"] | None = None,
    strategy: Literal["first", "last", "first-or-last", "random"] | None = None,
    seed: int = 0,
    shortcut: bool = False,
    tolerance: float | None = None,
    directed: bool = False,
    weight: Hashable = "weight",
    proof: ProofPath = None,
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Dynkin:
    """Whether a unit form or a quasi-Cartan matrix is positive, and its Dynkin type.

    `certificate` adds the `basis` that brings it to its diagram. `trace`, `strategy` and `shortcut`
    are for the algorithms that inflate. Floats within `tolerance` of integers are taken for them:
    by default within 1e-9, with a `RoundingWarning`.

    In a graph, an edge is solid, which is -1, unless the attribute that `weight` names says
    otherwise: 1 is dotted. NetworkX's converters write weights of 1, and ``weight=None`` ignores
    them. Parallel edges, and arcs in both directions, are added. With `directed` it is a quiver,
    whose weights count arrows, and its form is the Euler form.

    `weak` asks only about vectors x >= 0, and `roots` then lists the positive ones.

    >>> dynkin([[2, 1, 1], [1, 2, 1], [1, 1, 2]]).type
    'A3'
    """
    given = as_input(_euler_form(a, weight) if directed else a, snap, signed=True, weight=weight)
    request = {
        "certificate": bool(certificate),
        "roots": bool(roots),
        "coxeter": bool(coxeter),
        "weak": bool(weak),
        "trace": bool(trace),
        "algorithm": algorithm or None,
        "strategy": strategy or None,
        "seed": whole("seed", seed, 0, 64),
        "shortcut": bool(shortcut),
        "tolerance": None if tolerance is None else float(tolerance),
        **PICTURE,
    }
    fields = ask("dynkin", request, [given], run(progress, timeout, threads), proof)
    return build(Dynkin, fields)
