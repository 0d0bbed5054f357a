"""The random shares of Section 6: uniform on the simplex, and taken in order of size."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from gmpy2 import mpq

from .._errors import InputError, TooLargeError, shown
from .._input.aliases import Number
from .._input.reals import sign
from .._input.scalars import Exact, is_symbolic, read_int, read_number

MAX_PARTIES = 2_000


@dataclass(frozen=True)
class RankedShares:
    """m shares, uniform on the simplex above a threshold t. Index 0 is the largest party.

    By the end of Section 6, each share is 1/m + (1 - m t)(q - 1/m), where the q are the shares
    with no threshold. Appendix D gives the moments of the q.
    """

    m: int
    threshold: Exact

    @classmethod
    def read(cls, m: int, threshold: Number, most: int = MAX_PARTIES) -> RankedShares:
        if is_symbolic(m):
            raise InputError("m must be a whole number here; exactapp.symbolic takes a symbol m")
        m, least = read_int(m, "m, the number of parties,", 1), read_number(threshold, "threshold")
        if m > most:
            raise TooLargeError(f"this call is limited to {most:,} parties; take fewer")
        if not is_symbolic(least) and (sign(least) < 0 or sign(m * least - 1) >= 0):
            raise InputError(
                f"the threshold {shown(threshold)} must be a share from 0 to below 1/m = 1/{m}, "
                'such as "5%", so that every party can pass it'
            )
        return cls(m, least)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(f"rank {j}" for j in range(1, self.m + 1))

    @property
    def shrinkage(self) -> Exact:
        """1 - m t, the factor by which the threshold draws the shares towards 1/m."""
        return 1 - self.m * self.threshold

    def _tail_sums(self, power: int) -> list[mpq]:
        """Σ 1/i^power over i from each rank to m."""
        return list(accumulate(mpq(1, i**power) for i in range(self.m, 0, -1)))[::-1]

    @cached_property
    def _harmonic(self) -> list[mpq]:
        return self._tail_sums(1)

    @cached_property
    def _harmonic_squares(self) -> list[mpq]:
        return self._tail_sums(2)

    def free_lead(self, j: int) -> mpq:
        """E q_j - 1/m."""
        return (self._harmonic[j] - 1) / self.m

    def free_covariance(self, i: int, j: int) -> mpq:
        """Cov(q_i, q_j)."""
        m, product = self.m, self._harmonic[i] * self._harmonic[j]
        return (m * self._harmonic_squares[max(i, j)] - product) / (m * m * (m + 1))

    def mean(self, j: int) -> Exact:
        return mpq(1, self.m) + self.shrinkage * self.free_lead(j)
