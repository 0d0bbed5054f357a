"""Sums of the excess over ranges of house sizes, for the search for a settling size."""

from __future__ import annotations

from contextlib import closing
from typing import NamedTuple

from gmpy2 import mpq

from .._errors import TooLargeError
from .._input.reals import ceiling
from .._sweep import courses
from .._sweep.courses import Band, Course
from .._sweep.cycle import Cycle
from .._sweep.engine import is_small, length
from .._sweep.layout import Layout
from .._sweep.runner import Runner, sweep_budget
from .._sweep.twin import Source
from ..methods._base import excess_range
from .plan import PLAIN_TERMS
from .totals import Totals, has_identity

# How many house sizes can be visited, compiled or in Python, while the identity gives one sum.
_COMPILED_SUM, _PLAIN_SUM = 2**13, 2**6


class Costs(NamedTuple):
    """All in house sizes visited."""

    layout: Layout | None  # None if only the twin can visit them
    chunk: int  # the most at a time
    sums: int  # the work of a sum by the identity for every party
    budget: int  # the default

    @classmethod
    def of(cls, source: Source) -> Costs:
        m = source.m
        if isinstance(source, Cycle) and (chunk := courses.capacity(layout := Layout(source))):
            return cls(layout, chunk, m * _COMPILED_SUM, sweep_budget(m))
        return cls(None, courses.plain_chunk(m), m * _PLAIN_SUM, PLAIN_TERMS // m)

    def allow(self, runner: Runner, visits: int) -> None:
        what = "finding the settling size is as much work as a visit to {} house sizes"
        runner.allow(visits, self.budget, what, "use running_mean for the first sizes")


class Stage:
    """Consecutive house sizes of one source, in the ``pieces`` that a search starts from.

    If they are few enough, all are visited at once. Otherwise the identity gives the sums over
    long ranges, and only short ones are visited, as the search comes to them.
    """

    def __init__(self, source: Source, sizes: range, band: Band, runner: Runner) -> None:
        self._source, self._band, self._costs = source, band, Costs.of(source)
        self._courses: dict[range, list[Course]] = {}
        self._left = max(self._costs.budget, runner.budget or 0)
        self._visited, chunk = 0, self._costs.chunk
        by_identity = ceiling(self._costs.sums / min(band.margin, mpq(1)))
        if has_identity(source) and by_identity < length(sizes):
            self._costs.allow(runner, by_identity)
            self._totals: Totals | None = Totals(source)
            self._short, self.pieces = min(chunk, self._costs.sums), [sizes]
            return
        self._costs.allow(runner, length(sizes))
        self._totals, self._short = None, chunk
        self.pieces = [sizes[k : k + chunk] for k in range(0, length(sizes), chunk)]
        compiled = self._compiles(length(sizes))
        jobs = ((self._costs.layout if compiled else source, x, band) for x in self.pieces)
        work = courses.compiled if compiled else courses.plain
        with closing(runner.results(work, jobs, len(self.pieces), compiled)) as results:
            self._courses = {piece: found for found, piece in zip(results, self.pieces)}

    def _compiles(self, count: int) -> bool:
        """Whether the compiled engine is to visit so many sizes more."""
        self._visited += count
        worthwhile = count > _PLAIN_SUM and not is_small(self._visited * self._source.m)
        return worthwhile and self._costs.layout is not None

    def course(self, i: int, sizes: range) -> Course | None:
        """Party i's, or None if the range is too long for a visit."""
        if length(sizes) > self._short:
            return None
        if sizes not in self._courses:
            self._spend(len(sizes))
            if self._compiles(len(sizes)) and (layout := self._costs.layout):
                self._courses[sizes] = courses.compiled(layout, sizes, self._band)
            else:
                self._courses[sizes] = courses.plain(self._source, sizes, self._band)
        return self._courses[sizes][i]

    def total(self, i: int, sizes: range) -> mpq:
        """Σ (Δ_i - bias)."""
        if self._totals and sizes not in self._courses:
            self._spend(0)
            return self._totals.excess(i, sizes) - length(sizes) * self._band.centres[i]
        course = self.course(i, sizes)
        assert course is not None
        return course.total

    def _spend(self, visits: int) -> None:
        """Any step costs at least a sum. How many steps a search takes is not known before."""
        self._left -= max(visits, self._costs.sums // self._source.m)
        if self._left < 0:
            raise TooLargeError(
                "the search for the settling sizes has used up its budget, as there are very many "
                "parties or a running mean stays close to the tolerance for long; change the "
                "tolerance, or lift the limit with budget=math.inf"
            )

    def slope(self, i: int, sizes: range) -> mpq:
        """A bound on abs(Δ_i - bias) at these sizes."""
        source, bias = self._source, self._band.centres[i]
        p = mpq(source.v[i], source.L)
        if isinstance(source, Cycle):  # Theorem 3.3 or 3.10
            return max(abs(end - bias) for end in excess_range(source.family, source.m, p))
        if has_identity(source):  # only β > 1 has sizes before the cycle
            return source.contest.method._family().parameter * (1 + source.m * p) + abs(bias)
        return sizes.stop + abs(bias)
