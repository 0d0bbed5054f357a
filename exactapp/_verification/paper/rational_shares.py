"""Section 11: rational shares."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from .. import public as ea
from ..claims import ALLOCATED, DERIVED, Fault, amended, equal, holds
from ..evidence import (
    BETAS,
    GAMMAS,
    VOTES,
    Votes,
    derived_bias,
    excesses,
    late_period,
    mean_excess,
    period_law,
    shares,
)
from ..notation import Expr, as_text

_INSIDE = [mpq(k, 7) for k in range(1, 7)]
_TWO, _THREE = (2, 1), (2, 2, 1)


def _bias(votes: Votes, **method: object) -> tuple[mpq, ...]:
    return mean_excess(votes, late_period(votes), **method)


def _has_bias(votes: Votes, expected: list[mpq], **method: Any) -> bool:
    """In the allocations, and by ``period_bias``."""
    return _bias(votes, **method) == tuple(expected) == ea.period_bias(votes, **method)


def _first_period(votes: Votes, party: int, **method: object) -> list[mpq]:
    return [mean_excess(votes, [n], **method)[party] for n in range(1, sum(votes) + 1)]


def _smallest_partys_seats(method: str, more: int = 0) -> list[mpq]:
    houses = range(1 + more, 6 + more)
    return [mean_excess(_THREE, [n], method=method)[2] + mpq(n, 5) for n in houses]


def _retracted() -> mpq:
    """How often the smallest party gives up the seat that Hamilton at N + 1 has over Droop at N."""
    return (sum(_smallest_partys_seats("hamilton", 1)) - sum(_smallest_partys_seats("droop"))) / 5


def _generic_biases() -> list[Expr]:
    return [derived_bias(3, share, gamma=1) for share in shares(_THREE)]


def _index_of_the_share() -> Fault:
    first, _, third = _generic_biases()
    text = f"{as_text(first)} for p_1, and {as_text(third)} for p_3"
    return Fault(text, first == mpq(-2, 15), third == mpq(-2, 15))


def _formula_holds(votes: Votes, key: str, x: mpq) -> bool:
    return bool(ea.period_bias(votes, **{key: x}) == _bias(votes, **{key: x}))


def _law_holds(votes: Votes, key: str, x: mpq) -> bool:
    law = period_law(votes, lambda row: row[0], **{key: x})
    return dict(ea.period_distribution(votes, 0, **{key: x})) == law


CLAIMS = [
    holds(
        "Example 11.1",
        "the excess at N = 1, 2, 3, for 0 < β < 1",
        "1/3, -1/3, 0",
        lambda b: _first_period(_TWO, 0, beta=b) == [mpq(1, 3), mpq(-1, 3), 0],
        _INSIDE,
    ),
    holds(
        "Example 11.1",
        "the bias, also for -1 < γ < 1",
        "0",
        lambda b: _has_bias(_TWO, [0, 0], beta=b) and _has_bias(_TWO, [0, 0], gamma=2 * b - 1),
        _INSIDE,
    ),
    equal(
        "Example 11.1",
        "the tie at N = 2 for β = 1",
        "(-1/3, 2/3)",
        lambda: sorted(row[0] for row in excesses(_TWO, 2, beta=1)),
        ALLOCATED,
    ),
    equal(
        "Example 11.1",
        "the bias for β = 1",
        "1/6",
        lambda: _bias(_TWO, beta=1)[0],
        ALLOCATED,
        lambda: ea.period_bias(_TWO, beta=1)[0],
    ),
    holds(
        "Theorem 11.2",
        "Sainte-Laguë and Hamilton",
        "unbiased",
        lambda votes, name: _has_bias(votes, [0] * len(votes), method=name),
        VOTES,
        ["webster", "hamilton"],
    ),
    holds(
        "Theorem 11.3",
        "the bias for β = k/2",
        "(β - 1/2)(m p_i - 1)",
        lambda votes, k: _has_bias(
            votes, [mpq(k - 1, 2) * (len(votes) * p - 1) for p in shares(votes)], beta=mpq(k, 2)
        ),
        VOTES,
        range(-3, 5),
    ),
    equal(
        "Example 11.4",
        "the smallest party's seats, with the Alabama paradox",
        "(0, 0, 1, 2/3, 1)",
        lambda: _smallest_partys_seats("droop"),
        ALLOCATED,
    ),
    equal(
        "Example 11.4",
        "its excesses",
        "(-1/5, -2/5, 2/5, -2/15, 0)",
        lambda: _first_period(_THREE, 2, gamma=1),
        ALLOCATED,
        lambda: [row[2] for row in ea.excess_table(_THREE, range(1, 6), gamma=1).values()],
    ),
    equal(
        "Example 11.4",
        "their mean",
        "-1/15",
        lambda: _bias(_THREE, gamma=1)[2],
        ALLOCATED,
        lambda: ea.period_bias((2 / 5, 2 / 5, 1 / 5), gamma=1)[2],
    ),
    amended(
        "Example 11.4",
        "what Theorem 3.11 would give: the share is p_3",
        "p_1 - 1/3 = -2/15",
        "misprint",
        _index_of_the_share,
        DERIVED,
    ),
    equal("Example 11.4", "how often it loses the retracted seat", "4/15", _retracted, ALLOCATED),
    holds(
        "Problem 11.5",
        "our bias for divisor methods",
        "",
        _formula_holds,
        VOTES,
        ["beta"],
        [*BETAS, mpq(2, 5), mpq(7, 4)],
    ),
    holds(
        "Problem 11.5",
        "our bias for quota methods",
        "",
        _formula_holds,
        VOTES,
        ["gamma"],
        [*GAMMAS, mpq(2)],
    ),
    holds("Problem 11.6", "our law", "", _law_holds, VOTES, ["beta", "gamma"], BETAS),
]
