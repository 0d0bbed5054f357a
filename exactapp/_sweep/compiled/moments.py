"""The compiled sums for the moments of the excess."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import cast

import numpy as np
from gmpy2 import mpq

from ..floorsums import floor_sum
from ..layout import LANES, Layout
from .jit import kernel, step
from .lanes import advance
from .remainders import largest_remainders
from .walk import ROW, TIES, Array, Block, Remainders, Walk, lottery, next_block, room, start, table

_DIGIT = 31  # bits


def moments(
    layout: Layout, sizes: range, pairs: Sequence[tuple[int, int]]
) -> tuple[list[mpq], list[mpq]]:
    """Σ Y_i for each party, and Σ Y_i Y_j for each pair."""
    walk, m = start(layout, sizes), layout.cycle.m
    sums = table(layout, sizes, m)
    if not pairs and layout.cycle.quota:
        _sum_wins(walk, cast(Remainders, walk.state), sums)
        wins = [sure + lots for sure, lots in zip(sums[0].tolist(), lottery(walk, sums))]
        return [walk.L * w - rest for w, rest in zip(wins, _remainder_sums(layout, sizes))], []
    if not pairs:
        _sum_excess(walk, sums)
        return total_excess(walk, sums), []
    places = 1 if layout.narrow else 2
    digits = room(places * m, np.int32).reshape(places, m, ROW)
    dots = np.zeros((places, places, 2, len(pairs)), np.int64)
    tied = table(layout, sizes, len(pairs))
    _sum_products(walk, np.array(pairs, np.int64), digits, digits.view(np.int64), sums, dots, tied)
    products = np.array(lottery(walk, tied, pairs=True), object) * walk.L
    for a, b in product(range(places), repeat=2):
        wrapped, high = dots[a, b]
        low = (wrapped.view(np.uint64) - (high.view(np.uint64) << np.uint64(32))).astype(object)
        products += ((high.astype(object) << 32) + low) << _DIGIT * (a + b)
    return total_excess(walk, sums), products.tolist()


def total_excess(walk: Walk, sums: Array) -> list[mpq]:
    """Σ Y_i, from a table that ``add_excess`` has filled."""
    return [sure + walk.L * lots for sure, lots in zip(sums[0].tolist(), lottery(walk, sums))]


def _remainder_sums(layout: Layout, sizes: range) -> Iterator[int]:
    """Σ R_i for each party."""
    n, L = len(sizes), layout.cycle.L
    for count, whole in zip(layout.cycle.v, layout.offsets):
        a, b = sizes.step * count, sizes.start * count + whole
        yield a * (n * (n - 1) // 2) + b * n - L * floor_sum(n, a, b, L)


@step
def _add_lots(block: Block, sums: Array) -> None:
    """Each of t parties that tie for k seats gets k/t."""
    for n in range(block.counts[TIES]):
        lane = block.ties[n]
        for i in range(len(block.excess)):
            sums[block.row[lane], i] += block.tied[lane, i] * block.extra[lane]


@step
def add_excess(block: Block, live: int, sums: Array) -> None:
    for i in range(len(block.excess)):
        total = 0
        for lane in range(live):
            total += block.excess[i, lane]
        sums[0, i] += total
    _add_lots(block, sums)


@kernel
def _sum_wins(walk: Walk, state: Remainders, sums: Array) -> None:
    """As Y = L w - R, a quota method's bias needs only w, which fills a vector twice as densely."""
    for _ in range(0, walk.length, LANES):
        live = next_block(walk.block, walk.length)
        largest_remainders(walk.block, state, walk.L, live)
        for i in range(len(walk.block.excess)):
            total = np.int16(0)
            for lane in range(live):
                total = np.int16(total + state.wins[i, lane])
            sums[0, i] += total
        _add_lots(walk.block, sums)


@kernel
def _sum_excess(walk: Walk, sums: Array) -> None:
    for _ in range(0, walk.length, LANES):
        live = advance(walk)
        add_excess(walk.block, live, sums)


@kernel
def _sum_products(
    walk: Walk, pairs: Array, digits: Array, words: Array, sums: Array, dots: Array, tied: Array
) -> None:
    """Each Y is one or two digits of 32 bits.

    Products of digits are added modulo 2^64, and their high halves apart. The sum of the low
    halves is below 2^64, so it follows from those two.
    """
    block = walk.block
    for _ in range(0, walk.length, LANES):
        live = advance(walk)
        add_excess(block, live, sums)
        _split(block.excess, live, digits)
        for a in range(len(digits)):
            for b in range(len(digits)):
                _add_dots(words[a], words[b], pairs, dots[a, b])
        _add_tied_products(block, walk.L, pairs, tied)


@step
def _add_dots(first: Array, second: Array, pairs: Array, dots: Array) -> None:
    """Each word holds the digits of two lanes, which is how vector units multiply them."""
    for n in range(len(pairs)):
        x, y = first[pairs[n, 0]], second[pairs[n, 1]]
        wrapped, high = np.uint64(dots[0, n]), dots[1, n]
        for k in range(LANES // 2):
            term = (x[k] >> 32) * (y[k] >> 32) + np.int64(np.int32(x[k])) * np.int32(y[k])
            wrapped += np.uint64(term)
            high += term >> 32
        dots[0, n], dots[1, n] = np.int64(wrapped), high


@step
def _split(excess: Array, live: int, digits: Array) -> None:
    """The lanes that are not in use get 0."""
    for i in range(len(excess)):
        for lane in range(LANES):
            y = excess[i, lane] if lane < live else 0
            if excess.itemsize == 4:
                digits[0, i, lane] = y
            else:
                digits[0, i, lane], digits[1, i, lane] = y & (2**_DIGIT - 1), y >> _DIGIT


@step
def _add_tied_products(block: Block, L: int, pairs: Array, sums: Array) -> None:
    """What the lottery adds to Y_i Y_j, divided by L.

    If t parties tie for k seats, one wins with the chance k/t, and two with k(k - 1)/(t(t - 1)).
    """
    for lane in block.ties[: block.counts[TIES]]:
        tied, row, t, k = block.tied[lane], block.row[lane], block.size[lane], block.extra[lane]
        one, two, y = k * (t - 1), k * (k - 1), block.excess[:, lane]
        for n in range(len(pairs)):
            i, j = pairs[n, 0], pairs[n, 1]
            if tied[i] or tied[j]:
                sums[row, n] += one * (tied[j] * y[i] + tied[i] * y[j])
                sums[row, n] += tied[i] * tied[j] * (one if i == j else two) * L
