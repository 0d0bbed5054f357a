"""The Alabama paradox: a party loses a seat when the house grows by one.

Under ties, one random order of the parties settles both house sizes. Two independent lots would
show a loss even under divisor methods, which are free of the paradox.
"""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from itertools import product
from math import comb
from typing import Any

from gmpy2 import mpq

from .._allocation.contest import Contest
from .._allocation.tables import read_house_sizes
from .._input.parties import labels
from .._results.table import Table
from .._results.values import PartyValues, per_party, title
from ..methods._names import resolve_rational
from ..periodicity._chunks import Runner
from ..periodicity._cycle import Cycle, read_cycle


@lru_cache(maxsize=4096)
def _chance_of_loss(rise: int, common: int, *ties: int) -> mpq:
    """The chance that a party has fewer seats at N + 1 than at N.

    ``rise`` is the change in its sure seats, and ``common`` parties are in both ties. ``ties``
    gives, for N and then N + 1: whether the party is tied, how many are, and for how many seats.
    """
    in_first, first, first_seats, in_second, second, second_seats = ties
    if not (in_first and in_second):
        wins, later = (
            mpq(in_first * first_seats, first or 1),
            mpq(in_second * second_seats, second or 1),
        )
        cases = product([(0, 1 - wins), (1, wins)], [(0, 1 - later), (1, later)])
        return mpq(sum(x * y for (a, x), (b, y) in cases if rise + b < a))
    # Count the orders by how many rivals come earlier: from both ties, and from each one alone.
    sizes, rivals, chance = (
        (common - 1, first - common, second - common),
        first + second - common - 1,
        mpq(0),
    )
    for both, a, b in product(*(range(size + 1) for size in sizes)):
        if rise + (both + b < second_seats) < (both + a < first_seats):
            ways = comb(sizes[0], both) * comb(sizes[1], a) * comb(sizes[2], b)
            chance += mpq(ways, (rivals + 1) * comb(rivals, both + a + b))
    return chance


def alabama_paradox(
    votes: Any,
    seats: Any,
    method: Any = None,
    *,
    beta: Any = None,
    gamma: Any = None,
    ties: str = "lottery",
) -> Table:
    """The house sizes N in ``seats`` at which a party loses a seat as the house grows to N + 1.

    Each row has N, N + 1, the party, and the probability of the loss, which is below 1 only if
    a tie is involved. One random order of the parties settles the ties at both sizes.

    >>> ea.alabama_paradox((2, 2, 1), range(1, 10), method="droop")  # Example 11.4
    Alabama paradox, Droop (unrounded)
    from N  to N  party    probability
         3     4  party 2          1/3*
         8     9  party 2          1/3*
    * Tied: the mean over the lottery.
    """
    rule = resolve_rational(method, beta, gamma)
    contest = Contest.read(votes, rule, ties)
    names, award, rows = labels(contest.names, len(contest.cast)), lru_cache(2)(contest.award), []
    for size in read_house_sizes(seats, len(names)):
        a, b = award(size), award(size + 1)
        first, second = set(a.tied), set(b.tied)
        common = len(first & second)
        for i, party in enumerate(contest.active):
            shape = (i in first, len(first), a.extra, i in second, len(second), b.extra)
            if chance := _chance_of_loss(b.sure[i] - a.sure[i], common, *map(int, shape)):
                rows.append((size, size + 1, names[party], chance))
    tied = [(r, 3) for r, row in enumerate(rows) if row[3] < 1]
    columns = ["from N", "to N", "party", "probability"]
    notes = [] if rows else ["No party loses a seat at these house sizes."]
    return Table(columns, rows, title("Alabama paradox", rule.label), notes, tied)


def _chunk(cycle: Cycle, start: int, stop: int) -> dict[int, mpq]:
    from ..periodicity._blocks import block, tally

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
        losses[i] += count * _chance_of_loss(*shape)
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
    from ..periodicity import _blocks

    shares, cycle, rule = read_cycle(p, method, beta, gamma, ties)
    runner, losses = Runner(budget, executor), {}
    if cycle.quota:  # a divisor method serves one list of claims, so nobody ever loses a seat
        runner.allow_period(cycle.L, _blocks.budget(cycle), "use alabama_paradox on a range")
        losses = runner.total(_chunk, (cycle,), cycle.L, _blocks.width(cycle), True)
    values = [losses.get(i, mpq(0)) / cycle.L for i in range(cycle.m)]
    return per_party(shares, values, "frequency of the Alabama paradox", rule.label)
