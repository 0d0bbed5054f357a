"""Exact square roots, without SymPy's slow search for square factors."""

from __future__ import annotations

from functools import cache

from gmpy2 import gcd, is_square, isqrt, mpq, mpz, primorial

from .._input.scalars import Exact, is_sympy, tidy, to_sympy

_LARGEST_FACTOR = 2**15  # SymPy looks as far, so the root has the form that sympy.sqrt gives it


@cache
def _small_primes() -> mpz:
    return primorial(_LARGEST_FACTOR)


def _without_squares(n: mpz) -> tuple[mpz, mpz]:
    """(a, b) with n = a² b, where no small prime divides b twice."""
    outside = inside = mpz(1)
    primes = gcd(n, _small_primes() % n)
    while primes > 1:  # each round takes two factors of every prime, or its last one
        n //= primes
        twice = gcd(n, primes)
        n //= twice
        outside, inside = outside * twice, inside * (primes // twice)
        primes = gcd(n, twice)
    return (outside * isqrt(n), inside) if is_square(n) else (outside, inside * n)


def split_root(x: mpq) -> tuple[mpq, int]:
    """The square root of x >= 0, as a coefficient and a whole radicand."""
    if not x:
        return x, 1
    (top, above), (bottom, below) = _without_squares(x.numerator), _without_squares(x.denominator)
    return mpq(top, bottom * below), int(above * below)


def square_root(x: Exact) -> Exact:
    """The root of a number that is not negative: an ``mpq`` if it is rational, else SymPy."""
    if not is_sympy(x) and x == 0:
        return mpq(0)
    import sympy

    if is_sympy(x):
        return tidy(sympy.sqrt(x))
    factor, radicand = split_root(mpq(x))
    if radicand == 1:
        return factor
    return scaled(sympy.Pow(sympy.Integer(radicand), sympy.S.Half, evaluate=False), factor)


def scaled(x: Exact, factor: mpq) -> Exact:
    """x times a positive fraction. A multiple of a root is not searched for squares again."""
    if not is_sympy(x):
        return mpq(x) * factor
    import sympy

    coefficient, root = x.as_coeff_Mul()
    if not (root.is_Pow and root.base.is_Integer and root.exp is sympy.S.Half):
        return tidy(x * factor)
    coefficient = to_sympy(tidy(coefficient) * factor)
    return root if coefficient == 1 else sympy.Mul(coefficient, root, evaluate=False)
