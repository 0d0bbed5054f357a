"""The allocations of consecutive house sizes, as NumPy arrays of exact integers.

The arrays are int64 where every intermediate value provably fits, and Python integers otherwise.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from .._allocation.award import Award, dense_ranks
from .._input.reals import ceiling, floor
from ..methods._base import excess_range
from .cycle import Cycle
from .runner import python_budget, sweep_budget


class Block(NamedTuple):
    """Column n is an ``Award``: ``extra[n]`` of the ``size[n]`` tied parties get one more seat.

    A column with no tie has size 1 and extra 0, so that extra/size is always the chance.
    """

    sure: Any
    tied: Any
    size: Any
    extra: Any

    def at(self, columns: Any) -> Block:
        return Block(*(part[..., columns] for part in self))


def fits(cycle: Cycle, stop: int = 0) -> bool:
    """Whether int64 is enough for the house sizes or seats up to L, or up to ``stop``."""
    reach = max(cycle.L, abs(stop)) + (cycle.m + 1) * (floor(abs(cycle.parameter)) + 4)
    return reach * (cycle.L + cycle.m) < 2**61


def budget(*cycles: Cycle) -> int:
    return (sweep_budget if all(map(fits, cycles)) else python_budget)(cycles[0].m)


def width(cycle: Cycle) -> int:
    """House sizes in a block: few enough to stay in cache."""
    return max(2**17 // cycle.m, 4 * cycle.m)


def _array(cycle: Cycle, values: Any, stop: int) -> Any:
    return np.array(values, dtype=np.int64 if fits(cycle, stop) else object)


def integers(cycle: Cycle, start: int, stop: int) -> Any:
    return _array(cycle, np.arange(stop - start), max(abs(start), abs(stop))) + start


def quota_offsets(cycle: Cycle) -> tuple[list[int], list[int]]:
    """floor(γ v_i), and the rank that decides between remainders with equal whole parts."""
    shifts = [cycle.parameter * count for count in cycle.v]
    wholes = list(map(floor, shifts))
    return wholes, dense_ranks([(x - w, -rank) for x, w, rank in zip(shifts, wholes, cycle.ranks)])


def _quota_block(cycle: Cycle, start: int, stop: int) -> Block:
    v, wholes, ranks = (_array(cycle, x, stop)[:, None] for x in (cycle.v, *quota_offsets(cycle)))
    houses = integers(cycle, start, stop)
    scaled = v * houses + wholes
    floors = scaled // cycle.L
    keys = (scaled - floors * cycle.L) * cycle.m + ranks
    left = houses - floors.sum(axis=0)
    common = left // cycle.m
    left = (left - common * cycle.m).astype(np.int64)
    cut = np.sort(keys.T, axis=1)[np.arange(stop - start), cycle.m - 1 - left]
    above = keys > cut
    extra = left - above.sum(axis=0)
    tied = (keys == cut) & (extra > 0)
    return Block(floors + common + above, tied, np.maximum(tied.sum(axis=0), 1), extra)


def claim_places(cycle: Cycle, i: int, first: int, stop: int) -> tuple[Any, Any]:
    """For a divisor method, and each seat of party i from ``first`` to before ``stop``: the
    house size just before its group of tied claims is served, and the size of that group."""
    n, shifts = cycle.v[i], [cycle.parameter * (count - cycle.v[i]) for count in cycle.v]
    # Party k surely has floor((v_k (r - 1) + start_k) / n) + 1 seats before i's r-th.
    starts = [
        floor(x) if rank < cycle.ranks[i] else ceiling(x) - 1
        for x, rank in zip(shifts, cycle.ranks)
    ]
    lots = [
        k
        for k, x in enumerate(shifts)
        if k != i and cycle.ranks[k] == cycle.ranks[i] and x.denominator == 1
    ]
    scaled = _array(cycle, cycle.v, stop)[:, None] * integers(cycle, first - 1, stop - 1)
    scaled = scaled + _array(cycle, starts, stop)[:, None]
    before = scaled // n
    group = 1 + (scaled[lots] - before[lots] * n == n - 1).sum(axis=0)
    return before.sum(axis=0) + cycle.m, group


def _divisor_block(cycle: Cycle, start: int, stop: int) -> Block:
    count = stop - start
    sure = _array(cycle, np.zeros((cycle.m, count), np.int64), stop)
    tied = np.zeros((cycle.m, count), bool)
    size, extra = np.ones(count, np.int64), np.zeros(count, np.int64)
    for i, votes in enumerate(cycle.v):
        p = mpq(votes, cycle.L)
        low, high = excess_range(cycle.family, cycle.m, p)
        held = floor(start * p + low)
        before, group = claim_places(cycle, i, held + 1, floor(stop * p + high) + 2)
        before = np.clip(before - start, -cycle.m, count).astype(np.int64)
        sure[i] += np.bincount(np.clip(before + group, 0, count), minlength=count)[:count].cumsum()
        sure[i] += held
        before, group = before[group > 1], group[group > 1]
        if len(group):
            served = np.arange(1, group.max())
            columns = before[:, None] + served
            rows, steps = np.nonzero((served < group[:, None]) & (columns >= 0) & (columns < count))
            columns = columns[rows, steps]
            tied[i, columns], size[columns], extra[columns] = True, group[rows], served[steps]
    return Block(sure, tied, size, extra)


def block(cycle: Cycle, start: int, stop: int) -> Block:
    """The allocations for N = start, ..., stop - 1, where start >= 0."""
    return (_quota_block if cycle.quota else _divisor_block)(cycle, start, stop)


def scaled_states(
    cycle: Cycle, start: int, stop: int
) -> Iterator[tuple[list[int], list[int], int]]:
    """For each house size: L times the excess from the sure seats, the tied, and their seats."""
    sure, tied, _, extra = block(cycle, start, stop)
    scaled = sure * cycle.L - _array(cycle, cycle.v, stop)[:, None] * integers(cycle, start, stop)
    for n, (excess, seats) in enumerate(zip(scaled.T.tolist(), extra.tolist())):
        yield excess, np.flatnonzero(tied[:, n]).tolist() if seats else [], seats


def states(cycle: Cycle, start: int, stop: int) -> Iterator[Award]:
    L = cycle.L
    for excess, tied, extra in scaled_states(cycle, start, stop):
        yield Award([mpq(x, L) for x in excess], tied, extra)


def tally(*rows: Any) -> Iterator[tuple[list[int], int]]:
    """The distinct columns of these rows of small integers, each with how often it occurs."""
    table = np.array(rows, dtype=np.int64)
    if not table.size:
        return
    codes = np.zeros(table.shape[1], np.int64)
    for row in table:
        span = int(row.max() - row.min()) + 1
        if int(codes.max()) >= 2**62 // span:
            codes = np.unique(codes, return_inverse=True)[1]
        codes = codes * span + (row - row.min())
    _, where, counts = np.unique(codes, return_index=True, return_counts=True)
    yield from zip(table[:, where].T.tolist(), counts.tolist())
