"""Section 11."""

from __future__ import annotations

from typing import Any

import sympy
from gmpy2 import mpq

import exactapp as ea

from .claims import BETAS, GAMMAS, VOTES, equal, excesses, holds

R = sympy.Rational
INSIDE = [mpq(k, 7) for k in range(1, 7)]


def _late(votes: Any) -> range:
    return range(5 * sum(votes), 6 * sum(votes))


def _averaged(votes: Any, **method: Any) -> Any:
    return ea.excess_table(votes, _late(votes), **method).mean


def _column(votes: Any, i: int, **method: Any) -> list[Any]:
    return [row[i] for row in ea.excess_table(votes, range(1, sum(votes) + 1), **method).values()]


def _formula_holds(votes: Any, key: str, x: Any) -> bool:
    return bool(ea.period_bias(votes, **{key: x}) == _averaged(votes, **{key: x}))


def _law_holds(votes: Any, key: str, x: Any) -> bool:
    law: dict[Any, Any] = {}
    for seats in _late(votes):
        rows = excesses(votes, seats, **{key: x})
        for row in rows:
            law[row[0]] = law.get(row[0], 0) + mpq(1, len(rows) * sum(votes))
    return bool(ea.period_distribution(votes, 0, **{key: x}) == law)


holds(
    "Example 11.1",
    "the excess is 1/3, -1/3, 0 for 0 < β < 1",
    lambda b: _column((2, 1), 0, beta=b) == [mpq(1, 3), mpq(-1, 3), 0],
    INSIDE,
)
holds(
    "Example 11.1",
    "so the bias is 0, also for -1 < γ < 1",
    lambda b: ea.period_bias((2, 1), beta=b) == ea.period_bias((2, 1), gamma=2 * b - 1) == (0, 0),
    INSIDE,
)
equal(
    "Example 11.1",
    "the tie at N = 2 for β = 1",
    [R(-1, 3), R(2, 3)],
    lambda: sorted(x[0] for x in excesses((2, 1), 2, beta=1)),
)
equal("Example 11.1", "the bias for β = 1", R(1, 6), lambda: ea.period_bias((2, 1), beta=1)[0])
holds(
    "Theorem 11.2",
    "Sainte-Laguë and Hamilton are unbiased",
    lambda v, name: not any([*_averaged(v, method=name), *ea.period_bias(v, name)]),
    VOTES,
    ["webster", "hamilton"],
)
holds(
    "Theorem 11.3",
    "Theorem 3.4 holds for half-integers β",
    lambda v, k: (
        _averaged(v, beta=mpq(k, 2))
        == ea.period_bias(v, beta=mpq(k, 2))
        == ea.limit_bias(v, beta=mpq(k, 2))
    ),
    VOTES,
    range(-3, 5),
)
equal(
    "Example 11.4",
    "the smallest party's seats",
    [0, 0, 1, R(2, 3), 1],
    lambda: [ea.apportion((2, 2, 1), n, "droop").expected[2] for n in range(1, 6)],
)
equal(
    "Example 11.4",
    "its excesses",
    [R(-1, 5), R(-2, 5), R(2, 5), R(-2, 15), 0],
    lambda: _column((2, 2, 1), 2, gamma=1),
)
equal(
    "Example 11.4",
    "their mean",
    R(-1, 15),
    lambda: ea.period_bias((2 / 5, 2 / 5, 1 / 5), gamma=1)[2],
)
equal(
    "Example 11.4",
    "Theorem 3.11 would give",
    R(-2, 15),
    lambda: ea.limit_bias((2, 2, 1), gamma=1)[2],
)
equal(
    "Example 11.4",
    "the i in p_i - 1/3 = -2/15",
    1,
    lambda: ea.limit_bias((2, 2, 1), gamma=1).index(mpq(-2, 15)) + 1,
    right=3,
)
equal(
    "Example 11.4",
    "the Alabama paradox, from N to N + 1",
    (3, 4),
    lambda: ea.alabama_paradox((2, 2, 1), range(1, 6), "droop")[0][:2],
)
holds(
    "Problem 11.5",
    "our formula against the mean of allocations",
    _formula_holds,
    VOTES,
    ["beta"],
    [*BETAS, mpq(2, 5), mpq(7, 4)],
)
holds(
    "Problem 11.5",
    "our algorithms for quota methods",
    _formula_holds,
    VOTES,
    ["gamma"],
    [*GAMMAS, mpq(2)],
)
holds(
    "Problem 11.6", "our law against the allocations", _law_holds, VOTES, ["beta", "gamma"], BETAS
)
