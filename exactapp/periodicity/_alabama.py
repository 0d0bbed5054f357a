"""How often the Alabama paradox occurs over one late period."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

from gmpy2 import mpq

from .._allocation.loss import Risk, chance_of_loss, risks
from .._input.aliases import Budget, Number, PerParty, TieRule
from .._results.storage.provenance import public_call
from .._results.values import PartyValues, per_party
from .._sweep.cycle import Cycle, read_cycle
from .._sweep.engine import Statistic, Sums, Sweep
from .._sweep.layout import LANES, Layout
from .._sweep.runner import Runner
from .._sweep.twin import Source, cycle_awards
from ..methods._names import MethodLike

if TYPE_CHECKING:
    from concurrent.futures import Executor

_MOST_RECORDS = 2**21  # of the risks at ties, in one chunk


@dataclass(frozen=True)
class Losses(Statistic):
    """For each of these parties, the consecutive house sizes N with a loss at N + 1."""

    cycle: Cycle
    parties: Sequence[int]

    def plain(self, source: Source, sizes: Sequence[int]) -> Sums:
        steps = pairwise(cycle_awards(self.cycle, range(sizes[0], sizes[-1] + 2)))
        return _weighed(Counter(x for now, later in steps for x in risks(now, later, self.parties)))

    def capacity(self, layout: Layout) -> int:
        return max(LANES, _MOST_RECORDS // len(self.parties))

    def compiled(self, layout: Layout, sizes: range) -> Sums:
        from .._sweep.compiled import losses

        return _weighed(losses.risks(layout, sizes, self.parties))


def _weighed(counts: Counter[tuple[int, Risk]]) -> Sums:
    losses: dict[Hashable, mpq] = defaultdict(mpq)
    for (i, risk), count in counts.items():
        losses[i] += count * chance_of_loss(risk)
    return losses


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
        kinds = list(zip(cycle.v, cycle.ranks))
        sample = {kind: i for i, kind in enumerate(kinds)}  # equal parties run equal risks
        sweep = Sweep.period(cycle, runner, "use alabama_paradox on a range")
        means = sweep.means(Losses(cycle, list(sample.values())))
        values = [means.get(sample[kind], mpq(0)) for kind in kinds]
    return per_party(shares, values, "frequency of the Alabama paradox", rule.label)
