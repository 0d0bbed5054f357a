"""The state of the compiled engine, and its start, in the symbols of docs/theory/sweep.md."""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ..layout import LANES, Layout
from ..twin import cycle_awards
from .jit import step

Array: TypeAlias = NDArray[Any]

ROW = LANES + 32  # padded, so that the parties' rows do not compete for the same lines of cache
COARSE_BITS = 15
FEW = 8  # up to so many parties are sorted in registers
DONE, LIVE, TIES, ROWS = range(4)  # the places in ``Block.counts``


class Block(NamedTuple):
    """The allocations of up to LANES house sizes, one in each lane.

    ``extra[n]`` of the ``size[n]`` parties marked in ``tied[n]`` get one seat beyond the sure
    ones. A lane with no tie has the size 1, and its ``extra``, ``tied`` and ``row`` are not set.
    """

    excess: Array  # [party, lane]: Y, for the sure seats
    size: Array
    extra: Array
    tied: Array  # [lane, party]
    ties: Array  # the lanes that have a tie
    row: Array  # the row of a table of sums that the lane's size of tie has
    row_of_size: Array  # 0 until a tie of that size has occurred
    counts: Array  # house sizes before this block; lanes in use; ties; rows in use


class Remainders(NamedTuple):
    """The state of a quota method."""

    rest: Array  # [party, lane]: R
    due: Array  # [lane]: D
    steps: Array  # what R gains from one lane to the next
    leaps: Array  # and from one block to the next
    step_due: int  # the same for D, before each R that passes L takes one off
    leap_due: int
    shift: int  # R >> shift is the coarse remainder
    precedence: Array
    network: Array
    wins: Array  # [party, lane]: w, and while that is being found the coarse remainder
    order: Array  # [party, lane]: room to sort in
    cuts: Array  # four rows of room
    waiting: Array  # room for the parties in a close call


class Claims(NamedTuple):
    """The state of a divisor method. The parties are in order of priority."""

    party: Array
    rank: Array
    votes: Array
    claim: Array  # b s + a modulo 2^64, for β = a/b and s seats: the next claim comes at this / v
    stride: np.uint64  # b
    leaps: Array  # what ``claim`` gains at each step, by the seats that are given at once
    due: int  # the other seats of a step
    drop: Array  # what Y loses at each step, before it gains L for each of those
    now: Array  # Y at the last house size, for one outcome of any tie
    tree: Array  # two rows of room for a tournament among the claims


class Walk(NamedTuple):
    block: Block
    state: Remainders | Claims
    L: int
    length: int


@step
def next_block(block: Block, length: int) -> int:
    """Clear the ties, and return the number of house sizes in the next block."""
    counts = block.counts
    for n in range(counts[TIES]):
        block.size[block.ties[n]] = 1
    counts[TIES] = 0
    counts[DONE] += counts[LIVE]
    counts[LIVE] = min(LANES, length - counts[DONE])
    return counts[LIVE]


@step
def note_tie(block: Block, lane: int, size: int, extra: int) -> None:
    counts = block.counts
    if not block.row_of_size[size]:
        block.row_of_size[size] = counts[ROWS]
        counts[ROWS] += 1
    block.size[lane], block.extra[lane], block.row[lane] = size, extra, block.row_of_size[size]
    block.ties[counts[TIES]] = lane
    counts[TIES] += 1


def room(rows: int, word: type) -> Array:
    """Rows of lanes, each of which starts on a line of cache, as vector loads want."""
    size = rows * ROW * np.dtype(word).itemsize
    raw = np.zeros(size + 64, np.uint8)
    first = -raw.ctypes.data % 64
    return raw[first : first + size].view(word).reshape(rows, ROW)


def start(layout: Layout, sizes: range) -> Walk:
    """A walk that ``advance`` takes through these house sizes."""
    cycle, m = layout.cycle, layout.cycle.m
    word = np.int32 if layout.narrow else np.int64
    block = Block(
        room(m, word),
        np.ones(LANES, np.int16),
        np.empty(LANES, np.int16),
        np.empty((LANES, m), np.int8),
        np.empty(LANES, np.uint16),
        np.empty(LANES, np.uint16),
        np.zeros(m + 1, np.int16),
        np.array([0, 0, 0, 1], np.int64),
    )
    state = (
        _remainders(layout, sizes.start - LANES * layout.step, word)
        if cycle.quota
        else _claims(layout, sizes.start - layout.step, word)
    )
    return Walk(block, state, cycle.L, len(sizes))


def _remainders(layout: Layout, size: int, word: type) -> Remainders:
    """With this house size in the first lane."""
    v, L, m = layout.cycle.v, layout.cycle.L, layout.cycle.m
    scaled = [size * count + whole for count, whole in zip(v, layout.offsets)]
    rest, due = room(m, word), room(1, np.int16)[0]
    rest[:, 0] = [x % L for x in scaled]
    due[0] = size - sum(x // L for x in scaled) - m * layout.to_all
    steps = [layout.step * count % L for count in v]
    leaps = [LANES * x % L for x in steps]
    return Remainders(
        rest,
        due,
        np.array(steps, word),
        np.array(leaps, word),
        sum(steps) // L,
        sum(leaps) // L,
        max(0, (L - 1).bit_length() - COARSE_BITS),
        np.array(layout.precedence, np.int64),
        sorting_network(m),
        room(max(m, FEW), np.int16),
        room(m, np.int16),
        room(4, np.int16),
        np.empty(m, np.uint16),
    )


def _claims(layout: Layout, size: int, word: type) -> Claims:
    """At this house size. The twin supplies its seats, and any outcome of a tie will do."""
    cycle, L = layout.cycle, layout.cycle.L
    a, b = int(layout.beta.numerator), int(layout.beta.denominator)
    seats = next(next(cycle_awards(cycle, [size])).outcomes())
    order = sorted(range(cycle.m), key=cycle.ranks.__getitem__)
    at_once = [layout.leap * count // L for count in cycle.v]
    return Claims(
        np.array(order, np.int64),
        np.array([cycle.ranks[i] for i in order], np.int64),
        np.array([cycle.v[i] for i in order], np.uint64),
        np.array([(b * seats[i] + a) % 2**64 for i in order], np.uint64),
        np.uint64(b),
        np.array([b * at_once[i] % 2**64 for i in order], np.uint64),
        layout.step - sum(at_once),
        np.array([layout.step * count - L * n for count, n in zip(cycle.v, at_once)], word),
        np.array(
            [L * s - size * v - base for s, v, base in zip(seats, cycle.v, layout.base)], word
        ),
        np.empty((2, 2 * cycle.m), np.int64),
    )


@cache
def sorting_network(m: int) -> Array:
    """The comparators of Batcher's merge exchange sort for m inputs."""
    pairs = []
    top = 1 << (m - 1).bit_length() >> 1
    p = top
    while p:
        q, r, d = top, 0, p
        while d:
            pairs += [(i, i + d) for i in range(m - d) if i & p == r]
            q, r, d = q >> 1, p, q - p
        p >>= 1
    return np.array(pairs, np.int16).reshape(-1, 2)


def table(layout: Layout, sizes: range, columns: int) -> Array:
    """Room for sums: row 0 for the sure seats, and a row for each size of tie."""
    return np.zeros((layout.rows(len(sizes)), columns), np.int64)


def lottery(walk: Walk, sums: Array, *, pairs: bool = False) -> list[int | mpq]:
    """The total of the rows for ties. A row counts in units of 1/t, or for pairs 1/(t(t - 1))."""
    totals: list[int | mpq] = [0] * sums.shape[1]
    for t in np.flatnonzero(walk.block.row_of_size).tolist():
        row = sums[walk.block.row_of_size[t]]
        for column in np.flatnonzero(row).tolist():
            totals[column] += mpq(int(row[column]), t * (t - 1) if pairs else t)
    return totals
