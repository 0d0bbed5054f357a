"""MPFR with directed rounding, in private contexts that leave the caller's precision alone."""

from __future__ import annotations

import gmpy2
from gmpy2 import mpfr, mpq


def downward(bits: int) -> gmpy2.context:
    return gmpy2.context(precision=bits, round=gmpy2.RoundDown)


def upward(bits: int) -> gmpy2.context:
    return gmpy2.context(precision=bits, round=gmpy2.RoundUp)


def exactly(n: int) -> mpfr:
    return mpfr(n, max(n.bit_length(), 2))


def rounded(context: gmpy2.context, x: mpq) -> mpfr:
    return context.div(exactly(x.numerator), exactly(x.denominator))
