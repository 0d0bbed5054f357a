"""Sums of linear floors and residues, in O(log) steps (docs/theory/period-proofs.md, §5)."""

from __future__ import annotations

from math import gcd
from typing import NamedTuple

from gmpy2 import mpq, mpz


class FloorSums(NamedTuple):
    """Three sums over x = 0, ..., n - 1 of a function y(x): the F, G and H of the proof."""

    y: int
    xy: int
    yy: int


class Progression(NamedTuple):
    """The numbers first + t stride for t = 0, ..., size - 1."""

    first: int
    stride: int
    size: int


def _power_sums(n: int) -> tuple[int, int]:
    """Σ x and Σ x² over x = 0, ..., n - 1."""
    sum_x = n * (n - 1) // 2
    return sum_x, sum_x * (2 * n - 1) // 3


def floor_sum(n: int, a: int, b: int, c: int) -> int:
    """The first of ``floor_sums`` alone, in a quarter of the time."""
    total = 0
    while n > 0:
        (slope, a), (offset, b) = divmod(a, c), divmod(b, c)
        total += slope * (n * (n - 1) // 2) + offset * n
        (n, b), a, c = divmod(a * n + b, c), c, a
    return total


def floor_sums(n: int, a: int, b: int, c: int) -> FloorSums:
    """The sums for y = floor((a x + b) / c), where c > 0, by Euclid's algorithm on (a, c).

    Each round takes a whole line out of y. What is left counts the lattice points under a line of
    slope below 1 by columns; counting them by rows is the same problem with a and c exchanged.
    """
    n, a, b, c = mpz(n), mpz(a), mpz(b), mpz(c)
    rounds = []
    while n > 0:
        (slope, a), (offset, b) = divmod(a, c), divmod(b, c)
        rows = (a * (n - 1) + b) // c
        rounds.append((n, slope, offset, rows))
        n, a, b, c = rows, c, c - b - 1, a
    y = xy = yy = 0
    for n, slope, offset, rows in reversed(rounds):
        sum_x, sum_xx = _power_sums(n)
        # From the sums by rows to the sums by columns.
        box = rows * (n - 1)
        y, xy, yy = box - y, rows * sum_x - (yy + y) // 2, rows * box - 2 * xy - y
        # Put the line slope x + offset back into y.
        line, x_line = slope * sum_x + offset * n, slope * sum_xx + offset * sum_x
        y, xy, yy = y + line, xy + x_line, yy + slope * (2 * xy + x_line) + offset * (2 * y + line)
    return FloorSums(int(y), int(xy), int(yy))


def residue_sum(n: int, a: int, b: int) -> int:
    """Σ (a r + b) mod n over r mod n. Each residue that is b mod g = gcd(a, n) occurs g times."""
    g = gcd(a, n)
    return n * (n - g) // 2 + n * (b % g)


def residue_product_sum(n: int, a: int, b: int, c: int, d: int) -> int:
    """Σ ((a r + b) mod n) ((c r + d) mod n) over r mod n: a Dedekind-Rademacher sum."""
    g = gcd(a, n)
    h = gcd(c, g)
    k = n // g
    # The first factor is g x + b mod g with x mod k. The second, summed over the g values of r
    # that give the same x, is g h z + rest, where z = (slope x + start) mod k.
    slope = c // h * pow(a // g, -1, k) % k
    start = (d // h - slope * (b // g)) % k
    rest = g * (d % h) + n * (g - h) // 2
    sum_x, sum_xx = _power_sums(k)
    sum_xz = slope * sum_xx + start * sum_x - k * floor_sums(k, slope, start, k).xy
    return g * (g * h * sum_xz + rest * sum_x) + b % g * residue_sum(n, c, d)


def dedekind_sum(a: int, b: int, c: int) -> mpq:
    """s(a, b; c) = Σ ((a r/c)) ((b r/c)) over r mod c.

    The sawtooth is x - floor(x) - 1/2, plus 1/2 at the integers. Where only one factor gets that
    1/2, the other sums to 0, as it is odd. Where both do, gcd(a, b, c) times, 1/4 is to go.
    """
    products = mpq(residue_product_sum(c, a, 0, b, 0), c * c)
    singles = mpq(residue_sum(c, a, 0) + residue_sum(c, b, 0), 2 * c)
    return products - singles + mpq(c - gcd(a, b, c), 4)


def solutions(n: int, *congruences: tuple[int, int]) -> Progression | None:
    """The r mod n with a r + b = 0 mod n for each given (a, b), or None if there are none."""
    first, stride, size = 0, 1, n
    for a, b in congruences:
        # With r = first + t stride, this is a congruence for t modulo the size.
        value, g = a * first + b, gcd(a, size)
        if value % (stride * g):
            return None
        t = -(value // (stride * g)) * pow(a // g, -1, size // g) % (size // g)
        first, stride, size = first + t * stride, n // g, g
    return Progression(first, stride, size)
