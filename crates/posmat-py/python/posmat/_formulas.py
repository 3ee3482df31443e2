"""Polynomials in the form that the native code takes: as a text, or by their terms."""

import numbers
import sys
from typing import Any

import numpy as np

from ._input import is_a

Term = tuple[int, int, list[tuple[str, int]]]
"""A numerator, a denominator, and the powers of the variables."""


class Formulas:
    """Converts the entries of one matrix, and gives different variables different names."""

    def __init__(self) -> None:
        self._names: dict[object, str] = {}

    def entry(self, cell: Any, where: str) -> str | list[Term]:
        if isinstance(cell, str):
            return cell
        if is_a(cell, "sympy", "Poly") or is_a(cell, "sympy.polys.rings", "PolyElement"):
            cell = cell.as_expr()
        if is_a(cell, "sympy", "Expr"):
            return self._terms(cell, where)
        if isinstance(cell, numbers.Rational):
            return [(int(cell.numerator), int(cell.denominator), [])]
        if isinstance(cell, complex | np.complexfloating) and cell.imag:
            raise ValueError(f"{where} must be real")
        if isinstance(cell, complex | np.complexfloating):
            cell = cell.real
        if hasattr(cell, "as_integer_ratio"):
            try:
                above, below = cell.as_integer_ratio()
            except (ValueError, OverflowError):
                raise ValueError(f"{where} is not a finite number") from None
            return [(above, below, [])]
        # These print their exact terms.
        if type(cell).__module__.startswith(("sage.", "flint.", "cypari")):
            return str(cell).replace("\n", " ")
        expected = "a number, a string or a SymPy polynomial"
        raise TypeError(f"{where} must be {expected}, not {type(cell).__name__}")

    def _name(self, variable: object) -> str:
        if variable not in self._names:
            name = str(variable).replace(" ", "")
            while name in self._names.values():
                name += "'"
            self._names[variable] = name
        return self._names[variable]

    def _terms(self, expression: Any, where: str) -> list[Term]:
        sympy = sys.modules["sympy"]
        # A float becomes its exact value before any product can round it.
        exact = expression.xreplace({x: sympy.Rational(x) for x in expression.atoms(sympy.Float)})
        kinds = sympy.Symbol, sympy.Indexed, sympy.matrices.expressions.matexpr.MatrixElement
        terms: list[Term] = []
        for term in sympy.Add.make_args(sympy.expand(exact)):
            coefficient, monomial = term.as_coeff_Mul(rational=True)
            powers = {} if monomial == 1 else monomial.as_powers_dict()
            for base, exponent in powers.items():
                is_variable = isinstance(base, kinds) and base.is_commutative
                if not (
                    is_variable and sympy.sympify(exponent).is_Integer and 0 <= exponent < 2**63
                ):
                    raise ValueError(f"{where} is no polynomial with rational coefficients")
            named = [(self._name(base), int(exponent)) for base, exponent in powers.items()]
            terms.append((coefficient.p, coefficient.q, named))
        return terms
