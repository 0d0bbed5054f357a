"""The probability of violating quota for random shares (Example 7.1, for any m and method).

Given the share x, a tail of the excess is a sum of truncated powers of linear functions of x,
over a power of x (Theorems 3.7 and 3.13). The density of a ranked share is a sum of truncated
powers too. So between breakpoints the integrand is a Laurent polynomial.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from math import comb, factorial
from typing import Any, NamedTuple

from gmpy2 import mpq

from .._input.aliases import Number
from .._input.parties import Shares
from .._input.reals import from_mpf
from .._input.scalars import Exact, add, to_sympy
from .._results.approximation import Approximation
from .._results.storage.provenance import public_call
from .._results.values import QuotaViolation, violation
from ..methods._base import Family, excess_range, weight
from ..methods._names import MethodLike, resolve_rational
from .model import RankedShares

MAX_PARTIES = 30
_BITS = 80


class Ramp(NamedTuple):
    """The term ``times`` · max(slope x + intercept, 0)^(m - 1)."""

    times: int
    slope: mpq
    intercept: mpq


class Piece(NamedTuple):
    """An interval of the share x, and the ramps that are positive on it."""

    low: mpq
    high: mpq
    ramps: list[Ramp]

    def most_parties(self, m: int) -> int:
        """How many of m parties can have a share in this interval or above."""
        return min(m, int(1 / self.high))


def _ramps(m: int, family: Family, side: int) -> list[Ramp]:
    """P(side · X >= 1 | x) is the sum of these ramps, over (m - 1)! w^(m - 2).

    That is inclusion and exclusion for one uniform variable of width 1 and m - 2 of width w.
    """

    def room(x: mpq, own: int, others: int) -> mpq:
        farthest = side * excess_range(family, m, x)[side > 0]
        return farthest - 1 - own - others * weight(family, m, x)

    ramps = []
    for own in (0, 1):
        for others in range(m - 1):
            at_zero, at_one = room(mpq(0), own, others), room(mpq(1), own, others)
            times = (-1) ** (own + others) * comb(m - 2, others)
            ramps.append(Ramp(times, at_one - at_zero, at_zero))
    return ramps


def _pieces(m: int, family: Family, side: int) -> Iterator[Piece]:
    """The intervals on which violation is possible, cut wherever a ramp or a density bends."""
    ramps = _ramps(m, family, side)
    bends = {-b / a for _, a, b in ramps if a} | {mpq(1, k) for k in range(1, m + 1)}
    for low, high in pairwise(sorted({mpq(0)} | {x for x in bends if 0 < x <= 1})):
        middle = (low + high) / 2
        if positive := [ramp for ramp in ramps if ramp.slope * middle + ramp.intercept > 0]:
            yield Piece(low, high, positive)


def _densities(m: int) -> list[dict[int, int]]:
    """The density of the j-th largest share is Σ_k coefficient max(1 - k x, 0)^(m - 2).

    Given k parties all exceed x with the chance (1 - k x)^(m - 1). Inclusion and exclusion gives
    the chance that at least j do, and this is minus its derivative.
    """
    return [
        {
            k: (-1) ** (k - j) * comb(k - 1, j - 1) * comb(m, k) * k * (m - 1)
            for k in range(j, m + 1)
        }
        for j in range(1, m + 1)
    ]


def _integral_of_power(power: int, low: mpq, high: mpq) -> Exact:
    if power != -1:
        return (high ** (power + 1) - low ** (power + 1)) / (power + 1)
    import sympy

    return sympy.expand_log(sympy.log(to_sympy(high / low)), factor=True)


def _closed_form(m: int, family: Family, side: int) -> list[Exact]:
    """Multiply the tail by each (1 - k x)^(m - 2), and integrate power by power."""
    # 1/w^(m - 2) is a constant for a quota method, and lowers the powers of x for a divisor method.
    lowered = 0 if family.quota else m - 2
    scale = mpq(m ** (m - 2) if family.quota else 1, factorial(m - 1))
    terms: dict[int, list[Exact]] = {k: [] for k in range(1, m + 1)}
    for piece in _pieces(m, family, side):
        tail = [
            comb(m - 1, r) * sum(n * a**r * b ** (m - 1 - r) for n, a, b in piece.ramps)
            for r in range(m)
        ]
        for k in range(1, piece.most_parties(m) + 1):
            for degree in range(2 * m - 2):
                coefficient = scale * sum(
                    c * comb(m - 2, degree - r) * (-k) ** (degree - r)
                    for r, c in enumerate(tail[: degree + 1])
                )
                if coefficient:
                    integral = _integral_of_power(degree - lowered, piece.low, piece.high)
                    terms[k].append(coefficient * integral)
    totals = {k: add(parts) for k, parts in terms.items()}
    return [add(c * totals[k] for k, c in density.items()) for density in _densities(m)]


def _quadrature(m: int, family: Family, piece: Piece) -> Iterator[tuple[mpq, mpq]]:
    """The integral over one piece, with its error estimate, for each rank that reaches it.

    The integrand is exact at each node, so nothing cancels.
    """
    from mpmath.ctx_mp import MPContext

    mp, densities, (low, high, ramps) = MPContext(), _densities(m), piece
    mp.prec = _BITS

    @cache
    def integrands(t: Any) -> list[Any]:
        x = low + (high - low) * from_mpf(t._mpf_)
        tail = sum(n * (a * x + b) ** (m - 1) for n, a, b in ramps) * (high - low)
        tail /= factorial(m - 1) * weight(family, m, x) ** (m - 2)
        whole_powers = {
            k: ((1 - k * x) * x.denominator).numerator ** (m - 2)
            for k in range(1, piece.most_parties(m) + 1)
        }
        factor = mp.mpf(tail.numerator) / (tail.denominator * x.denominator ** (m - 2))
        return [factor * sum(c * whole_powers.get(k, 0) for k, c in d.items()) for d in densities]

    rounding = mpq(1, 2 ** (_BITS - 8))
    for j in range(piece.most_parties(m)):
        value, error = mp.quad(
            lambda t, j=j: integrands(t)[j], [0, 1], method="gauss-legendre", error=True
        )
        yield from_mpf(value._mpf_), from_mpf(mp.mpf(error)._mpf_) + rounding


def _estimates(m: int, family: Family, side: int) -> list[tuple[mpq, mpq]]:
    """Each rank's probability and its error estimate."""
    totals = [(mpq(0), mpq(0))] * m
    for piece in _pieces(m, family, side):
        for j, (value, error) in enumerate(_quadrature(m, family, piece)):
            totals[j] = (totals[j][0] + value, totals[j][1] + error)
    return totals


@public_call
def ranked_quota_violation(
    m: int,
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    exact: bool | None = None,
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
    rule, shares = resolve_rational(method, beta, gamma), RankedShares.read(m, 0, MAX_PARTIES)
    m, family = shares.m, rule._family()
    if m == 1:
        lower = upper = either = [mpq(0)]
    elif m <= 3 if exact is None else exact:
        lower, upper = (_closed_form(m, family, side) for side in (-1, 1))
        either = list(map(add, zip(lower, upper)))
    else:
        below, above = (_estimates(m, family, side) for side in (-1, 1))
        both = [(a + b, da + db) for (a, da), (b, db) in zip(below, above)]
        lower, upper, either = (
            [Approximation._of(*pair, "error estimate") for pair in pairs]
            for pairs in (below, above, both)
        )
    return violation(Shares.of([1] * m, shares.names), lower, upper, either, "ranked", rule.label)
