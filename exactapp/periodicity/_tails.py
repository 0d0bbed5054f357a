"""A party's cdf and its chance of violating quota over one period, with no list of atoms."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from .._errors import InputError
from .._input.reals import floor
from .._results.laws import read_point
from .._results.values import QuotaViolation, violation
from .._sweep.cycle import read_cycle
from .._sweep.runner import Runner


def period_cdf(
    p: Any,
    of: int | str,
    x: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> mpq:
    """P(Δ <= x) for one party over a period and the lottery, in constant memory.

    This sweeps the period, within the budget of ``period_bias``, and lists no atoms.

    >>> print(ea.period_cdf((2, 2, 1), 2, 0, gamma=1))
    2/3
    """
    from ._swept import probabilities

    shares, cycle, _ = read_cycle(p, method, beta, gamma, ties)
    if callable(of):
        raise InputError("period_cdf takes a party; for a functional use period_distribution")
    runner, party, top = Runner(budget, executor), shares.find(of), floor(read_point(x) * cycle.L)
    if party is None:
        return mpq(top >= 0)
    return probabilities(cycle, runner, [(party, top)], "use limit_distribution")[0]


def period_quota_violation(
    p: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> QuotaViolation:
    """Each party's probability, over a period and the lottery, of violating quota (Section 7).

    ``.lower`` is P(Δ <= -1), ``.upper`` is P(Δ >= 1), and ``.either`` is their sum. This sweeps
    the period in constant memory. The arguments are those of ``period_bias``.

    >>> ea.period_quota_violation((7, 2, 1), method="dhondt").upper
    (2/15, 0, 0)
    """
    from ._swept import probabilities

    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    probes = [(i, top) for top in (-cycle.L, cycle.L - 1) for i in range(cycle.m)]
    below = probabilities(cycle, Runner(budget, executor), probes, "use limit_quota_violation")
    lower, upper = below[: cycle.m], [1 - x for x in below[cycle.m :]]
    return violation(
        shares, lower, upper, [a + b for a, b in zip(lower, upper)], "period", rule.label
    )
