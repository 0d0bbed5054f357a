"""Three parties and a whole γ: bias from two Dedekind sums (docs/theory/quota-proofs.md, §5)."""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import mpq

from .._sweep.cycle import Cycle
from .._sweep.floorsums import dedekind_sum
from ..methods._base import centre


class DedekindSum(NamedTuple):
    """s(a, b; c), the sum of ((a r/c)) ((b r/c)) over r mod c."""

    a: int
    b: int
    c: int
    value: mpq


class ThreePartyTerms(NamedTuple):
    """One party's bias: generic - sign (18 s(A, B; 3L) - 6 s(A, B; L) + 1) / (12 L)."""

    generic: mpq  # γ (p_i - 1/3), the value of Theorem 3.11
    sign: int  # γ mod 3, as 0, 1 or -1; also 0 if the three votes are congruent mod 3
    sums: tuple[DedekindSum, ...]  # s(A, B; 3L) and s(A, B; L); none if the sign is 0

    @property
    def departure(self) -> mpq:
        """The bias minus the value of Theorem 3.11."""
        if not self.sign:
            return mpq(0)
        long, short = self.sums
        return -self.sign * (18 * long.value - 6 * short.value + 1) / (12 * short.c)

    @property
    def bias(self) -> mpq:
        return self.generic + self.departure


def has_three_party_terms(cycle: Cycle) -> bool:
    """Whether this is a quota method with three parties, a whole γ, and lots for every tie."""
    whole = isinstance(cycle.parameter, mpq) and cycle.parameter.denominator == 1
    return cycle.quota and cycle.m == 3 and whole and not any(cycle.ranks)


def three_party_terms(cycle: Cycle, i: int) -> ThreePartyTerms:
    """The terms of party i's bias, in O(log L). The cycle must pass ``has_three_party_terms``."""
    v, L = cycle.v, cycle.L
    generic = centre(cycle.family, 3, mpq(v[i], L))
    sign = (int(cycle.parameter) + 1) % 3 - 1
    if not sign or v[0] % 3 == v[1] % 3 == v[2] % 3:
        return ThreePartyTerms(generic, 0, ())
    j, k = (other for other in range(3) if other != i)
    A, B = v[j] - v[i], v[k] - v[i] - L
    if A % 3 == 0:
        A, B = A - L, B + L
    sums = tuple(DedekindSum(A, B, c, dedekind_sum(A, B, c)) for c in (3 * L, L))
    return ThreePartyTerms(generic, sign, sums)
