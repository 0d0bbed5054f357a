"""Sections 2 to 5: the limits for fixed shares."""

from __future__ import annotations

from functools import partial
from itertools import combinations, permutations
from typing import cast

import numpy as np
import sympy
from gmpy2 import mpq

from .. import public as ea
from ..claims import (
    DERIVED,
    SWEPT,
    Claim,
    close,
    equal,
    fits,
    holds,
    near,
    unchecked,
)
from ..evidence import (
    BETAS,
    GENERIC,
    HOUSES,
    LARGE,
    VOTES,
    Cdf,
    Votes,
    cdf_gaps,
    derived_bias,
    each_party,
    excess_by_house,
    excesses,
    float_shares,
    pair,
    remembered,
    seats_by_house,
    shares,
)
from ..notation import Expr, beta, gamma, k, m, p, q, same
from .bounds import DIVISOR_BOUNDS, QUOTA_BOUNDS

_DIVISOR_BIAS, _QUOTA_BIAS = "(β - 1/2)(m p_i - 1)", "γ (p_i - 1/m)"
_PAIRS = list(combinations(range(len(GENERIC)), 2))


def _bias(statement: str, printed: str, parameter: Expr, method: str) -> list[Claim]:
    roots = [sympy.sqrt(n) for n in (13, 5, 2, 1)]
    return [
        equal(
            statement,
            "the bias",
            printed,
            lambda: derived_bias(m, p, **{parameter.name: parameter}),
        ),
        fits(
            statement,
            f"the bias, {method}",
            printed,
            each_party(method),
            lambda: excess_by_house(method).mean(axis=0),
            "0.002",
            lambda: ea.limit_bias(GENERIC, method),
        ),
        fits(
            statement,
            f"the bias, irrational shares, {method}",
            printed,
            each_party(method),
            lambda: ea.running_mean(roots, 5_000, method).mean,
            "0.003",
            source=SWEPT,
        ),
    ]


def _variance(statement: str, printed: str, parameter: Expr, method: str) -> list[Claim]:
    return [
        equal(
            statement,
            "the variance",
            printed,
            lambda: ea.symbolic.excess_variance(m, p, **{parameter.name: parameter}).result,
        ),
        fits(
            statement,
            f"the variance, {method}",
            printed,
            each_party(method),
            lambda: excess_by_house(method).var(axis=0),
            "0.0005",
            lambda: ea.limit_variance(GENERIC, method),
        ),
    ]


def _covariance(statement: str, printed: str, parameter: Expr, method: str) -> list[Claim]:
    return [
        equal(
            statement,
            "the covariance",
            printed,
            lambda: ea.symbolic.excess_covariance(m, p, q, **{parameter.name: parameter}).result,
        ),
        fits(
            statement,
            f"the covariance, {method}",
            printed,
            [pair(method, *both) for both in _PAIRS],
            lambda: [np.cov(excess_by_house(method).T)[both] for both in _PAIRS],
            "0.0005",
            lambda: [ea.limit_covariance(GENERIC, method)[both] for both in _PAIRS],
        ),
    ]


def _has_the_simple_form(parameter: Expr, weight: Expr, power: int) -> bool:
    """Whether a central moment from J and the U is that of U_0 + w (U_1 + ... + U_{m-2})."""
    method = {parameter.name: parameter}
    derived = ea.symbolic.excess_moment(m, p, power, central=True, **method).result
    variance, fourth_cumulant = (1 + (m - 2) * weight**2) / 12, -(1 + (m - 2) * weight**4) / 120
    return same(derived, {2: variance, 3: 0, 4: 3 * variance**2 + fourth_cumulant}[power])


def _law(statement: str, printed: str, parameter: Expr, weight: Expr, method: str) -> list[Claim]:
    def gaps() -> list[float]:
        laws = (ea.limit_distribution(GENERIC, i, method) for i in range(len(GENERIC)))
        return [
            x
            for row, law in zip(excess_by_house(method).T, laws)
            for x in cdf_gaps(row, cast(Cdf, law.cdf))
        ]

    return [
        holds(
            statement,
            "the joint limit gives each party the central moments 2 to 4 of this law",
            printed,
            partial(_has_the_simple_form, parameter, weight),
            (2, 3, 4),
            source=DERIVED,
        ),
        close(statement, f"each party's cdf, {method}", printed, gaps, "0.005"),
    ]


def _joint_gaps(method: str) -> list[float]:
    law, rows = ea.limit_distribution(GENERIC, None, method), excess_by_house(method)
    points = ([0.5, 0.2, 0.1, 0], [0.3] * 4, [1, 0, 0, 1])
    return [float(cast(Cdf, law.cdf)(x)) - (rows <= x).all(axis=1).mean() for x in points]


def _redistributed() -> Expr:
    """The excess of party i when i and j share out their mean seats between them."""
    together = derived_bias(m, p, beta=beta) + derived_bias(m, q, beta=beta)
    return sympy.factor(together * p / (p + q) + derived_bias(2, p / (p + q), beta=beta))


def _shifted(votes: Votes, house: int, b: mpq) -> bool:
    parties, quotas = len(votes), shares(votes)
    there = excesses(votes, house - parties, beta=b + 1)
    moved = [[x - parties * share + 1 for x, share in zip(row, quotas)] for row in there]
    return sorted(excesses(votes, house, beta=b)) == sorted(moved)


def _retracted() -> list[float]:
    """How often each party gives up the seat that Hamilton at N + 1 has over Droop at N."""
    houses = HOUSES[:2000]
    more = seats_by_house("hamilton", GENERIC, range(houses[1], houses[-1] + 2))
    fewer = seats_by_house("droop", GENERIC, HOUSES)[: len(houses)]
    return list((np.array(more) - np.array(fewer)).mean(axis=0))


@remembered
def _hamilton_variance(parties: Expr) -> Expr:
    return ea.symbolic.excess_variance(parties, p, gamma=0).result


def _largest_variance() -> Expr:
    """The m with the largest variance. The derivative has no other zero, so it falls beyond."""
    (turn,) = sympy.solve(_hamilton_variance(m).diff(m), m)
    return turn


def _asymmetries() -> list[float]:
    """How a mixed moment of Δ - γ p differs between the pairs of parties."""
    centred = (excess_by_house("droop") - float_shares(GENERIC)).T
    moments = [(a**2 * b).mean() for a, b in permutations(centred, 2)]
    return [x - min(moments) for x in moments]


_DIVISOR = [
    *DIVISOR_BOUNDS,
    *_bias("Theorem 3.4", _DIVISOR_BIAS, beta, "dhondt"),
    equal(
        "Example 3.5",
        "the larger party's gain",
        "(1 - k)/(2 (1 + k))",
        lambda: sympy.factor(
            derived_bias(2, 1 / (1 + k), beta=1) - derived_bias(2, 1 / (1 + k), beta="1/2")
        ),
    ),
    equal("Example 3.5", "its mean", "log 2 - 1/2", lambda: ea.symbolic.two_party_gain().result),
    near("Example 3.5", "as a decimal", "0.193", lambda: ea.symbolic.two_party_gain().result),
    equal(
        "Example 3.5",
        "its mean for a uniform share",
        "1/4",
        lambda: ea.symbolic.ranked_moment(2, 1, beta=1).result,
    ),
    equal("Remark 3.6", "two parties redistribute their seats", _DIVISOR_BIAS, _redistributed),
    *_law("Theorem 3.7", f"{_DIVISOR_BIAS} + Ũ_0 + p_i ΣŨ_k", beta, p, "danish"),
    close(
        "Theorem 3.7",
        "the joint cdf, danish",
        "p_i ΣV_j - V_i + (β - 1)(m p_i - 1)",
        partial(_joint_gaps, "danish"),
        "0.005",
    ),
    *_variance("Corollary 3.8", "(1 + (m - 2) p_i²)/12", beta, "danish"),
    *_covariance("Corollary 3.8", "((m - 2) p_i p_j - p_i - p_j)/12", beta, "danish"),
    holds(
        "Remark 3.9",
        "the excess for β at N, from that for β + 1 at N - m",
        "Δ_i(N - m) - m p_i + 1",
        _shifted,
        VOTES,
        LARGE,
        BETAS,
    ),
]

_QUOTA = [
    *QUOTA_BOUNDS,
    *_bias("Theorem 3.11", _QUOTA_BIAS, gamma, "droop"),
    equal(
        "Theorem 3.11",
        "after it: Jefferson's bias over Droop's",
        "m/2",
        lambda: sympy.cancel(derived_bias(m, p, beta=1) / derived_bias(m, p, gamma=1)),
    ),
    fits(
        "Remark 3.12",
        "who loses the retracted seat",
        "1/m",
        each_party("droop"),
        _retracted,
        "0.005",
    ),
    *_law("Theorem 3.13", f"{_QUOTA_BIAS} + Ũ_0 + (1/m) ΣŨ_k", gamma, 1 / m, "droop"),
    *_variance("Corollary 3.14", "(m + 2)(m - 1)/(12 m²)", gamma, "droop"),
    equal(
        "Remark 3.15",
        "the variance for m = 2, 3, 4",
        "(1/12, 5/54, 3/32)",
        lambda: tuple(map(_hamilton_variance, (2, 3, 4))),
    ),
    near(
        "Remark 3.15",
        "as decimals",
        "0.08333, 0.09259, 0.09375",
        lambda: map(_hamilton_variance, (2, 3, 4)),
    ),
    equal("Remark 3.15", "the m from which it falls", "4", _largest_variance),
    equal("Remark 3.15", "its limit", "1/12", lambda: _hamilton_variance(m).limit(m, sympy.oo)),
    close(
        "Theorem 3.16", "a mixed moment of each pair, droop", "exchangeable", _asymmetries, "0.002"
    ),
    *_covariance("Corollary 3.17", "-(m + 2)/(12 m²)", gamma, "droop"),
    close("Problem 3.18", "our joint cdf, droop", "", partial(_joint_gaps, "droop"), "0.005"),
]

CLAIMS = [
    unchecked("Remark 2.1", "a convention: ties are resolved at random"),
    unchecked("Remark 3.1", "a conjecture on other laws of N"),
    unchecked("Remark 3.2", "a comment on real votes; see integer_relations"),
    *_DIVISOR,
    *_QUOTA,
    unchecked("Lemma 4.1", "Weyl's theorem, a tool of the proofs"),
    unchecked("Lemma 5.1", "equidistribution, a tool of the proofs"),
]
