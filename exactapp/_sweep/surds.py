"""Long sums of square roots of fractions, in the form that SymPy would give them.

SymPy factors a radicand by trial division whenever it builds or multiplies a root, which takes
about a millisecond. Here a few gcds take out the same squares, and the sum is built once.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, cmp_to_key
from typing import Any

import gmpy2
from gmpy2 import mpq, mpz

from .._input.scalars import Exact, tidy, to_sympy

_LARGEST_TRIAL = 2**15  # SymPy's, for the factors of a radicand


@cache
def _small_primes() -> mpz:
    return gmpy2.primorial(_LARGEST_TRIAL)


def _split(n: mpz) -> tuple[mpz, mpz]:
    """(a, r) with n = a² r, where no square of a small prime divides r."""
    outside = inside = mpz(1)
    primes = gmpy2.gcd(n, _small_primes())
    while primes > 1:  # those that still divide n
        n //= primes
        twice = gmpy2.gcd(n, primes)
        n //= twice
        outside, inside = outside * twice, inside * (primes // twice)
        primes = gmpy2.gcd(n, twice)
    whole, rest = gmpy2.isqrt_rem(n)
    return (outside, inside * n) if rest else (outside * whole, inside)


def root(x: mpq) -> tuple[mpq, int]:
    """The square root of x >= 0, as a coefficient and a whole radicand."""
    if not x:
        return x, 1
    (a, r), (b, s) = _split(x.numerator), _split(x.denominator)
    return mpq(a, b * s), int(r * s)


def expression(coefficients: Mapping[Any, mpq]) -> Exact:
    """Σ coefficient × √radicand, for radicands that ``root`` gave."""
    import sympy

    def term(radicand: int, coefficient: mpq) -> sympy.Expr:
        surd = sympy.Pow(radicand, sympy.S.Half, evaluate=False)
        return surd if coefficient == 1 else sympy.Mul(to_sympy(coefficient), surd, evaluate=False)

    # The first order is nearly SymPy's own, which spares most of its slow comparisons.
    ordered = sorted(coefficients.items(), key=lambda x: (x[1].numerator, x[1].denominator))
    terms = sorted((term(*x) for x in ordered if x[0] > 1), key=cmp_to_key(sympy.Basic.compare))
    constant = [to_sympy(coefficients[1])] if coefficients.get(1) else []
    return tidy(sympy.Add(*constant, *terms, evaluate=False))
