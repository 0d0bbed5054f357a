"""Theorems 3.3 and 3.10: the bounds on the excess."""

from __future__ import annotations

from functools import partial

from gmpy2 import mpq

from .. import public as ea
from ..claims import Fault, amended, holds
from ..evidence import (
    BETAS,
    GAMMAS,
    SIZES,
    VOTES,
    Votes,
    excesses,
    remembered,
    shares,
)
from ..notation import Expr, beta, gamma, m, p, value_of

_BOUNDS = {
    beta: ("p_i - 1 + (β - 1)(m p_i - 1)", "(β - 1)(m p_i - 1) + (m - 1) p_i"),
    gamma: ("γ (p_i - 1/m) - (m - 1)/m", "γ (p_i - 1/m) + (m - 1)/m"),
}


@remembered
def _printed_bounds(votes: Votes, parameter: Expr, value: mpq) -> list[tuple[mpq, ...]]:
    points = [{m: len(votes), p: share, parameter: value} for share in shares(votes)]
    sides = ([value_of(side, point) for point in points] for side in _BOUNDS[parameter])
    return [tuple(mpq(x.p, x.q) for x in side) for side in sides]


def _keeps_bounds(parameter: Expr, votes: Votes, value: mpq, house: int) -> bool:
    """Also whether ``excess_bounds`` has the printed bounds."""
    method, (low, high) = {parameter.name: value}, _printed_bounds(votes, parameter, value)
    rows = excesses(votes, house, **method)
    is_inside = all(a <= x <= b for row in rows for a, x, b in zip(low, row, high))
    return is_inside and [low, high] == list(map(tuple, ea.excess_bounds(votes, **method)))


def _bounds_in_a_small_house() -> Fault:
    votes = (19, 1)
    small = [n for n in range(1, 60) if not _keeps_bounds(beta, votes, 2, n)]
    text = f"for β = 2 and the votes {votes} they fail up to N = {max(small, default=0)}"
    return Fault(text, not small, all(n <= 18 for n in small))  # 18 is the bound of Remark A.6


DIVISOR_BOUNDS = [
    holds(
        "Theorem 3.3",
        "the bounds",
        " ≤ Δ_i ≤ ".join(_BOUNDS[beta]),
        partial(_keeps_bounds, beta),
        VOTES,
        BETAS,
        SIZES,
    ),
    amended(
        "Theorem 3.3",
        "before it: for β > 1 the bounds need a large house, as Section 2 and Remark A.6 say",
        "valid for all house sizes",
        "caveat",
        _bounds_in_a_small_house,
    ),
]

QUOTA_BOUNDS = [
    holds(
        "Theorem 3.10",
        "the bounds",
        " ≤ Δ_i ≤ ".join(_BOUNDS[gamma]),
        partial(_keeps_bounds, gamma),
        VOTES,
        GAMMAS,
        SIZES,
    ),
]
