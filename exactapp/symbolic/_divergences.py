"""Limit means of the divergences (Theorems 9.2, 10.1 and 10.2)."""

from __future__ import annotations

from typing import Any

import sympy

from .. import functionals
from .._errors import UnavailableError
from ..methods._base import Family
from ._derivation import Derivation, E, P, Step, read_count
from ._excess import moment_about, read_family, representation, uniform_moment

_p, _i = sympy.IndexedBase("p", positive=True), sympy.Symbol("i", integer=True)
_X, _S, _D = sympy.symbols("X_i S D")


def _over_parties(term: Any, p: Any, m: Any) -> Any:
    """Σ_i of a Laurent polynomial in p_i, using that the shares sum to 1."""
    sums = {0: m, 1: sympy.Integer(1)}
    return sympy.Add(
        *(
            sympy.factor(c) * sums.get(k - 1, sympy.Sum(_p[_i] ** (k - 1), (_i, 1, m)))
            for (k,), c in sympy.Poly(sympy.expand(term * p), p).terms()
        )
    )


def _quadratic(family: Family, m: Any, of: Any) -> list[Step]:
    p = sympy.Dummy("p")
    square = moment_about(family, m, p, 2, 0)
    term = of.term(_X, p).subs(_X**2, square)
    return [
        ("From J and the U", E(_X**2), square.subs(p, _p[_i])),
        ("The divergence", _D, sympy.Sum(of.term(_X, _p[_i]), (_i, 1, m))),
        ("Summed by powers of the shares, which add up to 1", E(_D), _over_parties(term, p, m)),
    ]


def _extreme(family: Family, m: Any, of: Any) -> list[Step]:
    """D = max_i term_i, where term_i = (a part that all parties share) - (a gap that is >= 0)."""
    p, v, x = sympy.Dummy("p"), sympy.Symbol("V_i"), sympy.Symbol("x", positive=True)
    w, c = representation(family, m, p)
    term = sympy.expand(of.term(w * _S - v + c, p))
    common, gap = term.coeff(p, 0), -term.coeff(p, -1)
    total = _over_parties((1 - w) * uniform_moment(1), p, m)
    least = sympy.Symbol("M")
    steps = [
        ("Each party's term", of.term(_X, _p[_i]), common - gap / _p[_i]),
        ("With M the least of the subtracted parts", _D, common - least),
        ("V is uniform unless J is that party", E(_S), total),
    ]
    if gap.subs(v, 0) == 0:
        mean = sympy.Integer(0)
        steps += [("The part of party J vanishes", least, mean)]
    else:
        keeps = 1 - x * _p[_i]  # P(gap / p > x) for a uniform V, below x = 1 / max p
        product = sympy.Product(keeps, (_i, 1, m))
        hazard = sympy.Sum(_p[_i] / keeps, (_i, 1, m))
        ratio = sympy.simplify(hazard.function / sympy.log(keeps).diff(x))
        mean = ratio * (0 - product.subs(x, 0).doit())
        steps += [
            ("Summing over J", P(least > x), product * hazard),
            ("That is a derivative", P(least > x), ratio * sympy.Derivative(product, x)),
            ("Integrated from 0 to the first zero of the product", E(least), mean),
        ]
    return [*steps, ("Together", E(_D), sympy.factor(common.subs(_S, total) - mean))]


def divergence_mean(
    m: Any, of: Any, method: Any = None, *, beta: Any = None, gamma: Any = None
) -> Derivation:
    """The limit mean of a divergence, in terms of the shares ``p[1]``, ..., ``p[m]``.

    ``of`` is ``functionals.sainte_lague`` or ``.least_squares``, or ``.jefferson`` or ``.adams``
    under its own method. ``p`` is ``sympy.IndexedBase("p", positive=True)``.

    >>> import sympy
    >>> m = sympy.Symbol("m", integer=True, positive=True)
    >>> ea.symbolic.divergence_mean(m, ea.functionals.sainte_lague, method="webster").result
    (m - 2)/12 + Sum(1/p[i], (i, 1, m))/12
    >>> ea.symbolic.divergence_mean(m, ea.functionals.adams, method="adams").result
    (m - 1)/2
    """
    family, m = read_family(method, beta, gamma), read_count(m, "m", 2)
    if of is functionals.sainte_lague or of is functionals.least_squares:
        return Derivation._of(_quadratic(family, m, of))
    if (of is functionals.jefferson or of is functionals.adams) and of._is_optimal(family):
        return Derivation._of(_extreme(family, m, of))
    raise UnavailableError(
        "derivations exist for sainte_lague and least_squares, and for jefferson and adams under "
        "their own methods; use limit_mean with samples= for other functionals"
    )
