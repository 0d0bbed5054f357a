"""A common base for some integers, in which roots and logarithms of them can be compared."""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd

from gmpy2 import iroot, is_power


def coprime_bases(numbers: Iterable[int]) -> list[int]:
    """Coprime integers, none a perfect power, of which each number is a product. No factoring."""
    bases: list[int] = []
    waiting = sorted(numbers, reverse=True)
    while waiting:
        n = waiting.pop()
        sharing = next((base for base in bases if gcd(base, n) > 1), None)
        if sharing:
            common = gcd(sharing, n)
            bases.remove(sharing)
            waiting += [n // common, sharing // common, common]
        elif n > 1:
            while is_power(n):
                roots = (iroot(n, k) for k in range(2, n.bit_length()))
                n = next(int(root) for root, exact in roots if exact)
            bases.append(n)
    return bases
