"""An alliance's gain over one late period (Section 8)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb
from operator import mul
from typing import TYPE_CHECKING

from gmpy2 import mpq

from .._allocation.alliance import read_alliance
from .._allocation.award import Award
from .._input.aliases import Budget, Number, Party, PerParty, TieRule
from .._results.gain import AllianceGain
from .._results.laws import DiscreteLaw
from .._results.storage.provenance import public_call
from .._results.values import per_party, title
from .._sweep.cycle import Cycle, read_cycle
from .._sweep.engine import Statistic, Sums, Sweep
from .._sweep.layout import INT32, Layout
from .._sweep.runner import Runner
from .._sweep.twin import Source, cycle_awards
from ..methods._names import MethodLike

if TYPE_CHECKING:
    from concurrent.futures import Executor

_LONGEST_CHUNK = 2**19  # house sizes, as each may need a record


@dataclass(frozen=True)
class Gains(Statistic):
    """Over consecutive house sizes: each party's gain, and the weight of each gain of the alliance.

    Three elections take part: the parties ``apart``; the ``merged`` one among the ``lists``,
    in which the alliance is list g; and the ``inner`` one that shares out its seats.
    """

    apart: Cycle
    merged: Cycle
    inner: Cycle
    lists: list[list[int]]
    g: int

    def plain(self, source: Source, sizes: Sequence[int]) -> Sums:
        g, members = self.g, self.lists[self.g]
        apart, merged = (
            list(cycle_awards(self.apart, sizes)),
            list(cycle_awards(self.merged, sizes)),
        )
        shapes: Counter[tuple[int, ...]] = Counter()
        times: dict[int, int | mpq] = defaultdict(int)  # how often the alliance has so many seats
        for alone, joint in zip(apart, merged):
            seats = joint.sure[g]
            gain = seats - sum(alone.sure[i] for i in members)
            shape = (gain, *_lots(joint, [g]), *_lots(alone, members))
            shapes[shape] += 1
            times[seats] += 1
            if g in joint.tied:
                times[seats] -= mpq(joint.extra, len(joint.tied))
                times[seats + 1] += mpq(joint.extra, len(joint.tied))
        won = sorted(times)
        inner = _total_seats(list(cycle_awards(self.inner, won)), [times[n] for n in won])
        once = [1] * len(sizes)
        return self._sums(_total_seats(apart, once), _total_seats(merged, once), inner, shapes)

    @cached_property
    def _others(self) -> tuple[Layout, Layout]:
        return Layout(self.merged), Layout(self.inner)

    def capacity(self, layout: Layout) -> int:
        layouts, m = (layout, *self._others), self.apart.m
        if not all(x.fits for x in layouts):
            return 0
        safe = min(x.capacity(4 * m * max(x.span, m), x.cycle.m) for x in layouts)
        return min(safe, _LONGEST_CHUNK, INT32 // m)

    def compiled(self, layout: Layout, sizes: range) -> Sums:
        from .._sweep.compiled.groups import elections

        return self._sums(*elections((layout, *self._others), sizes, self.lists[self.g], self.g))

    def _sums(
        self,
        apart: list[mpq],
        merged: list[mpq],
        inner: list[mpq],
        shapes: Counter[tuple[int, ...]],
    ) -> Sums:
        """From the total seats in each election, and the count of each shape of the gain."""
        allied = {parties[0]: seats for parties, seats in zip(self.lists, merged)}
        allied |= zip(self.lists[self.g], inner)
        sums: dict[Hashable, mpq] = defaultdict(mpq)
        for i, alone in enumerate(apart):
            sums["party", i] = allied[i] - alone
        for (gain, tied, rivals, spare, ours, size, extra), count in shapes.items():
            chance = mpq(tied * spare, rivals or 1)  # that the alliance wins a lot
            for k in range(min(ours, extra) + 1):  # on their own the members win k: hypergeometric
                ways = comb(ours, k) * comb(size - ours, extra - k)
                weight = mpq(count * ways, comb(size, extra))
                sums[gain - k] += weight * (1 - chance)
                sums[gain - k + 1] += weight * chance
        return sums


def _lots(award: Award, parties: Sequence[int]) -> tuple[int, int, int]:
    """How many of these parties are tied, of how many, for how many seats."""
    ours = len(set(award.tied).intersection(parties)) if award.tied else 0
    return (ours, len(award.tied), award.extra) if ours else (0, 0, 0)


def _total_seats(awards: list[Award], times: Sequence[int | mpq]) -> list[mpq]:
    """Each party's mean seats, added over the awards, each taken so many times."""
    seats = [award.expected() if award.tied else award.sure for award in awards]
    return [mpq(sum(map(mul, column, times))) for column in zip(*seats)]


@public_call
def period_alliance(
    p: PerParty,
    members: Iterable[Party],
    method: MethodLike | None = None,
    *,
    beta: Number | None = None,
    gamma: Number | None = None,
    ties: TieRule = "lottery",
    budget: Budget | None = None,
    executor: Executor | None = None,
) -> AllianceGain:
    """The exact gain of an alliance over one late period: its mean, its law and its split.

    ``members`` lists two or more parties. The alliance shares its seats by the same method. The
    elections with and without it draw their lots independently. The other arguments, and the
    budget of the sweep, are those of ``period_bias``.

    >>> result = ea.period_alliance({"A": 5, "B": 3, "C": 2}, ["B", "C"], method="dhondt")
    >>> print(result.gain, result.split, result.distribution[1])
    1/4 (B: 3/20, C: 1/10) 4/15
    """
    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    runner, (positions, inside, top) = Runner(budget, executor), read_alliance(shares, members)
    changes, law = [mpq(0)] * cycle.m, {mpq(0): mpq(1)}
    if len(inside) > 1:
        family = rule._family()
        merged = Cycle.of([sum(shares.p[i] for i in group) for group in top], family, ties)
        inner = Cycle.of([shares.p[i] for i in inside], family, ties)
        sweep = Sweep.period(cycle, runner, "use limit_alliance, the value for generic shares")
        means = sweep.means(Gains(cycle, merged, inner, top, top.index(inside)))
        changes = [means.pop(("party", i)) for i in range(cycle.m)]
        law = {mpq(gain): chance for gain, chance in means.items()}
    return AllianceGain(
        per_party(shares, changes, "period gain from the alliance", rule.label),
        positions,
        DiscreteLaw(law, title("period law of the alliance's gain", rule.label)),
    )
