"""Closed forms for the linear divisor methods. The proofs are in docs/period-proofs.md."""

from __future__ import annotations

from itertools import combinations, combinations_with_replacement
from math import gcd
from typing import Any

from gmpy2 import mpq

from .._input.reals import ceiling, floor
from .._input.scalars import Exact, add, to_sympy
from .._sweep.cycle import Cycle
from ..methods._base import centre
from ._floorsums import common_solutions, residue_product_sum, residue_sum


def _after(cycle: Cycle, i: int, j: int) -> int:
    """1 if i is served after j in a tie, -1 if before, 0 if they draw lots."""
    return (cycle.ranks[i] > cycle.ranks[j]) - (cycle.ranks[i] < cycle.ranks[j])


def bias(cycle: Cycle) -> list[mpq]:
    """O(m²) gcds, whatever L is."""
    v, a, b = cycle.v, int(cycle.parameter.numerator), int(cycle.parameter.denominator)
    saws = [0] * cycle.m  # in units of 1/(2b)
    for i, j in combinations(range(cycle.m), 2):
        g = gcd(v[i], v[j])
        residue = a * ((v[i] - v[j]) // g) % b
        saw = g * (2 * residue - b if residue else b * _after(cycle, i, j))
        saws[i] += saw
        saws[j] -= saw
    return [
        centre(cycle.family, cycle.m, mpq(count, cycle.L)) - mpq(saw, 2 * b * cycle.L)
        for count, saw in zip(v, saws)
    ]


def symbolic_bias(cycle: Cycle) -> list[Exact]:
    """The same formula for a symbol β. The terms linear in β cancel, and leave steps."""
    import sympy

    def step(i: int, j: int) -> Any:
        g, after = gcd(cycle.v[i], cycle.v[j]), _after(cycle, i, j)
        x = cycle.parameter * ((cycle.v[i] - cycle.v[j]) // g)
        return g * ((1 - after) * sympy.floor(x) + (1 + after) * sympy.ceiling(x) - after)

    def party(i: int) -> Exact:
        steps = add(step(i, j) for j in range(cycle.m) if j != i)
        return add(
            [to_sympy(steps) / (2 * cycle.L), mpq(cycle.L - cycle.m * cycle.v[i], 2 * cycle.L)]
        )

    return [party(i) for i in range(cycle.m)]


def _lag_moments(cycle: Cycle) -> tuple[list[mpq], list[list[mpq]]]:
    """E W_k and E W_k W_l, for the W of the paper's Section 4."""
    m, v = cycle.m, cycle.v
    first, second = [mpq(0)] * m, [[mpq(0)] * m for _ in v]
    for j, n in enumerate(v):
        # At j's seat r + 1, n W_k = ((v_k r + start_k) mod n) + part_k, unless k draws lots with j.
        start, part, lots = {}, {}, set()
        for k in set(range(m)) - {j}:
            shift, after = cycle.parameter * (v[k] - n), _after(cycle, k, j)
            start[k] = ceiling(shift) - 1 if after > 0 else floor(shift)
            part[k] = shift - start[k]
            if not after and not part[k] and start[k] % gcd(v[k], n) == 0:
                lots.add(k)
        sums = {k: residue_sum(n, v[k], start[k]) for k in start}
        for k in start:
            first[k] += sums[k] / mpq(n) + part[k] + mpq(gcd(v[k], n) * (k in lots), 2)
        for k, l in combinations_with_replacement(sorted(start), 2):  # noqa: E741
            total = residue_product_sum(n, v[k], start[k], v[l], start[l])
            total += part[k] * sums[l] + part[l] * sums[k] + n * part[k] * part[l]
            total /= n * n
            for tied, other in ((k, l), (l, k)):
                if tied in lots:  # W_tied has mean 1/2, not 0, at r = root + t n/g for t mod g
                    g = gcd(v[tied], n)
                    stride = n // g
                    root = -(start[tied] // g) * pow(v[tied] // g, -1, stride)
                    whole, rest = divmod(v[other] * root + start[other], stride)
                    lags = stride * residue_sum(g, v[other], whole) + g * (rest + part[other])
                    total += lags / (2 * n)
            if k in lots and l in lots:
                both = common_solutions(n, v[k], start[k], v[l], start[l])
                total += mpq(both, 2 if k == l else 3)
            second[k][l] = second[l][k] = second[k][l] + total
    return [x / cycle.L for x in first], [[x / cycle.L for x in row] for row in second]


def covariance(cycle: Cycle) -> list[list[mpq]]:
    """O(m³ log L) operations. The excess is p_i Σ W_k - W_i plus a constant."""
    first, second = _lag_moments(cycle)
    lag = [[xy - x * y for xy, y in zip(row, first)] for row, x in zip(second, first)]
    with_sum = [sum(row) for row in lag]
    of_sum, p = sum(with_sum), [mpq(count, cycle.L) for count in cycle.v]
    return [
        [
            p[i] * p[j] * of_sum - p[i] * with_sum[j] - p[j] * with_sum[i] + x
            for j, x in enumerate(row)
        ]
        for i, row in enumerate(lag)
    ]
