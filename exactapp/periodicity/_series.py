"""A cone's generating function at the m-th roots of unity (docs/theory/counting.md, §7).

The generating function is the sum of x^exponent over the cone's lattice points. At x = ζ e^t it is
a Laurent series in t, whose first terms are wanted. The arithmetic is modulo a prime power.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count
from math import factorial, prod
from operator import mul
from typing import NamedTuple, TypeAlias

from gmpy2 import invert, is_prime, mpz

from ._cones import Cone, NotGeneric, Vector, corner_exponents

Series: TypeAlias = list[int]
"""Coefficients of consecutive powers of t. For a cone in d dimensions the first is that of t^-d."""


class Ring(NamedTuple):
    """The integers modulo a power of a prime, where ``roots[k]`` is ζ^k for a ζ of order m."""

    prime: int
    modulus: int
    roots: tuple[int, ...]

    def inverse(self, x: int) -> int:
        try:
            return invert(x, self.modulus)
        except ZeroDivisionError:
            raise NotGeneric from None

    def exponential(self, rate: int, order: int) -> Series:
        """e^(rate t), up to t^order."""
        return [rate**k * self.inverse(factorial(k)) % self.modulus for k in range(order + 1)]

    def classes(self, values: Sequence[int]) -> list[int]:
        """The least c_r >= 0 for which ``values[s]`` is Σ c_r ζ^(rs), as r and s run modulo m."""
        m = len(self.roots)
        sums = (sum(x * self.roots[-r * s % m] for s, x in enumerate(values)) for r in range(m))
        return [int(x * self.inverse(m) % self.modulus) for x in sums]


def times(one: Sequence[int], other: Sequence[int]) -> Series:
    """The product of two series, to the length of the first."""
    return [sum(map(mul, one, other[k::-1])) for k in range(len(one))]


@lru_cache(maxsize=64)
def ring(m: int, after: int, bits: int) -> Ring:
    """With the first prime past ``after`` that is 1 mod m, and a modulus of at least 2^bits."""
    prime = next(x for x in count((after // m + 1) * m + 1, m) if is_prime(x))
    modulus = mpz(prime) ** -(-bits // (prime.bit_length() - 1))
    cofactor = modulus // prime * (prime - 1) // m
    powers = (pow(base, cofactor, modulus) for base in count(2))
    zeta = next(x for x in powers if all(pow(x, k, prime) != 1 for k in range(1, m)))
    return Ring(prime, modulus, tuple(pow(zeta, k, modulus) for k in range(m)))


@lru_cache(maxsize=64)
def _ray_series(ring: Ring, order: int) -> list[list[int]]:
    """The Taylor coefficients of u / (1 - e^u), then of 1 / (1 - ω e^u) for each other root ω."""
    exponential = ring.exponential(1, order + 1)
    denominators = [[-x for x in exponential[1:]]]
    denominators += [[1 - root, *(-root * x for x in exponential[1:])] for root in ring.roots[1:]]
    table = []
    for denominator in denominators:
        series = [ring.inverse(denominator[0])]
        for _ in range(order):
            known = sum(map(mul, denominator[1:], reversed(series)))
            series.append(-known * series[0] % ring.modulus)
        table.append(series)
    return table


def _power_sums(exponents: Sequence[int], m: int, order: int) -> list[list[int]]:
    """For each k up to the order, the sums of the k-th powers in each residue class mod m."""
    classes: list[list[int]] = [[] for _ in range(m)]
    for x in exponents:
        classes[x % m].append(x)
    sums, powers = [list(map(len, classes))], classes
    for k in range(1, order + 1):
        if k > 1:
            powers = [list(map(mul, lower, first)) for lower, first in zip(powers, classes)]
        sums.append(list(map(sum, powers)))
    return sums


def _at_roots(
    rays: Vector, corners: Sequence[int], sign: int, ring: Ring, roots: range, degree: int
) -> Iterator[Series]:
    """The function is Σ x^corner / Π (1 - x^ray). A ray gives a pole only if its power of the
    root is 1, so most cones need few terms of their series."""
    m, table = len(ring.roots), _ray_series(ring, len(rays) + degree)
    poles = [[ray for ray in rays if s * ray % m == 0] for s in roots]
    powers = _power_sums(corners, m, max(map(len, poles)) + degree)
    for s, at_poles in zip(roots, poles):
        order, phases = len(at_poles) + degree, [ring.roots[s * r % m] for r in range(m)]
        # The numerator and its exponential series, times order! to keep it whole.
        series = [
            sum(map(mul, phases, powers[k])) * (factorial(order) // factorial(k))
            for k in range(order + 1)
        ]
        for ray in rays:
            factor = [x * ray**k for k, x in zip(range(order + 1), table[s * ray % m])]
            series = times(series, factor)
        scale = ring.inverse(sign * factorial(order) * prod(at_poles))
        yield [0] * (len(rays) - len(at_poles)) + [x * scale % ring.modulus for x in series]


def laurent(cone: Cone, ring: Ring, roots: range, degree: int) -> list[Series]:
    """The series up to t^degree, with the cone's sign: for each form, at each ζ^s in turn."""
    return [
        series
        for rays, corners in zip(cone.forms, corner_exponents(cone))
        for series in _at_roots(rays, corners, cone.sign, ring, roots, degree)
    ]
