"""The chances of one or two parties in a tie, without listing its outcomes."""

from __future__ import annotations

from gmpy2 import mpq

from .._allocation.award import Award
from .._allocation.branching import Branching, Queue, Round


class Lots:
    """``wins`` has each tied party's chance of a seat.

    A tie is taken as independent queues of lots. Where t parties draw for k seats, one of them
    loses with the chance (t - k)/t, and then another with the chance (t - k - 1)/(t - 1).
    """

    def __init__(self, outcome: Award | Branching) -> None:
        if isinstance(outcome, Award):
            queues: tuple[Queue, ...] = (Queue((Round(tuple(outcome.tied), outcome.extra),)),)
        else:
            queues = outcome.queues
        self.wins: dict[int, mpq] = {}
        self._entry: dict[int, tuple[int, int, mpq]] = {}  # queue, round, and the second's loss
        for q, queue in enumerate(queues):
            first = second = mpq(1)  # the chances of losing every lot from this round on
            for r, (entrants, seats, pool) in reversed(list(enumerate(queue._with_pools()))):
                first *= mpq(pool - seats, pool)
                second *= mpq(pool - seats - 1, pool - 1)
                self.wins |= dict.fromkeys(entrants, 1 - first)
                self._entry |= dict.fromkeys(entrants, (q, r, second))

    def both_win(self, i: int, j: int) -> mpq:
        """The chance that the tied party i and any party j both win."""
        if j not in self.wins:
            return mpq(0)
        if i == j:
            return self.wins[i]
        if self._entry[i][0] != self._entry[j][0]:
            return self.wins[i] * self.wins[j]
        early, late = (i, j) if self._entry[i] <= self._entry[j] else (j, i)
        both_lose = (1 - self.wins[early]) * self._entry[late][2]
        return self.wins[i] + self.wins[j] - 1 + both_lose
