"""Jump and step: find the N earliest claims without visiting them.

The jump is only a guess. The steps that follow compare claims exactly, and end only when the
min-max inequality of Appendix A holds, so a poor guess costs time and never a wrong seat.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush

from gmpy2 import mpq

from .._input.parties import coprime
from .._input.reals import enclose, floor
from .._input.scalars import Exact
from ..methods._base import Claim, Line, Method, Time
from .award import Award

_FEW_STEPS = 32


def quick_linear(
    votes: Sequence[int], total: int, seats: int, beta: tuple[int, int]
) -> list[int] | None:
    """The seats for β = a/b in [0, 1] and positive whole votes. None at a tie or a long way off.

    Fractions with denominators at most V differ by at least 1/V² unless equal, so a claim's
    time, multiplied by V² and rounded down, keeps both order and equality.
    """
    a, b = beta
    # Jump: s_i = floor(p_i (N + m (β - 1/2)) + 1 - β), which sums to N on average (Theorem 3.4).
    time = 2 * b * seats + len(votes) * (2 * a - b)
    offset, unit = 2 * total * (b - a), 2 * total * b
    held = [(v * time + offset) // unit for v in votes]
    left = seats - sum(held)
    if not left:
        return held
    if abs(left) > _FEW_STEPS:
        return None
    # Step: give a seat to the least d(s + 1)/v, or take one from the least -d(s)/v.
    stride = b * total * total
    if left > 0:
        step, first = 1, a * total * total
    else:
        step, first, stride = -1, (b - a) * total * total, -stride
    keys = [(s * stride + first) // v for s, v in zip(held, votes)]
    while left:
        key = min(keys)
        i = keys.index(key)
        held[i] += step
        keys[i] = (held[i] * stride + first) // votes[i]
        left -= step
    return None if key in keys else held  # an equal key is a tie for the last step


def _time_when_full(lines: list[Line], low: Sequence[int], high: Sequence[int], seats: int) -> mpq:
    """When the lines, each held within its bounds, sum to ``seats``.

    Their sum is piecewise linear. It bends where a line leaves its minimum or meets its maximum.
    """
    bends = [(mpq(least - start) / slope, slope) for (slope, start), least in zip(lines, low)]
    bends += [(mpq(most - start) / slope, -slope) for (slope, start), most in zip(lines, high)]
    bends.sort()
    time, rate, missing = bends[0][0], 0, seats - sum(low)
    for bend, change in bends:
        gain = rate * (bend - time)
        if rate > 0 and gain >= missing:
            return time + mpq(missing) / rate
        time, rate, missing = bend, rate + change, missing - gain
    return time


def _jump(lines: list[Line], low: Sequence[int], high: Sequence[int], seats: int) -> list[int]:
    """A guess at the seats that is off by O(m): the lines, rounded when the house is full."""
    time = _time_when_full(lines, low, high, seats)
    return [
        min(max(floor(slope * time + start + mpq(1, 2)), least), most)
        for (slope, start), least, most in zip(lines, low, high)
    ]


class _Steps:
    """Moves blocks of ``size`` seats, in ``held``, until the min-max inequality holds for blocks.

    A heap entry is a claim's time, its party, and the party's seats when it was entered; it is
    stale once those have changed.
    """

    def __init__(
        self, claim: Claim, held: list[int], low: Sequence[int], high: Sequence[int], size: int
    ) -> None:
        self.claim, self.held, self.low, self.high, self.size = claim, held, low, high, size
        self.waiting: list[tuple[Time, int, int]] = []  # earliest first
        self.served: list[tuple[Time, int, int]] = []  # latest first, by negated times
        for i in range(len(held)):
            self._enter(i)

    def _enter(self, i: int) -> None:
        seats = self.held[i]
        if seats + self.size <= self.high[i]:
            heappush(self.waiting, (self.claim(i, seats + self.size), i, seats))
        if seats - self.size >= self.low[i]:
            heappush(self.served, (-self.claim(i, seats), i, seats))

    def _drop_stale(self) -> None:
        for heap in (self.waiting, self.served):
            while heap and heap[0][2] != self.held[heap[0][1]]:
                heappop(heap)

    def settle(self, seats: int) -> Time | None:
        """Make the moves. Returns the time of the last claim served, if one that waits ties it."""
        waiting, served, left = self.waiting, self.served, seats - sum(self.held)
        while True:
            self._drop_stale()
            if waiting and left >= self.size:
                i, move = heappop(waiting)[1], self.size
            elif served and (left < 0 or (waiting and waiting[0][0] < -served[0][0])):
                i, move = heappop(served)[1], -self.size
            else:
                tied = waiting and served and waiting[0][0] == -served[0][0]
                return waiting[0][0] if tied else None
            self.held[i] += move
            left -= move
            self._enter(i)


def _first_guess(
    method: Method,
    claim: Claim,
    votes: Sequence[Exact],
    seats: int,
    low: Sequence[int],
    high: Sequence[int],
) -> list[int]:
    """By a jump if the method has lines, and else by steps in ever smaller blocks."""
    bits = seats.bit_length() + 16
    lines = method._lines(coprime([enclose(v, bits)[0] for v in votes]), seats)
    if lines is not None:
        return _jump(lines, low, high, seats)
    held = list(low)
    for power in range(((seats - sum(low)) // len(votes)).bit_length() - 1, 0, -1):
        _Steps(claim, held, low, high, 1 << power).settle(seats)
    return held


def allocate(
    method: Method, votes: Sequence[Exact], seats: int, low: Sequence[int], high: Sequence[int]
) -> Award:
    """All outcomes, for positive votes and feasible bounds that include the guaranteed seats."""
    claim = method._claims(votes, seats)
    held = _first_guess(method, claim, votes, seats, low, high)
    tie = _Steps(claim, held, low, high, 1).settle(seats)
    if tie is None:
        return Award(held)
    holders = [i for i, s in enumerate(held) if s > low[i] and claim(i, s) == tie]
    rivals = [i for i, s in enumerate(held) if s < high[i] and claim(i, s + 1) == tie]
    for i in holders:
        held[i] -= 1
    return Award(held, sorted(holders + rivals), len(holders))
