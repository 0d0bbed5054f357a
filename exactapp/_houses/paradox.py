"""The house sizes at which the Alabama paradox occurs."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from .._allocation.contest import Contest
from .._allocation.loss import chance_of_loss
from .._input.parties import labels
from .._results.table import Table
from .._results.values import title
from ..methods._names import resolve_rational
from .excess import read_house_sizes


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
            if chance := chance_of_loss(b.sure[i] - a.sure[i], common, *map(int, shape)):
                rows.append((size, size + 1, names[party], chance))
    tied = [(r, 3) for r, row in enumerate(rows) if row[3] < 1]
    columns = ["from N", "to N", "party", "probability"]
    notes = [] if rows else ["No party loses a seat at these house sizes."]
    return Table(columns, rows, title("Alabama paradox", rule.label), notes, tied)
