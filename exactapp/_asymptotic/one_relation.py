"""Quota methods when the shares satisfy one relation Σ a_i p_i = 0, and no other.

The departure from Theorem 3.11 is a Fourier series over the multiples of the relation, which
sums to Bernoulli polynomials (docs/theory/limit-proofs.md, §4).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb, factorial, lcm, prod

from gmpy2 import mpq

from .._progress import tracked


@dataclass(frozen=True)
class OneRelation:
    """The relation, in coprime integers ``a``, and each party's rank in a tie. m is 3 or more."""

    a: Sequence[int]
    ranks: Sequence[int]

    @classmethod
    def of(cls, rows: dict[int, dict[int, mpq]], ranks: Sequence[int]) -> OneRelation:
        """From the reduced echelon form of a hyperplane."""
        (free,) = set(range(len(ranks))) - set(rows)
        normal = [-rows[i].get(free, mpq(0)) if i in rows else mpq(1) for i in range(len(ranks))]
        scale = lcm(*(int(x.denominator) for x in normal))
        return cls([int(x * scale) for x in normal], ranks)

    @property
    def dimension(self) -> int:
        return len(self.a) - 2

    @property
    def work(self) -> int:
        """m polynomials of degree m - 1, in numbers that grow with m."""
        m = len(self.a)
        return m * m * (1 + m // 1000) // 20

    @property
    def critical_denominator(self) -> int:
        """The departure is a polynomial in γ between the fractions with denominators up to this."""
        return max(1, abs(sum(self.a)))

    def departure(self, gamma: mpq) -> list[mpq]:
        m = len(self.a)
        mean = mpq(sum(self.a), m)
        b = [mean - a for a in self.a]
        if mean.denominator != 1:
            scale = _bernoulli_difference(m, mean, gamma) / (m * factorial(m - 1) * prod(b))
            return [-x * scale for x in b]
        if m - b.count(0) > 2:
            return [mpq(0)] * m
        # The relation says that p_k - p_l is rational, and only these two parties depart.
        k, l = b.index(max(b)), b.index(min(b))  # noqa: E741
        after = (self.ranks[k] > self.ranks[l]) - (self.ranks[k] < self.ranks[l])
        phase = gamma * mean % 1
        sawtooth = phase - mpq(1, 2) if phase else mpq(after, 2)
        return [-x * sawtooth / (m * b[k] ** 2) for x in b]


def _bernoulli_difference(m: int, mean: mpq, gamma: mpq) -> mpq:
    """Σ_k (-1)^(m - k) C(m - 2, k) B_(m-1)({(k + 1 - γ) mean})."""
    from sympy.polys.appellseqs import bernoulli_poly

    coefficients = [mpq(c.p, c.q) for c in bernoulli_poly(m - 1, polys=True).all_coeffs()]
    total = mpq(0)
    for k in tracked(range(m - 1), m - 1):
        phase, value = (k + 1 - gamma) * mean % 1, mpq(0)
        for c in coefficients:
            value = value * phase + c
        total += (-1) ** (m - k) * comb(m - 2, k) * value
    return total
