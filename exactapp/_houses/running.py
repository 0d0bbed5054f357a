"""The running mean of the seat excess, for rational or irrational shares."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from heapq import heapify, heapreplace
from itertools import count
from math import lcm
from operator import add
from typing import Any

from gmpy2 import mpq

from .._allocation.award import Award
from .._allocation.contest import Contest
from .._errors import InputError, TooLargeError
from .._input.parties import Shares, coprime, labels
from .._input.reals import floor
from .._input.scalars import is_sympy, read_int, tidy
from .._results.table import Result, Table
from .._results.values import PartyValues, per_party, title
from ..methods._base import Quota
from ..methods._names import resolve_rational

MAX_CELLS = 10**7
_BITS = 96


def _divisor_walk(contest: Contest, start: int) -> Iterator[Award]:
    """Serve the claims in order, a group of equal ones at a time. Equal parties claim as one."""
    claim = contest.method._claims(contest.votes, start)
    held, equals = list(contest.low), defaultdict(list)
    for i, votes in enumerate(contest.votes):
        equals[votes].append(i)
    queue = [(claim(same[0], held[same[0]] + 1), same) for same in equals.values()]
    heapify(queue)
    if sum(held) == start:
        yield Award(held)
    while True:
        time, before = queue[0][0], tuple(held)
        group: list[int] = []
        while not group or queue[0][0] == time:
            same = queue[0][1]
            group += same
            for i in same:
                held[i] += 1
            heapreplace(queue, (claim(i, held[i] + 1), same))
        for extra in range(1, len(group)):
            yield Award(before, group, extra).by_priority(contest.ranks)
        yield Award(held)


def _quota_walk(contest: Contest, gamma: mpq, start: int) -> Iterator[Award]:
    """Largest remainders in integers; a call too close for that goes to the exact allocator.

    Irrational shares are rounded down, so each scaled quota is short by less than ``slack``. A
    gap of that size proves the order of two remainders, and equal votes prove a tie.
    """
    m, a, b = len(contest.votes), int(gamma.numerator), int(gamma.denominator)
    rounded = any(map(is_sympy, contest.votes))
    weights = [floor(p * 2**_BITS) for p in contest.shares.p] if rounded else coprime(contest.votes)
    unit = b * (2**_BITS if rounded else sum(weights))
    for seats in count(start):
        scale = b * seats + a
        quotas, slack = [scale * w for w in weights], scale * rounded
        remainders = sorted([q % unit for q in quotas], reverse=True)
        common, extra = divmod(seats - (sum(quotas) - sum(remainders)) // unit, m)
        cut = remainders[extra]
        held = [(q - cut - 1) // unit + common + 1 for q in quotas]
        above = remainders.index(cut)
        clear = remainders[above - 1] - cut + (0 if above else unit) >= slack
        award = Award(held)
        if above < extra:
            tied = [i for i, q in enumerate(quotas) if q % unit == cut]
            below = above + len(tied)
            clear &= cut - remainders[below % m] + (unit if below == m else 0) >= slack
            clear &= not rounded or len({contest.votes[i] for i in tied}) == 1
            award = Award(held, tied, extra - above).by_priority(contest.ranks)
        yield award if clear and min(held) >= 0 else contest.award(seats)


class RunningMean(Result, Mapping[int, PartyValues]):
    """A mapping from N0 to the exact mean excess over the house sizes up to N0."""

    def __init__(
        self, shares: Shares, start: int, totals: list[tuple[int, ...]], scale: int, method: str
    ) -> None:
        self._shares, self._totals, self._scale, self._method = shares, totals, scale, method
        self._sizes = range(start, start + len(totals))

    def __getitem__(self, seats: int) -> PartyValues:
        if seats not in self._sizes:
            raise KeyError(seats)
        row = self._sizes.index(seats)
        house = mpq(self._sizes.start + seats, 2)
        means = [
            tidy(mpq(total, self._scale * (row + 1)) - house * p)
            for total, p in zip(self._totals[row], self._shares.p)
        ]
        return per_party(self._shares, means, "mean excess", self._method)

    def __iter__(self) -> Iterator[int]:
        return iter(self._sizes)

    def __len__(self) -> int:
        return len(self._sizes)

    @property
    def mean(self) -> PartyValues:
        """The mean over all the house sizes."""
        return self[self._sizes[-1]]

    def to_table(self) -> Table:
        last = self._sizes[-1]
        marks = [n for k in range(len(str(last))) if (n := 10**k) in self._sizes[:-1]]
        return Table(
            ["up to N", *labels(self._shares.names, self._shares.size)],
            [(n, *self[n]) for n in [*marks, last]],
            title(f"mean excess from N = {self._sizes.start}", self._method),
        )


def running_mean(
    votes: Any,
    up_to: int,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
) -> RunningMean:
    """The exact mean excess over N = 1, ..., N0, for every N0 up to ``up_to``.

    This is the average whose limit the paper studies. If the method needs a larger house than
    1, as Adams does, the mean starts at the least size that works. The result maps N0 to the
    means, and ``.mean`` is the last. It is limited to 10^7 cells.

    >>> from sympy import sqrt
    >>> run = ea.running_mean([sqrt(2) - 1, 2 - sqrt(2)], 1000, method="dhondt")
    >>> run[10][0], round(float(run.mean[0]), 3)
    (77/10 - 11*sqrt(2)/2, -0.086)
    """
    rule = resolve_rational(method, beta, gamma)
    contest = Contest.read(votes, rule, ties)
    start, stop, m = contest.smallest_house, read_int(up_to, "up_to"), len(contest.votes)
    if stop < start:
        raise InputError(f"{rule.label} needs at least {start} seats here; raise up_to")
    if (stop - start + 1) * m > MAX_CELLS:
        raise TooLargeError(
            f"a running mean of {m} parties is limited to {MAX_CELLS // m:,} house sizes; lower "
            "up_to, or use period_bias or limit_bias for the value that it tends to"
        )
    quota = isinstance(rule, Quota)
    walk = (
        _quota_walk(contest, rule._family().parameter, start)
        if quota
        else _divisor_walk(contest, start)
    )
    scale = lcm(*range(1, m + 1))  # every tie's mean is a multiple of 1/scale
    total, totals = (0,) * m, []
    for _, (sure, tied, extra) in zip(range(start, stop + 1), walk):
        seats = [s * scale for s in sure]
        for i in tied:
            seats[i] += scale * extra // len(tied)
        totals.append(total := tuple(map(add, total, seats)))
    return RunningMean(contest.shares, start, totals, scale, rule.label)
