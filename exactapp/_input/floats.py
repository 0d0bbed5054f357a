"""Reads a float as the fraction that its author evidently wrote.

Every candidate reading has a *chance*: roughly the probability that a random float would
lie as close to something as simple. A reading is evident when that chance is small.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from typing import Any, NamedTuple

from gmpy2 import mpq

_EVIDENT = mpq(1, 10**5)  # for one float alone
_EVIDENT_TOGETHER = mpq(1, 10**4)  # for shares that also sum to exactly 1
_WIDE = Context(prec=60)  # so that the user's decimal context plays no part
_LARGEST_TOTAL = 2**32
_SMALL_COEFFICIENT = 120


class Float(NamedTuple):
    """A finite binary float of any width."""

    value: mpq
    decimal: Decimal  # the shortest decimal that prints as this float
    ulp: mpq
    epsilon: mpq

    @classmethod
    def of(cls, x: Any) -> Float:
        """From a Python or NumPy float."""
        if isinstance(x, float):
            x = float(x)
            return cls(mpq(x), Decimal(repr(x)), mpq(math.ulp(x)), mpq(1, 2**52))
        import numpy as np

        value, ulp, epsilon = (
            mpq(*y.as_integer_ratio()) for y in (x, abs(np.spacing(x)), np.finfo(x).eps)
        )
        return cls(value, Decimal(str(x)), ulp, epsilon)

    @property
    def printed(self) -> mpq:
        return mpq(*self.decimal.as_integer_ratio())

    @property
    def printed_chance(self) -> mpq:
        return self.ulp / mpq(10) ** int(self.decimal.normalize(_WIDE).as_tuple().exponent)


def simplest_between(low: mpq, high: mpq) -> mpq:
    """The fraction with the least denominator in the open interval, for 0 <= low < high."""
    a, b, c, d = low.numerator, low.denominator, high.numerator, high.denominator
    p, q, p_before, q_before = 1, 0, 0, 1
    while ((whole := a // b) + 1) * d >= c:
        p, q, p_before, q_before = whole * p + p_before, whole * q + q_before, p, q
        a, b, c, d = d, c - whole * d, b, a - whole * b
    return mpq((whole + 1) * p + p_before, (whole + 1) * q + q_before)


def read_float(x: Float) -> tuple[mpq, bool]:
    """The reading of one float, and whether it is evident. If not, it is the printed decimal."""
    size = abs(x.value)
    if size.denominator == 1:
        return (x.value, True) if x.ulp <= 1 else (x.printed, x.printed_chance <= _EVIDENT)
    fraction = simplest_between(size - x.ulp / 2, size + x.ulp / 2)
    candidates = [(x.printed_chance, abs(x.printed)), (fraction.denominator**2 * x.ulp, fraction)]
    noise = 2 * x.epsilon * max(size, 1)  # what a few sums and products leave behind
    if size > noise:
        fraction = simplest_between(size - noise, size + noise)
        candidates.append((fraction.denominator**2 * 2 * noise, fraction))
        scale = 1
        while abs((rounded := mpq(round(size * scale), scale)) - size) > noise:
            scale *= 10
        candidates.append((scale * 2 * noise, rounded))
    chance, best = min(candidates)
    if chance > _EVIDENT:
        return x.printed, False
    return (best if x.value > 0 else -best), True


def nearly_one(total: mpq, floats: Sequence[Float]) -> bool:
    """Whether rounding in these floats can explain the gap from their total to 1."""
    return bool(abs(total - 1) <= 4 * sum(x.epsilon for x in floats))


def recover_shares(floats: Sequence[Float], rest: mpq) -> list[mpq] | None:
    """The fractions with sum ``rest`` behind positive floats, if there is evidence for them."""
    printed = [x.printed for x in floats]
    if sum(printed) == rest and max(x.printed_chance for x in floats) <= 10 * _EVIDENT_TOGETHER:
        return printed
    pivot = max(floats, key=lambda x: _simplest_multiplier(x, 1))
    for total in _denominators(pivot):
        for x in floats:
            total *= _simplest_multiplier(x, total)
            if total > _LARGEST_TOTAL:
                break
        else:
            counts = [int(round(x.value * total)) for x in floats]  # noqa: RUF046 (an mpz)
            if sum(counts) == rest * total and _is_evident(floats, counts, total):
                return [mpq(count, total) for count in counts]
    return None


def _simplest_multiplier(x: Float, total: int) -> int:
    """The least k such that x is within one ulp of a multiple of 1/(k total)."""
    return int(simplest_between((x.value - x.ulp) * total, (x.value + x.ulp) * total).denominator)


def _denominators(x: Float) -> Iterator[int]:
    """Denominators of the fractions within one ulp of x, least first."""

    def entry(low: mpq, high: mpq) -> tuple[int, mpq, mpq, mpq]:
        middle = simplest_between(low, high)
        return int(middle.denominator), low, middle, high

    heap = [entry(x.value - x.ulp, x.value + x.ulp)]
    while heap[0][0] <= _LARGEST_TOTAL:
        denominator, low, middle, high = heapq.heappop(heap)
        yield denominator
        heapq.heappush(heap, entry(low, middle))
        heapq.heappush(heap, entry(middle, high))


def _is_evident(floats: Sequence[Float], counts: list[int], total: int) -> bool:
    """Whether chance is unlikely to have put the floats this near multiples of 1/total.

    A second share adds evidence only if no small relation ties it to the first: whatever
    fraction happens to fit x also fits 2x and 1/2 - x.
    """
    (first, count), *others = sorted(
        zip(floats, counts), key=lambda pair: (math.gcd(pair[1], total), pair[1])
    )
    chance = 2 * total**2 * first.ulp
    related = {b * count % total for b in range(-_SMALL_COEFFICIENT, _SMALL_COEFFICIENT + 1)}
    free = (
        2 * total * x.ulp
        for x, other in others
        if all(a * other % total not in related for a in range(1, _SMALL_COEFFICIENT + 1))
    )
    return bool(chance * min(free, default=1) <= _EVIDENT_TOGETHER)
