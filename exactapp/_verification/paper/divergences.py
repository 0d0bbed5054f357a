"""Sections 9 and 10: the Sainte-Laguë divergence, and other measures of fit."""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import partial
from itertools import product
from math import sqrt
from statistics import NormalDist
from typing import cast

import numpy as np
import sympy
from gmpy2 import mpq

from .. import public as ea
from ..claims import Claim, Fault, amended, close, equal, fits, holds, unchecked
from ..evidence import (
    GENERIC,
    PARAMETERS,
    VOTES,
    Cdf,
    Floats,
    Seats,
    Votes,
    cdf_gaps,
    excess_by_house,
    excesses,
    float_shares,
    outcomes,
    period_law,
    remembered,
    shares,
)
from ..notation import Expr, Q, R, beta, gamma, m

_MEASURES: dict[str, Callable[[Floats, Floats], Floats]] = {
    "sainte_lague": lambda x, p: (x**2 / p).sum(axis=-1),
    "least_squares": lambda x, p: (x**2).sum(axis=-1),
    "max_excess": lambda x, p: x.max(axis=-1),
    "max_abs_excess": lambda x, p: abs(x).max(axis=-1),
    "jefferson": lambda x, p: (x / p).max(axis=-1),
    "adams": lambda x, p: -(x / p).min(axis=-1),
}
"""As the paper defines them. They take arrays of floats, or of exact numbers."""

_MANY = 200  # parties, for the normal limits


def _exactly(name: str, votes: Votes, excess: list[mpq]) -> mpq:
    return _MEASURES[name](np.array(excess, object), np.array(shares(votes), object))


def _by_house(name: str, method: str, votes: Votes = GENERIC) -> Floats:
    return _MEASURES[name](excess_by_house(method, votes), float_shares(votes))


def _every_allocation(votes: Votes, house: int, least: int = 0) -> list[Seats]:
    return [s for s in product(range(least, house + 1), repeat=len(votes)) if sum(s) == house]


def _minimises(name: str, method: str, votes: Votes, house: int) -> bool:
    quotas = [house * share for share in shares(votes)]
    rivals = ([s - x for s, x in zip(held, quotas)] for held in _every_allocation(votes, house))
    least = min(_exactly(name, votes, excess) for excess in rivals)
    return all(_exactly(name, votes, x) == least for x in excesses(votes, house, method=method))


def _minimum(statement: str, name: str, method: str, printed: str) -> Claim:
    test = partial(_minimises, name, method)
    return holds(statement, f"what {method} minimises", printed, test, VOTES[:5], range(3, 8))


def _per_seat(votes: Votes, house: int) -> bool:
    def cost(held: Seats) -> mpq:
        return sum(s * (mpq(v, s) - mpq(sum(votes), house)) ** 2 for s, v in zip(held, votes))

    rivals = _every_allocation(votes, house, least=1)
    least = min(map(cost, rivals))
    return {s for s in rivals if cost(s) == least} == outcomes(
        votes, house, method="huntington-hill"
    )


def _law_gaps(name: str, method: str, samples: int | None = None) -> list[float]:
    law = ea.limit_distribution(GENERIC, getattr(ea.functionals, name), method, samples=samples)
    return list(cdf_gaps(_by_house(name, method), cast(Cdf, law.cdf)))


def _derived_mean(name: str, parameter: Expr) -> Expr:
    """In the paper's sums: R of the 1/p_i, and Q of the (p_i - 1/m)²."""
    derivation = ea.symbolic.divergence_mean(
        m, getattr(ea.functionals, name), **{parameter.name: parameter}
    )
    return derivation.result.replace(sympy.Sum, lambda x, _: {-1: R, 2: Q + 1 / m}[int(x.exp)])


def _mean(statement: str, name: str, printed: str, parameter: Expr, method: str) -> list[Claim]:
    p, family = shares(GENERIC), "quota" if parameter == gamma else "divisor"
    sums = {m: len(p), R: sum(1 / x for x in p), Q: sum((x - mpq(1, len(p))) ** 2 for x in p)}
    return [
        equal(
            statement,
            f"the mean, {family} methods",
            printed,
            partial(_derived_mean, name, parameter),
        ),
        fits(
            statement,
            f"the mean, {method}",
            printed,
            [sums | PARAMETERS[method]],
            lambda: _by_house(name, method).mean(),
            "0.005" if name == "sainte_lague" else "0.001",
            lambda: [ea.limit_mean(GENERIC, getattr(ea.functionals, name), method)],
        ),
    ]


@remembered
def _many_parties(name: str, method: str) -> tuple[Votes, Floats]:
    """Seeded votes of many parties, and a divergence at 1,000 seeded house sizes."""
    rng = random.Random(1)
    votes = tuple(int((1 + rng.random()) * 10**12) for _ in range(_MANY))
    houses = tuple(int(rng.random() * 10**15) for _ in range(1000))
    return votes, _MEASURES[name](excess_by_house(method, votes, houses), float_shares(votes))


def _sainte_lague_normal_gaps() -> list[float]:
    """Standardised as printed, for β = 1. ``limit_normal`` must standardise alike."""
    votes, values = _many_parties("sainte_lague", "dhondt")
    inverses = 1 / float_shares(votes)
    a, b, c = inverses.sum(), (inverses**2).sum(), ((inverses - _MANY) ** 2).sum()
    mean, variance = a / 12 + (a - _MANY**2) / 4, b / 180 + c / 12
    own = ea.limit_normal(votes, ea.functionals.sainte_lague, "dhondt")
    departures = [(float(own.mean) - mean) / sqrt(variance), float(own.variance) / variance - 1]
    return [*cdf_gaps(values, NormalDist(mean, sqrt(variance)).cdf), *departures]


def _scale_of_the_normal_limit() -> Fault:
    variance = float(_many_parties("jefferson", "dhondt")[1].var())
    times, over = variance * _MANY, variance / _MANY
    text = f"for m = {_MANY} the variance is {times:,.0f}; that of (S - m/2)/sqrt(m) is {over:.3f}"
    return Fault(text, abs(times - 1 / 12) <= 0.012, abs(over - 1 / 12) <= 0.012)


def _extreme_normal_gaps(name: str, method: str) -> list[float]:
    values = (_many_parties(name, method)[1] - _MANY / 2) / sqrt(_MANY)
    return list(cdf_gaps(values, NormalDist(0, sqrt(1 / 12)).cdf))


def _have_one_period_law(votes: Votes) -> bool:
    laws = [
        period_law(votes, partial(_exactly, name, votes), method=method)
        for name, method in (("adams", "adams"), ("jefferson", "dhondt"))
    ]
    return laws[0] == laws[1]


_OPTIMAL = (("jefferson", "dhondt"), ("adams", "adams"))
CLAIMS = [
    _minimum("Section 9", "sainte_lague", "webster", "ΣΔ_i²/p_i"),
    close(
        "Theorem 9.1",
        "the cdf, against draws from this law, danish",
        "Σ(V_i + β - 1)²/p_i - (Σ(V_i + β - 1))²",
        partial(_law_gaps, "sainte_lague", "danish", 100_000),
        "0.01",
    ),
    close(
        "Theorem 9.1",
        "the cdf, against draws from this law, droop",
        "ΣY_i²/p_i",
        partial(_law_gaps, "sainte_lague", "droop", 100_000),
        "0.01",
    ),
    *_mean(
        "Theorem 9.2",
        "sainte_lague",
        "(1/12)(Σ1/p_i + m - 2) + (β - 1/2)² (Σ1/p_i - m²)",
        beta,
        "dhondt",
    ),
    *_mean(
        "Theorem 9.2",
        "sainte_lague",
        "((m + 2)(m - 1)/(12 m²)) Σ1/p_i + (γ²/m²)(Σ1/p_i - m²)",
        gamma,
        "droop",
    ),
    unchecked("Lemma 9.3", "a bound O(m) with no stated constant"),
    close(
        "Theorem 9.4",
        f"the standardised cdf for m = {_MANY}, dhondt",
        "N(0, 1)",
        _sainte_lague_normal_gaps,
        "0.08",
    ),
    holds(
        "Remark 9.5",
        "what Huntington-Hill minimises",
        "Σs_i (v_i/s_i - V/N)²",
        _per_seat,
        VOTES[:5],
        range(3, 10),
    ),
    _minimum("Section 10", "max_abs_excess", "hamilton", "max |Δ_i|"),
    _minimum("Section 10", "max_excess", "hamilton", "max Δ_i"),
    _minimum("Section 10", "least_squares", "hamilton", "ΣΔ_i²"),
    _minimum("Section 10", "jefferson", "dhondt", "max Δ_i/p_i"),
    _minimum("Section 10", "adams", "adams", "|min Δ_i/p_i|"),
    *_mean(
        "Theorem 10.1",
        "least_squares",
        "(m + 2)(m - 1)/(12 m) + ((m - 2)/12 + m² (β - 1/2)²) Σ(p_i - 1/m)²",
        beta,
        "dhondt",
    ),
    *_mean(
        "Theorem 10.1", "least_squares", "(m + 2)(m - 1)/(12 m) + γ² Σ(p_i - 1/m)²", gamma, "droop"
    ),
    close(
        "Theorem 10.2",
        "the cdf of the Jefferson divergence",
        "ΣU_j, for j up to m - 1",
        partial(_law_gaps, "jefferson", "dhondt"),
        "0.005",
    ),
    fits(
        "Theorem 10.2",
        "the means of the Jefferson and Adams divergences",
        "(m - 1)/2",
        [{m: len(GENERIC)}] * 2,
        lambda: [_by_house(*optimal).mean() for optimal in _OPTIMAL],
        "0.003",
        lambda: [ea.limit_mean(GENERIC, getattr(ea.functionals, f), x) for f, x in _OPTIMAL],
    ),
    close(
        "Remark 10.3",
        "the cdf of the Adams divergence for m = 2",
        "U",
        lambda: cdf_gaps(_by_house("adams", "adams", GENERIC[:2]), lambda x: x),
        "0.002",
    ),
    close(
        "Problem 10.4",
        "our answer, yes: the Adams divergence has Jefferson's cdf",
        "",
        partial(_law_gaps, "adams", "adams"),
        "0.005",
    ),
    holds("Problem 10.4", "their period laws are equal too", "", _have_one_period_law, VOTES),
    amended(
        "Theorem 10.5",
        "the factor is 1/sqrt(m)",
        "sqrt(m) (S - m/2) → N(0, 1/12)",
        "misprint",
        _scale_of_the_normal_limit,
        check="numerical, ±0.012",
    ),
    *(
        close(
            "Theorem 10.5",
            f"with that factor, the cdf for m = {_MANY}, {method}",
            "N(0, 1/12)",
            partial(_extreme_normal_gaps, name, method),
            "0.09",
        )
        for name, method in _OPTIMAL
    ),
]
