"""Correctly rounded decimals of exact numbers."""

from __future__ import annotations

from gmpy2 import mpq, mpz

from .._input.reals import enclose, floor, sign
from .._input.scalars import Exact


def magnitude(x: mpq) -> int:
    """The exponent of the leading decimal digit of a non-zero rational."""
    x = abs(x)
    exponent = len(x.numerator.digits()) - len(x.denominator.digits())
    return exponent - (x < mpq(10) ** exponent)


def fixed(x: Exact, places: int) -> str:
    """x to this many places, with exact halves rounded to even."""
    shifted = x * mpq(10) ** places + mpq(1, 2)
    units = floor(shifted)
    if units % 2 and sign(shifted - units) == 0:
        units -= 1
    digits = mpz(abs(units)).digits().rjust(places + 1, "0")
    return "-" * (units < 0) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def significant(x: Exact, digits: int) -> tuple[str, int]:
    """x to this many significant digits: a decimal, and a power of ten that is usually 0."""
    near = enclose(x, 64)[0]
    exponent = magnitude(near) if near else 0
    if -5 <= exponent < 12:
        return fixed(x, max(0, digits - 1 - exponent)), 0
    return fixed(x / mpq(10) ** exponent, digits - 1), exponent
