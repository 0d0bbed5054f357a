"""Sums of floors and residues of linear functions, in O(log) steps (docs/period-proofs.md)."""

from __future__ import annotations

from math import gcd

from gmpy2 import mpz


def floor_sums(n: int, a: int, b: int, c: int) -> tuple[int, int, int]:
    """Σ y, Σ x y and Σ y² over x = 0, ..., n - 1, where y = floor((a x + b) / c) and c > 0."""
    n, a, b, c = mpz(n), mpz(a), mpz(b), mpz(c)
    levels = []
    while n > 0:
        (slope, a), (offset, b) = divmod(a, c), divmod(b, c)
        top = (a * (n - 1) + b) // c
        levels.append((n, slope, offset, top))
        n, a, b, c = top, c, c - b - 1, a  # count the same lattice points by rows
    f = g = h = 0
    for n, slope, offset, top in reversed(levels):
        sum_x = n * (n - 1) // 2
        sum_xx = sum_x * (2 * n - 1) // 3
        f, g, h = top * (n - 1) - f, top * sum_x - (h + f) // 2, top * top * (n - 1) - 2 * g - f
        line, x_line = slope * sum_x + offset * n, slope * sum_xx + offset * sum_x
        f, g, h = f + line, g + x_line, h + slope * (2 * g + x_line) + offset * (2 * f + line)
    return int(f), int(g), int(h)


def residue_sum(n: int, a: int, b: int) -> int:
    """Σ (a r + b) mod n over r mod n."""
    g = gcd(a, n)
    return n * (n - g) // 2 + n * (b % g)


def residue_product_sum(n: int, a: int, b: int, c: int, d: int) -> int:
    """Σ ((a r + b) mod n) ((c r + d) mod n) over r mod n: a Dedekind-Rademacher sum."""
    g = gcd(a, n)
    h = gcd(c, g)
    k = n // g
    # The first factor is g x + b mod g with x mod k. The second, summed over the g values of r
    # that give the same x, is g h ((slope x + start) mod k) + rest.
    slope = c // h * pow(a // g, -1, k) % k
    start = (d // h - slope * (b // g)) % k
    rest = g * (d % h) + n * (g - h) // 2
    sum_x = k * (k - 1) // 2
    sum_xy = slope * (sum_x * (2 * k - 1) // 3) + start * sum_x
    sum_xy -= k * floor_sums(k, slope, start, k)[1]
    return g * (g * h * sum_xy + rest * sum_x) + b % g * residue_sum(n, c, d)


def common_solutions(n: int, a: int, b: int, c: int, d: int) -> int:
    """The number of r mod n with a r + b = 0 and c r + d = 0 mod n."""
    g = gcd(a, n)
    if b % g:
        return 0
    k = n // g
    first = -(b // g) * pow(a // g, -1, k)
    h = gcd(c, g)
    return 0 if (c * first + d) % (k * h) else h
