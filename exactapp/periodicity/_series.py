"""A cone's generating function at the m-th roots of unity (docs/theory/quota-proofs.md, §8).

The generating function is the sum of x^exponent over the cone's lattice points. At x = ζ e^t it is
a Laurent series in t, whose constant term is wanted. The arithmetic is modulo a prime power.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import count
from math import factorial, prod
from operator import mul
from typing import NamedTuple

from gmpy2 import invert, is_prime, mpz

from ._cones import Cone, NotGeneric, corner_exponents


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
    exponential = [ring.inverse(factorial(k)) for k in range(order + 2)]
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


def constant_terms(cone: Cone, ring: Ring) -> list[int]:
    """The constant term at each root but 1, with the cone's sign.

    The function is Σ x^corner / Π (1 - x^ray). A ray gives a pole only if its power of the root
    is 1, so most cones need few terms of their series.
    """
    m, modulus, rays = len(ring.roots), ring.modulus, cone.exponents
    poles = [[ray for ray in rays if s * ray % m == 0] for s in range(1, m)]
    corners = _power_sums(corner_exponents(cone), m, max(map(len, poles)))
    table, terms = _ray_series(ring, len(rays)), []
    for s, at_poles in enumerate(poles, 1):
        order, roots = len(at_poles), [ring.roots[s * r % m] for r in range(m)]
        # The numerator and its exponential series, times order! to keep it whole.
        series = [
            sum(map(mul, roots, corners[k])) * (factorial(order) // factorial(k))
            for k in range(order + 1)
        ]
        for ray in rays:
            factor = [x * ray**k for k, x in zip(range(order + 1), table[s * ray % m])]
            series = [sum(map(mul, series, factor[k::-1])) for k in range(order + 1)]
        divisor = cone.sign * factorial(order) * prod(at_poles)
        terms.append(series[order] * ring.inverse(divisor) % modulus)
    return terms
