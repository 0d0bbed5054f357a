"""Jump and step: find the N earliest claims without visiting them.

The jump is only a guess. The steps that follow compare claims exactly, and end only when the
min-max inequality of Appendix A holds, so a poor guess costs time and never a wrong seat.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush
from typing import Any

from gmpy2 import mpq

from .._input.parties import coprime
from .._input.reals import enclose, floor
from .._input.scalars import Exact
from ..methods._base import Claim, Line, Method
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
    time = 2 * b * seats + len(votes) * (2 * a - b)
    offset, unit = 2 * total * (b - a), 2 * total * b
    held = [(v * time + offset) // unit for v in votes]
    left = seats - sum(held)
    if not left:
        return held
    if abs(left) > _FEW_STEPS:
        return None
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
    return None if key in keys else held


def _jump(lines: list[Line], low: Sequence[int], high: Sequence[int], seats: int) -> list[int]:
    """Round the lines at the time when their sum, each held within its bounds, is ``seats``."""
    bends = [(mpq(lo - c) / w, w) for (w, c), lo in zip(lines, low)]
    bends += [(mpq(hi - c) / w, -w) for (w, c), hi in zip(lines, high)]
    bends.sort()
    time, slope, missing = bends[0][0], 0, seats - sum(low)
    for bend, change in bends:
        gain = slope * (bend - time)
        if slope > 0 and gain >= missing:
            time += mpq(missing) / slope
            break
        time, slope, missing = bend, slope + change, missing - gain
    return [
        min(max(floor(w * time + c + mpq(1, 2)), lo), hi)
        for (w, c), lo, hi in zip(lines, low, high)
    ]


def _step(
    claim: Claim, held: list[int], low: Sequence[int], high: Sequence[int], seats: int, size: int
) -> tuple[Any, Any]:
    """Move blocks of ``size`` seats until none helps. Returns the last and the next claim."""
    waiting: list[tuple[Any, int, int]] = []
    served: list[tuple[Any, int, int]] = []

    def enter(i: int) -> None:
        if held[i] + size <= high[i]:
            heappush(waiting, (claim(i, held[i] + size), i, held[i]))
        if held[i] - size >= low[i]:
            heappush(served, (-claim(i, held[i]), i, held[i]))

    for i in range(len(held)):
        enter(i)
    left = seats - sum(held)
    while True:
        for heap in (waiting, served):
            while heap and heap[0][2] != held[heap[0][1]]:
                heappop(heap)
        if waiting and left >= size:
            i, move = heappop(waiting)[1], size
        elif served and (left < 0 or (waiting and waiting[0][0] < -served[0][0])):
            i, move = heappop(served)[1], -size
        else:
            return (-served[0][0] if served else None), (waiting[0][0] if waiting else None)
        held[i] += move
        left -= move
        enter(i)


def allocate(
    method: Method, votes: Sequence[Exact], seats: int, low: Sequence[int], high: Sequence[int]
) -> Award:
    """All outcomes, for positive votes and feasible bounds that include the guaranteed seats."""
    claim = method._claims(votes, seats)
    bits = seats.bit_length() + 16
    lines = method._lines(coprime([enclose(v, bits)[0] for v in votes]), seats)
    if lines is None:  # no guess: halve the size of the blocks instead
        held = list(low)
        for power in range(((seats - sum(low)) // len(votes)).bit_length() - 1, 0, -1):
            _step(claim, held, low, high, seats, 1 << power)
    else:
        held = _jump(lines, low, high, seats)
    last, following = _step(claim, held, low, high, seats, 1)
    if last is None or following is None or last < following:
        return Award(held)
    holders = [i for i, s in enumerate(held) if s > low[i] and claim(i, s) == last]
    rivals = [i for i, s in enumerate(held) if s < high[i] and claim(i, s + 1) == last]
    for i in holders:
        held[i] -= 1
    return Award(held, sorted(holders + rivals), len(holders))
