"""The compiled sums for an alliance: its seats beside those of its members, and their split."""

# Numba takes a NumPy integer wherever Python has an int.
# mypy: disable-error-code="assignment, return-value, arg-type"

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from ..layout import LANES, Layout
from .jit import kernel, step
from .lanes import advance
from .moments import add_excess, total_excess
from .tally import tally
from .walk import DONE, TIES, Array, Block, Walk, room, start, table

_SEATS, _GAIN, _TIED, _RIVALS, _SPARE, _APART = range(6)  # the fields of a record; the last has 3


class _Group(NamedTuple):
    """Counts the seats (Σ Y_i + Σ base_i + N Σ v_i) / L of some parties, from a least value.

    The division is exact, so it is a shift, and a product with the inverse of L's odd part.
    """

    members: Array
    first: int  # the numerator at the first house size, without Σ Y_i
    votes: int
    twos: int
    inverse: np.uint64  # modulo 2^64
    seats: Array  # [lane]
    sums: Array  # of every party's Y


def _group(layout: Layout, sizes: range, members: Sequence[int]) -> tuple[_Group, int, int]:
    """The group, the least of its seats, and how far it can be from its trend either way."""
    cycle, L = layout.cycle, layout.cycle.L
    votes, reach = sum(cycle.v[i] for i in members), len(members) * layout.span // L + 2
    trend, rest = divmod(sum(layout.base[i] for i in members) + sizes.start * votes, L)
    twos = (L & -L).bit_length() - 1
    inverse = np.uint64(pow(L >> twos, -1, 2**64))
    lanes, sums = room(1, np.int64)[0], table(layout, sizes, cycle.m)
    group = _Group(np.array(members, np.int64), rest + reach * L, votes, twos, inverse, lanes, sums)
    return group, trend - reach, reach


def elections(
    layouts: Sequence[Layout], sizes: range, members: Sequence[int], g: int
) -> tuple[list[mpq], list[mpq], list[mpq], Counter[tuple[int, ...]]]:
    """For consecutive house sizes: the total seats apart, merged and inner, and the gain's shapes.

    The alliance of these members is party g of the merged election.
    """
    apart, merged, inner = layouts
    (alone, least_alone, reach_alone), (joint, least, reach) = (
        _group(apart, sizes, members),
        _group(merged, sizes, [g]),
    )
    walks = start(apart, sizes), start(merged, sizes)
    widest = 2 * (reach + reach_alone)  # the two counts of seats differ by less
    gains = np.zeros(2 * widest + 1, np.int64)
    times = np.zeros(len(sizes) * joint.votes // merged.cycle.L + 2 * reach + 2, np.int32)
    records = np.empty((len(sizes), _APART + 3), np.int32)
    records = records[: _compare(*walks, alone, joint, widest, gains, times, records)]

    base, shapes = least - least_alone - widest, Counter[tuple[int, ...]]()
    for gain in np.flatnonzero(gains).tolist():
        shapes[base + gain, 0, 0, 0, 0, 0, 0] = int(gains[gain])
    for (gain, *lots), count in tally(*records[:, _GAIN:].T):
        shape = (base + gain, *lots)
        shapes[shape] += count
    houses = len(sizes) * (sizes[0] + sizes[-1]) // 2
    return (
        _seats(apart, total_excess(walks[0], alone.sums), len(sizes), houses),
        _seats(merged, total_excess(walks[1], joint.sums), len(sizes), houses),
        _shared_out(inner, range(least, least + len(times)), times, records),
        shapes,
    )


def _seats(layout: Layout, excess: list[mpq], count: int, houses: int) -> list[mpq]:
    """Σ s_i from Σ Y_i, the number of house sizes, and their sum."""
    parties = zip(excess, layout.base, layout.cycle.v)
    return [mpq(y + count * base + houses * v, layout.cycle.L) for y, base, v in parties]


@kernel
def _compare(
    apart: Walk,
    merged: Walk,
    alone: _Group,
    joint: _Group,
    widest: int,
    gains: Array,
    times: Array,
    records: Array,
) -> int:
    """Count each number of the alliance's sure seats, and each gain that involves no lot.

    A gain that does involve one gets a record. Returns the number of records.
    """
    a, b, count = apart.block, merged.block, np.int64(0)
    for _ in range(0, apart.length, LANES):
        live = advance(apart)
        advance(merged)
        _count_seats(a, live, alone)
        _count_seats(b, live, joint)
        for lane in range(live):
            times[joint.seats[lane]] += 1
            gains[joint.seats[lane] - alone.seats[lane] + widest] += 1
        for lane in range(live if a.counts[TIES] or b.counts[TIES] else 0):
            tied, ours = _tied(b, lane, joint.members), _tied(a, lane, alone.members)
            if tied or ours:
                record, gain = records[count], joint.seats[lane] - alone.seats[lane] + widest
                record[_SEATS], record[_GAIN] = joint.seats[lane], gain
                _note_lot(record[_TIED:], tied, b.size[lane], b.extra[lane])
                _note_lot(record[_APART:], ours, a.size[lane], a.extra[lane])
                gains[gain] -= 1
                count += 1
    return count


@step
def _count_seats(block: Block, live: int, group: _Group) -> None:
    add_excess(block, live, group.sums)
    seats, first = group.seats, group.first + block.counts[DONE] * group.votes
    for lane in range(live):
        seats[lane] = first + lane * group.votes
    for i in group.members:
        for lane in range(live):
            seats[lane] += block.excess[i, lane]
    for lane in range(live):
        seats[lane] = np.int64(np.uint64(seats[lane] >> group.twos) * group.inverse)


@step
def _tied(block: Block, lane: int, members: Array) -> int:
    count = 0
    if block.size[lane] > 1:
        for i in members:
            count += block.tied[lane, i]
    return count


@step
def _note_lot(fields: Array, ours: int, size: int, extra: int) -> None:
    fields[0], fields[1], fields[2] = ours, size if ours else 0, extra if ours else 0


def _shared_out(inner: Layout, sizes: range, times: Array, records: Array) -> list[mpq]:
    """The members' total seats, from how often the alliance has each of these numbers of seats."""
    totals = _weighted_seats(inner, sizes, times)
    for t in np.unique(records[records[:, _TIED] > 0, _RIVALS]).tolist():
        ties = records[records[:, _RIVALS] == t]
        moved = np.zeros_like(times)  # t times the chance that goes from n to n + 1 seats
        np.add.at(moved, ties[:, _SEATS] + 1, ties[:, _SPARE])
        np.subtract.at(moved, ties[:, _SEATS], ties[:, _SPARE])
        totals = [total + x / t for total, x in zip(totals, _weighted_seats(inner, sizes, moved))]
    return totals


def _weighted_seats(layout: Layout, sizes: range, times: Array) -> list[mpq]:
    walk, sums = start(layout, sizes), table(layout, sizes, layout.cycle.m)
    count, places = _add_weighted(walk, times, sums)
    return _seats(layout, total_excess(walk, sums), count, count * sizes.start + places)


@kernel
def _add_weighted(walk: Walk, times: Array, sums: Array) -> tuple[int, int]:
    """As ``add_excess``, by weight. Returns the total weight, and the weighted sum of places."""
    block, count, places = walk.block, 0, 0
    for done in range(0, walk.length, LANES):
        live = advance(walk)
        weights = times[done:]
        for lane in range(live):
            count += weights[lane]
            places += weights[lane] * (done + lane)
        for i in range(len(block.excess)):
            total = 0
            for lane in range(live):
                total += weights[lane] * block.excess[i, lane]
            sums[0, i] += total
            for tie in block.ties[: block.counts[TIES]]:
                sums[block.row[tie], i] += weights[tie] * block.tied[tie, i] * block.extra[tie]
    return count, places
