"""The integrals of Examples 3.5 and 7.1."""

from __future__ import annotations

import sympy

from ..methods._base import Family
from ._derivation import Derivation, E, P
from ._excess import conditional_mean, representation

_JEFFERSON = Family(False, sympy.Integer(1))


def two_party_gain() -> Derivation:
    """Example 3.5: the larger party's mean gain from D'Hondt over Sainte-Laguë, for a uniform
    ratio k of the two shares.

    >>> ea.symbolic.two_party_gain().result
    -1/2 + log(2)
    """
    k, p, gain = sympy.symbols("k p_1 G", positive=True)
    (larger,) = sympy.solve(sympy.Eq(1 - p, k * p), p)
    dhondt, webster = (
        conditional_mean(Family(False, beta), sympy.Integer(2), p) for beta in (1, sympy.S.Half)
    )
    given = sympy.factor((dhondt - webster).subs(p, larger))
    integral = sympy.Integral(given, (k, 0, 1))
    return Derivation._of(
        [
            ("The difference of the two biases, from J and the U", gain, dhondt - webster),
            ("The larger share, from the ratio", p, larger),
            ("Averaged over the ratio", E(gain), integral),
            ("Integrated", E(gain), integral.doit()),
        ]
    )


def quota_violation_integral() -> Derivation:
    """Example 7.1: the probability that one of three random parties violates quota under D'Hondt.

    >>> ea.symbolic.quota_violation_integral().result
    -2 + 3*log(2)
    """
    p, q, u, v, x = sympy.symbols("p q U_2 U_3 X_1", positive=True)
    w, c = representation(_JEFFERSON, sympy.Integer(3), p)
    own, other = w * (u + v) + c, w * (u + v) - v + c  # X_1 given J = 1, and given J != 1
    most = sympy.factor(other.subs({u: 1, v: 0}))  # `other` rises with u and falls with v
    # So only J = 1 can reach 1, on a triangle at the corner u = v = 1.
    (edge,) = sympy.solve(own - 1, v)
    (corner,) = sympy.solve(edge - 1, u)
    (least,) = sympy.solve(corner - 1, p)
    triangle = w * sympy.Integral(1, (v, edge, 1), (u, corner, 1))
    given = sympy.factor(triangle.doit())
    density = sympy.integrate(1, (q, 0, 1 - p)) / sympy.integrate(1, (q, 0, 1 - p), (p, 0, 1))
    integral = sympy.Integral(given * sympy.factor(density), (p, least, 1))
    one = sympy.integrate(sympy.expand(integral.function), *integral.limits)
    given_p = sympy.Function("P_p")
    return Derivation._of(
        [
            ("Unless J = 1 the excess stays below 1", sympy.Function("sup")(x), most),
            ("Given J = 1", x, own),
            ("The chance of J = 1, times the area of a triangle", given_p(x >= 1), triangle),
            ("Integrated", given_p(x >= 1), given),
            ("Averaged over a share that is uniform on the simplex", P(x >= 1), integral),
            ("Integrated", P(x >= 1), one),
            (
                "Only a party with over half the votes can violate quota",
                P(sympy.Symbol("any")),
                3 * one,
            ),
        ]
    )
