"""How often the Alabama paradox occurs over one late period."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from gmpy2 import mpq

from .._allocation.loss import chance_of_loss
from .._results.values import PartyValues, per_party
from .._sweep.cycle import Cycle, read_cycle
from .._sweep.runner import Runner


def _chunk(cycle: Cycle, start: int, stop: int) -> dict[int, mpq]:
    from .._sweep.blocks import block, tally

    held = block(cycle, start, stop + 1)
    before, after = held.at(slice(-1)), held.at(slice(1, None))
    rise = after.sure - before.sure
    parties, columns = (rise < before.tied).nonzero()
    a, b = before.at(columns), after.at(columns)
    losses: dict[int, mpq] = defaultdict(mpq)
    for (i, *shape), count in tally(
        parties,
        rise[parties, columns],
        (a.tied & b.tied).sum(axis=0),
        *(before.tied[parties, columns], a.size, a.extra),
        *(after.tied[parties, columns], b.size, b.extra),
    ):
        losses[i] += count * chance_of_loss(*shape)
    return losses


def period_alabama(
    p: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
    budget: Any = None,
    executor: Any = None,
) -> PartyValues:
    """For each party, the exact share of late house sizes N at which it loses a seat at N + 1.

    Ties are as in ``alabama_paradox``, so divisor methods give 0. The arguments, and the budget
    of the sweep, are those of ``period_bias``.

    >>> ea.period_alabama((2, 2, 1), method="droop")
    (0, 0, 1/15)
    """
    from .._sweep import blocks

    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    runner, losses = Runner(budget, executor), {}
    if cycle.quota:  # a divisor method serves one list of claims, so nobody ever loses a seat
        runner.allow_period(cycle.L, blocks.budget(cycle), "use alabama_paradox on a range")
        losses = runner.total(_chunk, (cycle,), cycle.L, blocks.width(cycle), True)
    values = [losses.get(i, mpq(0)) / cycle.L for i in range(cycle.m)]
    return per_party(shares, values, "frequency of the Alabama paradox", rule.label)
