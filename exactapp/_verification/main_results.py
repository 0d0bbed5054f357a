"""Sections 2 to 7."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
import sympy
from gmpy2 import mpq

import exactapp as ea

from .claims import (
    BETAS,
    GAMMAS,
    GENERIC,
    ROOTS,
    SIZES,
    VOTES,
    A,
    B,
    beta,
    cdf_gap,
    equal,
    excesses,
    gamma,
    half,
    holds,
    in_sums,
    j,
    k,
    m,
    near,
    p,
    q,
    real_excess,
    t,
    unchecked,
)

R = sympy.Rational
tilt = beta - half

unchecked("Remark 2.1", "a convention: ties are resolved at random")
unchecked("Remark 3.1", "a conjecture on other laws of N")
unchecked("Remark 3.2", "a comment on real votes; see integer_relations")
unchecked("Lemma 4.1", "Weyl's theorem, a tool of the proofs")
unchecked("Lemma 5.1", "equidistribution, a tool of the proofs")
unchecked("Remark 6.2", "an interpretation as a double limit")


def _bounds_hold(votes: Any, seats: int, **method: Any) -> bool:
    low, high = ea.excess_bounds(votes, **method)
    return all(
        a <= x <= b for row in excesses(votes, seats, **method) for a, x, b in zip(low, row, high)
    )


def _five(first: Any) -> list[Any]:
    return [first, *[(1 - first) / 4] * 4]


def _bounds(**method: Any) -> list[Any]:
    return [side[0] for side in ea.excess_bounds(_five(p), **method)]


def _mean_gap(method: str) -> float:
    run, limit = (
        ea.running_mean(ROOTS, 10_000, method).mean,
        ea.limit_bias(ea.shares(ROOTS), method),
    )
    return max(abs(float(x - y)) for x, y in zip(run, limit))


def _law_gap(method: str) -> float:
    return max(
        cdf_gap(real_excess(method)[:, i], ea.limit_distribution(GENERIC, i, method))
        for i in range(4)
    )


def _joint_gap(method: str) -> float:
    law, points = (
        ea.limit_distribution(GENERIC, None, method),
        ([0.5, 0.2, 0.1, 0], [0.3] * 4, [1, 0, 0, 1]),
    )
    return max(
        abs(float(law.cdf(x)) - (real_excess(method) <= x).all(axis=1).mean()) for x in points
    )


def _moments(method: dict[str, Any], first: Any = p) -> list[Any]:
    """The second and fourth central moments of a party among five, from the joint law."""
    law = ea.symbolic.excess_moment
    return [law(5, first, power, central=True, **method).result for power in (2, 4)]


def _of_uniforms(w: Any) -> list[Any]:
    """The same for U_0 + w (U_1 + U_2 + U_3), centred."""
    variance = (1 + 3 * w**2) / 12
    return [variance, sympy.expand(3 * variance**2 - (1 + 3 * w**4) / 120)]


equal(
    "Theorem 3.3",
    "the bounds, m = 5",
    [p - 1 + (beta - 1) * (5 * p - 1), (beta - 1) * (5 * p - 1) + 4 * p],
    lambda: _bounds(beta=beta),
)
holds(
    "Theorem 3.3",
    "allocations keep the bounds",
    lambda v, n, b: _bounds_hold(v, n, beta=b),
    VOTES,
    SIZES,
    BETAS,
)
holds(
    "Theorem 3.3",
    "for β > 1, with no negative seats, the bounds need a large house (Remark A.6)",
    lambda v, n: _bounds_hold(v, n + 40, beta=2),
    [(19, 1)],
    range(1, 9),
    misprinted=lambda v, n: _bounds_hold(v, n, beta=2),
    printed="valid for all house sizes",
)
equal(
    "Theorem 3.4",
    "the bias",
    tilt * (m * p - 1),
    lambda: ea.symbolic.excess_mean(m, p, beta=beta).result,
)
equal(
    "Theorem 3.4",
    "limit_bias, m = 5",
    tilt * (5 * p - 1),
    lambda: ea.limit_bias(_five(p), beta=beta)[0],
)
near(
    "Theorem 3.4",
    "running mean minus limit, irrational shares",
    "0",
    lambda: _mean_gap("dhondt"),
    "0.002",
)
equal(
    "Example 3.5",
    "the larger party's gain",
    (1 - k) / (2 * (1 + k)),
    lambda: ea.limit_bias([1 / (1 + k), k / (1 + k)], beta=1)[0],
)
equal("Example 3.5", "its mean", sympy.log(2) - half, lambda: ea.symbolic.two_party_gain().result)
near("Example 3.5", "as a decimal", "0.193", lambda: ea.symbolic.two_party_gain().result)
equal("Example 3.5", "for a uniform share", R(1, 4), lambda: ea.ranked_bias(2, beta=1)[0])


def _redistributed() -> Any:
    together = sum(ea.limit_bias([p, q, *[(1 - p - q) / 3] * 3], beta=beta)[:2])
    return sympy.factor(together * p / (p + q) + ea.limit_bias(ea.shares([p, q]), beta=beta)[0])


equal(
    "Remark 3.6", "two parties redistribute their seats, m = 5", tilt * (5 * p - 1), _redistributed
)
equal(
    "Theorem 3.7",
    "X and its simple form share their moments, m = 5",
    _of_uniforms(p),
    lambda: _moments({"beta": beta}),
)
near(
    "Theorem 3.7",
    "each party's cdf against real allocations",
    "0",
    lambda: _law_gap("danish"),
    "0.005",
)
near(
    "Theorem 3.7",
    "the joint cdf against real allocations",
    "0",
    lambda: _joint_gap("danish"),
    "0.005",
)
equal(
    "Corollary 3.8",
    "the variance",
    (1 + (m - 2) * p**2) / 12,
    lambda: ea.symbolic.excess_variance(m, p, beta=beta).result,
)
equal(
    "Corollary 3.8",
    "the covariance",
    ((m - 2) * p * q - p - q) / 12,
    lambda: ea.symbolic.excess_covariance(m, p, q, beta=beta).result,
)
equal(
    "Corollary 3.8",
    "limit_variance, m = 5",
    (1 + 3 * p**2) / 12,
    lambda: ea.limit_variance(_five(p), beta=beta)[0],
)
equal(
    "Corollary 3.8",
    "limit_covariance, m = 3",
    (p * q - p - q) / 12,
    lambda: ea.limit_covariance([p, q, 1 - p - q], beta=beta)[0, 1],
)


def _shifted(votes: Any, seats: int, b: Any) -> bool:
    n, shares = len(votes), ea.shares(votes)
    here, there = ea.apportion(votes, seats, beta=b), ea.apportion(votes, seats - n, beta=b + 1)
    return all(x == y - n * s + 1 for x, y, s in zip(here.excess, there.excess, shares))


holds(
    "Remark 3.9",
    "the excesses for β and β + 1 differ by m p - 1",
    _shifted,
    VOTES,
    range(30, 36),
    BETAS,
)
equal(
    "Theorem 3.10",
    "the bounds, m = 5",
    [gamma * (p - R(1, 5)) + side * R(4, 5) for side in (-1, 1)],
    lambda: _bounds(gamma=gamma),
)
holds(
    "Theorem 3.10",
    "allocations keep the bounds",
    lambda v, n, g: _bounds_hold(v, n, gamma=g),
    VOTES,
    SIZES,
    GAMMAS,
)
equal(
    "Theorem 3.11",
    "the bias",
    gamma * (p - 1 / m),
    lambda: ea.symbolic.excess_mean(m, p, gamma=gamma).result,
)
equal(
    "Theorem 3.11",
    "limit_bias, m = 5",
    gamma * (p - R(1, 5)),
    lambda: ea.limit_bias(_five(p), gamma=gamma)[0],
)
near(
    "Theorem 3.11",
    "running mean minus limit, irrational shares",
    "0",
    lambda: _mean_gap("droop"),
    "0.002",
)
equal(
    "Theorem 3.11",
    "Jefferson's bias over Droop's",
    m / 2,
    lambda: sympy.cancel(
        ea.symbolic.excess_mean(m, p, beta=1).result / ea.symbolic.excess_mean(m, p, gamma=1).result
    ),
)


def _retracted(votes: Any, houses: range) -> list[Any]:
    """How often each party gives up the seat that Hamilton with N + 1 has over Droop with N."""
    more = ea.excess_table(votes, [n + 1 for n in houses], "hamilton").mean
    fewer = ea.excess_table(votes, houses, "droop").mean
    return [x + s - y for x, s, y in zip(more, ea.shares(votes), fewer)]


near(
    "Remark 3.12",
    "the retracted seat is uniform, m = 4",
    "0.25, 0.25, 0.25, 0.25",
    lambda: _retracted(GENERIC, range(1, 2001)),
    "0.005",
)
equal(
    "Example 11.4",
    "the retracted seat is the smallest party's",
    R(4, 15),
    lambda: _retracted((2, 2, 1), range(1, 6))[2],
)
equal(
    "Theorem 3.13",
    "the moments of the joint law, m = 5",
    _of_uniforms(R(1, 5)),
    lambda: _moments({"gamma": gamma}),
)
near(
    "Theorem 3.13",
    "each party's cdf against real allocations",
    "0",
    lambda: _law_gap("droop"),
    "0.005",
)
equal(
    "Corollary 3.14",
    "the variance",
    (m + 2) * (m - 1) / (12 * m**2),
    lambda: ea.symbolic.excess_variance(m, p, gamma=gamma).result,
)


def _hamilton_variance(n: int) -> Any:
    return ea.limit_variance([1] * n, gamma=0)[0]


equal(
    "Remark 3.15",
    "the variance for m = 2, 3, 4",
    (R(1, 12), R(5, 54), R(3, 32)),
    lambda: tuple(map(_hamilton_variance, (2, 3, 4))),
)
near(
    "Remark 3.15",
    "as decimals",
    "0.08333, 0.09259, 0.09375",
    lambda: list(map(_hamilton_variance, (2, 3, 4))),
)
holds(
    "Remark 3.15",
    "it falls from m = 4 on",
    lambda n: _hamilton_variance(n + 1) < _hamilton_variance(n),
    range(4, 40),
)
equal(
    "Remark 3.15",
    "its limit",
    R(1, 12),
    lambda: sympy.limit(ea.symbolic.excess_variance(m, p, gamma=0).result, m, sympy.oo),
)


def _exchangeable() -> float:
    centred = real_excess("droop") - np.array(ea.shares(GENERIC), float)
    return float(
        np.ptp(
            [
                (centred[:, a] ** 2 * centred[:, b]).mean()
                for a in range(4)
                for b in range(4)
                if a != b
            ]
        )
    )


near(
    "Theorem 3.16",
    "spread of a mixed moment over pairs, real allocations",
    "0",
    _exchangeable,
    "0.002",
)
equal(
    "Corollary 3.17",
    "the covariance",
    -(m + 2) / (12 * m**2),
    lambda: ea.symbolic.excess_covariance(m, p, q, gamma=gamma).result,
)
equal(
    "Corollary 3.17",
    "limit_covariance, m = 5",
    R(-7, 300),
    lambda: ea.limit_covariance(_five(p), gamma=gamma)[0, 1],
)
near(
    "Problem 3.18",
    "our joint cdf against real allocations",
    "0",
    lambda: _joint_gap("droop"),
    "0.005",
)


def _simulation_gap(method: str, threshold: Any = 0) -> float:
    run = ea.ranked_simulation(4, 10**6, method, threshold=threshold, samples=6000, seed=1)
    pairs = zip([*run.bias, *run.variance], [*run.limit_bias, *run.limit_variance])
    return max(abs(float(x) - float(y)) for x, y in pairs)


near(
    "Theorem 6.1",
    "moments at a fixed N, shares above 10%, simulated",
    "0",
    partial(_simulation_gap, "dhondt", "10%"),
    "0.02",
)
near(
    "Theorem 6.3",
    "moments by rank at a fixed N, D'Hondt, simulated",
    "0",
    partial(_simulation_gap, "dhondt"),
    "0.02",
)
near("Theorem 6.3", "the same for Droop", "0", partial(_simulation_gap, "droop"), "0.02")
equal(
    "Theorem 6.4",
    "divisor methods",
    tilt * (A - 1),
    lambda: sympy.factor(in_sums(ea.symbolic.ranked_moment(m, j, beta=beta))),
)
equal(
    "Theorem 6.4",
    "quota methods",
    gamma * (A - 1) / m,
    lambda: sympy.factor(in_sums(ea.symbolic.ranked_moment(m, j, gamma=gamma))),
)
equal(
    "Theorem 6.5",
    "divisor methods",
    R(1, 12) + (m - 2) * (B + A**2) / (12 * m * (m + 1)) + tilt**2 * (m * B - A**2) / (m + 1),
    lambda: in_sums(ea.symbolic.ranked_variance(m, j, beta=beta)),
)
equal(
    "Theorem 6.5",
    "quota methods",
    (m + 2) * (m - 1) / (12 * m**2) + gamma**2 * (B / (m * (m + 1)) - A**2 / (m**2 * (m + 1))),
    lambda: in_sums(ea.symbolic.ranked_variance(m, j, gamma=gamma)),
)
equal(
    "Example 6.6", "D'Hondt", (R(5, 12), R(-1, 12), R(-4, 12)), lambda: ea.ranked_bias(3, "dhondt")
)
equal("Example 6.6", "Droop", (R(5, 18), R(-1, 18), R(-4, 18)), lambda: ea.ranked_bias(3, "droop"))
equal(
    "Example 6.7",
    "divisor methods",
    [R(x, 2592) + R(y, 72) * tilt**2 for x, y in ((301, 13), (235, 7), (220, 4))],
    lambda: ea.ranked_variance(3, beta=beta),
)
equal(
    "Example 6.7",
    "quota methods",
    [R(5, 54) + R(y, 648) * gamma**2 for y in (13, 7, 4)],
    lambda: ea.ranked_variance(3, gamma=gamma),
)
equal(
    "Section 6",
    "a threshold t scales the bias by 1 - m t, m = 3",
    1 - 3 * t,
    lambda: sympy.cancel(ea.ranked_bias(3, beta=1, threshold=t)[0] / ea.ranked_bias(3, beta=1)[0]),
)


def _keeps_quota(votes: Any, method: str, side: str) -> bool:
    return not any(getattr(ea.period_quota_violation(votes, method), side))


holds("Section 7", "Hamilton keeps quota", _keeps_quota, VOTES, ["hamilton"], ["either"])
holds(
    "Section 7",
    "Jefferson and Droop keep lower quota",
    _keeps_quota,
    VOTES,
    ["dhondt", "droop"],
    ["lower"],
)
holds("Section 7", "Adams keeps upper quota", _keeps_quota, VOTES, ["adams"], ["upper"])
equal(
    "Example 7.1",
    "violation for a share p >= 1/2",
    (2 * p - 1) ** 2 / (2 * p),
    lambda: _named_p(ea.symbolic.quota_violation_integral().steps[3].rhs),
)
holds(
    "Example 7.1",
    "limit_quota_violation gives that",
    lambda x: (
        ea.limit_quota_violation([x, (1 - x) / 3, 2 * (1 - x) / 3], beta=1).either
        == ((2 * x - 1) ** 2 / (2 * x), 0, 0)
    ),
    [mpq(n, 20) for n in range(10, 20)],
)


def _named_p(x: Any) -> Any:
    (symbol,) = x.free_symbols
    return x.subs(symbol, p)


def _some_violation() -> Any:
    return sum(ea.ranked_quota_violation(3, beta=1).either)


equal(
    "Example 7.1",
    "one random party",
    sympy.log(2) - R(2, 3),
    lambda: ea.symbolic.quota_violation_integral().steps[-2].rhs,
)
equal("Example 7.1", "some party", 3 * sympy.log(2) - 2, _some_violation)
near(
    "Example 7.1", "as decimals", "0.026, 0.079", lambda: [_some_violation() / 3, _some_violation()]
)


def _triple(n: int) -> bool:
    votes = [3 * (n - 1), *[n - 3] * (n - 1)]
    return bool(
        ea.limit_bias(votes, beta=1)[0]
        == 1
        == 2 * ea.limit_quota_violation(votes, beta=1).either[0]
    )


def _sweden() -> Any:
    return ea.limit_quota_violation([30, 30, 8, 7, 7, 7, 6, 5], "sainte-lague")


holds(
    "Example 7.2", "a share 3/m has bias 1 and violates quota half the time", _triple, range(4, 13)
)
equal("Example 7.3", "the small parties keep quota", (0,) * 6, lambda: _sweden().either[2:])
near(
    "Example 7.3",
    "each side, for a large party",
    "0.00045, 0.00045",
    lambda: [_sweden().lower[0], _sweden().upper[0]],
)
near("Example 7.3", "either side", "0.0009", lambda: _sweden().either[0])
holds(
    "Example 7.3",
    "Sainte-Laguë keeps quota below the share 1/(m - 2)",
    lambda n: ea.excess_bounds([n - 1, *[n - 3] * (n - 1)], beta=half).upper[0] == 1,
    range(4, 13),
)
