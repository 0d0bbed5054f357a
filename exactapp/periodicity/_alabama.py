"""How often the Alabama paradox occurs over one late period."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gmpy2 import mpq

from .._input.aliases import Budget, Number, PerParty, TieRule
from .._results.storage.provenance import public_call
from .._results.values import PartyValues, per_party
from .._sweep.cycle import read_cycle
from .._sweep.engine import Sweep
from .._sweep.losses import frequencies
from .._sweep.runner import Runner
from ..methods._names import MethodLike

if TYPE_CHECKING:
    from concurrent.futures import Executor


@public_call
def period_alabama(
    p: PerParty,
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    ties: TieRule = "lottery",
    budget: Budget | None = None,
    executor: Executor | None = None,
) -> PartyValues:
    """For each party, the exact share of late house sizes N at which it loses a seat at N + 1.

    Ties are as in ``alabama_paradox``, so divisor methods give 0. The arguments, and the budget
    of the sweep, are those of ``period_bias``.

    >>> ea.period_alabama((2, 2, 1), method="droop")
    (0, 0, 1/15)
    """
    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    runner, values = Runner(budget, executor), [mpq(0)] * cycle.m
    if cycle.quota:  # a divisor method serves one list of claims, so nobody ever loses a seat
        sweep = Sweep.period(cycle, runner, "use house_alabama on a range")
        values = frequencies(sweep, list(zip(cycle.v, cycle.ranks)))
    return per_party(shares, values, "frequency of the Alabama paradox", rule.label)
