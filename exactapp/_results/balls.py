"""Midpoint-radius arithmetic in rationals: each outcome holds all that its operands allow."""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import iroot, mpq

from .._input.reals import enclose
from .._input.scalars import Exact

GUARD_BITS = 64  # how far below the radius any rounding stays


def _log2(x: mpq) -> int:
    """log2 |x|, to within 1."""
    return int(x.numerator.bit_length() - x.denominator.bit_length())


class Ball(NamedTuple):
    """The numbers within ``radius`` of ``centre``."""

    centre: mpq
    radius: mpq

    @classmethod
    def around(cls, x: Exact, bits: int) -> Ball:
        """A rational exactly, or a real constant to this many bits."""
        low, high = enclose(x, bits)
        return cls((low + high) / 2, (high - low) / 2)

    @property
    def bits(self) -> int:
        """A relative precision at which rounding is far below the radius."""
        if not self.radius:
            return 4 * GUARD_BITS
        return GUARD_BITS + max(0, _log2(self.centre) - _log2(self.radius))

    def trimmed(self) -> Ball:
        """A ball that holds this one, without the needless digits that arithmetic piles up."""
        length = self.centre.denominator.bit_length() + self.radius.denominator.bit_length()
        if not self.radius or length < 8 * self.bits:
            return self
        unit = mpq(2) ** (_log2(self.radius) - GUARD_BITS)
        return Ball(self.centre // unit * unit, (self.radius // unit + 2) * unit)


def add(x: Ball, y: Ball) -> Ball:
    return Ball(x.centre + y.centre, x.radius + y.radius)


def subtract(x: Ball, y: Ball) -> Ball:
    return Ball(x.centre - y.centre, x.radius + y.radius)


def multiply(x: Ball, y: Ball) -> Ball:
    """|(a + d)(b + e) - ab| <= |a||e| + |b||d| + |d||e|."""
    radius = abs(x.centre) * y.radius + abs(y.centre) * x.radius + x.radius * y.radius
    return Ball(x.centre * y.centre, radius)


def divide(x: Ball, y: Ball) -> Ball:
    """|1/(b + e) - 1/b| = |e| / (|b| |b + e|). The divisor must exclude 0."""
    size = abs(y.centre)
    return multiply(x, Ball(1 / y.centre, y.radius / (size * (size - y.radius))))


def power(x: Ball, n: int) -> Ball:
    """x to a whole power n >= 0, by repeated squaring."""
    outcome = Ball(mpq(1), mpq(0))
    for bit in f"{n:b}":
        outcome = multiply(outcome, outcome)
        outcome = (multiply(outcome, x) if bit == "1" else outcome).trimmed()
    return outcome


def root(x: Ball, n: int) -> Ball:
    """The n-th root of a ball with no negative number. It rises, so the ends bound it."""
    unit = mpq(2) ** (_log2(x.centre + x.radius) // n - x.bits)

    def rounded_down(y: mpq) -> mpq:
        return iroot(y // unit**n, n)[0] * unit

    centre = rounded_down(x.centre)
    low, high = rounded_down(x.centre - x.radius), rounded_down(x.centre + x.radius) + unit
    return Ball(centre, max(centre - low, high - centre))
