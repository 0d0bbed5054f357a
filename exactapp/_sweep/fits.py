"""The mean of a measure of fit over many house sizes (Sections 9 and 10)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import isqrt

from gmpy2 import mpq

from .._allocation.measures import Functional, Measure, View
from .._input.reals import floor
from .._input.scalars import Exact, add
from .._results.approximation import Approximation
from .engine import Sums, Sweep
from .laws import MOST_ROOTS, MOST_SIZES, OfMeasure, allow_listing, is_sequential, states
from .runner import python_budget
from .twin import Source

_MOST_INDICES = 2 * 10**6  # house sizes, as each is a denominator of the mean
_ROOT_BITS = 64


def mean(sweep: Sweep, measure: Measure, view: View) -> Exact | Approximation:
    """Exact, but for a sum of roots that is too long to write out."""
    statistic = Total(measure, view)
    visits, most = sweep.visits(statistic), python_budget(sweep.source.m)
    if not isinstance(measure, Functional) or is_sequential(sweep.source):
        allow_listing(sweep, Measure(), view, most)
    if isinstance(measure, Functional) and measure.root:
        budget = sweep.runner.budget
        if visits > min(min(MOST_ROOTS, most) if budget is None else budget, MOST_SIZES):
            means = sweep.means(Roots(measure, view))
            low, high = means["low"], means["high"]
            return Approximation._of((low + high) / 2, (high - low) / 2, "error bound")
        allow_listing(sweep, measure, view, most)
    if view.places is not None:
        sweep.allow(visits, _MOST_INDICES)
    return sweep.means(statistic)[None]


class Total(OfMeasure):
    """The sum of a measure."""

    def plain(self, source: Source, sizes: Sequence[int]) -> Sums:
        measure, view = self.measure, self.view
        terms = [
            measure._mean(state, view.p) * (chance / view.divisor(size))
            for size, chance, state in states(source, sizes, view)
        ]
        return {None: add(terms)}


@dataclass(frozen=True)
class Roots(OfMeasure):
    """Rationals ``low`` and ``high`` around the sum of Gallagher's roots.

    With a unit u, each root of x is at least u isqrt(floor(x / u²)), and less than u more.
    """

    measure: Functional

    def plain(self, source: Source, sizes: Sequence[int]) -> Sums:
        unit, view, units = mpq(1, 2**_ROOT_BITS), self.view, mpq(0)
        for size, chance, state in states(source, sizes, view):
            scale = 1 / (unit * view.divisor(size)) ** 2
            for square, weight in self.measure._law_before_root(state, view.p).items():
                units += chance * weight * isqrt(floor(square * scale))
        return {"low": units * unit, "high": (units + len(sizes)) * unit}
