"""Sums and products that keep the order and the brackets that a paper would give them.

SymPy turns (m p - 1)/2 into m p/2 - 1/2, and sorts the terms. ``Terms`` and ``Factors`` stay as
they are written. They are only for showing: ``evaluated`` gives the ordinary expression.
"""

from __future__ import annotations

from numbers import Rational
from typing import Any, TypeAlias

import sympy
from sympy.printing.precedence import PRECEDENCE

from ..._errors import InputError, shown
from ..._input.scalars import to_sympy

Expr: TypeAlias = Any
"""A SymPy expression."""


def as_expr(x: object) -> Expr:
    """A number or an expression. Unlike ``sympy.S``, this refuses text, and so evaluates none."""
    if isinstance(x, sympy.Basic):
        return x
    if not isinstance(x, Rational):
        raise InputError(f"{shown(x)} is not a SymPy expression or an exact number")
    return to_sympy(x)


class Terms(sympy.Expr):
    """A sum, in the order given."""

    precedence = PRECEDENCE["Add"]
    is_commutative = True


class Factors(sympy.Expr):
    """A product, in the order given."""

    precedence = PRECEDENCE["Mul"]
    is_commutative = True


def terms(*parts: Expr) -> Expr:
    kept = [x for x in map(as_expr, parts) if x != 0]
    return Terms(*kept) if len(kept) > 1 else sympy.Add(*kept)


def factors_of(x: Expr) -> tuple[Expr, ...]:
    return x.args if isinstance(x, Factors) else (x,)


def factors(*parts: Expr) -> Expr:
    flat = [y for x in map(as_expr, parts) for y in factors_of(x)]
    number = sympy.Mul(*(x for x in flat if x.is_Rational))
    kept = [x for x in [number, *(x for x in flat if not x.is_Rational)] if x != 1]
    return Factors(*kept) if number and len(kept) > 1 else sympy.Mul(*kept)


def evaluated(x: Expr) -> Expr:
    """x as SymPy itself builds it. Only such an expression equals its own pickled copy."""
    if not x.args:
        return x
    build = {Terms: sympy.Add, Factors: sympy.Mul}.get(type(x), x.func)
    return build(*map(evaluated, x.args))


def is_negated(x: Expr) -> bool:
    """Whether x is written with a minus sign in front."""
    lead = x.args[0] if isinstance(x, Factors) else x.as_coeff_Mul()[0]
    return bool(lead.is_Rational and lead < 0)


def factored(x: Expr) -> Expr:
    """A rational function as a product of irreducible polynomials."""
    if x.is_Rational:
        return x
    parts = []
    for polynomial, direction in zip(sympy.cancel(x).as_numer_denom(), (1, -1)):
        constant, irreducible = sympy.factor_list(polynomial)
        irreducible.sort(key=lambda pair: (pair[0].is_Add, sympy.default_sort_key(pair[0])))
        parts += [constant**direction, *(f ** (direction * k) for f, k in irreducible)]
    return factors(*parts)


def _monomials(x: Expr, variables: tuple[Expr, ...]) -> list[tuple[Expr, Expr]]:
    """The (coefficient, monomial) pairs of a polynomial in the variables, by rising degree."""
    others = sorted(x.free_symbols - set(variables), key=sympy.default_sort_key)
    field = sympy.QQ.frac_field(*others) if others else sympy.QQ  # far quicker than expand
    found = sympy.ring(variables, field)[0](x).terms()
    return [
        (field.to_sympy(c), sympy.Mul(*(v**k for v, k in zip(variables, powers))))
        for powers, c in sorted(found, key=lambda term: sum(term[0]))
    ]


def _plus_first(parts: list[Expr]) -> Expr:
    """A sum that starts with a positive term, if it has one."""
    lead = next((k for k, x in enumerate(parts) if not is_negated(x)), 0)
    return terms(*parts[lead : lead + 1], *parts[:lead], *parts[lead + 1 :])


def _common_denominator(pairs: list[tuple[Expr, Expr]], variables: tuple[Expr, ...]) -> Expr:
    """What to take out of a sum: a number, or else the denominator of a linear term."""
    denominators = [sympy.together(c).as_numer_denom()[1] for c, _ in pairs]
    if all(d.is_Integer for d in denominators):
        return as_expr(sympy.ilcm(1, *denominators))
    is_linear = len(pairs) == 2 and pairs[0][1] == 1 and pairs[1][1] in variables
    return denominators[1] if is_linear else sympy.S.One


def polynomial(x: Expr, *variables: Expr) -> Expr:
    """x by powers of the variables, with each coefficient factored."""
    if not variables or not x.has(*variables):
        return factored(x)
    pairs = _monomials(x, variables)
    scale = _common_denominator(pairs, variables) if len(pairs) > 1 else sympy.S.One
    parts = [factors(factored(c * scale), monomial) for c, monomial in pairs]
    if len(parts) > 1 and all(map(is_negated, parts)):
        return factors(-1, polynomial(-x, *variables))
    return factors(factored(1 / scale), _plus_first(parts))


def split_polynomial(x: Expr, *variables: Expr) -> Expr:
    """As ``polynomial``, but as a product if x splits into factors that hold the variables."""
    parts = [f.as_base_exp() for f in factors_of(factored(x))]
    if sum(k for f, k in parts if f.has(*variables)) < 2:
        return polynomial(x, *variables)
    return factors(
        *(polynomial(f, *variables) ** k if f.has(*variables) else f**k for f, k in parts)
    )


def by_powers(x: Expr, variable: Expr) -> list[tuple[Expr, Expr]]:
    """The (coefficient, power of the variable) pairs of x, by rising power."""
    if not variable.is_Symbol or not x.has(variable):
        return [(x, sympy.S.One)]
    return [(c, variable**k) for (k,), c in reversed(sympy.Poly(x, variable, domain="EX").terms())]
