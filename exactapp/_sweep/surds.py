"""Long sums of square roots of fractions, in the form that SymPy would give them.

SymPy factors a radicand by trial division whenever it builds or multiplies a root, which takes
about a millisecond. ``split_root`` takes out the same squares, and the sum is built once.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cmp_to_key
from typing import Any

from gmpy2 import mpq

from .._input.scalars import Exact, tidy, to_sympy


def expression(coefficients: Mapping[Any, mpq]) -> Exact:
    """Σ coefficient × √radicand, for radicands that ``split_root`` gave."""
    import sympy

    def term(radicand: int, coefficient: mpq) -> sympy.Expr:
        surd = sympy.Pow(radicand, sympy.S.Half, evaluate=False)
        return surd if coefficient == 1 else sympy.Mul(to_sympy(coefficient), surd, evaluate=False)

    # The first order is nearly SymPy's own, which spares most of its slow comparisons.
    ordered = sorted(coefficients.items(), key=lambda x: (x[1].numerator, x[1].denominator))
    terms = sorted((term(*x) for x in ordered if x[0] > 1), key=cmp_to_key(sympy.Basic.compare))
    constant = [to_sympy(coefficients[1])] if coefficients.get(1) else []
    return tidy(sympy.Add(*constant, *terms, evaluate=False))
