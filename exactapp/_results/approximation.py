"""A number that is only approximate, and says so."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from .._input.reals import from_mpf
from .decimals import fixed, magnitude


@dataclass(frozen=True, repr=False)
class Approximation:
    """An approximate number with its error. It does no arithmetic; use ``float()`` or ``.value``.

    ``value`` and ``error`` are mpmath floats. ``kind`` says what the error is: a proved
    ``"error bound"``, an ``"error estimate"``, or a Monte Carlo ``"standard error"``.

    >>> q = ea.limit_distribution([3, 1, 1], 0, beta=1).quantile("9/10", digits=8)
    >>> q
    0.85358984 ± 0.00000001 (error bound)
    >>> round(float(q), 3), q.kind
    (0.854, 'error bound')
    """

    value: Any
    error: Any
    kind: str

    @classmethod
    def _of(cls, value: Any, error: Any, kind: str) -> Approximation:
        """From rationals or floats, with enough bits that rounding is far below the error."""
        from mpmath import libmp, mp

        value, error = mpq(value), mpq(error)
        bits = 64 + (4 * max(0, magnitude(value / error)) if value and error else 0)
        return cls(
            mp.make_mpf(libmp.from_rational(value.numerator, value.denominator, bits, "n")),
            mp.make_mpf(libmp.from_rational(error.numerator, error.denominator, 53, "u")),
            kind,
        )

    def _printed(self, most: int | None = None) -> tuple[str, str]:
        """The value and the error as decimals. The error is rounded up and covers the rounding."""
        value, error = from_mpf(self.value._mpf_), from_mpf(self.error._mpf_)
        places = (
            max(0, (self.kind == "standard error") - magnitude(error))
            if error
            else 15 * bool(value)
        )
        if self.kind == "error bound" and error:
            places = max(0, -magnitude(2 * error) - 1)
        places = places if most is None else min(places, most)
        unit = mpq(1, 10**places)
        error += abs(value - round(value / unit) * unit)
        return fixed(value, places), fixed(-(-error // unit) * unit, places)

    def __float__(self) -> float:
        return float(self.value)

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else repr(self)

    def __repr__(self) -> str:
        return "{} ± {} ({})".format(*self._printed(), self.kind)
