"""Markov chains."""

import math
import numbers
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ._ask import PICTURE, ask, build
from ._containers import as_input
from ._input import Input, Labels, MatrixLike
from ._result import Array, Exact, Progress, Result, Rows, as_written, run


@dataclass(frozen=True, repr=False, eq=False)
class MarkovClass(Result):
    """States that all lead to one another."""

    members: list[int]
    closed: bool
    """Whether the chain never leaves it."""
    period: int | None


@dataclass(frozen=True, repr=False, eq=False)
class Markov(Result):
    """The long run of a chain. Numbers are in arrays, or with ``exact=True`` in lists."""

    kind: Literal["transition", "generator"]
    unique: bool | None
    """Whether there is just one closed class, and so one stationary distribution."""
    stationary: Rows | Array | None
    """A row for each closed class, unless that makes over ten million entries."""
    weights: list[Exact] | Array | None
    """In that case, all those distributions in one vector, each on its class."""
    absorption: Rows | Array | None
    """For each state, its probability of ending in each closed class."""
    hitting_probability: list[Exact] | Array | None
    hitting_time: list[Exact | float | Decimal] | Array | None
    """It is infinite where a hit is not certain. One too large for a float is a Decimal."""
    exact: bool
    vector_error: float
    """A proved bound on the relative error of all those numbers."""
    labels: Labels
    svg: str | None
    _classes: dict[str, Any] | None
    notes: list[str] | None = field(default=None, compare=False)
    mean_reward: list[Exact | Decimal] | Array | None = None
    """For each closed class, per step or unit of time."""
    hitting_reward: list[Exact | float | Decimal] | Array | None = None
    """For each state, the total until a hit. It is infinite where the time is."""
    distribution: Array | None = None
    hit_by: Array | None = None
    at_error: float | None = None
    """A proved bound on the absolute error of those two."""

    @cached_property
    def classes(self) -> list[MarkovClass]:
        """The classes, in the order of their least members. A brief answer may have none."""
        if self._classes is None:
            return []
        members, sizes = self._classes["members"]
        states, ends = members.tolist(), sizes.cumsum().tolist()
        columns = (self._classes[name].tolist() for name in ("closed", "period"))
        return [
            MarkovClass(states[end - size : end], closed, period or None)
            for end, size, closed, period in zip(ends, sizes.tolist(), *columns, strict=True)
        ]


def _states(hit: object, given: Input) -> list[object]:
    """One state or several, as the request names them. Each is a label, or else an index."""
    rows, cols = given.row_labels or [], given.col_labels or []
    # Columns whose labels are unrelated to those of the rows name no states.
    labels = {
        label: label for label in (rows if set(rows).isdisjoint(cols) else cols + rows) or cols
    }
    # Among labels that are numbers, a number that is no label is a mistake.
    may_count = not any(isinstance(x, numbers.Integral) for x in labels)

    def named(state: Any) -> object:
        if isinstance(state, str) or (isinstance(state, Hashable) and state in labels):
            return {"label": str(labels.get(state, state))}
        is_index = isinstance(state, int | np.integer) and not isinstance(state, bool)
        if may_count and is_index and 0 <= state < 2**63:
            return int(state)
        raise ValueError(f"there is no state {state!r}")

    is_label = isinstance(hit, str) or (isinstance(hit, tuple) and hit in labels)
    return [*map(named, hit if isinstance(hit, Iterable) and not is_label else [hit])]


def markov(
    a: MatrixLike,
    *,
    columns: bool = False,
    normalize: bool = False,
    rates: bool = False,
    exact: bool = False,
    absorption: bool = False,
    hit: object = None,
    avoid: object = None,
    reward: MatrixLike = None,
    at: float | Fraction | Decimal | None = None,
    start: object = None,
    brief: bool = False,
    weight: Hashable = "weight",
    snap: bool = False,
    progress: Progress | None = None,
    timeout: float | None = None,
    threads: int | None = None,
) -> Markov:
    """The classes and the stationary distributions of a Markov chain.

    Row i holds the transitions out of state i: probabilities that sum to 1, or rates that sum to 0.
    `columns` takes the transpose, and `normalize` divides rows of counts by their sums. `exact`
    gives fractions. `absorption` adds where the chain ends. `hit` is a state or a list of states,
    by label or index, and adds the probability of reaching them and the mean time until then.
    A graph has its transitions in the attribute that `weight` names. Sparse input stays sparse.

    With `rates`, the entries off the diagonal are rates. With `avoid`, a hit must come before any
    of those states. `reward` has a number for each state. `at` is a time or a number of steps: it
    adds the `distribution` from `start`, and with `hit` the probability `hit_by` then. `brief`
    leaves out what those do not need.

    >>> found = markov([[8, 2], [1, 3]], normalize=True, exact=True, hit=1)
    >>> found.stationary, found.hitting_time
    ([[Fraction(5, 9), Fraction(4, 9)]], [5, 0])
    """
    given = as_input(a, snap, weight=weight)
    if at is not None and not 0 <= at < math.inf:
        raise ValueError("at must be a finite time, at least 0")
    request = {
        "rates": bool(rates),
        "avoid": None if avoid is None else _states(avoid, given),
        "at": None if at is None else as_written(at),
        "start": None if start is None else _states([start], given)[0],
        "brief": bool(brief),
        "columns": bool(columns),
        "normalize": bool(normalize),
        "exact": bool(exact),
        "absorption": bool(absorption),
        "hit": None if hit is None else _states(hit, given),
        **PICTURE,
    }
    inputs = [given, None if reward is None else as_input(reward, snap)]
    fields = ask("markov", request, inputs, run(progress, timeout, threads))
    for name in ("hitting_time", "hitting_reward"):
        if isinstance(totals := fields.get(name), list):
            fields[name] = [math.inf if total is None else total for total in totals]
    return build(Markov, fields, _classes=fields.get("classes"))
