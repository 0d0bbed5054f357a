"""The bias of a quota method for three parties in O(log L) (docs/period-proofs.md).

With X_i = N v_i - L s_i, the allocations of one period are the points
(A, B) = (X_0 - X_1, X_0 - X_2) of a lattice that lie in a hexagon.
"""

from __future__ import annotations

from itertools import permutations

from gmpy2 import gcdext, mpq

from .._input.reals import ceiling, floor
from .._sweep.cycle import Cycle
from ._floorsums import floor_sums


def _basis(generators: list[tuple[int, int]]) -> tuple[int, int, int]:
    """(width, shear, height) such that the lattice is {(width x, shear x + height y)}."""
    width = shear = height = 0
    for a, b in generators:
        g, s, t = gcdext(width, a)
        if g:
            width, shear, b = g, s * shear + t * b, (width * b - a * shear) // g
        height = gcdext(height, b)[0]
    return int(width), int(shear), int(height)


def _sum_of_differences(cycle: Cycle, i: int, j: int, order: tuple[int, ...]) -> int:
    """Σ (X_i - X_j) over a period, when a tie goes to the party that is earlier in ``order``."""
    v, L, k = cycle.v, cycle.L, 3 - i - j

    def most(a: int, b: int) -> int:
        """The greatest X_a - X_b at which a has no claim to a seat of b."""
        bound = L - cycle.parameter * (v[a] - v[b])
        return ceiling(bound) - 1 if order.index(a) < order.index(b) else floor(bound)

    width, shear, height = _basis([(2 * L, L), (L, 2 * L), (v[i] - v[j] - L, v[i] - v[k] - L)])

    def under(first: int, last: int, slope: int, top: int) -> int:
        """Σ A floor((slope A + top - shear x) / height) over first <= A = width x <= last."""
        x = -(-first // width)
        step = slope * width - shear
        count, moment, _ = floor_sums(last // width - x + 1, step, step * x + top, height)
        return width * (x * count + moment)

    left, right = -most(j, i), most(i, j)
    upper_corner, lower_corner = most(i, k) - most(j, k), most(k, j) - most(k, i)
    upper_corner, lower_corner = (
        min(max(x, left - 1), right) for x in (upper_corner, lower_corner)
    )
    return (
        under(left, upper_corner, 1, most(j, k))
        + under(upper_corner + 1, right, 0, most(i, k))
        - under(left, lower_corner, 0, -most(k, i) - 1)
        - under(lower_corner + 1, right, 1, -most(k, j) - 1)
    )


def bias(cycle: Cycle) -> list[mpq]:
    """The lottery is the mean over the orders of priority that the tie rule allows."""
    ranks = cycle.ranks
    orders = [o for o in permutations(range(3)) if ranks[o[0]] <= ranks[o[1]] <= ranks[o[2]]]
    a, b = (sum(_sum_of_differences(cycle, 0, j, order) for order in orders) for j in (1, 2))
    scale = -3 * cycle.L**2 * len(orders)
    return [mpq(x, scale) for x in (a + b, b - 2 * a, a - 2 * b)]
