"""Three parties in O(log L): moments and tails (docs/theory/counting.md, §8).

With X_i = N v_i - L s_i = -L Δ_i, the allocations of one period are the points X of a plane lattice
that lie in a hexagon. Its six sides say that no party has a claim to a seat of another.
"""

from __future__ import annotations

from collections import Counter
from itertools import combinations, pairwise, permutations
from operator import mul
from typing import NamedTuple, TypeAlias

from gmpy2 import gcdext, mpq

from .._input.reals import ceiling, floor
from .._sweep.cycle import Cycle
from .._sweep.floorsums import residue_product_sum, residue_sum
from ._polygon import HalfPlane, polygon_sums

Vector: TypeAlias = tuple[int, ...]


class _Side(NamedTuple):
    """The X with form · X <= bound."""

    form: Vector
    bound: int


class _Means(NamedTuple):
    """Over the period and the lottery, with 0 for the X that are cut off."""

    chance: mpq  # E 1
    value: mpq  # E form · X


def _dot(form: Vector, X: Vector) -> int:
    return sum(map(mul, form, X))


def _form(coefficients: dict[int, int]) -> Vector:
    return tuple(coefficients.get(i, 0) for i in range(3))


def _no_claim(cycle: Cycle, i: int, j: int, strictly: bool) -> _Side:
    """Party i's next claim is not before party j's last; it is after it, if i would win a tie."""
    v, L, x = cycle.v, cycle.L, cycle.parameter
    if cycle.quota:
        form, bound = _form({i: 1, j: -1}), L - x * (v[i] - v[j])
    else:
        form, bound = _form({i: v[j], j: -v[i]}), L * (x * v[j] + (1 - x) * v[i])
    return _Side(form, ceiling(bound) - 1 if strictly else floor(bound))


def _hexagons(cycle: Cycle) -> Counter[tuple[_Side, ...]]:
    """The sides for each order of priority that the tie rule allows. The lottery is their mean."""
    parties, ranks = range(cycle.m), cycle.ranks
    orders = [o for o in permutations(parties) if all(ranks[i] <= ranks[j] for i, j in pairwise(o))]
    return Counter(
        tuple(_no_claim(cycle, i, j, o.index(i) < o.index(j)) for i, j in permutations(parties, 2))
        for o in orders
    )


def _basis(cycle: Cycle, form: Vector) -> tuple[Vector, Vector]:
    """A basis of the lattice whose second vector the form maps to 0, by Euclid's algorithm."""
    v, L = cycle.v, cycle.L
    first: Vector = (v[0] - L, v[1], v[2])
    kernel = []
    for other in ((L, -L, 0), (L, 0, -L)):
        first, rest = _eliminate(form, first, other)
        kernel.append(rest)
    # The form vanishes on a line, so any coordinate that varies along it tells its points apart.
    varying = next(i for i in range(3) if kernel[0][i] or kernel[1][i])
    return first, _eliminate(_form({varying: 1}), *kernel)[0]


def _eliminate(form: Vector, one: Vector, other: Vector) -> tuple[Vector, Vector]:
    """Two vectors that span what these two do, with the form 0 on the second."""
    a, b = _dot(form, one), _dot(form, other)
    g, s, t = gcdext(a, b)
    if not g:
        return one, other
    pairs = list(zip(one, other))
    return tuple(s * x + t * y for x, y in pairs), tuple((a * y - b * x) // g for x, y in pairs)


def _means(cycle: Cycle, form: Vector, *cuts: _Side) -> _Means:
    first, second = _basis(cycle, form)
    hexagons, points, total = _hexagons(cycle), 0, 0
    for sides, orders in hexagons.items():
        sums = polygon_sums(
            [HalfPlane(_dot(f, first), _dot(f, second), bound) for f, bound in (*sides, *cuts)]
        )
        points, total = points + orders * sums.points, total + orders * sums.x
    outcomes = cycle.L * hexagons.total()
    return _Means(mpq(points, outcomes), mpq(total * _dot(form, first), outcomes))


def bias(cycle: Cycle) -> list[mpq]:
    """For any rational parameter and tie rule."""
    first, second = (-_means(cycle, _form({i: 1})).value / cycle.L for i in range(2))
    return [first, second, -first - second]


def cdf(cycle: Cycle, i: int, top: int) -> mpq:
    """P(L Δ_i <= top), for two or three parties under either family."""
    if cycle.m == 3:
        return _means(cycle, _form({i: 1}), _Side(_form({i: -1}), top)).chance
    # With two parties X_i = -X_j runs through L consecutive integers, up to the side of i.
    hexagons, points = _hexagons(cycle), 0
    for sides, orders in hexagons.items():
        form, bound = sides[i]
        greatest = bound // (form[i] - form[1 - i])
        points += orders * min(max(greatest + top + 1, 0), cycle.L)
    return mpq(points, cycle.L * hexagons.total())


def _mean_parabola(cycle: Cycle, gap: int) -> mpq:
    """E r (L - r), for r = (N + γ) gap mod L."""
    L, whole = cycle.L, floor(cycle.parameter * gap)
    part = cycle.parameter * gap - whole
    first, second = residue_sum(L, gap, whole), residue_product_sum(L, gap, whole, gap, whole)
    return ((L - 2 * part) * first - second) / L + part * (L - part)


def _mean_square_difference(cycle: Cycle, i: int, j: int, means: list[mpq]) -> mpq:
    """E (Δ_i - Δ_j)² under a quota method, given the biases.

    z = X_i - X_j + γ (v_i - v_j) lies in [-L, L], so z² = L |z| - r (L - r) for r = z mod L. That
    leaves only a first moment, over the half of the hexagon where z >= 0.
    """
    L, gap = cycle.L, cycle.v[i] - cycle.v[j]
    shift = cycle.parameter * gap
    mean = L * (means[j] - means[i]) + shift
    half = _means(cycle, _form({i: 1, j: -1}), _Side(_form({i: -1, j: 1}), floor(shift)))
    absolute = 2 * (half.value + shift * half.chance) - mean
    square = L * absolute - _mean_parabola(cycle, gap)
    return (square - 2 * shift * mean + shift**2) / L**2


def covariance(cycle: Cycle) -> list[list[mpq]]:
    """For a quota method. As Σ Δ = 0, centring the variances of the differences gives it."""
    means, spread = bias(cycle), [[mpq(0)] * 3 for _ in range(3)]
    for i, j in combinations(range(3), 2):
        square = _mean_square_difference(cycle, i, j, means)
        spread[i][j] = spread[j][i] = square - (means[i] - means[j]) ** 2
    rows = [sum(row) / 3 for row in spread]
    return [
        [(rows[i] + rows[j] - sum(rows) / 3 - spread[i][j]) / 2 for j in range(3)] for i in range(3)
    ]
