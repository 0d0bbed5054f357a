"""The limit law given a share, integrated over that share (docs/theory/ranked-proofs.md, §3).

Given the share p, the cdf of the excess is a sum of truncated powers of linear functions of p,
over a power of the weight w (Theorems 3.7 and 3.13). The density of a ranked share is a piecewise
polynomial. So between breakpoints the integrand is a Laurent polynomial in p.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from math import comb, factorial
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import mpq

from .._errors import TooLargeError
from .._input.scalars import add
from ..methods._base import Family, excess_range, weight
from .gammas import OrderedGammas, from_flint, line, to_flint, whole_concentration
from .logarithms import LogSum
from .model import RankedShares

if TYPE_CHECKING:
    from flint import fmpq_poly

MAX_SIZE = 100  # parties times concentration
_MOST_BITS = 2 * 10**7  # in the numbers of one value, by a rough count


class Piece(NamedTuple):
    """An interval of the share, and its density there."""

    low: mpq
    high: mpq
    density: fmpq_poly


class Ramp(NamedTuple):
    """``times`` a power of intercept + slope p, where that is not negative."""

    times: int
    intercept: mpq
    slope: mpq


@lru_cache(maxsize=64)
def _pieces(shares: RankedShares, rank: int) -> list[Piece]:
    """The density of a ranked share, from its least value to its greatest."""
    m, least, shrinkage = shares.m, shares.threshold, shares.shrinkage
    by_rate = OrderedGammas(m, whole_concentration(shares, MAX_SIZE)).share_density(rank)
    free_share = line(-least / shrinkage, 1 / shrinkage)
    pieces, density = [], line(mpq(0), mpq(0))
    for k in range(rank, m + 1):
        density += by_rate[k]
        low, high = mpq(1, k + 1) if k < m else mpq(0), mpq(1, k)
        if not density.is_zero():  # as it is for the largest share below 1/m
            shifted = density(free_share) / to_flint(shrinkage)
            pieces.append(Piece(least + shrinkage * low, least + shrinkage * high, shifted))
    return pieces[::-1]


class Mixture(NamedTuple):
    """The limit excess X of the party with this rank, from 1, among two or more."""

    shares: RankedShares
    rank: int
    family: Family

    @property
    def support(self) -> tuple[mpq, mpq]:
        """The ends of the range are linear in the share, so an extreme share attains each."""
        pieces = _pieces(self.shares, self.rank)
        extremes = pieces[0].low, pieces[-1].high
        ends = [x for p in extremes for x in excess_range(self.family, self.shares.m, p)]
        return min(ends), max(ends)

    def _ramps(self, x: mpq) -> Iterator[Ramp]:
        """Inclusion and exclusion, for one uniform variable of width 1 and m - 2 of width w."""
        m, family = self.shares.m, self.family
        (low_0, w_0), (low_1, w_1) = (
            (excess_range(family, m, p)[0], weight(family, m, p)) for p in (mpq(0), mpq(1))
        )
        for own in (0, 1):
            for others in range(m - 1):
                at_0, at_1 = low_0 + own + others * w_0, low_1 + own + others * w_1
                yield Ramp((-1) ** (own + others) * comb(m - 2, others), x - at_0, at_0 - at_1)

    def allow(self, x: mpq, power: int) -> None:
        """Refuse at once if the ramps at x, to this power, would have too many digits."""
        numbers = (x, self.family.parameter, self.shares.threshold)
        bits = sum(y.numerator.bit_length() + y.denominator.bit_length() for y in numbers)
        if self.shares.m * (power + self.shares.m * self.shares.concentration) * bits > _MOST_BITS:
            raise TooLargeError(
                f"for {self.shares.m} parties, numbers with so many digits are past the limit on "
                "exact work; round the point and the parameters, or ask for fewer digits"
            )

    def _integrands(self, x: mpq, power: int, truncated: bool) -> Iterator[Piece]:
        """The density times the sum of the ramps, on each interval where both are polynomials."""
        pieces = _pieces(self.shares, self.rank)
        start, end = pieces[0].low, pieces[-1].high
        ramps = zero = line(mpq(0), mpq(0))
        changes: dict[mpq, fmpq_poly] = {}
        for times, intercept, slope in self._ramps(x):
            at_start, at_end = intercept + slope * start, intercept + slope * end
            if truncated and at_start * at_end < 0:  # it comes in, or goes out, at its root
                term, root = times * line(intercept, slope) ** power, -intercept / slope
                changes[root] = changes.get(root, zero) + (term if slope > 0 else -term)
                ramps = ramps + term if slope < 0 else ramps
            elif not truncated or at_start + at_end >= 0:
                ramps += times * line(intercept, slope) ** power
        for piece in pieces:
            roots = sorted(root for root in changes if piece.low < root < piece.high)
            for low, high in pairwise([piece.low, *roots, piece.high]):
                ramps += changes.get(low, zero)
                yield Piece(low, high, ramps * piece.density)

    def _mean_of_ramp(self, x: mpq, order: int, truncated: bool = True) -> LogSum:
        """E max(x - X, 0)^order / order!, and for the order -1 the density of X."""
        m, power = self.shares.m, self.shares.m - 1 + order
        self.allow(x, power)
        # 1/w^(m - 2) is a constant for a quota method. For a divisor method it lowers the powers.
        lowered = 0 if self.family.quota else m - 2
        scale = mpq(m ** (m - 2) if self.family.quota else 1, factorial(power))
        parts, logs = [], []
        for low, high, integrand in self._integrands(x, power, truncated):
            whole = integrand.right_shift(lowered).integral()
            parts.append(from_flint(whole(to_flint(high)) - whole(to_flint(low))))
            for k in range(lowered):  # none of these terms is there at p = 0
                if c := from_flint(integrand[k]):
                    if n := k + 1 - lowered:
                        parts.append(c * (high**n - low**n) / n)
                    else:
                        ratio = high / low
                        logs += [(scale * c, ratio.numerator), (-scale * c, ratio.denominator)]
        return LogSum.of(scale * add(parts), logs)

    def cdf(self, x: mpq) -> LogSum:
        least, greatest = self.support
        return self._mean_of_ramp(x, 0) if least < x < greatest else LogSum(mpq(x > least))

    def pdf(self, x: mpq) -> LogSum:
        least, greatest = self.support
        return self._mean_of_ramp(x, -1) if least <= x < greatest else LogSum(mpq(0))

    def moment(self, order: int, about: mpq) -> mpq:
        """E (X - about)^order. Given the share it is a polynomial, so no logarithm arises."""
        reflected = self._mean_of_ramp(about, order, truncated=False).rational
        return (-1) ** order * factorial(order) * reflected
