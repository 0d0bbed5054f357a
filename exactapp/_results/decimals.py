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


def is_tiny(x: Exact, places: int) -> bool:
    """Whether x is not 0, but would show as 0.0000, and as 0 at this many places too."""
    half = mpq(1, 2 * 10 ** max(places, 4))
    return sign(x - half) <= 0 <= sign(x + half) and sign(x) != 0


def scientific(x: Exact, digits: int) -> tuple[str, int]:
    """x to this many significant digits: a decimal with one before the point, and a power of 10."""
    least = min(map(abs, enclose(x, 64)))
    exponent = magnitude(least) if least else 0
    while True:
        decimal = fixed(x / mpq(10) ** exponent, digits - 1)
        if not decimal.lstrip("-").startswith("10"):  # else the rounding carried
            return decimal, exponent
        exponent += 1


def significant(x: Exact, digits: int) -> tuple[str, int]:
    """As ``scientific``, but a number of ordinary size is written out, with the power 0."""
    decimal, exponent = scientific(x, digits)
    if -5 <= exponent < 12:
        return fixed(x, max(0, digits - 1 - exponent)), 0
    return decimal, exponent
