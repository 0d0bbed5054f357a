"""The limit law of an alliance's gain G (Problem 8.4, proved in docs/theory/open-problems.md).

Under a divisor method, with n members whose total share is P, and for r >= 0,

    E max(G - r, 0) = P E max(C - r, 0),     C = Σ over outsiders of floor(y p_l / P + U_l),
    y = max(T - (n - 1)(1 - β) - r, 0),      T = a sum of n - 1 uniforms.

Second differences in r give the law.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import accumulate, pairwise
from math import comb, factorial

from gmpy2 import mpq

from .._input.reals import ceiling, floor, sign
from .._input.scalars import Exact, add, is_sympy, neat
from .._progress import tracked
from .._results.laws import DiscreteLaw
from . import polynomials
from .piecewise import PiecewiseLaw
from .polynomials import Polynomial
from .reduction import reduced
from .refusal import PastExactLimitError

MAX_WORK = 5 * 10**7  # operations on coefficients; enough for any alliance among 100 parties
_SYMPY_FACTOR = 3_000


@dataclass(frozen=True)
class OneSeatGain:
    """A gain of 1 and of -1 have the chances scale × E max(D, 0) and scale × E max(-D, 0)."""

    scale: Exact
    d: PiecewiseLaw
    caption: str

    def law(self) -> DiscreteLaw:
        up, down = self.scale * self.d._tail(0, times=2), self.scale * self.d._integral(0, times=2)
        chances = {mpq(-1): neat(down), mpq(0): neat(1 - up - down), mpq(1): neat(up)}
        return DiscreteLaw(chances, self.caption)


@dataclass(frozen=True)
class DivisorGain:
    """What the law depends on. It is computed only when it is asked for."""

    beta: Exact
    members: int
    total: Exact  # P
    ratios: tuple[Exact, ...]  # p_l / P, for each outsider
    caption: str

    @property
    def _mean(self) -> Exact:
        """Theorem 8.1."""
        return (self.beta - mpq(1, 2)) * (self.members - 1) * (1 - self.total)

    def _range(self) -> range:
        """It holds every value of G: y must be positive, and the excesses are bounded."""
        n, m = self.members, self.members + len(self.ratios)
        radius = (n + 1 + (2 * m - n - 3) * self.total) / 2  # Theorem 3.3, for n + 1 excesses
        least = max(min(0, floor((n - 1) * (self.beta - 1))), floor(self._mean - radius))
        most = min(max(0, ceiling((n - 1) * self.beta)), ceiling(self._mean + radius))
        return range(least, most + 1)

    def law(self) -> DiscreteLaw:
        gains = self._range()
        self._allow(len(gains))
        sums = cache(partial(_symmetric_sums, self.ratios))

        def stop_loss(r: int) -> Exact:
            """E max(G - r, 0). Reversal turns G into -G, and β into 1 - β."""
            if r >= 0:
                return self._stop_loss(self.beta, r, sums)
            return self._mean - r + self._stop_loss(1 - self.beta, -r, sums)

        inner = [stop_loss(r) for r in tracked(gains[1:-1], len(gains) - 2)]
        values = [self._mean - gains[0] + 1, self._mean - gains[0], *inner, 0, 0]
        chances = (reduced(a - 2 * b + c) for a, b, c in zip(values, values[1:], values[2:]))
        return DiscreteLaw({mpq(g): x for g, x in zip(gains, chances) if sign(x)}, self.caption)

    def _allow(self, values: int) -> None:
        n, q = self.members, len(self.ratios)
        work = (values + q) * q**3 // 3 + values * (n + 2 * q) * (n + q) * (q + 3)
        if any(map(is_sympy, [self.beta, *self.ratios])):
            work *= _SYMPY_FACTOR
        if work > MAX_WORK:
            raise PastExactLimitError(
                f"the limit law of the gain is not available for {n:,} members among {n + q:,} "
                "parties: it is limited to about 100 parties, or 10 with irrational shares. The "
                "mean (.gain) and the split still hold"
            )

    def _stop_loss(
        self, beta: Exact, r: int, sums: Callable[[tuple[int, ...]], list[Polynomial]]
    ) -> Exact:
        """The formula of this module, integrated over each piece of y."""
        uniforms, q, rate = self.members - 1, len(self.ratios), reduced(1 / self.total - 1)
        shift = uniforms * (1 - beta) + r  # T = y + shift
        low, high = -shift if sign(shift) < 0 else mpq(0), uniforms - shift
        if sign(high) <= 0:
            return mpq(0)
        # C is within q of its mean, rate × y. So its steps matter only where that is near r.
        near = [(r - q) / rate, (r + q) / rate]
        steps = [
            k / ratio
            for ratio in self.ratios
            for k in range(floor(near[0] * ratio), ceiling(near[1] * ratio) + 1)
        ]
        knots = [*steps, *(k - shift for k in range(uniforms))]
        densities, terms = _densities(uniforms, shift), []
        for a, b in pairwise(polynomials.increasing(map(reduced, knots), low, high)):
            middle = (a + b) / 2
            floors = tuple(floor(ratio * middle) for ratio in self.ratios)
            short = r - sum(floors)  # C - r is the number of successes in q trials, less this
            if short < q:
                mean = [-r, rate] if short <= 0 else _successes_beyond(short, sums(floors))
                integrand = polynomials.product(mean, densities[floor(middle + shift)])
                terms.append(polynomials.integral(integrand, a, b))
        return reduced(self.total * add(terms))


def _densities(uniforms: int, shift: Exact) -> list[Polynomial]:
    """The density of T at y + shift, as a polynomial in y, for each whole part of T."""
    scale = mpq(1, factorial(uniforms - 1))
    terms = (
        polynomials.binomial_power(
            1, shift - k, uniforms - 1, (-1) ** k * comb(uniforms, k) * scale
        )
        for k in range(uniforms)
    )
    return list(accumulate(terms, lambda f, g: polynomials.total([f, g])))


def _symmetric_sums(ratios: Sequence[Exact], floors: tuple[int, ...]) -> list[Polynomial]:
    """The elementary symmetric polynomials e_0, e_1, ... of the chances ratio × y - floor."""
    sums: list[Polynomial] = [[mpq(1)]]
    for ratio, whole in zip(ratios, floors):
        raised = [polynomials.product([-whole, ratio], e) for e in sums]
        sums = [polynomials.total(pair) for pair in zip([*sums, []], [[], *raised])]
    return sums


def _successes_beyond(d: int, sums: Sequence[Polynomial]) -> Polynomial:
    """E max(B - d, 0) = Σ over k > d of (-1)^(k - d - 1) C(k - 2, d - 1) e_k, for d >= 1."""
    return polynomials.total(
        polynomials.product([(-1) ** (k - d - 1) * comb(k - 2, d - 1)], sums[k])
        for k in range(d + 1, len(sums))
    )
