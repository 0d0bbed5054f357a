"""The remainders of a sum of floors, in each residue class of the sum (docs/theory/counting.md).

Their moments come from the whole cube (§5), and the cdf of their total from its slices (§6).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from math import comb, factorial, prod
from operator import mul
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from .._sweep.floorsums import residue_product_sum, residue_sum
from .._sweep.runner import Runner
from ._cones import NotGeneric, Vector
from ._cube import Expansion, FloorSum, Question, Reduced, Rows, answers, forms, orthant
from ._series import Ring, Series, times

Monomial: TypeAlias = tuple[int, ...]  # a product of the remainders of these lines, in order


def _monomials(lines: int, degree: int) -> list[Monomial]:
    return list(combinations_with_replacement(range(lines), degree))


def _check(plausible: bool, core: FloorSum) -> None:
    """The modulus has bits to spare, so the residues of wrong answers would be too large."""
    if not plausible:
        raise AssertionError(f"the lattice points of {core} were miscounted")


def _polarise(
    ring: Ring, edges: Sequence[Vector], degree: int, sums: Sequence[Sequence[int]]
) -> Rows:
    """From the sums of the powers (form · remainders)^degree to the sums of the monomials."""
    from flint import fmpz_mat

    def coefficient(form: Vector, monomial: Monomial) -> int:
        orders = factorial(degree) // prod(map(factorial, Counter(monomial).values()))
        return orders * prod(form[j] for j in monomial)

    monomials = _monomials(len(edges[0]), degree)
    matrix = fmpz_mat(
        [[coefficient(form, x) for x in monomials] for form in edges[: len(monomials)]]
    )
    try:
        inverse = [
            [int(x.p) * ring.inverse(int(x.q)) for x in row] for row in matrix.inv().tolist()
        ]
    except ZeroDivisionError:
        raise NotGeneric from None
    return [[sum(map(mul, row, column)) for column in zip(*sums)] for row in inverse]


@dataclass(frozen=True)
class _Moments(Question):
    """One row for each monomial of up to this degree, which is at most 2."""

    degree: int

    @cached_property
    def monomials(self) -> list[Monomial]:
        return [x for k in range(self.degree + 1) for x in _monomials(len(self.core.lines), k)]

    @property
    def largest(self) -> int:
        return int(self.core.n ** (self.degree + 1))

    def by_loop(self) -> Rows:
        rows = [[0] * self.core.m for _ in self.monomials]
        for r, remainders in self.core.terms():
            for row, monomial in zip(rows, self.monomials):
                row[r] += prod(remainders[j] for j in monomial)
        return rows

    def _total(self, monomial: Monomial) -> int:
        """Over all the classes together."""
        n, lines = self.core.n, [self.core.lines[j] for j in monomial]
        if len(lines) == 2:
            return residue_product_sum(n, *lines[0], *lines[1])
        return residue_sum(n, *lines[0]) if lines else n

    def _forms(self, ring: Ring) -> list[list[int]]:
        return forms(self.core, len(_monomials(len(self.core.lines), self.degree)), ring.prime)

    def expansions(self, ring: Ring) -> list[Expansion]:
        n, lines, m = self.core
        if m == 1:
            return []
        return [
            Expansion(orthant(n, lines, self._forms(ring), ring.prime), range(1, m), self.degree)
        ]

    def _of_cube(self, ring: Ring, form: Vector, s: int, of_orthant: Series) -> Series:
        """Σ ζ^(s class) exp(t form · remainders). The orthant has no pole at this root."""
        n, lines, _ = self.core
        series = [x * n**k for k, x in enumerate(of_orthant[len(lines) :])]
        for (_, b), edge in zip(lines, form):
            near, far = (ring.exponential(edge * x, self.degree) for x in (b, b + n))
            series = times(series, [x - ring.roots[-s] * y for x, y in zip(near, far)])
        return series

    def from_series(self, ring: Ring, series: Sequence[list[Series]]) -> Rows:
        totals = list(map(self._total, self.monomials))
        if not series:
            return [[total] for total in totals]
        edges, orthants, roots = self._forms(ring), iter(series[0]), range(1, self.core.m)
        cubes = [[self._of_cube(ring, form, s, next(orthants)) for s in roots] for form in edges]
        at_roots = []
        for k in range(self.degree + 1):
            powers = [[factorial(k) * x[k] for x in cube] for cube in cubes]
            at_roots += _polarise(ring, edges, k, powers)
        rows = [ring.classes([total, *values]) for total, values in zip(totals, at_roots)]
        _check(list(map(sum, rows)) == totals, self.core)
        return rows


class PowerSums(NamedTuple):
    """The moments of the remainders of one sum of floors."""

    reduced: Reduced
    of_core: Mapping[Monomial, list[int]]  # restored to the classes of the whole sum

    @property
    def counts(self) -> list[int]:
        """For each r mod m, the number of k mod n at which the sum is r."""
        return self.of_core[()]

    def total(self, r: int, factors: Iterable[tuple[int, mpq]]) -> mpq:
        """Σ Π (the remainder of line j, plus c) for the factors (j, c), over the k of class r."""
        reduced = self.reduced
        terms: list[tuple[Monomial, mpq]] = [((), mpq(1))]
        for j, c in factors:
            varying = terms if j in reduced.kept else []
            terms = [(x, weight * (reduced.fixed[j] + c)) for x, weight in terms]
            terms += [((*x, reduced.kept.index(j)), w * reduced.scale) for x, w in varying]
        return mpq(sum(weight * self.of_core[tuple(sorted(x))][r] for x, weight in terms))


def power_sums(sums: Iterable[FloorSum], degree: int, runner: Runner) -> list[PowerSums]:
    """The moments up to this degree, which is at most 2."""
    reduced = list(map(Reduced.of, sums))
    questions = [_Moments(x.core, degree) for x in reduced]
    rows = answers(questions, runner)
    return [
        PowerSums(x, dict(zip(question.monomials, map(x.restore, rows[question]))))
        for x, question in zip(reduced, questions)
    ]


@dataclass(frozen=True)
class _Slices(Question):
    """Row j, for j = 0, ..., d, counts the k whose d remainders add up to at most top + j n."""

    top: int  # from 0 to n - 1

    @property
    def largest(self) -> int:
        return self.core.n

    def by_loop(self) -> Rows:
        n, lines, m = self.core
        rows = [[0] * m for _ in range(len(lines) + 1)]
        for r, remainders in self.core.terms():
            for row in rows[(sum(remainders) - self.top + n - 1) // n :]:
                row[r] += 1
        return rows

    def expansions(self, ring: Ring) -> list[Expansion]:
        """The cones at the vertices of the first simplex. At the end of edge j, the slack of the
        slanted facet takes the place of remainder j."""
        n, lines, m = self.core
        (edges,) = forms(self.core, 1, ring.prime)
        slack = (-sum(a for a, _ in lines), self.top - sum(b for _, b in lines))
        cones = [orthant(n, lines, [edges], ring.prime)]
        for j, edge in enumerate(edges):
            rays = [-edge if k == j else other - edge for k, other in enumerate(edges)]
            cones.append(orthant(n, (*lines[:j], slack, *lines[j + 1 :]), [rays], ring.prime))
        return [Expansion(cone, range(m), 0) for cone in cones]

    def _simplex(self, ring: Ring, series: Sequence[list[Series]], j: int) -> list[int]:
        """The points of simplex j in each class, by Brion's formula. Each vertex but the first has
        moved j times along its edge, which multiplies its cone's function by x^(j edge)."""
        d, m = len(self.core.lines), self.core.m
        (edges,) = forms(self.core, 1, ring.prime)
        values = [0] * m
        for edge, at_roots in zip([0, *edges], series):
            shift = ring.exponential(j * edge, d)
            for s, terms in enumerate(at_roots):
                values[s] += ring.roots[s * j * edge % m] * times(terms, shift)[d]
        return ring.classes(values)

    def from_series(self, ring: Ring, series: Sequence[list[Series]]) -> Rows:
        """A slice of the cube is a simplex, less the smaller ones that stick out of the cube."""
        d, m = len(self.core.lines), self.core.m
        simplices = [self._simplex(ring, series, j) for j in range(d + 1)]

        def count(j: int, r: int) -> int:
            parts = ((-1) ** h * comb(d, h) * simplices[j - h][(r + h) % m] for h in range(j + 1))
            return int(sum(parts) % ring.modulus)

        rows = [[count(j, r) for r in range(m)] for j in range(d + 1)]
        growing = all(list(column) == sorted(column) for column in zip(*rows))
        _check(growing and sum(rows[d]) == self.core.n, self.core)
        return rows


def counts_below(
    bounds: Iterable[tuple[FloorSum, int]], runner: Runner
) -> dict[tuple[FloorSum, int], list[int]]:
    """For each sum and bound, and each r mod m, the number of k mod n at which the sum is r and
    the remainders add up to at most the bound. Bounds that agree modulo n share their work."""
    counts, asked = {}, {}
    for floors, bound in dict.fromkeys(bounds):
        reduced = Reduced.of(floors)
        n, lines, m = reduced.core
        row, top = divmod((bound - sum(reduced.fixed)) // reduced.scale, n)
        if row < 0:
            counts[floors, bound] = [0] * floors.m
        elif row >= len(lines) and m == 1:
            counts[floors, bound] = reduced.restore([n])
        else:
            asked[floors, bound] = reduced, _Slices(reduced.core, top), min(row, len(lines))
    rows = answers((question for _, question, _ in asked.values()), runner)
    return counts | {key: x.restore(rows[question][j]) for key, (x, question, j) in asked.items()}
