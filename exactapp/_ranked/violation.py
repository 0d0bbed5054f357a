"""The probability of violating quota for random shares (Example 7.1, for any m and method).

Given the share x, a tail of the excess is a sum of truncated powers of linear functions of x,
over a power of x. The density of a ranked share is a sum of truncated powers too. So between
breakpoints the integrand is a Laurent polynomial.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from math import comb, factorial
from typing import Any

from gmpy2 import mpq

from .._input.parties import Shares
from .._input.reals import from_mpf
from .._input.scalars import Exact, add, to_sympy
from .._results.approximation import Approximation
from .._results.values import QuotaViolation, violation
from ..methods._base import excess_range, weight
from ..methods._names import resolve_rational
from .moments import Ranked

MAX_PARTIES = 30
_BITS = 80


def _lines(model: Ranked, side: int) -> list[tuple[int, mpq, mpq]]:
    """(n, a, b) such that P(side * X >= 1 | x) = Σ n (a x + b)+^(m-1) / ((m-1)! w^(m-2))."""
    m, family = model.m, model.family

    def line(x: mpq, own: int, k: int) -> mpq:
        farthest = side * excess_range(family, m, x)[side > 0]
        return farthest - 1 - own - k * weight(family, m, x)

    return [
        ((-1) ** (own + k) * comb(m - 2, k), line(mpq(1), own, k) - (b := line(mpq(0), own, k)), b)
        for own in (0, 1)
        for k in range(m - 1)
    ]


def _pieces(model: Ranked, side: int) -> Iterator[tuple[mpq, mpq, list[tuple[int, mpq, mpq]]]]:
    """The intervals of x on which violation is possible, each with its positive lines."""
    lines = _lines(model, side)
    roots = {-b / a for _, a, b in lines if a} | {mpq(1, k) for k in range(1, model.m + 1)}
    for low, high in pairwise(sorted({mpq(0)} | {x for x in roots if 0 < x <= 1})):
        if live := [(n, a, b) for n, a, b in lines if a * (low + high) + 2 * b > 0]:
            yield low, high, live


def _by_rank(m: int) -> list[dict[int, int]]:
    """The density of the j-th largest share is Σ_k coefficient (1 - k x)+^(m-2)."""
    return [
        {
            k: (-1) ** (k - j) * comb(k - 1, j - 1) * comb(m, k) * k * (m - 1)
            for k in range(j, m + 1)
        }
        for j in range(1, m + 1)
    ]


def _closed_form(model: Ranked, side: int) -> list[Exact]:
    import sympy

    m, shift = model.m, 0 if model.family.quota else model.m - 2
    scale = mpq(m ** (m - 2) if model.family.quota else 1, factorial(m - 1))
    terms: dict[int, list[Exact]] = {k: [] for k in range(1, m + 1)}
    for low, high, live in _pieces(model, side):
        tail = [
            comb(m - 1, r) * sum(n * a**r * b ** (m - 1 - r) for n, a, b in live) for r in range(m)
        ]
        for k in range(1, min(m, int(1 / high)) + 1):
            for power in range(-shift, 2 * m - 2 - shift):
                factor = scale * sum(
                    c * comb(m - 2, power + shift - r) * (-k) ** (power + shift - r)
                    for r, c in enumerate(tail[: power + shift + 1])
                )
                if factor and power == -1:
                    log = sympy.expand_log(sympy.log(to_sympy(high / low)), factor=True)
                    terms[k].append(to_sympy(factor) * log)
                elif factor:
                    terms[k].append(
                        factor * (high ** (power + 1) - low ** (power + 1)) / (power + 1)
                    )
    totals = {k: add(parts) for k, parts in terms.items()}
    return [add(c * totals[k] for k, c in density.items()) for density in _by_rank(m)]


def _quadrature(model: Ranked, side: int) -> list[tuple[mpq, mpq]]:
    """Values and error estimates. The integrand is exact at each node, so nothing cancels."""
    from mpmath.ctx_mp import MPContext

    mp = MPContext()
    mp.prec = _BITS
    m, densities = model.m, _by_rank(model.m)
    results = [(mpq(0), mpq(0))] * m
    for low, high, live in _pieces(model, side):

        @cache
        def integrands(t: Any, low: mpq = low, high: mpq = high, live: Any = tuple(live)) -> Any:
            x = low + (high - low) * from_mpf(t._mpf_)
            tail = sum(n * (a * x + b) ** (m - 1) for n, a, b in live) * (high - low)
            tail /= factorial(m - 1) * weight(model.family, m, x) ** (m - 2)
            powers = {
                k: ((1 - k * x) * x.denominator).numerator ** (m - 2)
                for k in range(1, min(m, int(1 / high)) + 1)
            }
            factor = mp.mpf(tail.numerator) / (tail.denominator * x.denominator ** (m - 2))
            return [factor * sum(c * powers.get(k, 0) for k, c in d.items()) for d in densities]

        for j in range(min(m, int(1 / high))):
            value, error = mp.quad(
                lambda t, j=j, f=integrands: f(t)[j], [0, 1], method="gauss-legendre", error=True
            )
            rounding = mpq(1, 2 ** (_BITS - 8))
            total, slack = results[j]
            results[j] = (
                total + from_mpf(value._mpf_),
                slack + from_mpf(mp.mpf(error)._mpf_) + rounding,
            )
    return results


def ranked_quota_violation(
    m: int, method: Any = None, *, beta: Any = None, gamma: Any = None, exact: bool | None = None
) -> QuotaViolation:
    """The limit probability that the party of each rank violates quota, for random shares.

    For m <= 3 it is a closed form: a rational plus rational multiples of logarithms. For more
    parties, up to 30, it is an ``Approximation`` by mpmath quadrature with an error estimate.
    ``exact=True`` or ``False`` chooses either for any m. β and γ must be rational.

    >>> sum(ea.ranked_quota_violation(3, method="dhondt").either)  # Example 7.1
    -2 + 3*log(2)
    >>> print(f"{ea.ranked_quota_violation(5, method='dhondt').upper[0]:.6f}")
    0.215178
    """
    model = Ranked.read(m, resolve_rational(method, beta, gamma), 0, MAX_PARTIES)
    if model.m == 1:
        lower = upper = either = [mpq(0)]
    elif model.m <= 3 if exact is None else exact:
        lower, upper = (_closed_form(model, side) for side in (-1, 1))
        either = list(map(add, zip(lower, upper)))
    else:
        below, above = (_quadrature(model, side) for side in (-1, 1))
        both = [(a + b, da + db) for (a, da), (b, db) in zip(below, above)]
        lower, upper, either = (
            [Approximation._of(*pair, "error estimate") for pair in pairs]
            for pairs in (below, above, both)
        )
    ranks = Shares.of([1] * model.m, model.names)
    return violation(ranks, lower, upper, either, "ranked", model.method)
