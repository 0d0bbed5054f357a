"""The compiled sums for alliances: the seats of a group of parties, and seats by weight."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from ..layout import LANES, Layout
from .jit import kernel
from .lanes import advance
from .moments import add_excess, total_excess
from .tally import tally
from .walk import DONE, TIES, Array, Walk, start, table


class Group(NamedTuple):
    """What some parties get together at each house size of a range."""

    totals: list[mpq]  # every party's mean seats, added over the range
    base: int
    seats: Array  # the group's sure seats, less ``base``
    lots: Array  # three rows: how many of the group are tied, of how many, for how many seats


def group(layout: Layout, sizes: range, members: Sequence[int]) -> Group:
    """For consecutive house sizes.

    The group's seats are (Σ Y_i + Σ base_i + N Σ v_i) / L. That division is exact, so it is a
    shift and a product with the inverse of L's odd part modulo 2^64.
    """
    walk, cycle, L = start(layout, sizes), layout.cycle, layout.cycle.L
    votes = sum(cycle.v[i] for i in members)
    base, rest = divmod(sum(layout.base[i] for i in members) + sizes.start * votes, L)
    twos = (L & -L).bit_length() - 1
    inverse = np.uint64(pow(L >> twos, -1, 2**64))
    seats, lots = np.empty(len(sizes), np.int64), np.zeros((3, len(sizes)), np.int16)
    sums = table(layout, sizes, cycle.m)
    _list_group(walk, np.array(members, np.int64), rest, votes, twos, inverse, seats, lots, sums)
    houses = len(sizes) * (sizes[0] + sizes[-1]) // 2
    return Group(_seats(layout, total_excess(walk, sums), len(sizes), houses), base, seats, lots)


def _seats(layout: Layout, excess: list[mpq], count: int, houses: int) -> list[mpq]:
    """Σ s_i from Σ Y_i, the number of house sizes, and their sum."""
    parties = zip(excess, layout.base, layout.cycle.v)
    return [mpq(y + count * base + houses * v, layout.cycle.L) for y, base, v in parties]


@kernel
def _list_group(
    walk: Walk,
    members: Array,
    rest: int,
    votes: int,
    twos: int,
    inverse: np.uint64,
    seats: Array,
    lots: Array,
    sums: Array,
) -> None:
    block = walk.block
    for done in range(0, walk.length, LANES):
        live = advance(walk)
        add_excess(block, live, sums)
        out = seats[done : done + live]
        for lane in range(live):
            out[lane] = rest + (done + lane) * votes
        for i in members:
            for lane in range(live):
                out[lane] += block.excess[i, lane]
        for lane in range(live):
            out[lane] = np.int64(np.uint64(out[lane] >> twos) * inverse)
        for tie in block.ties[: block.counts[TIES]]:
            for i in members:
                lots[0, done + tie] += block.tied[tie, i]
            lots[1, done + tie], lots[2, done + tie] = block.size[tie], block.extra[tie]


def differences(joint: Group, apart: Group) -> Counter[tuple[int, ...]]:
    """How often each difference of sure seats occurs, with the lots of the one and the other."""
    gains, base = joint.seats - apart.seats, joint.base - apart.base
    tied = np.flatnonzero((joint.lots[0] | apart.lots[0]) != 0)
    shapes: Counter[tuple[int, ...]] = Counter()
    for (gain, *lots), count in tally(gains[tied], *joint.lots[:, tied], *apart.lots[:, tied]):
        shapes[(base + gain, *lots)] += count
    least = int(gains.min())
    gains -= least
    counts = np.bincount(gains)
    counts -= np.bincount(gains[tied], minlength=len(counts))
    for gain in np.flatnonzero(counts).tolist():
        shapes[base + least + gain, 0, 0, 0, 0, 0, 0] += int(counts[gain])
    return shapes


def shared_out(inner: Layout, joint: Group) -> list[mpq]:
    """The members' mean seats, from how often the alliance, one party, has each number."""
    least = int(joint.seats.min())
    steps = joint.seats - least
    times = np.append(np.bincount(steps), 0)
    sizes = range(joint.base + least, joint.base + least + len(times))
    totals = _weighted_seats(inner, sizes, times)
    tied = np.flatnonzero(joint.lots[0])
    for t in np.unique(joint.lots[1, tied]).tolist():
        ties = tied[joint.lots[1, tied] == t]
        moved = np.zeros_like(times)  # t times the chance that goes from n to n + 1 seats
        np.add.at(moved, steps[ties] + 1, joint.lots[2, ties])
        np.subtract.at(moved, steps[ties], joint.lots[2, ties])
        totals = [total + x / t for total, x in zip(totals, _weighted_seats(inner, sizes, moved))]
    return totals


def _weighted_seats(layout: Layout, sizes: range, times: Array) -> list[mpq]:
    walk, sums = start(layout, sizes), table(layout, sizes, layout.cycle.m)
    _add_weighted(walk, times, sums)
    count = int(times.sum())
    houses = count * sizes.start + int(times @ np.arange(len(times)))
    return _seats(layout, total_excess(walk, sums), count, houses)


@kernel
def _add_weighted(walk: Walk, times: Array, sums: Array) -> None:
    block = walk.block
    for _ in range(0, walk.length, LANES):
        live = advance(walk)
        weights = times[block.counts[DONE] :]
        for i in range(len(block.excess)):
            total = 0
            for lane in range(live):
                total += weights[lane] * block.excess[i, lane]
            sums[0, i] += total
            for tie in block.ties[: block.counts[TIES]]:
                sums[block.row[tie], i] += weights[tie] * block.tied[tie, i] * block.extra[tie]
