"""Remark 3.1's conjecture and the zonotope (docs/theory/limit-proofs.md, §8 and §9)."""

from fractions import Fraction as F
from itertools import permutations
from math import comb, isqrt

import numpy as np
import pytest

import exactapp as ea

ROOTS = [isqrt(n * 10**40) for n in (2, 3, 5, 71)]  # generic, but for very large relations
VOTES = ROOTS[:3]

SIZES = {
    "geometric": {n: 0.998**n for n in range(3, 4000)},
    "binomial": {n: comb(10**4, n) / 2**10**4 for n in range(4750, 5250)},
    "even": dict.fromkeys(range(4, 4000, 2), 1),
}


def distance_from_the_limit(votes, weights, method):
    excess = np.array([ea.apportion(votes, n, method).excess for n in weights], float)
    chances = np.array(list(weights.values())) / sum(weights.values())
    laws = [ea.limit_distribution(votes, i, method) for i in range(len(votes))]
    return max(
        abs(chances[excess[:, i] <= x].sum() - float(law.cdf(x)))
        for i, law in enumerate(laws)
        for x in (-0.5, -0.25, 0, 0.25, 0.5)
    )


@pytest.mark.slow
@pytest.mark.parametrize("method", ["dhondt", "droop", "huntington-hill"])
@pytest.mark.parametrize("sizes", SIZES)
def test_other_laws_of_the_house_size_give_the_same_limit(sizes, method):
    assert distance_from_the_limit(VOTES, SIZES[sizes], method) < 0.02


def test_the_condition_cannot_be_dropped():
    # With the golden ratio as a share, Fibonacci house sizes give nearly whole quotas.
    fibonacci = [5, 8]
    while len(fibonacci) < 100:
        fibonacci.append(sum(fibonacci[-2:]))
    assert distance_from_the_limit(fibonacci[-2:], dict.fromkeys(fibonacci[:40], 1), "droop") > 0.2


@pytest.mark.parametrize("method", ["dhondt", "droop"])
def test_rational_shares_give_the_period_bias(method):
    def mean_excess(n):
        return ea.house_bias((5, 3, 2), [n], method)[0]

    mean = sum(comb(600, n) * mean_excess(n) for n in range(200, 401)) / 2**600
    assert abs(mean - ea.period_bias((5, 3, 2), method)[0]) < 1e-12


def clipped(polygon, value):
    """The part of a convex polygon where an affine function is at most 0."""
    kept = []
    for a, b in zip(polygon, polygon[1:] + polygon[:1]):
        kept += [a] * (value(a) <= 0)
        if value(a) * value(b) < 0:
            t = value(a) / (value(a) - value(b))
            kept.append(tuple(x + t * (y - x) for x, y in zip(a, b)))
    return kept


def area(polygon):
    return (
        abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(polygon, polygon[1:] + polygon[:1]))) / 2
    )


@pytest.mark.parametrize("method", [{"beta": 1}, {"beta": F(-2, 3)}, {"gamma": 0}, {"gamma": 2}])
def test_the_joint_cdf_is_an_area_cut_from_the_hexagon(method):
    p = [F(1, 2), F(3, 10), F(1, 5)]
    beta, w = method.get("beta", F(1, 2)), p if "beta" in method else [F(1, 3)] * 3
    shift = [method.get("gamma", 0) * (share - F(1, 3)) for share in p]
    hexagon = [(F(20), F(-10), F(-10)), (F(-10), F(20), F(-10)), (F(-10), F(-10), F(20))]
    for i, j in permutations(range(3), 2):
        hexagon = clipped(
            hexagon, lambda x, i=i, j=j: (x[i] + beta - 1) / w[i] - (x[j] + beta) / w[j]
        )
    assert (len(hexagon), area(hexagon)) == (6, 1)
    law, areas = ea.limit_distribution(p, None, **method), set()
    for point in permutations([F(-1, 3), F(1, 5), F(1, 2), F(1)], 3):
        part = hexagon
        for i in range(3):
            part = clipped(part, lambda x, i=i, bound=point[i]: x[i] + shift[i] - bound)
        assert law.cdf(point) == area(part)
        areas.add(area(part))
    assert len(areas) > 3


@pytest.mark.parametrize("beta", [1, F(1, 3)])
def test_real_excesses_fill_the_tiles_of_the_zonotope(beta):
    p = np.array([v / sum(ROOTS) for v in ROOTS])
    excess = np.array([ea.apportion(ROOTS, n, beta=beta).excess for n in range(50, 3050)], float)
    last, following = (excess + float(beta) - 1) / p, (excess + float(beta)) / p
    assert (last.max(axis=1) <= following.min(axis=1)).all()
    tile = last.argmax(axis=1)
    assert np.allclose(np.bincount(tile) / len(tile), p, atol=0.002)
    # Lifted along p to the cube's facet, the other coordinates are uniform.
    v = (last.max(axis=1, keepdims=True) - last) * p
    assert np.allclose(np.histogram(v[v > 0], 5, (0, 1))[0] / 9000, 0.2, atol=0.005)
