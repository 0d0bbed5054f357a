"""Moments of the ordered shares, from exponential spacings (Appendix D).

With independent exponential T_i and Z = Σ T_i, the shares T_i / Z are uniform on the simplex
and independent of Z. The j-th largest T is Σ_{i=j}^m E_i / i with independent exponential E_i.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

import sympy

from ._derivation import Cov, Derivation, E, Step, read_power, read_ranks

MAX_POWER = 12
_t, _x = sympy.Symbol("t"), sympy.Symbol("x", positive=True)
_i, _n, _j = sympy.symbols("i n j", integer=True, positive=True)


@cache
def _exponential_cumulants(order: int) -> list[Any]:
    """κ_1, ..., κ_order of a standard exponential variable, from its density."""
    s = sympy.Symbol("s", positive=True)
    log_mgf = sympy.log(sympy.integrate(sympy.exp(-s * _x - _x), (_x, 0, sympy.oo))).subs(s, -_t)
    return [log_mgf.diff(_t, r).subs(_t, 0) for r in range(1, order + 1)]


@cache
def _tail_sum(r: int) -> Any:
    """Σ_{i=j}^n 1/i^r, in harmonic numbers."""
    head = sympy.summation(_i**-r, (_i, 1, _n))
    return head - head.subs(_n, _j - 1)


def from_cumulants(cumulants: Sequence[Any]) -> list[Any]:
    """The moments of order 0, 1, ..., from the cumulants of order 1, 2, ..."""
    moments = [sympy.Integer(1)]
    for r in range(len(cumulants)):
        terms = (sympy.binomial(r, k) * cumulants[k] * moments[r - k] for k in range(r + 1))
        moments.append(sympy.expand(sympy.Add(*terms)))
    return moments


def share(rank: Any) -> Any:
    return sympy.Symbol(f"p_{{[{rank}]}}")


def _total_moment(m: Any, power: int) -> Any:
    """E Z^power. The cumulants of m independent terms add."""
    count = sympy.Dummy()
    moment = from_cumulants([count * k for k in _exponential_cumulants(power)])[power]
    return sympy.factor(moment).subs(count, m)


class OrderedShare:
    """The moments of one ordered share, as polynomials in the cumulants ``kappa`` of its T."""

    def __init__(self, m: Any, rank: Any, order: int) -> None:
        self.kappa = [sympy.Symbol(f"\\kappa_{{{r}}}^{{[{rank}]}}") for r in range(1, order + 1)]
        self.steps: list[Step] = []
        self.values = {}
        index = _i if "i" not in map(str, m.free_symbols | rank.free_symbols) else sympy.Dummy("k")
        for r, (name, unit) in enumerate(zip(self.kappa, _exponential_cumulants(order)), 1):
            self.values[name] = unit * _tail_sum(r).subs({_n: m, _j: rank}, simultaneous=True)
            total = sympy.Sum(unit / index**r, (index, rank, m))
            self.steps.append((f"Cumulant {r} adds over the independent spacings", name, total))
            self.steps.append(("In closed form", name, self.values[name]))
        self.unscaled = from_cumulants(self.kappa)
        self.totals = [_total_moment(m, r) for r in range(order + 1)]
        self.moments = [t / z for t, z in zip(self.unscaled, self.totals)]


def order_moment(m: Any, rank: Any, power: int = 1) -> Derivation:
    """E p_[rank]^power for m uniformly random shares, in harmonic numbers, up to power 12.

    >>> import sympy
    >>> m, j = sympy.symbols("m j", integer=True, positive=True)
    >>> ea.symbolic.order_moment(m, j).result
    (harmonic(m) - harmonic(j - 1))/m
    >>> ea.symbolic.order_moment(3, 1, power=2).result
    85/216
    """
    (m, rank), power = read_ranks(m, rank), read_power(power, MAX_POWER)
    x = OrderedShare(m, rank, power)
    t, z = sympy.Symbol(f"T_{{[{rank}]}}"), sympy.Symbol("Z")
    return Derivation._of(
        [
            *x.steps,
            ("The moment from the cumulants", E(t**power), x.unscaled[power]),
            ("The same for the total", E(z**power), x.totals[power]),
            (
                "The shares are independent of the total",
                E(share(rank) ** power),
                x.moments[power].xreplace(x.values),
            ),
        ]
    )


def cross_moment(
    m: Any, first: Any, second: Any
) -> tuple[Any, list[Step], list[Any], dict[Any, Any]]:
    """E p_[first] p_[second], its steps, the two means, and the values of the cumulants."""
    a, b = OrderedShare(m, first, 1), OrderedShare(m, second, 1)
    shared = OrderedShare(m, sympy.Max(first, second), 2)
    moment = (shared.kappa[1] + a.kappa[0] * b.kappa[0]) / shared.totals[2]
    steps = [
        *dict.fromkeys([*a.steps, *b.steps, *shared.steps[len(shared.steps) // 2 :]]),
        ("Only the shared spacings covary", E(share(first) * share(second)), moment),
    ]
    return moment, steps, [a.moments[1], b.moments[1]], a.values | b.values | shared.values


def order_covariance(m: Any, first: Any, second: Any) -> Derivation:
    """Cov(p_[first], p_[second]) for m uniformly random shares.

    >>> 648 * ea.symbolic.order_covariance(3, 1, 2).result  # Example D.1
    -8
    """
    m, first, second = read_ranks(m, first, second)
    moment, steps, means, values = cross_moment(m, first, second)
    result = gathered(moment - means[0] * means[1], values)
    return Derivation._of(
        [*steps, ("Less the product of the means", Cov(share(first), share(second)), result)]
    )


def gathered(x: Any, values: dict[Any, Any]) -> Any:
    """A polynomial in cumulants, with each coefficient factored and the values put in."""
    if all(value.is_Rational for value in values.values()):
        return sympy.expand(x.xreplace(values))
    leaves: dict[Any, Any] = {}

    def rational(part: Any) -> Any:
        """With a new symbol for each symbol or constant, since ring arithmetic is far quicker."""
        if part.is_Rational or part in values:
            return part
        if part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer):
            return part.func(*map(rational, part.args))
        return leaves.setdefault(part, sympy.Dummy())

    x = rational(x)
    field = sympy.QQ.frac_field(sympy.Dummy(), *leaves.values())
    back = {name: part for part, name in leaves.items()}
    return sympy.Add(
        *(
            sympy.factor(c.as_expr().xreplace(back))
            * sympy.Mul(*(v**k for v, k in zip(values.values(), powers)))
            for powers, c in sympy.ring(list(values), field)[0](x).terms()
        )
    )
