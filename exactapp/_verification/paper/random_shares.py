"""Section 6 and Appendix D: random shares, by rank."""

from __future__ import annotations

from functools import partial

import numpy as np
import sympy
from gmpy2 import mpq

from .. import public as ea
from ..claims import Claim, Point, close, equal, fits, unchecked
from ..evidence import PARAMETERS, Floats, cdf_gaps, random_elections
from ..notation import A, B, C, Expr, beta, gamma, j, m, t

_PARTIES = 3
_RANKS = range(1, _PARTIES + 1)
_SECOND = sympy.Symbol("l", integer=True, positive=True)  # a rank above j, so l < j
_SHARE_VARIANCE = "(Σ1/i²)/(m (m + 1)) - (Σ1/i)²/(m² (m + 1))"


def _in_sums(x: Expr) -> Expr:
    """Harmonic numbers as the paper's sums from a rank to m."""
    h = sympy.harmonic
    tails = {h(j - 1): h(m) - A, h(j - 1, 2): h(m, 2) - B, h(_SECOND - 1): h(m) - C}
    return x.subs(sympy.Max(j, _SECOND), j).xreplace(tails)


def _each_rank(method: str) -> list[Point]:
    return [
        {m: _PARTIES, **PARAMETERS[method]}
        | {total: sum(mpq(1, i**r) for i in _RANKS[rank - 1 :]) for total, r in ((A, 1), (B, 2))}
        for rank in _RANKS
    ]


def _sample_cdf(sample: Floats, x: float) -> float:
    return float((sample <= x).mean())


def _law_gaps(method: str, percent: int = 0) -> list[float]:
    """Each rank's excess, against draws from the printed law at the same random shares."""
    shares, excess = random_elections(method, _PARTIES, percent)
    shares = np.tile(shares, (10, 1))
    own, other = np.random.default_rng(0).random((2, *shares.shape)) - 0.5  # m - 2 is 1
    if method == "droop":
        drawn = shares - 1 / _PARTIES + own + other / _PARTIES
    else:
        drawn = (_PARTIES * shares - 1) / 2 + own + shares * other
    return [
        gap
        for real, model in zip(excess.T, drawn.T)
        for gap in cdf_gaps(real, partial(_sample_cdf, model))
    ]


def _by_rank(
    statement: str, moment: str, printed: str, parameter: Expr, method: str
) -> list[Claim]:
    is_mean = moment == "bias"

    def derived() -> Expr:
        derive = ea.symbolic.ranked_moment if is_mean else ea.symbolic.ranked_variance
        return _in_sums(derive(m, j, **{parameter.name: parameter}).result)

    def measured() -> list[float]:
        excess = random_elections(method, _PARTIES)[1]
        return list(excess.mean(axis=0) if is_mean else excess.var(axis=0))

    family = "quota" if parameter == gamma else "divisor"
    return [
        equal(statement, f"the {moment}, {family} methods", printed, derived),
        fits(
            statement,
            f"the {moment} in random elections, {method}",
            printed,
            _each_rank(method),
            measured,
            "0.015" if is_mean else "0.007",
            lambda: (ea.ranked_bias if is_mean else ea.ranked_variance)(_PARTIES, method),
        ),
    ]


def _three_biases(method: str, printed: str) -> Claim:
    return equal(
        "Example 6.6",
        method,
        printed,
        lambda: [ea.symbolic.ranked_moment(3, rank, 1, method).result for rank in _RANKS],
        call=lambda: ea.ranked_bias(3, method),
    )


def _three_variances(family: str, parameter: Expr, printed: str) -> Claim:
    method = {parameter.name: parameter}
    return equal(
        "Example 6.7",
        f"{family} methods",
        printed,
        lambda: [ea.symbolic.ranked_variance(3, rank, **method).result for rank in _RANKS],
        call=lambda: ea.ranked_variance(3, **method),
    )


def _threshold_scale() -> float:
    """The largest party's bias above a threshold of 10%, over its derived bias with none."""
    free = ea.symbolic.ranked_moment(_PARTIES, 1, 1, "dhondt").result
    return float(random_elections("dhondt", _PARTIES, 10)[1][:, 0].mean() / free)


_DIVISOR_LAW = "(β - 1/2)(m p_i - 1) + Ũ_0 + p_i ΣŨ_k"
CLAIMS = [
    close(
        "Theorem 6.1",
        "the cdf at a fixed N, random shares above 10%, dhondt",
        _DIVISOR_LAW,
        partial(_law_gaps, "dhondt", 10),
        "0.03",
    ),
    unchecked("Remark 6.2", "an interpretation as a double limit"),
    close(
        "Theorem 6.3",
        "the cdf by rank, dhondt",
        _DIVISOR_LAW.replace("p_i", "p_[j]"),
        partial(_law_gaps, "dhondt"),
        "0.03",
    ),
    close(
        "Theorem 6.3",
        "the cdf by rank, droop",
        "γ (p_[j] - 1/m) + Ũ_0 + (1/m) ΣŨ_k",
        partial(_law_gaps, "droop"),
        "0.03",
    ),
    *_by_rank("Theorem 6.4", "bias", "(β - 1/2)(Σ1/i - 1)", beta, "dhondt"),
    *_by_rank("Theorem 6.4", "bias", "(γ/m)(Σ1/i - 1)", gamma, "droop"),
    *_by_rank(
        "Theorem 6.5",
        "variance",
        "1/12 + (m - 2)(Σ1/i²)/(12 m (m + 1)) + (m - 2)(Σ1/i)²/(12 m (m + 1)) "
        "+ (β - 1/2)² (m (Σ1/i²)/(m + 1) - (Σ1/i)²/(m + 1))",
        beta,
        "dhondt",
    ),
    *_by_rank(
        "Theorem 6.5",
        "variance",
        f"(m + 2)(m - 1)/(12 m²) + γ² ({_SHARE_VARIANCE})",
        gamma,
        "droop",
    ),
    _three_biases("dhondt", "(5/12, -1/12, -4/12)"),
    _three_biases("droop", "(5/18, -1/18, -4/18)"),
    _three_variances(
        "divisor",
        beta,
        "(301/2592 + (13/72)(β - 1/2)², 235/2592 + (7/72)(β - 1/2)², 220/2592 + (4/72)(β - 1/2)²)",
    ),
    _three_variances("quota", gamma, "(5/54 + (13/648) γ², 5/54 + (7/648) γ², 5/54 + (4/648) γ²)"),
    fits(
        "Section 6",
        "the factor by which a threshold t scales the bias",
        "1 - m t",
        [{m: _PARTIES, t: mpq(1, 10)}],
        _threshold_scale,
        "0.035",
        lambda: [ea.ranked_bias(3, beta=1, threshold="10%")[0] / ea.ranked_bias(3, beta=1)[0]],
    ),
]

ORDER_STATISTICS = [
    equal(
        "Appendix D",
        "the mean share",
        "(1/m) Σ1/i",
        lambda: _in_sums(ea.symbolic.order_moment(m, j).result),
    ),
    equal(
        "Appendix D",
        "its second moment",
        "(Σ1/i²)/(m (m + 1)) + (Σ1/i)²/(m (m + 1))",
        lambda: _in_sums(ea.symbolic.order_moment(m, j, 2).result),
    ),
    equal(
        "Appendix D",
        "its variance",
        _SHARE_VARIANCE,
        lambda: _in_sums(ea.symbolic.order_covariance(m, j, j).result),
    ),
    equal(
        "Appendix D",
        "the covariance",
        "(Σ1/i²)/(m (m + 1)) - (Σ1/i)(Σ1/k)/(m² (m + 1))",
        lambda: _in_sums(ea.symbolic.order_covariance(m, j, _SECOND).result),
    ),
    equal(
        "Example D.1",
        "648 times the covariance matrix",
        "((13, -8, -5), (-8, 7, 1), (-5, 1, 4))",
        lambda: tuple(
            tuple(648 * ea.symbolic.order_covariance(3, a, b).result for b in _RANKS)
            for a in _RANKS
        ),
    ),
]
