"""Sections 8 to 10."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np
import sympy
from gmpy2 import mpq

import exactapp as ea

from .claims import (
    GENERIC,
    VOTES,
    beta,
    cdf_gap,
    equal,
    gamma,
    half,
    holds,
    m,
    near,
    outcomes,
    p,
    q,
    real_excess,
    unchecked,
)

R, f = sympy.Rational, ea.functionals
tilt = beta - half
FIVE = [p, q, *[(1 - p - q) / 3] * 3]
LONG = (100_003, 61_819, 37_321, 17_393)  # a period that stands in for generic shares


def _gain(**method: Any) -> Any:
    """From the derived bias, for a symbol m."""
    whole, one, other = (
        ea.symbolic.excess_mean(*x, **method).result for x in ((m - 1, p + q), (m, p), (m, q))
    )
    return sympy.factor(whole - one - other)


def _alliance_gap(method: str, law: bool) -> float:
    real, limit = (call(LONG, [1, 3], method) for call in (ea.period_alliance, ea.limit_alliance))
    if law:
        return max(
            abs(float(real.distribution.cdf(g) - limit.distribution.cdf(g))) for g in range(-2, 2)
        )
    return max(abs(float(x - y)) for x, y in zip(real.changes, limit.changes))


def _never(votes: Any, seats: int, b: Any) -> bool:
    gain = sum(ea.apportion_alliances(votes, seats, [[0, 1]], beta=b, ties="first").gain[:2])
    return bool(gain >= 0 if b >= 1 else gain <= 0)


holds(
    "Section 8",
    "an alliance never loses if β >= 1, nor gains if β <= 0",
    _never,
    VOTES,
    range(24, 36),
    [0, 1, 2],
)
equal("Theorem 8.1", "divisor methods", tilt * (1 - p - q), lambda: _gain(beta=beta))
equal("Theorem 8.1", "quota methods", gamma * (m - 2) / (m * (m - 1)), lambda: _gain(gamma=gamma))
equal(
    "Theorem 8.1",
    "limit_alliance, m = 5",
    [tilt * (1 - p - q), 3 * gamma / 20],
    lambda: [
        ea.limit_alliance(FIVE, [0, 1], beta=beta).gain,
        ea.limit_alliance(FIVE, [0, 1], gamma=gamma).gain,
    ],
)
equal(
    "Theorem 8.1",
    "another party's change, m = 5",
    [-tilt * FIVE[2], -gamma / 20],
    lambda: [
        ea.limit_alliance(FIVE, [0, 1], beta=beta).changes[2],
        ea.limit_alliance(FIVE, [0, 1], gamma=gamma).changes[2],
    ],
)
equal(
    "Example 8.2",
    "the gain of two tiny parties",
    half,
    lambda: ea.limit_alliance(FIVE, [0, 1], beta=1).gain.subs({p: 0, q: 0}),
)


def _droop_gain(n: int) -> Any:
    return ea.limit_alliance(range(1, n + 1), [0, 1], "droop").gain


equal(
    "Example 8.3",
    "m = 3, 4, 5",
    (R(1, 6), R(1, 6), R(3, 20)),
    lambda: tuple(map(_droop_gain, (3, 4, 5))),
)
near("Example 8.3", "as a decimal", "0.167", lambda: _droop_gain(3))
holds("Example 8.3", "less for more parties", lambda n: _droop_gain(n) < mpq(3, 20), range(6, 20))
near(
    "Problem 8.4",
    "our law against a long period, Danish",
    "0",
    lambda: _alliance_gap("danish", True),
    "0.0005",
)
near("Problem 8.4", "the same for Droop", "0", lambda: _alliance_gap("droop", True), "0.0005")
equal(
    "Problem 8.5",
    "the split, divisor methods",
    p / (p + q) * tilt * (1 - p - q),
    lambda: ea.limit_alliance(FIVE, [0, 1], beta=beta).split[0],
)
equal(
    "Problem 8.5",
    "the split, quota methods, m = 5",
    gamma * (R(3, 4) * p / (p + q) - R(3, 10)),
    lambda: ea.limit_alliance(FIVE, [0, 1], gamma=gamma).split[0],
)
near(
    "Problem 8.5",
    "the split against a long period, D'Hondt",
    "0",
    lambda: _alliance_gap("dhondt", False),
    "0.0005",
)
near("Problem 8.5", "the same for Droop", "0", lambda: _alliance_gap("droop", False), "0.0005")
equal(
    "Problem 8.5",
    "after it: a small party's gain under D'Hondt",
    p / (p + q),
    lambda: sympy.factor(ea.limit_alliance(FIVE, [0, 1], beta=1).split[0] / (1 - p - q)),
    right=p / (2 * (p + q)),
)
holds(
    "Problem 8.5",
    "after it: under Droop a part (m - 1)/2m of an alliance breaks even",
    lambda n: ea.limit_alliance([n - 1, n + 1, *[5] * (n - 2)], [0, 1], "droop").split[0] == 0,
    range(3, 10),
)


def _minimises(votes: Any, seats: int, pair: tuple[str, str]) -> bool:
    functional, shares = getattr(f, pair[0]), ea.shares(votes)
    everything = (s for s in product(range(seats + 1), repeat=len(votes)) if sum(s) == seats)
    least = min(functional([x - seats * y for x, y in zip(s, shares)], shares) for s in everything)
    return bool(functional(ea.apportion(votes, seats, pair[1])) == least)


def _real(functional: Any, method: str) -> Any:
    return np.array(
        [functional(row, GENERIC) for row in real_excess(method)[:3000].tolist()], float
    )


def _divergence_gap(method: str) -> float:
    values = (real_excess(method) ** 2 / np.array(ea.shares(GENERIC), float)).sum(axis=1)
    return cdf_gap(values, ea.limit_distribution(GENERIC, f.sainte_lague, method, samples=200_000))


S = sympy.Function("S")


def _derived(functional: Any, **method: Any) -> Any:
    result = ea.symbolic.divergence_mean(m, functional, **method).result
    return result.replace(sympy.Sum, lambda term, _: S(term.as_base_exp()[1]))


def _called(functional: Any, **method: Any) -> bool:
    """Whether limit_mean is the derived formula, at four shares."""
    shares = ea.shares((6, 4, 3, 2))
    formula = (
        _derived(functional, **method)
        .subs(m, 4)
        .replace(S, lambda r: sum(R(x) ** r for x in shares))
    )
    return bool(sympy.expand(formula - ea.limit_mean(shares, functional, **method)) == 0)


FAMILIES = {"beta": beta, "gamma": gamma}
holds(
    "Section 9",
    "Sainte-Laguë minimises its divergence",
    _minimises,
    VOTES[:5],
    range(3, 8),
    [("sainte_lague", "webster")],
)
near(
    "Theorem 9.1",
    "the sampled cdf against real allocations, Danish",
    "0",
    lambda: _divergence_gap("danish"),
    "0.01",
)
near("Theorem 9.1", "the same for Droop", "0", lambda: _divergence_gap("droop"), "0.01")
equal(
    "Theorem 9.2",
    "divisor methods",
    (S(-1) + m - 2) / 12 + tilt**2 * (S(-1) - m**2),
    lambda: _derived(f.sainte_lague, beta=beta),
)
equal(
    "Theorem 9.2",
    "quota methods",
    (m + 2) * (m - 1) / (12 * m**2) * S(-1) + gamma**2 / m**2 * (S(-1) - m**2),
    lambda: _derived(f.sainte_lague, gamma=gamma),
)
holds(
    "Theorem 9.2",
    "limit_mean gives these",
    lambda x: _called(f.sainte_lague, **{x: FAMILIES[x]}),
    FAMILIES,
)
unchecked("Lemma 9.3", "a bound O(m) with no stated constant")


def _normal(functional: Any, method: str) -> Any:
    return ea.limit_normal(range(1000, 2000), functional, method).distance


near(
    "Theorem 9.4",
    "distance from the normal law, m = 1000, simulated",
    "0",
    lambda: _normal(f.sainte_lague, "dhondt"),
    "0.03",
)


def _per_seat(votes: Any, seats: int) -> bool:
    def cost(held: Any) -> Any:
        return sum(s * (mpq(v, s) - mpq(sum(votes), seats)) ** 2 for s, v in zip(held, votes))

    everything = [s for s in product(range(1, seats + 1), repeat=len(votes)) if sum(s) == seats]
    least = min(map(cost, everything))
    return {s for s in everything if cost(s) == least} == outcomes(
        votes, seats, method="huntington-hill"
    )


holds(
    "Remark 9.5",
    "Huntington-Hill minimises the squares per seat",
    _per_seat,
    VOTES[:5],
    range(3, 10),
)
holds(
    "Section 10",
    "Hamilton, Jefferson and Adams minimise their functionals",
    _minimises,
    VOTES[:5],
    range(3, 7),
    [
        *((name, "hamilton") for name in ("max_excess", "max_abs_excess", "least_squares")),
        ("jefferson", "dhondt"),
        ("adams", "adams"),
    ],
)
equal(
    "Theorem 10.1",
    "divisor methods",
    (m + 2) * (m - 1) / (12 * m) + ((m - 2) / 12 + m**2 * tilt**2) * (S(2) - 1 / m),
    lambda: _derived(f.least_squares, beta=beta),
)
equal(
    "Theorem 10.1",
    "quota methods",
    (m + 2) * (m - 1) / (12 * m) + gamma**2 * (S(2) - 1 / m),
    lambda: _derived(f.least_squares, gamma=gamma),
)
holds(
    "Theorem 10.1",
    "limit_mean gives these",
    lambda x: _called(f.least_squares, **{x: FAMILIES[x]}),
    FAMILIES,
)
equal(
    "Theorem 10.2",
    "both means",
    [(m - 1) / 2] * 2,
    lambda: [_derived(f.jefferson, beta=1), _derived(f.adams, beta=0)],
)


def _extreme_gap(functional: Any, method: str) -> float:
    return cdf_gap(_real(functional, method), ea.limit_distribution(GENERIC, functional, method))


near(
    "Theorem 10.2",
    "Jefferson's cdf against real allocations",
    "0",
    lambda: _extreme_gap(f.jefferson, "dhondt"),
    "0.01",
)
equal(
    "Remark 10.3",
    "uniform for m = 2: the cdf at 1/3",
    R(1, 3),
    lambda: ea.limit_distribution([p, 1 - p], f.adams, "adams").cdf("1/3"),
)
near(
    "Problem 10.4",
    "yes: Adams's cdf against real allocations",
    "0",
    lambda: _extreme_gap(f.adams, "adams"),
    "0.01",
)
holds(
    "Problem 10.4",
    "the period laws are equal too",
    lambda v: (
        ea.period_distribution(v, f.adams, "adams")
        == ea.period_distribution(v, f.jefferson, "dhondt")
    ),
    VOTES,
)


def _scale() -> Any:
    """The power of m that gives S - m/2 a variance tending to 1/12."""
    variances = [
        (n, ea.limit_distribution([1] * n, f.jefferson, "dhondt").variance) for n in range(2, 6)
    ]
    growth = sympy.interpolate([(n, R(x)) for n, x in variances], m)
    return m ** (-R(sympy.degree(growth, m), 2)) / sympy.sqrt(12 * sympy.LC(growth, m))


equal("Theorem 10.5", "the factor before S - m/2", sympy.sqrt(m), _scale, right=1 / sympy.sqrt(m))
near(
    "Theorem 10.5",
    "distance from the normal law, m = 1000, simulated",
    "0, 0",
    lambda: [_normal(f.jefferson, "dhondt"), _normal(f.adams, "adams")],
    "0.04",
)


def _outsider(contestants: int) -> Any:
    return ea.limit_bias([p, *[(1 - p) / (contestants - 1)] * (contestants - 1)], gamma=gamma)[0]


def _over_least(votes: Any) -> Any:
    hamilton, webster = (ea.limit_mean(votes, f.sainte_lague, x) for x in ("hamilton", "webster"))
    return hamilton - webster


equal(
    "Section 8",
    "two alliances add their effects, but not under quota methods: an outsider's change, m = 5",
    -gamma / 10,
    lambda: _outsider(3) - _outsider(5),
    right=-2 * gamma / 15,
)
holds(
    "Section 9",
    "every other method has a larger mean divergence, except Hamilton for m = 2",
    lambda v: (_over_least(v) > 0) == (len(v) > 2),
    VOTES,
    misprinted=lambda v: _over_least(v) > 0,
    printed="for any quota method",
)
